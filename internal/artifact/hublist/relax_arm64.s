//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// LOWER lowers eight arrivals, in low and high, to V0 plus extra, except where that is Absent.
// Zipping the mask of the absent with itself widens it to 32 bits.
#define LOWER(extra, low, high) \
	VCMTST  V1.H8, extra.H8, V16.H8   \
	VUADDW  extra.H4, V0.S4, V17.S4   \
	VUADDW2 extra.H8, V0.S4, V18.S4   \
	VZIP1   V16.H8, V16.H8, V19.H8    \
	VZIP2   V16.H8, V16.H8, V20.H8    \
	VORR    V19.B16, V17.B16, V17.B16 \
	VORR    V20.B16, V18.B16, V18.B16 \
	VUMIN   V17.S4, low.S4, low.S4    \
	VUMIN   V18.S4, high.S4, high.S4

// func relax(arrival []model.Seconds, list []Block, at, bound model.Seconds)
TEXT ·relax(SB), NOSPLIT, $0-56
	MOVD arrival_base+0(FP), R0
	MOVD arrival_len+8(FP), R1
	MOVD list_base+24(FP), R2
	MOVD list_len+32(FP), R3
	MOVW at+48(FP), R4
	MOVW bound+52(FP), R5
	SUB  $const_Lanes, R1
	MOVD $0x8000, R6 // the sign of an Extra
	VDUP R6, V1.H8

next:
	SUBS $1, R3
	BLT  done
	MOVW Block_Time(R2), R6
	ADDW R4, R6
	CMPW R5, R6
	BGE  done

	// Never write outside arrival, even if the file has changed under its mapping.
	MOVWU Block_First(R2), R7
	CMP   R1, R7
	BGT   done

	VDUP R6, V0.S4
	ADD  R7<<2, R0, R7
	ADD  $Block_Extra, R2, R8
	VLD1 (R8), [V2.H8, V3.H8]
	VLD1 (R7), [V4.S4, V5.S4, V6.S4, V7.S4]
	LOWER(V2, V4, V5)
	LOWER(V3, V6, V7)
	VST1 [V4.S4, V5.S4, V6.S4, V7.S4], (R7)
	ADD  $Block__size, R2
	B    next

done:
	RET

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

// START sets block to the first of a hub's list. It reads the hub's own end where there is none before, and then takes 0.
#define START(hub, block) \
	SUBS  $1, hub, block          \
	CSEL  LT, ZR, block, block    \
	MOVWU (R10)(block<<2), block  \
	CSEL  LT, ZR, block, block    \
	MADD  R13, R9, block, block

// A large city's lists do not fit the cache, so each is asked for this many hubs in advance.
#define AHEAD 6

// func relax(arrival []model.Seconds, blocks []Block, ends []uint32, hubs []Hub, bound model.Seconds)
TEXT ·relax(SB), NOSPLIT, $0-100
	MOVD arrival_base+0(FP), R0
	MOVD arrival_len+8(FP), R1
	MOVD blocks_base+24(FP), R9
	MOVD ends_base+48(FP), R10
	MOVD hubs_base+72(FP), R11
	MOVD hubs_len+80(FP), R12
	MOVW bound+96(FP), R5
	MOVD $Block__size, R13
	SUB  $const_Lanes, R1
	MOVD $0x8000, R6 // the sign of an Extra
	VDUP R6, V1.H8

hub:
	SUBS  $1, R12
	BLT   done
	CMP   $AHEAD, R12
	BLT   open
	MOVWU (AHEAD*Hub__size+Hub_ID)(R11), R6
	START(R6, R2)
	PRFM  (R2), PLDL1KEEP
	PRFM  64(R2), PLDL1KEEP
	PRFM  128(R2), PLDL1KEEP

open:
	MOVWU Hub_ID(R11), R6
	MOVW  Hub_Time(R11), R4
	ADD   $Hub__size, R11
	MOVWU (R10)(R6<<2), R3
	MADD  R13, R9, R3, R3
	START(R6, R2)

next:
	CMP  R3, R2
	BHS  hub
	MOVW Block_Time(R2), R6
	ADDW R4, R6
	CMPW R5, R6
	BGE  hub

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

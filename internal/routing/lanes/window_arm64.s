//go:build !purego

#include "textflag.h"

// The layout of a hublist.Block.
#define BLOCK_TIME 0
#define BLOCK_FIRST 4
#define BLOCK_EXTRA 8
#define BLOCK_SIZE 40

// EIGHT lowers eight times, in low and high, to V0 plus extra, except where that is Absent. It leaves in extra a
// mask of 16 bits for each that has stayed as it was. Zipping the mask of the absent with itself widens it to 32 bits.
#define EIGHT(extra, low, high) \
	VCMTST  V1.H8, extra.H8, V16.H8   \
	VUADDW  extra.H4, V0.S4, V17.S4   \
	VUADDW2 extra.H8, V0.S4, V18.S4   \
	VZIP1   V16.H8, V16.H8, V19.H8    \
	VZIP2   V16.H8, V16.H8, V20.H8    \
	VORR    V19.B16, V17.B16, V17.B16 \
	VORR    V20.B16, V18.B16, V18.B16 \
	VUMIN   V17.S4, low.S4, V17.S4    \
	VUMIN   V18.S4, high.S4, V18.S4   \
	VCMEQ   V17.S4, low.S4, V19.S4    \
	VCMEQ   V18.S4, high.S4, V20.S4   \
	VMOV    V17.B16, low.B16          \
	VMOV    V18.B16, high.B16         \
	VUZP1   V20.H8, V19.H8, extra.H8

// func relaxList(fallen Set, times []model.Seconds, list []hublist.Block, at, bound model.Seconds)
TEXT ·relaxList(SB), NOSPLIT, $0-80
	MOVD  fallen_base+0(FP), R10
	MOVD  times_base+24(FP), R0
	MOVD  times_len+32(FP), R1
	MOVD  list_base+48(FP), R2
	MOVD  list_len+56(FP), R3
	MOVW  at+72(FP), R4
	MOVW  bound+76(FP), R5
	SUB   $16, R1
	MOVD  $0x8000, R6                                   // the sign of an Extra
	VDUP  R6, V1.H8
	VMOVQ $0x0008000400020001, $0x0080004000200010, V21 // the bit of each lane
	VSHL  $8, V21.H8, V22.H8

next:
	SUBS $1, R3
	BLT  done
	MOVW BLOCK_TIME(R2), R6
	ADDW R4, R6
	CMPW R5, R6
	BGE  done

	// Never write outside times, even if the file has changed under its mapping.
	MOVWU BLOCK_FIRST(R2), R7
	CMP   R1, R7
	BGT   done

	VDUP  R6, V0.S4
	ADD   R7<<2, R0, R9
	ADD   $BLOCK_EXTRA, R2, R8
	VLD1  (R8), [V2.H8, V3.H8]
	VLD1  (R9), [V4.S4, V5.S4, V6.S4, V7.S4]
	EIGHT(V2, V4, V5)
	EIGHT(V3, V6, V7)
	VST1  [V4.S4, V5.S4, V6.S4, V7.S4], (R9)
	VAND  V21.B16, V2.B16, V2.B16
	VAND  V22.B16, V3.B16, V3.B16
	VORR  V3.B16, V2.B16, V2.B16
	VADDV V2.H8, V2
	VMOV  V2.H[0], R6
	LSR   $4, R7
	MOVHU (R10)(R7<<1), R8
	ORNW  R6, R8, R8
	MOVH  R8, (R10)(R7<<1)
	ADD   $BLOCK_SIZE, R2
	B     next

done:
	RET

// LOWER brings the next 16 times of the row down to those of the source plus V16.
#define LOWER(a, b, c, d) \
	VLD1   (R6), [V20.S4, V21.S4, V22.S4, V23.S4] \
	VADD   V16.S4, a.S4, V24.S4                   \
	VADD   V16.S4, b.S4, V25.S4                   \
	VADD   V16.S4, c.S4, V26.S4                   \
	VADD   V16.S4, d.S4, V27.S4                   \
	VUMIN  V24.S4, V20.S4, V20.S4                 \
	VUMIN  V25.S4, V21.S4, V21.S4                 \
	VUMIN  V26.S4, V22.S4, V22.S4                 \
	VUMIN  V27.S4, V23.S4, V23.S4                 \
	VST1.P [V20.S4, V21.S4, V22.S4, V23.S4], 64(R6)

// func lowerRows(table, source []model.Seconds, steps []Step, width int)
TEXT ·lowerRows(SB), NOSPLIT, $0-80
	MOVD   table_base+0(FP), R0
	MOVD   source_base+24(FP), R1
	MOVD   steps_base+48(FP), R2
	MOVD   steps_len+56(FP), R3
	MOVD   width+72(FP), R4
	LSL    $2, R4
	VLD1.P 64(R1), [V0.S4, V1.S4, V2.S4, V3.S4]
	VLD1.P 64(R1), [V4.S4, V5.S4, V6.S4, V7.S4]
	VLD1.P 64(R1), [V8.S4, V9.S4, V10.S4, V11.S4]
	VLD1   (R1), [V12.S4, V13.S4, V14.S4, V15.S4]

next:
	SUBS   $1, R3
	BLT    done
	LDPW.P 8(R2), (R6, R7)
	MADD   R4, R0, R6, R6
	VDUP   R7, V16.S4
	LOWER(V0, V1, V2, V3)
	LOWER(V4, V5, V6, V7)
	LOWER(V8, V9, V10, V11)
	LOWER(V12, V13, V14, V15)
	B      next

done:
	RET

// UP_TO counts, in the lanes of V1, which of four times are no greater than V0.
#define UP_TO(times) \
	VUMIN V0.S4, times.S4, V6.S4 \
	VCMEQ V6.S4, times.S4, V6.S4 \
	VSUB  V6.S4, V1.S4, V1.S4

// func countUpTo(row []model.Seconds, limit model.Seconds) int
TEXT ·countUpTo(SB), NOSPLIT, $0-40
	MOVD row_base+0(FP), R0
	MOVD row_len+8(FP), R1
	MOVW limit+24(FP), R2
	VDUP R2, V0.S4
	VEOR V1.B16, V1.B16, V1.B16

next:
	SUBS   $16, R1
	BLT    done
	VLD1.P 64(R0), [V2.S4, V3.S4, V4.S4, V5.S4]
	UP_TO(V2)
	UP_TO(V3)
	UP_TO(V4)
	UP_TO(V5)
	B      next

done:
	VADDV V1.S4, V1
	VMOV  V1.S[0], R0
	MOVD  R0, ret+32(FP)
	RET

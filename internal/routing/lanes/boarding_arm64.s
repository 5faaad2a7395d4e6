//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// FOUR turns late, which holds due, into all ones for those of four calls that fail, and ready into a time after any due for
// them. V17 gains the bits of those that pass, which weights holds. A sign says which of two times is the earlier.
#define FOUR(ready, late, reached, next, weights) \
	VSUB   ready.S4, late.S4, late.S4           \
	VSUB   reached.S4, ready.S4, reached.S4     \
	VCMTST V1.S4, late.S4, late.S4              \
	VCMTST V1.S4, reached.S4, reached.S4        \
	VCMTST V0.S4, next.S4, next.S4              \
	VORR   next.B16, reached.B16, reached.B16   \
	VCMEQ  V19.S4, reached.S4, reached.S4       \
	VORR   reached.B16, late.B16, late.B16      \
	VBIT   late.B16, V18.B16, ready.B16         \
	VBSL   weights.B16, V19.B16, late.B16       \
	VORR   late.B16, V17.B16, V17.B16

// func testEights(b *Boarding, first, end int)
TEXT ·testEights(SB), NOSPLIT, $0-24
	MOVD  b+0(FP), R0
	MOVD  first+8(FP), R1
	MOVD  end+16(FP), R2
	MOVD  Boarding_Step(R0), R3
	ADD   R1, R3
	MOVD  Boarding_Calls(R0), R4
	ADD   R3<<2, R4
	MOVD  Boarding_NextReady(R0), R5
	ADD   R3<<2, R5
	MOVD  Boarding_Reached(R0), R6
	ADD   R1<<2, R6
	MOVD  Boarding_Ready(R0), R7
	ADD   R1<<2, R7
	MOVD  Boarding_Waits(R0), R8
	ADD   R1<<2, R8
	MOVD  Boarding_Passed(R0), R9
	ADD   R1>>3, R9
	MOVWU Boarding_Closed(R0), R3
	VDUP  R3, V0.S4
	MOVD  $(1<<31), R3
	VDUP  R3, V1.S4
	SUB   $1, R3
	VDUP  R3, V18.S4 // the latest time of all
	VEOR  V19.B16, V19.B16, V19.B16
	VMOVQ $0x0000000200000001, $0x0000000800000004, V20
	VSHL  $4, V20.S4, V21.S4
	SUB   R1, R2

next:
	SUBS   $8, R2
	BLT    done
	VLD1.P 32(R7), [V2.S4, V3.S4]
	VLD1.P 32(R6), [V4.S4, V5.S4]
	VLD1.P 32(R5), [V6.S4, V7.S4]
	VLD1.P 32(R4), [V8.S4, V9.S4]
	VEOR   V17.B16, V17.B16, V17.B16
	FOUR(V2, V4, V6, V8, V20)
	FOUR(V3, V5, V7, V9, V21)
	VST1.P [V2.S4, V3.S4], 32(R8)
	VADDV  V17.S4, V17
	VMOV   V17.S[0], R3
	MOVB.P R3, 1(R9)
	B      next

done:
	RET

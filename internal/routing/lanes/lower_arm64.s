//go:build !purego

#include "textflag.h"

// FOUR lowers four of known, given their times with the delay and, in V16, those plus least. Two signs say which fall.
// V17 gains their bits, which weights holds, and V18 counts them.
#define FOUR(known, time, weights) \
	VSUB  V1.S4, V16.S4, V16.S4       \
	VSUB  known.S4, time.S4, time.S4  \
	VAND  time.B16, V16.B16, V16.B16  \
	VUSHR $31, V16.S4, V16.S4         \
	VADD  V16.S4, V18.S4, V18.S4      \
	VSUB  V16.S4, V19.S4, V16.S4      \
	VAND  V16.B16, time.B16, time.B16 \
	VADD  time.S4, known.S4, known.S4 \
	VAND  weights.B16, V16.B16, V16.B16 \
	VORR  V16.B16, V17.B16, V17.B16

#define EIGHT(known0, known1, time0, time1, least, weights0, weights1) \
	VADD    V0.S4, time0.S4, time0.S4  \
	VADD    V0.S4, time1.S4, time1.S4  \
	VUADDW  least.H4, time0.S4, V16.S4  \
	FOUR(known0, time0, weights0)      \
	VUADDW2 least.H8, time1.S4, V16.S4  \
	FOUR(known1, time1, weights1)

// func lower(fallen Set, known, times []model.Seconds, least []landmark.Least, delay, bound model.Seconds) int
TEXT ·lower(SB), NOSPLIT, $0-112
	MOVD  fallen_base+0(FP), R0
	MOVD  times_len+56(FP), R1
	MOVD  known_base+24(FP), R2
	MOVD  times_base+48(FP), R3
	MOVD  least_base+72(FP), R4
	MOVW  delay+96(FP), R5
	VDUP  R5, V0.S4
	MOVW  bound+100(FP), R5
	VDUP  R5, V1.S4
	VMOVQ $0x0000000200000001, $0x0000000800000004, V20
	VSHL  $4, V20.S4, V21.S4
	VSHL  $8, V20.S4, V22.S4
	VSHL  $12, V20.S4, V23.S4
	VEOR  V18.B16, V18.B16, V18.B16
	VEOR  V19.B16, V19.B16, V19.B16

next:
	SUBS   $16, R1
	BLT    done
	VLD1   (R2), [V4.S4, V5.S4, V6.S4, V7.S4]
	VLD1.P 64(R3), [V8.S4, V9.S4, V10.S4, V11.S4]
	VLD1.P 32(R4), [V2.H8, V3.H8]
	VEOR   V17.B16, V17.B16, V17.B16
	EIGHT(V4, V5, V8, V9, V2, V20, V21)
	EIGHT(V6, V7, V10, V11, V3, V22, V23)
	VST1.P [V4.S4, V5.S4, V6.S4, V7.S4], 64(R2)
	VADDV  V17.S4, V17
	VMOV   V17.S[0], R5
	MOVHU  (R0), R6
	ORR    R6, R5
	MOVH.P R5, 2(R0)
	B      next

done:
	VADDV V18.S4, V18
	VMOV  V18.S[0], R5
	MOVD  R5, ret+104(FP)
	RET

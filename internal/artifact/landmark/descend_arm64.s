//go:build !purego

#include "textflag.h"

// ABOVE raises most to the height of a potential above its level, or to 0.
#define ABOVE(potential, level, most) \
	VEOR  V0.B16, potential.B16, potential.B16 \
	VUMAX level.H8, potential.H8, potential.H8 \
	VSUB  level.H8, potential.H8, potential.H8 \
	VUMAX potential.H8, most.H8, most.H8

// func descend(bounds []Least, t Table, levels *[Potentials]Least, flip Least)
TEXT ·descend(SB), NOSPLIT, $0-58
	MOVD  bounds_base+0(FP), R0
	MOVD  t_base+24(FP), R1
	MOVD  t_len+32(FP), R2
	MOVHU flip+56(FP), R3
	VDUP  R3, V0.H8
	CBZ   R2, done

block:
	MOVD levels+48(FP), R3
	MOVD $8, R4
	VEOR V1.B16, V1.B16, V1.B16
	VEOR V2.B16, V2.B16, V2.B16

pair:
	VLD1.P 64(R1), [V4.H8, V5.H8, V6.H8, V7.H8]
	VLD2R.P 4(R3), [V16.H8, V17.H8]
	ABOVE(V4, V16, V1)
	ABOVE(V5, V16, V2)
	ABOVE(V6, V17, V1)
	ABOVE(V7, V17, V2)
	SUBS   $1, R4
	BNE    pair

	VST1.P [V1.H8, V2.H8], 32(R0)
	SUBS   $1, R2
	BNE    block

done:
	RET

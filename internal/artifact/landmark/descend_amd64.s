//go:build !purego

#include "textflag.h"

// ABOVE raises most to the height of potential p above its level. The subtraction stops at 0.
#define ABOVE(p, most) \
	VPXOR    (32*p)(SI), Y0, Y3 \
	VPSUBUSW (32*p)(SP), Y3, Y3 \
	VPMAXUW  Y3, most, most

#define FOUR(p) \
	ABOVE(p, Y1)     \
	ABOVE((p+1), Y2) \
	ABOVE((p+2), Y1) \
	ABOVE((p+3), Y2)

// func descendAVX2(bounds []Least, t Table, levels *[Potentials]Least, flip Least)
TEXT ·descendAVX2(SB), NOSPLIT, $512-58
	MOVQ         bounds_base+0(FP), DI
	MOVQ         t_base+24(FP), SI
	MOVQ         t_len+32(FP), CX
	MOVQ         levels+48(FP), DX
	MOVWLZX      flip+56(FP), AX
	VMOVD        AX, X0
	VPBROADCASTW X0, Y0
	MOVL         $15, AX

level: // each is spread over a block's lanes, on the stack
	VPBROADCASTW (DX)(AX*2), Y1
	IMUL3Q       $32, AX, BX
	VMOVDQU      Y1, (SP)(BX*1)
	SUBQ         $1, AX
	JGE          level

next:
	SUBQ    $1, CX
	JLT     done
	VPXOR   Y1, Y1, Y1
	VPXOR   Y2, Y2, Y2
	FOUR(0)
	FOUR(4)
	FOUR(8)
	FOUR(12)
	VPMAXUW Y1, Y2, Y1
	VMOVDQU Y1, (DI)
	ADDQ    $512, SI
	ADDQ    $32, DI
	JMP     next

done:
	VZEROUPPER
	RET

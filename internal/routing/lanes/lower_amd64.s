//go:build !purego

#include "textflag.h"

// EIGHT lowers the places from first on of a block, and sets a bit of fallen for each.
#define EIGHT(first, fallen) \
	VPADDD     (4*first)(SI), Y0, Y2 \
	VPMOVZXWD  (2*first)(DX), Y3     \
	VMOVDQU    (4*first)(DI), Y4     \
	VPADDD     Y2, Y3, Y3            \
	VPCMPGTD   Y3, Y1, Y3            \
	VPCMPGTD   Y2, Y4, Y5            \
	VPAND      Y5, Y3, Y3            \
	VBLENDVPS  Y3, Y2, Y4, Y4        \
	VMOVDQU    Y4, (4*first)(DI)     \
	VMOVMSKPS  Y3, fallen

// func lowerAVX2(fallen Set, known, times []model.Seconds, least []landmark.Least, delay, bound model.Seconds) int
TEXT ·lowerAVX2(SB), NOSPLIT, $0-112
	MOVQ         fallen_base+0(FP), R8
	MOVQ         times_len+56(FP), CX
	MOVQ         known_base+24(FP), DI
	MOVQ         times_base+48(FP), SI
	MOVQ         least_base+72(FP), DX
	MOVL         delay+96(FP), AX
	MOVL         bound+100(FP), BX
	VMOVD        AX, X0
	VMOVD        BX, X1
	VPBROADCASTD X0, Y0
	VPBROADCASTD X1, Y1
	XORL         R9, R9

next:
	SUBQ    $16, CX
	JLT     done
	EIGHT(0, AX)
	EIGHT(8, BX)
	SHLL    $8, BX
	ORL     BX, AX
	ORW     AX, (R8)
	POPCNTL AX, AX
	ADDQ    AX, R9
	ADDQ    $2, R8
	ADDQ    $64, DI
	ADDQ    $64, SI
	ADDQ    $32, DX
	JMP     next

done:
	MOVQ R9, ret+104(FP)
	VZEROUPPER
	RET

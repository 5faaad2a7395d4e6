//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// func testEightsAVX2(b *Boarding, first, end int)
TEXT ·testEightsAVX2(SB), NOSPLIT, $0-24
	MOVQ         b+0(FP), AX
	MOVQ         Boarding_Passed(AX), DI
	MOVQ         Boarding_Waits(AX), R12
	MOVQ         first+8(FP), CX
	MOVQ         end+16(FP), R11
	MOVQ         Boarding_Calls(AX), SI
	MOVQ         Boarding_Reached(AX), DX
	MOVQ         Boarding_Ready(AX), R8
	MOVQ         Boarding_NextReady(AX), R9
	MOVQ         Boarding_Step(AX), R10
	LEAQ         (R9)(R10*4), R9
	LEAQ         (SI)(R10*4), R10
	VPBROADCASTD Boarding_Closed(AX), Y0
	VPCMPEQD     Y7, Y7, Y7
	VPSRLD       $1, Y7, Y7 // the latest time of all
	JMP          more

next:
	VMOVDQU   (R8)(CX*4), Y2
	VPCMPGTD  (DX)(CX*4), Y2, Y3 // too late
	VMOVDQU   (R9)(CX*4), Y4
	VPCMPGTD  Y2, Y4, Y4         // the next stop is reached later
	VPAND     (R10)(CX*4), Y0, Y1
	VPCMPEQD  Y0, Y1, Y1         // or its call is closed
	VPOR      Y1, Y4, Y4
	VPANDN    Y4, Y3, Y4
	VMOVMSKPS Y4, AX
	VBLENDVPS Y4, Y2, Y7, Y2
	VMOVDQU   Y2, (R12)(CX*4)
	MOVQ      CX, BX
	SHRQ      $3, BX
	MOVB      AX, (DI)(BX*1)
	ADDQ $8, CX

more:
	CMPQ CX, R11
	JLT  next
	VZEROUPPER
	RET

//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// GATHER sets times to those at the stops of eight calls. It reads at stops that index.Network.Check has seen.
#define GATHER(calls, array, times) \
	VPSRLD     $2, calls, Y5   \
	VPCMPEQD   Y6, Y6, Y6      \
	VPXOR      times, times, times \
	VPGATHERDD Y6, (array)(Y5*4), times

// func testEightsAVX2(b *Boarding, set []uint64, first, end int)
TEXT ·testEightsAVX2(SB), NOSPLIT, $0-48
	MOVQ         b+0(FP), AX
	MOVQ         set_base+8(FP), DI
	MOVQ         first+32(FP), CX
	MOVQ         end+40(FP), R11
	MOVQ         Boarding_Calls(AX), SI
	MOVQ         Boarding_Due(AX), DX
	MOVQ         Boarding_Ready(AX), R8
	MOVQ         Boarding_Reached(AX), R9
	MOVQ         Boarding_Step(AX), R10
	LEAQ         (SI)(R10*4), R10
	VPBROADCASTD Boarding_Closed(AX), Y0
	JMP          more

next:
	VMOVDQU   (SI)(CX*4), Y1
	GATHER(Y1, R8, Y2)
	VPCMPGTD  (DX)(CX*4), Y2, Y3 // too late
	VMOVMSKPS Y3, AX
	CMPB      AX, $0xff
	JEQ       done
	VMOVDQU   (R10)(CX*4), Y1
	GATHER(Y1, R9, Y4)
	VPCMPGTD  Y2, Y4, Y4         // the next stop is reached later
	VPAND     Y0, Y1, Y1
	VPCMPEQD  Y0, Y1, Y1         // or its call is closed
	VPOR      Y1, Y4, Y4
	VPANDN    Y4, Y3, Y4
	VMOVMSKPS Y4, AX
	MOVQ      CX, BX
	SHRQ      $3, BX
	MOVB      AX, (DI)(BX*1)

done:
	ADDQ $8, CX

more:
	CMPQ CX, R11
	JLT  next
	VZEROUPPER
	RET

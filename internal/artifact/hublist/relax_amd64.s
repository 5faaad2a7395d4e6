//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// REACH sets times to Y0 plus eight of the block's Extra, or to all ones where that is Absent.
#define REACH(offset, times, sign) \
	VPMOVSXWD (Block_Extra+offset)(SI), times \
	VPSRAD    $31, times, sign                \
	VPADDD    Y0, times, times                \
	VPOR      sign, times, times

// func relaxAVX2(arrival []model.Seconds, list []Block, at, bound model.Seconds)
TEXT ·relaxAVX2(SB), NOSPLIT, $0-56
	MOVQ arrival_base+0(FP), DI
	MOVQ arrival_len+8(FP), R8
	MOVQ list_base+24(FP), SI
	MOVQ list_len+32(FP), CX
	MOVL at+48(FP), R9
	MOVL bound+52(FP), R10
	SUBQ $const_Lanes, R8

next:
	SUBQ $1, CX
	JLT  done
	MOVL Block_Time(SI), AX
	ADDL R9, AX
	CMPL AX, R10
	JGE  done

	// Never write outside arrival, even if the file has changed under its mapping.
	MOVL Block_First(SI), BX
	CMPQ BX, R8
	JGT  done

	VMOVD        AX, X0
	VPBROADCASTD X0, Y0
	REACH(0, Y1, Y3)
	REACH(16, Y2, Y4)
	VPMINUD      (DI)(BX*4), Y1, Y1
	VPMINUD      32(DI)(BX*4), Y2, Y2
	VMOVDQU      Y1, (DI)(BX*4)
	VMOVDQU      Y2, 32(DI)(BX*4)
	ADDQ         $Block__size, SI
	JMP          next

done:
	VZEROUPPER
	RET

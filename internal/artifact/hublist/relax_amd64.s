//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// REACH sets times to Y0 plus eight of the block's Extra, or to all ones where that is Absent.
#define REACH(offset, times, sign) \
	VPMOVSXWD (Block_Extra+offset)(SI), times \
	VPSRAD    $31, times, sign                \
	VPADDD    Y0, times, times                \
	VPOR      sign, times, times

// START sets block to the first of a hub's list. It reads the hub's own end where there is none before, and then takes 0.
#define START(hub, block) \
	MOVQ    hub, block            \
	CMPQ    hub, $1               \
	ADCQ    $-1, block            \
	MOVL    (R12)(block*4), block \
	TESTQ   hub, hub              \
	CMOVQEQ hub, block            \
	IMULQ   $Block__size, block   \
	ADDQ    R11, block

// A large city's lists do not fit the cache, so each is asked for this many hubs in advance.
#define AHEAD 6

// func relaxAVX2(arrival []model.Seconds, blocks []Block, ends []uint32, hubs []Hub, bound model.Seconds)
TEXT ·relaxAVX2(SB), NOSPLIT, $0-100
	MOVQ arrival_base+0(FP), DI
	MOVQ arrival_len+8(FP), R8
	MOVQ blocks_base+24(FP), R11
	MOVQ ends_base+48(FP), R12
	MOVQ hubs_base+72(FP), R13
	MOVQ hubs_len+80(FP), DX
	MOVL bound+96(FP), R10
	SUBQ $const_Lanes, R8

hub:
	SUBQ $1, DX
	JLT  done
	CMPQ DX, $AHEAD
	JLT  open
	MOVL (AHEAD*Hub__size+Hub_ID)(R13), AX
	START(AX, SI)
	PREFETCHT0 (SI)
	PREFETCHT0 64(SI)
	PREFETCHT0 128(SI)

open:
	MOVL  Hub_ID(R13), AX
	MOVL  Hub_Time(R13), R9
	ADDQ  $Hub__size, R13
	MOVL  (R12)(AX*4), CX
	IMULQ $Block__size, CX
	ADDQ  R11, CX
	START(AX, SI)

next:
	CMPQ SI, CX
	JCC  hub
	MOVL Block_Time(SI), AX
	ADDL R9, AX
	CMPL AX, R10
	JGE  hub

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

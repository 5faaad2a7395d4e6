//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// EIGHT lowers eight stops of the block to Y0 plus their Extra. Y5 clears the sign of Absent, and leaves more than Never.
#define EIGHT(first, times) \
	VPMOVSXWD (Block_Extra+2*first)(SI), times  \
	VPAND     Y5, times, times                  \
	VPADDD    Y0, times, times                  \
	VPMINUD   (4*first)(DI)(BX*4), times, times \
	VMOVDQU   times, (4*first)(DI)(BX*4)

// BLOCK turns the number of a block into its address.
#define BLOCK(block) \
	LEAQ (block)(block*4), block \
	LEAQ (R11)(block*8), block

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
	VPCMPEQD Y5, Y5, Y5
	VPSRLD   $2, Y5, Y5

hub:
	SUBQ $1, DX
	JLT  done
	CMPQ DX, $AHEAD
	JLT  open
	MOVL (AHEAD*Hub__size+Hub_ID)(R13), SI
	SUBQ $1, SI
	JLT  open
	MOVL (R12)(SI*4), SI
	BLOCK(SI)
	PREFETCHT0 (SI)
	PREFETCHT0 64(SI)
	PREFETCHT0 128(SI)

open:
	MOVL         Hub_ID(R13), SI
	MOVL         R10, R9
	SUBL         Hub_Time(R13), R9 // what is left of bound
	VPBROADCASTD Hub_Time(R13), Y4
	ADDQ         $Hub__size, R13
	MOVL         (R12)(SI*4), CX
	TESTL        SI, SI
	JEQ          list
	MOVL         -4(R12)(SI*4), SI

list:
	CMPL SI, CX
	JCC  hub
	BLOCK(SI)
	BLOCK(CX)

next:
	CMPL Block_Time(SI), R9
	JGE  hub

	// Never write outside arrival, even if the file has changed under its mapping.
	MOVL Block_First(SI), BX
	CMPQ BX, R8
	JGT  done

	PREFETCHT0   (8*Block__size)(SI)
	VPBROADCASTD Block_Time(SI), Y0
	VPADDD       Y4, Y0, Y0
	EIGHT(0, Y1)
	EIGHT(8, Y2)
	ADDQ         $Block__size, SI
	CMPQ         SI, CX
	JCS          next
	JMP          hub

done:
	VZEROUPPER
	RET

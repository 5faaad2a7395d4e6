//go:build !purego

#include "textflag.h"

// The layout of a hublist.Block.
#define BLOCK_TIME 0
#define BLOCK_FIRST 4
#define BLOCK_EXTRA 8
#define BLOCK_SIZE 40

// EIGHT lowers eight stops of the block to Y0 plus their Extra, and sets a bit of fallen for each that falls.
// Y5 clears the sign of Absent, and leaves more than Never.
#define EIGHT(first, fallen) \
	VPMOVSXWD (BLOCK_EXTRA+2*first)(SI), Y1 \
	VMOVDQU   (4*first)(DI)(BX*4), Y2       \
	VPAND     Y5, Y1, Y1                    \
	VPADDD    Y0, Y1, Y1                    \
	VPMINUD   Y2, Y1, Y1                    \
	VMOVDQU   Y1, (4*first)(DI)(BX*4)       \
	VPCMPGTD  Y1, Y2, Y2                    \
	VMOVMSKPS Y2, fallen

// BLOCK turns the number of a block into its address.
#define BLOCK(block) \
	LEAQ (block)(block*4), block \
	LEAQ (R11)(block*8), block

// Each list is asked for this many hubs in advance.
#define AHEAD 6

// func relaxAVX2(fallen Set, times []model.Seconds, blocks []hublist.Block, ends []uint32, hubs []hublist.Hub, bound model.Seconds)
TEXT ·relaxAVX2(SB), NOSPLIT, $0-124
	MOVQ     fallen_base+0(FP), R10
	MOVQ     times_base+24(FP), DI
	MOVQ     times_len+32(FP), R8
	MOVQ     blocks_base+48(FP), R11
	MOVQ     ends_base+72(FP), R12
	MOVQ     hubs_base+96(FP), R13
	MOVQ     hubs_len+104(FP), R15
	SUBQ     $16, R8
	VPCMPEQD Y5, Y5, Y5
	VPSRLD   $2, Y5, Y5

hub:
	SUBQ       $1, R15
	JLT        done
	CMPQ       R15, $AHEAD
	JLT        open
	MOVL       (8*AHEAD)(R13), SI
	SUBQ       $1, SI
	JLT        open
	MOVL       (R12)(SI*4), SI
	BLOCK(SI)
	PREFETCHT0 (SI)
	PREFETCHT0 64(SI)
	PREFETCHT0 128(SI)

open:
	MOVL         (R13), SI
	MOVL         bound+120(FP), R9
	SUBL         4(R13), R9        // what is left of bound
	VPBROADCASTD 4(R13), Y4
	ADDQ         $8, R13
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
	CMPL BLOCK_TIME(SI), R9
	JGE  hub

	// Never write outside times, even if the file has changed under its mapping.
	MOVL BLOCK_FIRST(SI), BX
	CMPQ BX, R8
	JGT  done

	PREFETCHT0   (8*BLOCK_SIZE)(SI)
	VPBROADCASTD BLOCK_TIME(SI), Y0
	VPADDD       Y4, Y0, Y0
	EIGHT(0, AX)
	EIGHT(8, DX)
	SHLL         $8, DX
	ORL          DX, AX
	SHRL         $4, BX
	ORW          AX, (R10)(BX*2)
	ADDQ         $BLOCK_SIZE, SI
	CMPQ         SI, CX
	JCS          next
	JMP          hub

done:
	VZEROUPPER
	RET

// LOAD and STORE move a block of a row to and from Y0 to Y7.
#define LOAD(row) \
	VMOVDQU (row), Y0    \
	VMOVDQU 32(row), Y1  \
	VMOVDQU 64(row), Y2  \
	VMOVDQU 96(row), Y3  \
	VMOVDQU 128(row), Y4 \
	VMOVDQU 160(row), Y5 \
	VMOVDQU 192(row), Y6 \
	VMOVDQU 224(row), Y7

#define STORE(row) \
	VMOVDQU Y0, (row)    \
	VMOVDQU Y1, 32(row)  \
	VMOVDQU Y2, 64(row)  \
	VMOVDQU Y3, 96(row)  \
	VMOVDQU Y4, 128(row) \
	VMOVDQU Y5, 160(row) \
	VMOVDQU Y6, 192(row) \
	VMOVDQU Y7, 224(row)

// LOWER brings eight times of the row down to those of the source plus Y8.
#define LOWER(first, source) \
	VPADDD  Y8, source, Y9        \
	VPMINSD (4*first)(AX), Y9, Y9 \
	VMOVDQU Y9, (4*first)(AX)

// func lowerRowsAVX2(table, source []model.Seconds, steps []Step, width int)
TEXT ·lowerRowsAVX2(SB), NOSPLIT, $0-80
	MOVQ    table_base+0(FP), DI
	MOVQ    source_base+24(FP), AX
	MOVQ    steps_base+48(FP), SI
	MOVQ    steps_len+56(FP), CX
	MOVQ    width+72(FP), DX
	SHLQ    $2, DX
	LOAD(AX)

next:
	SUBQ         $1, CX
	JLT          done
	MOVL         (SI), AX
	VPBROADCASTD 4(SI), Y8
	IMULQ        DX, AX
	ADDQ         DI, AX
	LOWER(0, Y0)
	LOWER(8, Y1)
	LOWER(16, Y2)
	LOWER(24, Y3)
	LOWER(32, Y4)
	LOWER(40, Y5)
	LOWER(48, Y6)
	LOWER(56, Y7)
	ADDQ         $8, SI
	JMP          next

done:
	VZEROUPPER
	RET

// MEET brings eight times of the row down to those of a hub plus Y8.
#define MEET(first, times) \
	VPADDD  (4*first)(AX), Y8, Y9 \
	VPMINSD Y9, times, times

// func meetRowsAVX2(row, table []model.Seconds, rowOf []int32, label []hublist.Hub, width int, bound model.Seconds)
TEXT ·meetRowsAVX2(SB), NOSPLIT, $0-108
	MOVQ row_base+0(FP), R8
	MOVQ table_base+24(FP), DI
	MOVQ rowOf_base+48(FP), R9
	MOVQ label_base+72(FP), SI
	MOVQ label_len+80(FP), CX
	MOVQ width+96(FP), DX
	MOVL bound+104(FP), BX
	SHLQ $2, DX
	LOAD(R8)

next:
	SUBQ         $1, CX
	JLT          done
	CMPL         4(SI), BX
	JGE          done
	MOVL         (SI), AX
	MOVL         (R9)(AX*4), AX
	VPBROADCASTD 4(SI), Y8
	IMULQ        DX, AX
	ADDQ         DI, AX
	MEET(0, Y0)
	MEET(8, Y1)
	MEET(16, Y2)
	MEET(24, Y3)
	MEET(32, Y4)
	MEET(40, Y5)
	MEET(48, Y6)
	MEET(56, Y7)
	ADDQ         $8, SI
	JMP          next

done:
	STORE(R8)
	VZEROUPPER
	RET

// BELOW adds to DX how many of 32 times are below Y0.
#define BELOW(first) \
	VPCMPGTD  (4*first)(SI), Y0, Y1    \
	VPCMPGTD  (4*first+32)(SI), Y0, Y2 \
	VPCMPGTD  (4*first+64)(SI), Y0, Y3 \
	VPCMPGTD  (4*first+96)(SI), Y0, Y4 \
	VPACKSSDW Y2, Y1, Y1               \
	VPACKSSDW Y4, Y3, Y3               \
	VPACKSSWB Y3, Y1, Y1               \
	VPMOVMSKB Y1, R11                  \
	POPCNTL   R11, R11                 \
	ADDQ      R11, DX

// func ofRankAVX2(row []model.Seconds, rank int, low, high model.Seconds) model.Seconds
TEXT ·ofRankAVX2(SB), NOSPLIT, $0-44
	MOVQ row_base+0(FP), DI
	MOVQ row_len+8(FP), CX
	MOVQ rank+24(FP), R8
	MOVL low+32(FP), AX
	MOVL high+36(FP), BX
	LEAQ (DI)(CX*4), CX

halve:
	CMPL         AX, BX
	JGE          done
	LEAL         (AX)(BX*1), R9
	SHRL         $1, R9         // the middle
	LEAL         1(R9), R10
	VMOVD        R10, X0
	VPBROADCASTD X0, Y0
	MOVQ         DI, SI
	XORL         DX, DX

count:
	BELOW(0)
	BELOW(32)
	ADDQ    $256, SI
	CMPQ    SI, CX
	JCS     count
	CMPQ    DX, R8
	CMOVLLT R10, AX
	CMOVLGE R9, BX
	JMP     halve

done:
	MOVL BX, ret+40(FP)
	VZEROUPPER
	RET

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

// func relaxListAVX2(fallen Set, times []model.Seconds, list []hublist.Block, at, bound model.Seconds)
TEXT ·relaxListAVX2(SB), NOSPLIT, $0-80
	MOVQ         fallen_base+0(FP), R10
	MOVQ         times_base+24(FP), DI
	MOVQ         times_len+32(FP), R8
	MOVQ         list_base+48(FP), SI
	MOVQ         list_len+56(FP), CX
	MOVL         at+72(FP), AX
	MOVL         bound+76(FP), R9
	SUBL         AX, R9            // what is left of bound
	SUBQ         $16, R8
	VMOVD        AX, X4
	VPBROADCASTD X4, Y4
	VPCMPEQD     Y5, Y5, Y5
	VPSRLD       $2, Y5, Y5

next:
	SUBQ $1, CX
	JLT  done
	CMPL BLOCK_TIME(SI), R9
	JGE  done

	// Never write outside times, even if the file has changed under its mapping.
	MOVL BLOCK_FIRST(SI), BX
	CMPQ BX, R8
	JGT  done

	VPBROADCASTD BLOCK_TIME(SI), Y0
	VPADDD       Y4, Y0, Y0
	EIGHT(0, AX)
	EIGHT(8, DX)
	SHLL         $8, DX
	ORL          DX, AX
	SHRL         $4, BX
	ORW          AX, (R10)(BX*2)
	ADDQ         $BLOCK_SIZE, SI
	JMP          next

done:
	VZEROUPPER
	RET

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
	VMOVDQU (AX), Y0
	VMOVDQU 32(AX), Y1
	VMOVDQU 64(AX), Y2
	VMOVDQU 96(AX), Y3
	VMOVDQU 128(AX), Y4
	VMOVDQU 160(AX), Y5
	VMOVDQU 192(AX), Y6
	VMOVDQU 224(AX), Y7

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

// BELOW counts, in the lanes of Y1, which of eight times are below Y0.
#define BELOW(first) \
	VPCMPGTD (4*first)(SI), Y0, Y2 \
	VPSUBD   Y2, Y1, Y1

// func countUpToAVX2(row []model.Seconds, limit model.Seconds) int
TEXT ·countUpToAVX2(SB), NOSPLIT, $0-40
	MOVQ         row_base+0(FP), SI
	MOVQ         row_len+8(FP), CX
	MOVL         limit+24(FP), AX
	INCL         AX
	VMOVD        AX, X0
	VPBROADCASTD X0, Y0
	VPXOR        Y1, Y1, Y1

next:
	SUBQ $32, CX
	JLT  done
	BELOW(0)
	BELOW(8)
	BELOW(16)
	BELOW(24)
	ADDQ $128, SI
	JMP  next

done:
	VEXTRACTI128 $1, Y1, X2
	VPADDD       X2, X1, X1
	VPSHUFD      $0x4e, X1, X2
	VPADDD       X2, X1, X1
	VPSHUFD      $0xb1, X1, X2
	VPADDD       X2, X1, X1
	VMOVD        X1, AX
	MOVQ         AX, ret+32(FP)
	VZEROUPPER
	RET

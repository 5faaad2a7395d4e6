//go:build !purego

#include "textflag.h"

// The layout of a hublist.Block.
#define BLOCK_TIME 0
#define BLOCK_FIRST 4
#define BLOCK_EXTRA 8
#define BLOCK_SIZE 40

// EIGHT lowers eight times, in low and high, to V0 plus extra, except where that is Absent. It leaves in extra a
// mask of 16 bits for each that has stayed as it was. Zipping the mask of the absent with itself widens it to 32 bits.
#define EIGHT(extra, low, high) \
	VCMTST  V1.H8, extra.H8, V16.H8   \
	VUADDW  extra.H4, V0.S4, V17.S4   \
	VUADDW2 extra.H8, V0.S4, V18.S4   \
	VZIP1   V16.H8, V16.H8, V19.H8    \
	VZIP2   V16.H8, V16.H8, V20.H8    \
	VORR    V19.B16, V17.B16, V17.B16 \
	VORR    V20.B16, V18.B16, V18.B16 \
	VUMIN   V17.S4, low.S4, V17.S4    \
	VUMIN   V18.S4, high.S4, V18.S4   \
	VCMEQ   V17.S4, low.S4, V19.S4    \
	VCMEQ   V18.S4, high.S4, V20.S4   \
	VMOV    V17.B16, low.B16          \
	VMOV    V18.B16, high.B16         \
	VUZP1   V20.H8, V19.H8, extra.H8

// START sets block to the first of a hub's list. It reads the hub's own end where there is none before, and then takes 0.
#define START(hub, block) \
	SUBS  $1, hub, block         \
	CSEL  LT, ZR, block, block   \
	MOVWU (R15)(block<<2), block \
	CSEL  LT, ZR, block, block   \
	MADD  R13, R14, block, block

// Each list is asked for this many hubs in advance.
#define AHEAD 6

// func relax(fallen Set, times []model.Seconds, blocks []hublist.Block, ends []uint32, hubs []hublist.Hub, bound model.Seconds)
TEXT ·relax(SB), NOSPLIT, $0-124
	MOVD  fallen_base+0(FP), R10
	MOVD  times_base+24(FP), R0
	MOVD  times_len+32(FP), R1
	MOVD  blocks_base+48(FP), R14
	MOVD  ends_base+72(FP), R15
	MOVD  hubs_base+96(FP), R11
	MOVD  hubs_len+104(FP), R12
	MOVW  bound+120(FP), R5
	MOVD  $BLOCK_SIZE, R13
	SUB   $16, R1
	MOVD  $0x8000, R6                                   // the sign of an Extra
	VDUP  R6, V1.H8
	VMOVQ $0x0008000400020001, $0x0080004000200010, V21 // the bit of each lane
	VSHL  $8, V21.H8, V22.H8

hub:
	SUBS  $1, R12
	BLT   done
	CMP   $AHEAD, R12
	BLT   open
	MOVWU (8*AHEAD)(R11), R6
	START(R6, R2)
	PRFM  (R2), PLDL1KEEP
	PRFM  64(R2), PLDL1KEEP
	PRFM  128(R2), PLDL1KEEP

open:
	LDPW.P 8(R11), (R6, R4)
	MOVWU  (R15)(R6<<2), R3
	MADD   R13, R14, R3, R3
	START(R6, R2)

next:
	CMP  R3, R2
	BHS  hub
	MOVW BLOCK_TIME(R2), R6
	ADDW R4, R6
	CMPW R5, R6
	BGE  hub

	// Never write outside times, even if the file has changed under its mapping.
	MOVWU BLOCK_FIRST(R2), R7
	CMP   R1, R7
	BGT   done

	VDUP  R6, V0.S4
	ADD   R7<<2, R0, R9
	ADD   $BLOCK_EXTRA, R2, R8
	VLD1  (R8), [V2.H8, V3.H8]
	VLD1  (R9), [V4.S4, V5.S4, V6.S4, V7.S4]
	EIGHT(V2, V4, V5)
	EIGHT(V3, V6, V7)
	VST1  [V4.S4, V5.S4, V6.S4, V7.S4], (R9)
	VAND  V21.B16, V2.B16, V2.B16
	VAND  V22.B16, V3.B16, V3.B16
	VORR  V3.B16, V2.B16, V2.B16
	VADDV V2.H8, V2
	VMOV  V2.H[0], R6
	LSR   $4, R7
	MOVHU (R10)(R7<<1), R8
	ORNW  R6, R8, R8
	MOVH  R8, (R10)(R7<<1)
	ADD   $BLOCK_SIZE, R2
	B     next

done:
	RET

// LOWER brings the next 16 times of the row down to those of the source plus V16.
#define LOWER(a, b, c, d) \
	VLD1   (R6), [V20.S4, V21.S4, V22.S4, V23.S4] \
	VADD   V16.S4, a.S4, V24.S4                   \
	VADD   V16.S4, b.S4, V25.S4                   \
	VADD   V16.S4, c.S4, V26.S4                   \
	VADD   V16.S4, d.S4, V27.S4                   \
	VUMIN  V24.S4, V20.S4, V20.S4                 \
	VUMIN  V25.S4, V21.S4, V21.S4                 \
	VUMIN  V26.S4, V22.S4, V22.S4                 \
	VUMIN  V27.S4, V23.S4, V23.S4                 \
	VST1.P [V20.S4, V21.S4, V22.S4, V23.S4], 64(R6)

// func lowerRows(table, source []model.Seconds, steps []Step, width int)
TEXT ·lowerRows(SB), NOSPLIT, $0-80
	MOVD   table_base+0(FP), R0
	MOVD   source_base+24(FP), R1
	MOVD   steps_base+48(FP), R2
	MOVD   steps_len+56(FP), R3
	MOVD   width+72(FP), R4
	LSL    $2, R4
	VLD1.P 64(R1), [V0.S4, V1.S4, V2.S4, V3.S4]
	VLD1.P 64(R1), [V4.S4, V5.S4, V6.S4, V7.S4]
	VLD1.P 64(R1), [V8.S4, V9.S4, V10.S4, V11.S4]
	VLD1   (R1), [V12.S4, V13.S4, V14.S4, V15.S4]

next:
	SUBS   $1, R3
	BLT    done
	LDPW.P 8(R2), (R6, R7)
	MADD   R4, R0, R6, R6
	VDUP   R7, V16.S4
	LOWER(V0, V1, V2, V3)
	LOWER(V4, V5, V6, V7)
	LOWER(V8, V9, V10, V11)
	LOWER(V12, V13, V14, V15)
	B      next

done:
	RET

// MEET brings 16 times of the row down to the next of a hub plus V16.
#define MEET(a, b, c, d) \
	VLD1.P 64(R6), [V20.S4, V21.S4, V22.S4, V23.S4] \
	VADD   V16.S4, V20.S4, V20.S4                   \
	VADD   V16.S4, V21.S4, V21.S4                   \
	VADD   V16.S4, V22.S4, V22.S4                   \
	VADD   V16.S4, V23.S4, V23.S4                   \
	VUMIN  V20.S4, a.S4, a.S4                       \
	VUMIN  V21.S4, b.S4, b.S4                       \
	VUMIN  V22.S4, c.S4, c.S4                       \
	VUMIN  V23.S4, d.S4, d.S4

// func meetRows(row, table []model.Seconds, rowOf []int32, label []hublist.Hub, width int, bound model.Seconds)
TEXT ·meetRows(SB), NOSPLIT, $0-108
	MOVD   row_base+0(FP), R8
	MOVD   table_base+24(FP), R0
	MOVD   rowOf_base+48(FP), R9
	MOVD   label_base+72(FP), R2
	MOVD   label_len+80(FP), R3
	MOVD   width+96(FP), R4
	MOVW   bound+104(FP), R5
	LSL    $2, R4
	MOVD   R8, R1
	VLD1.P 64(R1), [V0.S4, V1.S4, V2.S4, V3.S4]
	VLD1.P 64(R1), [V4.S4, V5.S4, V6.S4, V7.S4]
	VLD1.P 64(R1), [V8.S4, V9.S4, V10.S4, V11.S4]
	VLD1   (R1), [V12.S4, V13.S4, V14.S4, V15.S4]

next:
	SUBS   $1, R3
	BLT    done
	LDPW.P 8(R2), (R6, R7)
	CMPW   R5, R7
	BGE    done
	MOVWU  (R9)(R6<<2), R6
	MADD   R4, R0, R6, R6
	VDUP   R7, V16.S4
	MEET(V0, V1, V2, V3)
	MEET(V4, V5, V6, V7)
	MEET(V8, V9, V10, V11)
	MEET(V12, V13, V14, V15)
	B      next

done:
	VST1.P [V0.S4, V1.S4, V2.S4, V3.S4], 64(R8)
	VST1.P [V4.S4, V5.S4, V6.S4, V7.S4], 64(R8)
	VST1.P [V8.S4, V9.S4, V10.S4, V11.S4], 64(R8)
	VST1   [V12.S4, V13.S4, V14.S4, V15.S4], (R8)
	RET

// UP_TO counts, in the lanes of V1, which of four times are no greater than V0.
#define UP_TO(times) \
	VUMIN V0.S4, times.S4, V6.S4 \
	VCMEQ V6.S4, times.S4, V6.S4 \
	VSUB  V6.S4, V1.S4, V1.S4

// func ofRank(row []model.Seconds, rank int, low, high model.Seconds) model.Seconds
TEXT ·ofRank(SB), NOSPLIT, $0-44
	MOVD row_base+0(FP), R0
	MOVD row_len+8(FP), R1
	MOVD rank+24(FP), R2
	MOVW low+32(FP), R3
	MOVW high+36(FP), R4
	ADD  R1<<2, R0, R1

halve:
	CMP  R4, R3
	BGE  done
	ADD  R3, R4, R5
	LSR  $1, R5                 // the middle
	ADD  $1, R5, R6
	VDUP R5, V0.S4
	VEOR V1.B16, V1.B16, V1.B16
	MOVD R0, R7

count:
	VLD1.P 64(R7), [V2.S4, V3.S4, V4.S4, V5.S4]
	UP_TO(V2)
	UP_TO(V3)
	UP_TO(V4)
	UP_TO(V5)
	CMP    R1, R7
	BLO    count
	VADDV  V1.S4, V1
	VMOV   V1.S[0], R8
	CMP    R2, R8
	CSEL   LT, R6, R3, R3
	CSEL   GE, R5, R4, R4
	B      halve

done:
	MOVW R4, ret+40(FP)
	RET

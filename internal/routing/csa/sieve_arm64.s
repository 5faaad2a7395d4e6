//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// This is siftPortable without its bounds checks. It only reads, at indexes that index.Network.Check has seen.
// The work is loads from scattered addresses, and NEON cannot gather, so it is done in general registers.

#define AHEAD 1024 // bytes: two batches

// SHIFT shifts into a result whether a time is below a limit: the sign of their difference.
#define SHIFT(time, limit, result) \
	SUB  limit, time \
	EXTR $63, time, result, result

// func sift(s *sieve, list []index.Connection) (passed uint64)
TEXT ·sift(SB), NOSPLIT, $0-40
	MOVD  s+0(FP), R0
	MOVD  sieve_calls(R0), R1
	MOVD  (sieve_from+column_times)(R0), R2
	MOVWU (sieve_from+column_limit)(R0), R3
	MOVD  (sieve_to+column_times)(R0), R4
	MOVWU (sieve_to+column_limit)(R0), R5
	MOVD  list_base+8(FP), R8
	MOVD  list_len+16(FP), R9

	PRFM AHEAD(R8), PLDL1KEEP
	PRFM (AHEAD+64)(R8), PLDL1KEEP
	PRFM (AHEAD+128)(R8), PLDL1KEEP
	PRFM (AHEAD+192)(R8), PLDL1KEEP
	PRFM (AHEAD+256)(R8), PLDL1KEEP
	PRFM (AHEAD+320)(R8), PLDL1KEEP
	PRFM (AHEAD+384)(R8), PLDL1KEEP
	PRFM (AHEAD+448)(R8), PLDL1KEEP

	MOVD ZR, R10
	MOVD ZR, R11

loop:
	SUB   $1, R9
	MOVD  (R8)(R9<<3), R13
	UBFX  $24, R13, $24, R14 // the connection's call
	ADD   R14<<2, R1, R14
	LDPW  (R14), (R14, R15)  // that call and the next
	ORR   R14, R15, R0
	TST   $3, R0             // their rules
	BNE   rule
	MOVWU (R2)(R14), R14     // a call without rules is the offset of its stop in an array of times
	MOVWU (R4)(R15), R15
	SHIFT(R14, R3, R10)
	SHIFT(R15, R5, R11)

next:
	CBNZ R9, loop

	BIC  R11, R10
	MOVD R10, passed+32(FP)
	RET

rule:
	LSL $1, R10
	ORR $1, R10
	LSL $1, R11
	B   next

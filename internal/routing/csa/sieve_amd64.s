//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// This is siftPortable without its bounds checks. A comparison leaves its answer in the carry, and adding
// a result to itself shifts that in. It only reads, at indexes that index.Network.Check has seen.

#define AHEAD 1024 // bytes: two batches

// func sift(s *sieve, list []index.Connection) (from, to, vehicle uint64)
TEXT ·sift(SB), NOSPLIT, $0-56
	MOVQ s+0(FP), AX
	MOVQ sieve_calls(AX), R8
	MOVQ (sieve_from+column_times)(AX), R9
	MOVL (sieve_from+column_limit)(AX), R10
	MOVQ (sieve_to+column_times)(AX), R11
	MOVL (sieve_to+column_limit)(AX), R12
	MOVQ (sieve_vehicle+column_times)(AX), R13
	MOVL (sieve_vehicle+column_limit)(AX), R14
	MOVQ list_base+8(FP), SI

	PREFETCHT0 AHEAD(SI)
	PREFETCHT0 (AHEAD+64)(SI)
	PREFETCHT0 (AHEAD+128)(SI)
	PREFETCHT0 (AHEAD+192)(SI)
	PREFETCHT0 (AHEAD+256)(SI)
	PREFETCHT0 (AHEAD+320)(SI)
	PREFETCHT0 (AHEAD+384)(SI)
	PREFETCHT0 (AHEAD+448)(SI)

	// No register is left for a count. One result starts with a bit that the last connection shifts out.
	MOVQ list_len+16(FP), CX
	LEAQ (SI)(CX*8), SI
	MOVQ $1, DX
	RORQ CX, DX
	XORL BX, BX
	XORL CX, CX
	MOVQ $0x300000003, DI // the rules of two calls
	PCALIGN $64

loop:
	SUBQ  $8, SI
	MOVL  3(SI), AX
	ANDL  $0xffffff, AX  // the connection's call
	MOVQ  (R8)(AX*4), AX // that call and the next
	TESTQ AX, DI
	JNE   rule
	MOVL  AX, R15        // a call without rules is the offset of its stop in an array of times
	SHRQ  $32, AX
	CMPL  (R9)(R15*1), R10
	ADCQ  BX, BX
	CMPL  (R11)(AX*1), R12
	ADCQ  CX, CX

vehicle:
	MOVL (SI), AX
	ANDL $0xffffff, AX
	CMPL (R13)(AX*4), R14
	ADCQ DX, DX
	JCC  loop

	MOVQ BX, from+32(FP)
	MOVQ CX, to+40(FP)
	MOVQ DX, vehicle+48(FP)
	RET

rule:
	LEAQ 1(BX)(BX*1), BX
	ADDQ CX, CX
	JMP  vehicle

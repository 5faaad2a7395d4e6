//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// This is siftPortable without its bounds checks. A comparison leaves its answer in the carry, and adding
// a word to itself shifts that in. It only reads, at indexes that index.Network.Check has seen.

#define AHEAD 1024 // bytes: two batches

// func sift(s *sieve, list []index.Connection) (passed uint64)
TEXT ·sift(SB), NOSPLIT, $0-40
	MOVQ s+0(FP), AX
	MOVQ sieve_calls(AX), R8
	MOVQ (sieve_from+column_times)(AX), R9
	MOVL (sieve_from+column_limit)(AX), R10
	MOVQ (sieve_to+column_times)(AX), R11
	MOVL (sieve_to+column_limit)(AX), R12
	MOVQ list_base+8(FP), SI
	MOVQ list_len+16(FP), R13

	PREFETCHT0 AHEAD(SI)
	PREFETCHT0 (AHEAD+64)(SI)
	PREFETCHT0 (AHEAD+128)(SI)
	PREFETCHT0 (AHEAD+192)(SI)
	PREFETCHT0 (AHEAD+256)(SI)
	PREFETCHT0 (AHEAD+320)(SI)
	PREFETCHT0 (AHEAD+384)(SI)
	PREFETCHT0 (AHEAD+448)(SI)

	XORL BX, BX           // the stops left that are below their limit
	XORL CX, CX           // and the stops reached
	MOVQ $0x300000003, DI // the rules of two calls
	PCALIGN $64

loop:
	MOVL  -5(SI)(R13*8), AX
	ANDL  $0xffffff, AX  // the connection's call
	MOVQ  (R8)(AX*4), AX // that call and the next
	TESTQ AX, DI
	JNE   rule
	MOVL  AX, DX         // a call without rules is the offset of its stop in an array of times
	SHRQ  $32, AX
	CMPL  (R9)(DX*1), R10
	ADCQ  BX, BX
	CMPL  (R11)(AX*1), R12
	ADCQ  CX, CX

next:
	SUBQ $1, R13
	JNE  loop

	NOTQ CX
	ANDQ CX, BX
	MOVQ BX, passed+32(FP)
	RET

rule:
	LEAQ 1(BX)(BX*1), BX
	ADDQ CX, CX
	JMP  next

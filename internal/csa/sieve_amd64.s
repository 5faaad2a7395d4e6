//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// This is nextPortable in half the instructions. It only reads, at indexes that index.Network.Check has seen.

// func next(s *sieve, list []index.Connection, i, step int) int
TEXT ·next(SB), NOSPLIT, $0-56
	MOVQ s+0(FP), AX
	MOVQ sieve_calls(AX), R8
	MOVQ sieve_earliest(AX), R9
	MOVQ sieve_latest(AX), R13
	MOVL sieve_end(AX), R10
	MOVL sieve_early(AX), R11
	MOVQ $0x100000002, R12 // NoAlighting of one call and NoBoarding of the next
	MOVQ list_base+8(FP), SI
	MOVQ list_len+16(FP), CX
	MOVQ i+32(FP), DI
	MOVQ step+40(FP), R14

	// Ask for the connections 64 steps ahead.
	MOVQ       R14, AX
	SHLQ       $6, AX
	ADDQ       DI, AX
	PREFETCHT0 (SI)(AX*8)
	PREFETCHT0 64(SI)(AX*8)

	CMPQ DI, CX
	JCC  done
	PCALIGN $64

loop:
	MOVL  3(SI)(DI*8), BX
	ANDL  $0xffffff, BX    // the connection's call
	MOVQ  (R8)(BX*4), AX   // that call and the next
	TESTQ R12, AX
	JNE   done
	MOVL  4(R8)(BX*4), DX
	ANDL  $-4, AX          // a call without its rules is the offset of its stop in an array of times
	ANDL  $-4, DX
	MOVL  (R9)(AX*1), AX
	SUBL  R10, AX
	MOVL  R11, BX
	SUBL  (R13)(DX*1), BX
	TESTL AX, BX
	JMI   done
	ADDQ  R14, DI
	CMPQ  DI, CX
	JCS   loop

done:
	MOVQ DI, ret+48(FP)
	RET

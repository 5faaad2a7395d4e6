//go:build !purego

#include "textflag.h"

// func lines(first unsafe.Pointer)
TEXT ·lines(SB), NOSPLIT, $0-8
	MOVQ       first+0(FP), AX
	PREFETCHT0 (AX)
	PREFETCHT0 64(AX)
	PREFETCHT0 128(AX)
	PREFETCHT0 192(AX)
	RET

//go:build !purego

#include "textflag.h"

// func pair(a, b unsafe.Pointer)
TEXT ·pair(SB), NOSPLIT, $0-16
	MOVQ       a+0(FP), AX
	MOVQ       b+8(FP), BX
	PREFETCHT0 (AX)
	PREFETCHT0 (BX)
	PREFETCHT0 64(AX)
	PREFETCHT0 64(BX)
	RET

//go:build !purego

#include "textflag.h"
#include "loop_amd64.h"

// The constants of SIGMOID, in Y5 to Y14.
#define SIGMOID_CONSTANTS \
	SPLAT($0x3f317218, X6, Y6) /* (ln 2)^1 / 1! */ \
	SPLAT($0x3e75fdf0, X7, Y7) /* (ln 2)^2 / 2! */ \
	SPLAT($0x3d635847, X8, Y8) /* (ln 2)^3 / 3! */ \
	SPLAT($0x3c1d955b, X9, Y9) /* (ln 2)^4 / 4! */ \
	SPLAT($0x3aaec3ff, X10, Y10) /* (ln 2)^5 / 5! */ \
	SPLAT($0x39218489, X11, Y11) /* (ln 2)^6 / 6! */ \
	SPLAT($0xbfb8aa3b, X12, Y12) /* -1 / ln 2 */ \
	SPLAT($0x41f00000, X13, Y13) /* 30 */ \
	SPLAT($0xc1f00000, X14, Y14) /* -30 */ \
	SPLAT(ONE, X5, Y5)

// SIGMOID replaces x by 1 / (1 + 2^t), where t = -x / ln 2 is kept within ±30.
// The nearest integer to t goes into the exponent, and the rest through a
// Taylor series. A NaN stays one. It uses Y3 and Y4.
#define SIGMOID(x) \
	VMULPS      Y12, x, x  \
	VMINPS      x, Y13, x  \
	VMAXPS      x, Y14, x  \
	VCVTPS2DQ   x, Y3      \
	VCVTDQ2PS   Y3, Y4     \
	VSUBPS      Y4, x, Y4  \
	VMOVAPS     Y11, x     \
	VFMADD213PS Y10, Y4, x \
	VFMADD213PS Y9, Y4, x  \
	VFMADD213PS Y8, Y4, x  \
	VFMADD213PS Y7, Y4, x  \
	VFMADD213PS Y6, Y4, x  \
	VFMADD213PS Y5, Y4, x  \
	VPSLLD      $23, Y3, Y3 \
	VPADDD      Y5, Y3, Y3 \
	VFMADD213PS Y5, Y3, x  \
	VDIVPS      x, Y5, x

// tanh x = 2 sigmoid(2x) - 1
#define TANH(x) \
	VADDPS x, x, x \
	SIGMOID(x)     \
	VADDPS x, x, x \
	VSUBPS Y5, x, x

// func tanhAVX2(x []float32)
TEXT ·tanhAVX2(SB), NOSPLIT, $0-24
	MOVQ x_base+0(FP), DI
	MOVQ x_len+8(FP), CX
	SIGMOID_CONSTANTS
	EACH
	VMOVUPS (DI)(AX*4), Y0
	TANH(Y0)
	VMOVUPS Y0, (DI)(AX*4)
	NEXT

// func reluAVX2(x []float32)
TEXT ·reluAVX2(SB), NOSPLIT, $0-24
	MOVQ   x_base+0(FP), DI
	MOVQ   x_len+8(FP), CX
	VXORPS Y1, Y1, Y1
	EACH
	VMAXPS  (DI)(AX*4), Y1, Y0
	VMOVUPS Y0, (DI)(AX*4)
	NEXT

// func tanhSlopeAVX2(dst, y, dy []float32)
TEXT ·tanhSlopeAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ y_base+24(FP), SI
	MOVQ dy_base+48(FP), BX
	SPLAT(ONE, X5, Y5)
	EACH
	VMOVUPS      (SI)(AX*4), Y0
	VFNMADD213PS Y5, Y0, Y0
	VMULPS       (BX)(AX*4), Y0, Y0
	VMOVUPS      Y0, (DI)(AX*4)
	NEXT

// func reluSlopeAVX2(dst, y, dy []float32)
TEXT ·reluSlopeAVX2(SB), NOSPLIT, $0-72
	MOVQ   dst_base+0(FP), DI
	MOVQ   dst_len+8(FP), CX
	MOVQ   y_base+24(FP), SI
	MOVQ   dy_base+48(FP), BX
	VXORPS Y1, Y1, Y1
	EACH
	VCMPPS  $1, (SI)(AX*4), Y1, Y0 // 0 < y
	VANDPS  (BX)(AX*4), Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	NEXT

// From the forget gate in R9, the input, candidate and output gates, which
// follow it CX values apart.
#define SPLIT_GATES \
	LEAQ (R9)(CX*4), R8  \
	LEAQ (R8)(CX*4), R10 \
	LEAQ (R10)(CX*4), R11

// ACTIVATE applies F to one gate in a loop of its own, short enough for the
// processor to overlap several rounds of it.
#define ACTIVATE(F, gate, again) \
	XORQ    AX, AX           \
again:                       \
	VMOVUPS (gate)(AX*4), Y0 \
	F(Y0)                    \
	VMOVUPS Y0, (gate)(AX*4) \
	ADDQ    $8, AX           \
	CMPQ    AX, CX           \
	JLT     again

// func cellForwardAVX2(gates, before, state, squashed, hidden []float32)
TEXT ·cellForwardAVX2(SB), NOSPLIT, $0-120
	MOVQ  gates_base+0(FP), R9
	MOVQ  before_base+24(FP), SI
	MOVQ  before_len+32(FP), CX
	MOVQ  state_base+48(FP), R12
	MOVQ  squashed_base+72(FP), R13
	MOVQ  hidden_base+96(FP), DI
	TESTQ CX, CX
	JNZ   start
	RET

start:
	SPLIT_GATES
	SIGMOID_CONSTANTS
	ACTIVATE(SIGMOID, R8, input)
	ACTIVATE(SIGMOID, R9, forget)
	ACTIVATE(TANH, R10, candidate)
	ACTIVATE(SIGMOID, R11, output)
	EACH
	VMOVUPS     (R8)(AX*4), Y0
	VMOVUPS     (R9)(AX*4), Y1
	VMULPS      (R10)(AX*4), Y0, Y0
	VFMADD231PS (SI)(AX*4), Y1, Y0
	VMOVUPS     Y0, (R12)(AX*4)
	TANH(Y0)
	VMOVUPS     Y0, (R13)(AX*4)
	VMULPS      (R11)(AX*4), Y0, Y0
	VMOVUPS     Y0, (DI)(AX*4)
	NEXT

// SIGMOID_SLOPE stores x·y·gate·(1 - gate) at place. It overwrites gate.
#define SIGMOID_SLOPE(gate, x, y, place) \
	VFNMADD231PS gate, gate, gate \
	VMULPS       x, gate, gate    \
	VMULPS       y, gate, gate    \
	VMOVUPS      gate, (place)(AX*4)

// func cellBackwardAVX2(gates, before, squashed, dHidden, dState []float32)
TEXT ·cellBackwardAVX2(SB), NOSPLIT, $0-120
	MOVQ gates_base+0(FP), R9
	MOVQ before_base+24(FP), SI
	MOVQ before_len+32(FP), CX
	MOVQ squashed_base+48(FP), R13
	MOVQ dHidden_base+72(FP), BX
	MOVQ dState_base+96(FP), DI
	SPLIT_GATES
	SPLAT(ONE, X5, Y5)
	EACH
	VMOVUPS (R8)(AX*4), Y0
	VMOVUPS (R9)(AX*4), Y1
	VMOVUPS (R10)(AX*4), Y2
	VMOVUPS (R11)(AX*4), Y3
	VMOVUPS (R13)(AX*4), Y6
	VMOVUPS (BX)(AX*4), Y7
	VMOVUPS (SI)(AX*4), Y10

	// Y8 is the whole gradient of the new cell state.
	VMOVAPS      Y5, Y8
	VFNMADD231PS Y6, Y6, Y8
	VMULPS       Y3, Y8, Y8
	VFMADD213PS  (DI)(AX*4), Y7, Y8
	VMULPS       Y1, Y8, Y9
	VMOVUPS      Y9, (DI)(AX*4)

	VMOVAPS      Y5, Y9
	VFNMADD231PS Y2, Y2, Y9
	VMULPS       Y0, Y9, Y9
	VMULPS       Y8, Y9, Y9
	VMOVUPS      Y9, (R10)(AX*4)
	SIGMOID_SLOPE(Y0, Y8, Y2, R8)
	SIGMOID_SLOPE(Y1, Y8, Y10, R9)
	SIGMOID_SLOPE(Y3, Y7, Y6, R11)
	NEXT

//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "loop_amd64.h"

// func multiplyAVX2(dst, x, y []float32)
TEXT ·multiplyAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	MOVQ y_base+48(FP), BX
	EACH
	VMOVUPS (SI)(AX*4), Y0
	VMULPS  (BX)(AX*4), Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	NEXT

#define MIX(shift, factor) \
	VPSRLD  shift, Y0, Y1 \
	VPXOR   Y1, Y0, Y0    \
	VPMULLD factor, Y0, Y0

// func dropMaskAVX2(mask []float32, keys []uint32, salt, below uint32, scale float32)
TEXT ·dropMaskAVX2(SB), NOSPLIT, $0-60
	MOVQ         mask_base+0(FP), DI
	MOVQ         mask_len+8(FP), CX
	MOVQ         keys_base+24(FP), SI
	MOVQ         keys_len+32(FP), R8
	MOVL         salt+48(FP), R9
	MOVL         below+52(FP), R10
	VBROADCASTSS scale+56(FP), Y4
	SPLAT(R9, X2, Y2)
	SPLAT(R10, X3, Y3)
	SPLAT($const_hashRowStep, X5, Y5)
	SPLAT($const_hashFirst, X6, Y6)
	SPLAT($const_hashSecond, X7, Y7)
	XORQ         BX, BX              // the column
	EACH
	VPADDD   (SI)(BX*4), Y2, Y0
	MIX($16, Y6)
	MIX($13, Y7)
	VPSRLD   $1, Y0, Y0
	VPCMPGTD Y0, Y3, Y0
	VPANDN   Y4, Y0, Y0
	VMOVUPS  Y0, (DI)(AX*4)
	ADDQ     $8, BX
	CMPQ     BX, R8
	JLT      next
	XORQ     BX, BX
	VPADDD   Y5, Y2, Y2

next:
	NEXT

// func descendAVX2(weights, gradient, mean, square []float32, step Descent, floor float32)
TEXT ·descendAVX2(SB), NOSPLIT, $0-116
	MOVQ         weights_base+0(FP), DI
	MOVQ         weights_len+8(FP), CX
	MOVQ         gradient_base+24(FP), SI
	MOVQ         mean_base+48(FP), R8
	MOVQ         square_base+72(FP), R9
	VBROADCASTSS step_Rate+96(FP), Y6
	VBROADCASTSS step_MeanDecay+100(FP), Y7
	VBROADCASTSS step_SquareDecay+104(FP), Y8
	VBROADCASTSS step_Epsilon+108(FP), Y9
	VBROADCASTSS floor+112(FP), Y10
	SPLAT(ONE, X5, Y5)
	VSUBPS       Y7, Y5, Y11
	VSUBPS       Y8, Y5, Y12
	EACH
	VADDPS       (SI)(AX*4), Y10, Y0
	VMULPS       (R8)(AX*4), Y7, Y1
	VMULPS       (R9)(AX*4), Y8, Y2
	VMOVUPS      (DI)(AX*4), Y3
	VFMADD231PS  Y0, Y11, Y1
	VMULPS       Y0, Y0, Y0
	VFMADD231PS  Y0, Y12, Y2
	VMOVUPS      Y1, (R8)(AX*4)
	VMOVUPS      Y2, (R9)(AX*4)
	VSQRTPS      Y2, Y2
	VADDPS       Y9, Y2, Y2
	VDIVPS       Y2, Y1, Y1
	VFNMADD231PS Y1, Y6, Y3
	VMOVUPS      Y3, (DI)(AX*4)
	NEXT

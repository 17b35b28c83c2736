//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Sixteen set lanes, then sixteen clear ones: a window on it is a column mask.
DATA laneMask<>+0(SB)/8, $-1
DATA laneMask<>+8(SB)/8, $-1
DATA laneMask<>+16(SB)/8, $-1
DATA laneMask<>+24(SB)/8, $-1
DATA laneMask<>+32(SB)/8, $-1
DATA laneMask<>+40(SB)/8, $-1
DATA laneMask<>+48(SB)/8, $-1
DATA laneMask<>+56(SB)/8, $-1
GLOBL laneMask<>(SB), RODATA|NOPTR, $128

// In both tiles AX is the tile, R8 to R13 are the rows' offsets in a, and SI,
// BX and DI walk a, b and c. Registers 0 to 11 hold the sums.
#define LOAD_TILE \
	MOVQ tile_a(AX), SI        \
	MOVQ tile_b(AX), BX        \
	MOVQ tile_c(AX), DI        \
	MOVQ tile_aRow+0(AX), R8   \
	MOVQ tile_aRow+8(AX), R9   \
	MOVQ tile_aRow+16(AX), R10 \
	MOVQ tile_aRow+24(AX), R11 \
	MOVQ tile_aRow+32(AX), R12 \
	MOVQ tile_aRow+40(AX), R13 \
	MOVQ tile_depth(AX), CX

#define NEXT_DEPTH(loop) \
	ADDQ tile_aStep(AX), SI \
	ADDQ tile_bStep(AX), BX \
	DECQ CX                 \
	JNZ  loop

#define ROWS256(F) F(0, R8, Y0, Y1); F(1, R9, Y2, Y3); F(2, R10, Y4, Y5); F(3, R11, Y6, Y7); F(4, R12, Y8, Y9); F(5, R13, Y10, Y11)
#define ROWS512(F) F(0, R8, Z0, Z1); F(1, R9, Z2, Z3); F(2, R10, Z4, Z5); F(3, R11, Z6, Z7); F(4, R12, Z8, Z9); F(5, R13, Z10, Z11)

#define C_ROW(r) MOVQ (tile_cRow+8*r)(AX), DX
#define BIAS(r, a, lo, hi) VBROADCASTSS (tile_bias+4*r)(AX), lo; VMOVAPS lo, hi

#define LOAD256(r, a, lo, hi) C_ROW(r); VMASKMOVPS (DI)(DX*1), Y14, lo; VMASKMOVPS 32(DI)(DX*1), Y15, hi
#define ADD256(r, a, lo, hi) VBROADCASTSS (SI)(a*1), Y14; VFMADD231PS Y12, Y14, lo; VFMADD231PS Y13, Y14, hi
#define STORE256(r, a, lo, hi) C_ROW(r); VMOVUPS lo, (DI)(DX*1); VMOVUPS hi, 32(DI)(DX*1)
#define STORE_EDGE256(r, a, lo, hi) C_ROW(r); VMASKMOVPS lo, Y14, (DI)(DX*1); VMASKMOVPS hi, Y15, 32(DI)(DX*1)

#define MASKS256 \
	LEAQ    laneMask<>+64(SB), DX \
	MOVQ    tile_cols(AX), R14    \
	SHLQ    $2, R14               \
	SUBQ    R14, DX               \
	VMOVUPS (DX), Y14             \
	VMOVUPS 32(DX), Y15

// func tileAVX2(t *tile)
TEXT ·tileAVX2(SB), NOSPLIT, $0-8
	MOVQ t+0(FP), AX
	LOAD_TILE
	MASKS256
	CMPB tile_keep(AX), $0
	JNE  keep
	ROWS256(BIAS)
	JMP  choose

keep:
	ROWS256(LOAD256)

choose:
	CMPQ tile_cols(AX), $16
	JNE  edge

whole:
	VMOVUPS (BX), Y12
	VMOVUPS 32(BX), Y13
	ROWS256(ADD256)
	NEXT_DEPTH(whole)
	ROWS256(STORE256)
	VZEROUPPER
	RET

edge:
	MASKS256
	VMASKMOVPS (BX), Y14, Y12
	VMASKMOVPS 32(BX), Y15, Y13
	ROWS256(ADD256)
	NEXT_DEPTH(edge)
	MASKS256
	ROWS256(STORE_EDGE256)
	VZEROUPPER
	RET

#define LOAD512(r, a, lo, hi) C_ROW(r); VMOVUPS.Z (DI)(DX*1), K1, lo; VMOVUPS.Z 64(DI)(DX*1), K2, hi
#define ADD512(r, a, lo, hi) VBROADCASTSS (SI)(a*1), Z14; VFMADD231PS Z12, Z14, lo; VFMADD231PS Z13, Z14, hi
#define STORE512(r, a, lo, hi) C_ROW(r); VMOVUPS lo, K1, (DI)(DX*1); VMOVUPS hi, K2, 64(DI)(DX*1)

// func tileAVX512(t *tile)
TEXT ·tileAVX512(SB), NOSPLIT, $0-8
	MOVQ  t+0(FP), AX
	MOVQ  tile_cols(AX), CX
	MOVQ  $1, DX
	SHLQ  CX, DX
	DECQ  DX
	KMOVW DX, K1
	SHRQ  $16, DX
	KMOVW DX, K2
	LOAD_TILE
	CMPB  tile_keep(AX), $0
	JNE   keep
	ROWS512(BIAS)
	JMP   sum

keep:
	ROWS512(LOAD512)

sum:
	VMOVUPS.Z (BX), K1, Z12
	VMOVUPS.Z 64(BX), K2, Z13
	ROWS512(ADD512)
	NEXT_DEPTH(sum)
	ROWS512(STORE512)
	VZEROUPPER
	RET

// Each half of a register holds one column: the low half goes to DI, and the
// high half four rows of dst further.
#define STORE_COLUMNS(low, both) \
	VMOVUPS      low, (DI)            \
	VEXTRACTF128 $1, both, (DI)(R8*4) \
	ADDQ         R8, DI

// func transposeStripAVX2(dst, src *float32, rows, cols int)
TEXT ·transposeStripAVX2(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ rows+16(FP), R8
	MOVQ cols+24(FP), CX
	SHLQ $2, R8
	LEAQ (CX*4), R9
	LEAQ (R9)(R9*2), R10

block:
	VMOVUPS   (SI), Y0
	VMOVUPS   (SI)(R9*2), Y2
	VUNPCKLPS (SI)(R9*1), Y0, Y4
	VUNPCKHPS (SI)(R9*1), Y0, Y5
	VUNPCKLPS (SI)(R10*1), Y2, Y6
	VUNPCKHPS (SI)(R10*1), Y2, Y7
	VUNPCKLPD Y6, Y4, Y0
	VUNPCKHPD Y6, Y4, Y1
	VUNPCKLPD Y7, Y5, Y2
	VUNPCKHPD Y7, Y5, Y3
	STORE_COLUMNS(X0, Y0)
	STORE_COLUMNS(X1, Y1)
	STORE_COLUMNS(X2, Y2)
	STORE_COLUMNS(X3, Y3)
	LEAQ      (DI)(R8*4), DI
	ADDQ      $32, SI
	SUBQ      $8, CX
	JNZ       block
	VZEROUPPER
	RET

// func addRowSumsAVX2(sums, x []float32, cols int)
TEXT ·addRowSumsAVX2(SB), NOSPLIT, $0-56
	MOVQ sums_base+0(FP), DI
	MOVQ sums_len+8(FP), BX
	MOVQ x_base+24(FP), SI
	JMP  test

row:
	MOVQ   cols+48(FP), CX
	VMOVSS (DI), X0

add:
	VADDPS       (SI), Y0, Y0
	ADDQ         $32, SI
	SUBQ         $8, CX
	JNZ          add
	VEXTRACTF128 $1, Y0, X1
	VADDPS       X1, X0, X0
	VMOVHLPS     X0, X0, X1
	VADDPS       X1, X0, X0
	VMOVSHDUP    X0, X1
	VADDSS       X1, X0, X0
	VMOVSS       X0, (DI)
	ADDQ         $4, DI

test:
	DECQ BX
	JGE  row
	VZEROUPPER
	RET

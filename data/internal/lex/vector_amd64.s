//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// SPREAD fills a register with copies of 32 bits.
#define SPREAD(bits, X) \
	MOVL         bits, AX; \
	VMOVD        AX, X;    \
	VPBROADCASTD X, X

// POSITION stores the place of the lowest bit of AX, and clears that bit.
#define POSITION(offset) \
	TZCNTQ AX, R8;         \
	BLSRQ  AX, AX;         \
	ADDL   BX, R8;         \
	MOVL   R8, offset(R9)

// STORE writes the value in X0, moves to the next row and counts it down.
#define STORE \
	VMOVSD X0, (DI);       \
	ADDQ   $8, DI;         \
	LEAQ   (BX)(R8*4), BX; \
	DECQ   CX

// func vectorEnds(ends []int32, text []byte, separator byte) int
//
// It makes a bit mask of 64 bytes, and stores positions in batches whether
// or not there are that many: the next block overwrites the rest, and the
// branch stays predictable (Langdale and Lemire, 2019).
TEXT ·vectorEnds(SB), NOSPLIT, $0-64
	MOVQ         ends_base+0(FP), DI
	MOVQ         text_base+24(FP), SI
	MOVQ         text_len+32(FP), CX
	MOVBLZX      separator+48(FP), AX
	VMOVD        AX, X0
	VPBROADCASTB X0, Y0
	MOVL         $10, AX
	VMOVD        AX, X1
	VPBROADCASTB X1, Y1
	XORL         BX, BX

block:
	CMPQ      BX, CX
	JAE       done
	VPCMPEQB  (SI)(BX*1), Y0, Y2
	VPCMPEQB  (SI)(BX*1), Y1, Y3
	VPCMPEQB  32(SI)(BX*1), Y0, Y4
	VPCMPEQB  32(SI)(BX*1), Y1, Y5
	VPOR      Y2, Y3, Y2
	VPOR      Y4, Y5, Y4
	VPMOVMSKB Y2, AX
	VPMOVMSKB Y4, DX
	SHLQ      $32, DX
	ORQ       DX, AX
	POPCNTQ   AX, DX
	MOVQ      DI, R9
	LEAQ      (DI)(DX*4), DI
	POSITION(0)
	POSITION(4)
	POSITION(8)
	POSITION(12)

four:
	ADDQ  $16, R9
	POSITION(0)
	POSITION(4)
	POSITION(8)
	POSITION(12)
	TESTQ AX, AX
	JNZ   four
	ADDQ  $64, BX
	JMP   block

done:
	SUBQ ends_base+0(FP), DI
	SHRQ $2, DI
	MOVQ DI, ret+56(FP)
	VZEROUPPER
	RET

// func vectorColumn(values []float64, text []byte, ends []int32, width int, mark byte) int
TEXT ·vectorColumn(SB), NOSPLIT, $0-96
	MOVQ         values_base+0(FP), DI
	MOVQ         values_len+8(FP), CX
	MOVQ         text_base+24(FP), SI
	MOVQ         ends_base+48(FP), BX
	MOVQ         width+72(FP), R8
	LEAQ         ·tables(SB), R9
	XORL         R10, R10                 // fields that were not converted
	MOVBLZX      mark+80(FP), AX
	SUBL         $0x30, AX
	VMOVD        AX, X8
	VPBROADCASTB X8, X8                   // the mark, less '0'
	SPREAD($0x30303030, X9)               // '0'
	SPREAD($0x76767676, X10)              // sets the high bit of what is above 9
	SPREAD($0x010a010a, X11)              // 10, 1
	SPREAD($0x00010064, X12)              // 100, 1
	SPREAD($0x00012710, X13)              // 10000, 1
	MOVQ         $0x4197d78400000000, AX
	VMOVQ        AX, X14                  // 1e8

field:
	// R11 is 1 for a minus sign, and DX the length after it.
	MOVLQSX (BX), AX
	MOVLQSX 4(BX), R12
	XORL    R11, R11
	CMPB    1(SI)(AX*1), $0x2d
	SETEQ   R11
	LEAQ    -1(R12), DX
	SUBQ    AX, DX
	SUBQ    R11, DX
	CMPQ    DX, $16
	JA      other

	// X0 is the digits without the mark, which was in byte R13.
	VMOVDQU   -16(SI)(R12*1), X0
	VPSUBB    X9, X0, X0
	LEAQ      (DX)(DX*1), AX
	VPAND     columnTables_keep(R9)(AX*8), X0, X0
	VPCMPEQB  X8, X0, X1
	VPMOVMSKB X1, R13
	POPCNTL   R13, AX
	CMPL      AX, DX
	JEQ       other                               // no digit
	ORL       $0x10000, R13
	TZCNTL    R13, R13
	LEAQ      (R13)(R13*1), AX
	VPSHUFB   columnTables_closeUp(R9)(AX*8), X0, X0
	VPADDUSB  X10, X0, X1
	VPMOVMSKB X1, AX
	TESTL     AX, AX
	JNZ       other

	// Join the digits in twos, fours and eights. With a mark there are at most
	// 15, which a float holds exactly, so that the division alone rounds.
	VPMADDUBSW X11, X0, X0
	VPMADDWD   X12, X0, X0
	VPACKUSDW  X0, X0, X0
	VPMADDWD   X13, X0, X0
	VCVTDQ2PD  X0, X0
	VPERMILPD  $1, X0, X1
	VMULSD     X14, X0, X0
	VADDSD     X1, X0, X0
	LEAQ       (R11)(R13*2), R13
	VDIVSD     columnTables_divisor(R9)(R13*8), X0, X0
	ADDQ       R11, DX
	CMPQ       DX, $8
	JB         short

store:
	STORE
	JNZ field

done:
	MOVQ R10, ret+88(FP)
	RET

other:
	MOVQ  $0x7ff8000000000001, AX // NaN
	VMOVQ AX, X0
	INCQ  R10
	JMP   store

	// Step numbers and idle counters repeat for hundreds of rows. R13 masks a
	// short field and the separator before it, and R14 is those bytes.
short:
	ADDQ DX, DX
	MOVQ columnTables_keep+24(R9)(DX*8), R13
	MOVQ -8(SI)(R12*1), R14
	ANDQ R13, R14

repeat:
	STORE
	JZ      done
	MOVLQSX 4(BX), R12
	MOVQ    -8(SI)(R12*1), DX
	ANDQ    R13, DX
	CMPQ    DX, R14
	JEQ     repeat
	JMP     field

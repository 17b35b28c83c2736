// EACH and NEXT enclose a loop over CX values, a register at a time, in which
// AX is the index. NEXT also returns.
#define EACH \
	XORQ AX, AX \
	JMP  test   \
loop:

#define NEXT \
	ADDQ $8, AX \
test:           \
	CMPQ AX, CX \
	JLT  loop   \
	VZEROUPPER  \
	RET

// SPLAT sets every lane of y, whose low half is x, to 32 bits. It uses DX.
#define SPLAT(bits, x, y) \
	MOVL         bits, DX \
	VMOVD        DX, x    \
	VPBROADCASTD x, y

#define ONE $0x3f800000

//go:build !purego

package kernels

import "golang.org/x/sys/cpu"

// supported lists the sets that this processor runs, the fastest first.
func supported() []instructionSet {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return []instructionSet{portable}
	}
	avx2 := instructionSet{
		name:      "AVX2",
		product:   func(c Dense, a Strided, b Dense, start Start) { productByTiles(c, a, b, start, false) },
		transpose: transposeByBlocks, addRowSums: addRowSumsAVX2,
		tanh: tanhAVX2, relu: reluAVX2, tanhSlope: tanhSlopeAVX2, reluSlope: reluSlopeAVX2,
		multiply: multiplyAVX2, dropMask: dropMaskAVX2,
		cellForward: cellForwardAVX2, cellBackward: cellBackwardAVX2,
		descend: func(weights, gradient, mean, square []float32, step Descent) {
			descendAVX2(weights, gradient, mean, square, step, gradientFloor)
		},
	}
	if !cpu.X86.HasAVX512F {
		return []instructionSet{avx2, portable}
	}
	avx512 := avx2
	avx512.name = "AVX-512"
	avx512.product = func(c Dense, a Strided, b Dense, start Start) { productByTiles(c, a, b, start, true) }
	return []instructionSet{avx512, avx2, portable}
}

//go:noescape
func tanhAVX2(x []float32)

//go:noescape
func reluAVX2(x []float32)

//go:noescape
func tanhSlopeAVX2(dst, y, dy []float32)

//go:noescape
func reluSlopeAVX2(dst, y, dy []float32)

//go:noescape
func multiplyAVX2(dst, x, y []float32)

//go:noescape
func addRowSumsAVX2(sums, x []float32, cols int)

//go:noescape
func dropMaskAVX2(mask []float32, keys []uint32, salt, below uint32, scale float32)

//go:noescape
func cellForwardAVX2(gates, before, state, squashed, hidden []float32)

//go:noescape
func cellBackwardAVX2(gates, before, squashed, dHidden, dState []float32)

//go:noescape
func descendAVX2(weights, gradient, mean, square []float32, step Descent, floor float32)

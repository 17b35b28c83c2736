// Package kernels holds the float32 arithmetic of the neural networks: the
// matrix product, activations, the LSTM cell and the optimiser's step.
//
// Each has a portable version and, on amd64, one in AVX2 and FMA assembly (the
// product also in AVX-512), chosen at run time. The versions agree to rounding.
// Within one version an element's result never depends on its position or its
// neighbours, so a prediction is the same in any batch.
//
// The assembly checks no bounds, so the functions here do, and panic as an
// index out of range would.
package kernels

// Lanes is the number of values in a vector register. Every function but
// [Product] and [Transpose] takes slices whose length is a multiple of it.
const Lanes = 8

// Padded is n rounded up to a multiple of [Lanes].
func Padded(n int) int { return (n + Lanes - 1) / Lanes * Lanes }

// instructionSet is one implementation of every kernel.
type instructionSet struct {
	name         string
	product      func(c Dense, a Strided, b Dense, start Start)
	transpose    func(dst, src []float32, rows, cols int)
	tanh, relu   func(x []float32)
	tanhSlope    func(dst, y, dy []float32)
	reluSlope    func(dst, y, dy []float32)
	multiply     func(dst, x, y []float32)
	addRowSums   func(sums, x []float32, cols int)
	dropMask     func(mask []float32, keys []uint32, salt, below uint32, scale float32)
	cellForward  func(gates, before, state, squashed, hidden []float32)
	cellBackward func(gates, before, squashed, dHidden, dState []float32)
	descend      func(weights, gradient, mean, square []float32, step Descent)
}

// active is the fastest set that this processor runs.
var active = supported()[0]

// sameLength panics unless the slices share a length of whole vectors.
func sameLength(first []float32, others ...[]float32) {
	if len(first)%Lanes != 0 {
		panic("kernels: length is not a multiple of Lanes")
	}
	for _, other := range others {
		if len(other) != len(first) {
			panic("kernels: lengths differ")
		}
	}
}

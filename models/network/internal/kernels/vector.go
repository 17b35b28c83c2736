package kernels

import "math"

// Tanh replaces x by its hyperbolic tangent, to within 1e-6.
func Tanh(x []float32) {
	sameLength(x)
	active.tanh(x)
}

// ReLU replaces the negative values of x by zero.
func ReLU(x []float32) {
	sameLength(x)
	active.relu(x)
}

// TanhSlope carries the gradient dy back through [Tanh], whose result was y.
func TanhSlope(dst, y, dy []float32) {
	sameLength(dst, y, dy)
	active.tanhSlope(dst, y, dy)
}

// ReLUSlope carries the gradient dy back through [ReLU], whose result was y.
func ReLUSlope(dst, y, dy []float32) {
	sameLength(dst, y, dy)
	active.reluSlope(dst, y, dy)
}

// Multiply sets dst to the product of x and y, element by element.
func Multiply(dst, x, y []float32) {
	sameLength(dst, x, y)
	active.multiply(dst, x, y)
}

// DropMask fills a matrix that has one column for each key with a dropout
// mask: 0 with probability rate, and otherwise 1/(1-rate). An element is a
// hash of its key, its row and the salt alone.
func DropMask(mask []float32, keys []uint32, salt uint32, rate float64) {
	if len(keys) == 0 || len(keys)%Lanes != 0 || len(mask)%len(keys) != 0 {
		panic("kernels: the mask does not fit its keys")
	}
	active.dropMask(mask, keys, salt, uint32(rate*math.MaxInt32), float32(1/(1-rate)))
}

// CellForward advances LSTM cells by one step. On entry gates holds four
// blocks, the weighted sums of the forget, input, candidate and output gates,
// and on return their activations. From the cell state before, it writes the
// new state, its tanh (squashed) and the hidden state.
func CellForward(gates, before, state, squashed, hidden []float32) {
	sameLength(before, state, squashed, hidden)
	active.cellForward(gates[:4*len(before)], before, state, squashed, hidden)
}

// CellBackward carries gradients back through [CellForward]. It replaces the
// gates' activations by the gradient of their weighted sums, and the gradient
// of the new cell state, dState, by that of the state before.
func CellBackward(gates, before, squashed, dHidden, dState []float32) {
	sameLength(before, squashed, dHidden, dState)
	active.cellBackward(gates[:4*len(before)], before, squashed, dHidden, dState)
}

// Descent is one step of Adam, or of RMSprop when MeanDecay is zero:
//
//	mean   += (1 - MeanDecay) (gradient - mean)
//	square += (1 - SquareDecay) (gradient² - square)
//	weight -= Rate mean / (√square + Epsilon)
type Descent struct {
	Rate, MeanDecay, SquareDecay, Epsilon float32
}

// gradientFloor is added to every gradient. It moves no weight, and keeps the
// moments of a dead unit from decaying into the slow subnormal range.
const gradientFloor = 1e-15

// Descend takes the step, updating the weights and both moments.
func Descend(weights, gradient, mean, square []float32, step Descent) {
	sameLength(weights, gradient, mean, square)
	active.descend(weights, gradient, mean, square, step)
}

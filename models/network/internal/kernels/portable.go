package kernels

import "math"

// portable runs everywhere, and defines what the assembly must compute.
var portable = instructionSet{
	name:    "portable Go",
	product: productGo, transpose: transposeGo, addRowSums: addRowSumsGo,
	tanh: tanhGo, relu: reluGo, tanhSlope: tanhSlopeGo, reluSlope: reluSlopeGo,
	multiply: multiplyGo, dropMask: dropMaskGo,
	cellForward: cellForwardGo, cellBackward: cellBackwardGo, descend: descendGo,
}

func productGo(c Dense, a Strided, b Dense, start Start) {
	for i := range c.Rows {
		row := c.Data[i*c.Cols:][:c.Cols]
		switch {
		case start.Keep:
		case start.Bias == nil:
			clear(row)
		default:
			for j := range row {
				row[j] = start.Bias[i]
			}
		}
		for k := range b.Rows {
			factor := a.Data[i*a.RowStep+k*a.ColStep]
			for j, value := range b.Data[k*b.Cols:][:len(row)] {
				row[j] += factor * value
			}
		}
	}
}

func transposeGo(dst, src []float32, rows, cols int) { transposeFrom(0, dst, src, rows, cols) }

// transposeFrom transposes the rows from first on.
func transposeFrom(first int, dst, src []float32, rows, cols int) {
	for i := first; i < rows; i++ {
		for j, value := range src[i*cols:][:cols] {
			dst[j*rows+i] = value
		}
	}
}

func addRowSumsGo(sums, x []float32, cols int) {
	for i := range sums {
		for _, value := range x[i*cols:][:cols] {
			sums[i] += value
		}
	}
}

func tanh32(x float32) float32    { return float32(math.Tanh(float64(x))) }
func sigmoid32(x float32) float32 { return float32(1 / (1 + math.Exp(-float64(x)))) }

func tanhGo(x []float32) {
	for i := range x {
		x[i] = tanh32(x[i])
	}
}

func reluGo(x []float32) {
	for i := range x {
		x[i] = max(x[i], 0)
	}
}

func tanhSlopeGo(dst, y, dy []float32) {
	for i := range dst {
		dst[i] = dy[i] * (1 - y[i]*y[i])
	}
}

func reluSlopeGo(dst, y, dy []float32) {
	for i := range dst {
		if y[i] > 0 {
			dst[i] = dy[i]
		} else {
			dst[i] = 0
		}
	}
}

func multiplyGo(dst, x, y []float32) {
	for i := range dst {
		dst[i] = x[i] * y[i]
	}
}

// The mask's hash is the finaliser of MurmurHash3, on a counter that advances
// by the golden ratio from row to row.
const (
	hashRowStep = 0x9e3779b9
	hashFirst   = 0x85ebca6b
	hashSecond  = 0xc2b2ae35
)

func dropMaskGo(mask []float32, keys []uint32, salt, below uint32, scale float32) {
	for ; len(mask) > 0; mask, salt = mask[len(keys):], salt+hashRowStep {
		for j, key := range keys {
			hash := key + salt
			hash = (hash ^ hash>>16) * hashFirst
			hash = (hash ^ hash>>13) * hashSecond
			mask[j] = scale
			if hash>>1 < below {
				mask[j] = 0
			}
		}
	}
}

func cellForwardGo(gates, before, state, squashed, hidden []float32) {
	n := len(before)
	for j := range n {
		forget, input := sigmoid32(gates[j]), sigmoid32(gates[n+j])
		candidate, output := tanh32(gates[2*n+j]), sigmoid32(gates[3*n+j])
		gates[j], gates[n+j], gates[2*n+j], gates[3*n+j] = forget, input, candidate, output
		state[j] = forget*before[j] + input*candidate
		squashed[j] = tanh32(state[j])
		hidden[j] = output * squashed[j]
	}
}

func cellBackwardGo(gates, before, squashed, dHidden, dState []float32) {
	n := len(before)
	for j := range n {
		forget, input, candidate, output := gates[j], gates[n+j], gates[2*n+j], gates[3*n+j]
		d := dState[j] + dHidden[j]*output*(1-squashed[j]*squashed[j])
		gates[j] = d * before[j] * forget * (1 - forget)
		gates[n+j] = d * candidate * input * (1 - input)
		gates[2*n+j] = d * input * (1 - candidate*candidate)
		gates[3*n+j] = dHidden[j] * squashed[j] * output * (1 - output)
		dState[j] = d * forget
	}
}

func descendGo(weights, gradient, mean, square []float32, step Descent) {
	for i, g := range gradient {
		g += gradientFloor
		mean[i] = step.MeanDecay*mean[i] + (1-step.MeanDecay)*g
		square[i] = step.SquareDecay*square[i] + (1-step.SquareDecay)*g*g
		weights[i] -= step.Rate * mean[i] / (float32(math.Sqrt(float64(square[i]))) + step.Epsilon)
	}
}

package network

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/voltplan/voltplan/models/network/internal/kernels"
)

// reference is the network written from the textbook, in float64 and one
// example at a time. It shares only the dropout masks with the real one.
type reference struct {
	shape    Shape
	weights  []float64
	keys     []uint32
	loss     Loss
	examples []Example
}

func widen(values []float32) []float64 {
	wide := make([]float64, len(values))
	for i, value := range values {
		wide[i] = float64(value)
	}
	return wide
}

func newReference(t *Trainer, loss Loss, examples []Example) *reference {
	return &reference{t.shape, widen(t.Network().Weights), t.keys, loss, examples}
}

func (r *reference) meanLoss() float64 {
	sum := 0.0
	for i, example := range r.examples {
		sum += r.loss(r.outputs(widen(example.Input), r.keys[i]), example.Target, make([]float64, r.shape.Outputs))
	}
	return sum / float64(len(r.examples))
}

// unread hands out the weights in their stored order.
type unread []float64

func (u *unread) take(n int) []float64 {
	taken := (*u)[:n]
	*u = (*u)[n:]
	return taken
}

func times(matrix, x []float64) []float64 {
	y := make([]float64, len(matrix)/len(x))
	for i := range y {
		y[i] = floats.Dot(matrix[i*len(x):][:len(x)], x)
	}
	return y
}

func (u *unread) dense(x []float64, units int, activate func(float64) float64) []float64 {
	y := times(u.take(units*len(x)), x)
	for i, bias := range u.take(units) {
		y[i] = activate(y[i] + bias)
	}
	return y
}

func (u *unread) lstm(x []float64, steps, units int) (y []float64) {
	sigmoid := func(x float64) float64 { return 1 / (1 + math.Exp(-x)) }
	width := len(x) / steps
	input, recurrent, bias := u.take(4*units*width), u.take(4*units*units), u.take(4*units)
	hidden, state := make([]float64, units), make([]float64, units)
	for step := range steps {
		sums := times(input, x[step*width:][:width])
		floats.Add(sums, times(recurrent, hidden))
		floats.Add(sums, bias)
		for j := range units {
			state[j] = sigmoid(sums[j])*state[j] + sigmoid(sums[units+j])*math.Tanh(sums[2*units+j])
			hidden[j] = sigmoid(sums[3*units+j]) * math.Tanh(state[j])
		}
		y = append(y, hidden...)
	}
	return y
}

func (r *reference) outputs(x []float64, key uint32) []float64 {
	weights, last := unread(r.weights), len(r.shape.Hidden)-1
	for i, units := range r.shape.Hidden {
		switch {
		case r.shape.Recurrent:
			x = weights.lstm(x, r.shape.Steps, units)
		case i == last:
			x = weights.dense(x, units, math.Tanh)
		default:
			x = weights.dense(x, units, func(x float64) float64 { return max(x, 0) })
		}
		if i < last {
			mask := make([]float32, len(x)*kernels.Lanes)
			kernels.DropMask(mask, []uint32{key, kernels.Lanes - 1: 0}, uint32(i), r.shape.Dropout)
			for j := range x {
				x[j] *= float64(mask[j*kernels.Lanes])
			}
		}
	}
	if last >= 0 {
		x = x[len(x)-r.shape.Hidden[last]:]
	}
	return weights.dense(x, r.shape.Outputs, func(x float64) float64 { return x })
}

package network

import (
	"math/rand/v2"

	"github.com/voltplan/voltplan/models/network/internal/kernels"
)

// gateCount counts the forget, input, candidate and output gates, in the order
// in which they are stored.
const gateCount = 4

// lstm is a long short-term memory layer over a whole sequence. It starts from
// a zero state, so the first step skips the recurrent product and the forget gate.
type lstm struct {
	inputs, units, steps int
	lastOnly             bool // give the last hidden state, not every one

	*batch
	gates            []float32 // by step: activations after forward, gradients after backward
	states           []float32 // the zero cell state, then that after each step
	squashed, hidden []float32 // by step
	dHidden, dState  []float32
	transposed       []float32
}

// lstmWeights are a layer's weights, or their gradients, in stored order.
type lstmWeights struct {
	input, recurrent kernels.Dense
	bias             []float32
}

func (l *lstm) gateRows() int    { return gateCount * l.units }
func (l *lstm) weightCount() int { return l.gateRows() * (l.inputs + l.units + 1) }

func (l *lstm) outputRows() int {
	if l.lastOnly {
		return l.units
	}
	return l.steps * l.units
}

func (l *lstm) split(weights []float32) lstmWeights {
	rows := l.gateRows()
	input, rest := weights[:rows*l.inputs], weights[rows*l.inputs:]
	return lstmWeights{
		input:     kernels.Dense{Data: input, Rows: rows, Cols: l.inputs},
		recurrent: kernels.Dense{Data: rest[:rows*l.units], Rows: rows, Cols: l.units},
		bias:      rest[rows*l.units:],
	}
}

// initialise opens the forget gates, so that the first step is remembered from
// the start of training.
func (l *lstm) initialise(weights []float32, rng *rand.Rand) {
	w := l.split(weights)
	drawGlorot(w.input.Data, l.inputs, l.units, rng)
	drawGlorot(w.recurrent.Data, l.units, l.gateRows(), rng)
	for unit := range l.units {
		w.bias[unit] = 1
	}
}

func (l *lstm) reserve(b *batch) {
	l.batch = b
	l.gates, l.states = b.allocate(l.steps*l.gateRows()), b.allocate((l.steps+1)*l.units)
	l.squashed, l.hidden = b.allocate(l.steps*l.units), b.allocate(l.steps*l.units)
	l.dHidden, l.dState = b.allocate(l.units), b.allocate(l.units)
	l.transposed = b.allocate(max(l.inputs, l.units))
}

// at is one step's part of values that have a row for each unit.
func (l *lstm) at(values []float32, step int) kernels.Dense { return l.matrix(values, step, l.units) }

// inUse drops the forget gate's rows from m in the first step.
func (l *lstm) inUse(m kernels.Dense, step int) kernels.Dense {
	if step > 0 {
		return m
	}
	return kernels.Dense{Data: m.Data[l.units*m.Cols:], Rows: m.Rows - l.units, Cols: m.Cols}
}

func (l *lstm) forward(y, x, weights []float32) {
	w := l.split(weights)
	for step := range l.steps {
		gates := l.matrix(l.gates, step, l.gateRows())
		bias := l.inUse(kernels.Dense{Data: w.bias, Rows: l.gateRows(), Cols: 1}, step)
		kernels.Product(l.inUse(gates, step), l.inUse(w.input, step).Plain(), l.matrix(x, step, l.inputs), kernels.Start{Bias: bias.Data})
		if step > 0 {
			kernels.Product(gates, w.recurrent.Plain(), l.at(l.hidden, step-1), kernels.Start{Keep: true})
		}
		kernels.CellForward(gates.Data, l.at(l.states, step).Data,
			l.at(l.states, step+1).Data, l.at(l.squashed, step).Data, l.at(l.hidden, step).Data)
	}
	copy(y, l.hidden[len(l.hidden)-len(y):])
}

func (l *lstm) backward(dWeights, x, weights, _, dy []float32) {
	recurrent := l.split(weights).recurrent
	clear(l.dState)
	copy(l.dHidden, dy[len(dy)-len(l.dHidden):])
	for step := l.steps - 1; step >= 0; step-- {
		dGates := l.matrix(l.gates, step, l.gateRows())
		kernels.CellBackward(dGates.Data, l.at(l.states, step).Data, l.at(l.squashed, step).Data, l.dHidden, l.dState)
		if step == 0 {
			break
		}
		if !l.lastOnly {
			copy(l.dHidden, l.at(dy, step-1).Data)
		}
		kernels.Product(l.at(l.dHidden, 0), recurrent.T(), dGates, kernels.Start{Keep: !l.lastOnly})
	}
	l.aside.do(func() { l.sumGradient(l.split(dWeights), x) })
}

// sumGradient works out the weights' gradient from that of the gates.
func (l *lstm) sumGradient(d lstmWeights, x []float32) {
	clear(d.bias)
	for step := l.steps - 1; step >= 0; step-- {
		dGates, sum := l.matrix(l.gates, step, l.gateRows()), kernels.Start{Keep: step < l.steps-1}
		kernels.AddRowSums(d.bias, dGates)
		inputs := kernels.Transpose(l.transposed, l.matrix(x, step, l.inputs))
		kernels.Product(l.inUse(d.input, step), l.inUse(dGates, step).Plain(), inputs, sum)
		if step > 0 {
			kernels.Product(d.recurrent, dGates.Plain(), kernels.Transpose(l.transposed, l.at(l.hidden, step-1)), sum)
		}
	}
}

func (l *lstm) backwardInput(dx, weights, _ []float32) {
	input := l.split(weights).input
	for step := range l.steps {
		dGates := l.inUse(l.matrix(l.gates, step, l.gateRows()), step)
		kernels.Product(l.matrix(dx, step, l.inputs), l.inUse(input, step).T(), dGates, kernels.Start{})
	}
}

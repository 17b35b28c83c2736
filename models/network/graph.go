package network

import (
	"fmt"
	"sync"

	"gorgonia.org/gorgonia"
	"gorgonia.org/tensor"

	"github.com/voltplan/voltplan/models/network/internal/kernels"
)

// graph is a network and its loss as a compiled Gorgonia program. Fill input,
// targets, shares and the batch's keys, and run leaves losses and gradient.
type graph struct {
	batch
	weights, gradient []float32 // padded to whole vectors
	input             []float32
	scored            Scored // by column, of which the first examples are in use
	examples          int
	shares            []float32 // each column's part in the batch's loss
	losses            []float32
	lossErr           error

	expression *gorgonia.ExprGraph
	program    *program
}

// building guards Gorgonia's global pools of nodes and types. Compiled graphs
// run side by side without it.
var building sync.Mutex

func newGraph(n *Network, loss BatchLoss, examples int) (*graph, error) {
	building.Lock()
	defer building.Unlock()
	columns, size := kernels.Padded(examples), kernels.Padded(len(n.Weights))
	g := &graph{
		batch:   batch{columns: columns, keys: make([]uint32, columns)},
		weights: make([]float32, size), gradient: make([]float32, size),
		scored: NewScored(columns, n.Shape.Outputs), expression: gorgonia.NewGraph(),
	}
	g.input, g.shares, g.losses = g.allocate(n.Shape.exampleSize()), g.allocate(1), g.allocate(1)
	copy(g.weights, n.Weights)

	outputs, learned, err := g.addLayers(n.Shape.layers())
	if err != nil {
		return nil, err
	}
	losses, err := g.addLoss(loss, outputs, n.Shape.Outputs)
	if err != nil {
		return nil, err
	}
	shares := g.variable("shares", g.shares)
	gradients, err := gorgonia.Backpropagate(gorgonia.Nodes{losses}, gorgonia.Nodes{shares}, learned)
	if err != nil {
		return nil, err
	}
	g.program, err = compile(gradients...)
	return g, err
}

func (g *graph) run() error {
	if err := g.program.run(); err != nil {
		return err
	}
	return g.lossErr
}

func (g *graph) variable(name string, values []float32) *gorgonia.Node {
	return gorgonia.NewVector(g.expression, tensor.Float32,
		gorgonia.WithName(name), gorgonia.WithShape(len(values)), gorgonia.WithValue(vector(values)))
}

// addLayers returns the network's outputs and the nodes of its weights.
func (g *graph) addLayers(layers []layer) (x *gorgonia.Node, learned gorgonia.Nodes, err error) {
	weights, gradients := splitWeights(g.weights, layers), splitWeights(g.gradient, layers)
	x = g.variable("input", g.input)
	for i, l := range layers {
		l.reserve(&g.batch)
		name := fmt.Sprint("layer ", i)
		if l.weightCount() == 0 {
			x, err = g.addFixedLayer(name, l, x)
		} else {
			w := g.variable(name+" weights", weights[i])
			learned = append(learned, w)
			x, err = g.addLearnedLayer(name, l, x, w, gradients[i])
		}
		if err != nil {
			return nil, nil, err
		}
	}
	return x, learned, nil
}

func (g *graph) addFixedLayer(name string, l layer, x *gorgonia.Node) (*gorgonia.Node, error) {
	y, dx := g.allocate(l.outputRows()), make([]float32, x.Shape().TotalSize())
	op := newOperation(name, y, func(in [][]float32) { l.forward(y, in[0], nil) })
	op.differentiable = []bool{true}
	op.derive = func(output, dOutput *gorgonia.Node) (gorgonia.Nodes, error) {
		back := newOperation(name+" input gradient", dx, func(in [][]float32) { l.backwardInput(dx, nil, in[0]) })
		node, err := back.apply(dOutput, output)
		return gorgonia.Nodes{node}, err
	}
	return op.apply(x)
}

func (g *graph) addLearnedLayer(name string, l layer, x, w *gorgonia.Node, dw []float32) (*gorgonia.Node, error) {
	y, first := g.allocate(l.outputRows()), x.IsVar()
	op := newOperation(name, y, func(in [][]float32) { l.forward(y, in[0], in[1]) })
	op.differentiable = []bool{!first, true}
	op.derive = func(output, dOutput *gorgonia.Node) (gorgonia.Nodes, error) {
		back := newOperation(name+" gradient", dw, func(in [][]float32) { l.backward(dw, in[0], in[1], in[2], in[3]) })
		dWeights, err := back.apply(x, w, output, dOutput)
		if err != nil || first {
			return gorgonia.Nodes{nil, dWeights}, err
		}
		// The input's gradient reuses work done for the weights', so that is an input.
		dx := make([]float32, x.Shape().TotalSize())
		back = newOperation(name+" input gradient", dx, func(in [][]float32) { l.backwardInput(dx, in[0], in[1]) })
		dInput, err := back.apply(w, dOutput, dWeights)
		return gorgonia.Nodes{dInput, dWeights}, err
	}
	return op.apply(x, w)
}

// addLoss returns the loss of each column. Working that out also gives its
// slopes, which the way back only has to scale.
func (g *graph) addLoss(loss BatchLoss, outputs *gorgonia.Node, width int) (*gorgonia.Node, error) {
	slopes, dOutputs := g.allocate(width), g.allocate(width)
	op := newOperation("loss", g.losses, func(in [][]float32) {
		b := g.scored.First(g.examples)
		for column, output := range b.Outputs {
			g.getColumn(output, in[0], column)
		}
		g.lossErr = loss(b)
		for column, slope := range b.Gradients {
			g.losses[column] = float32(b.Losses[column])
			for row, value := range slope {
				slopes[row*g.columns+column] = float32(value)
			}
		}
	})
	op.differentiable = []bool{true}
	op.derive = func(losses, shares *gorgonia.Node) (gorgonia.Nodes, error) {
		node, err := newOperation("loss gradient", dOutputs, func(in [][]float32) {
			for row := range width {
				kernels.Multiply(g.matrix(dOutputs, row, 1).Data, g.matrix(slopes, row, 1).Data, in[0])
			}
		}).apply(shares, losses)
		return gorgonia.Nodes{node}, err
	}
	return op.apply(outputs)
}

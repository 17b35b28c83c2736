package network

import (
	"fmt"
	"sync"

	"gorgonia.org/gorgonia"
	"gorgonia.org/tensor"
)

// graph is a network as a compiled Gorgonia program, for some columns of a batch.
// Running forward turns input into outputs, and backward then dOutputs into gradient.
type graph struct {
	batch
	input, outputs, dOutputs []float32
	gradient                 []float32 // as long as the weights

	expression        *gorgonia.ExprGraph
	forward, backward *program
}

// building guards Gorgonia's global pools of nodes and types. Compiled graphs
// run side by side without it.
var building sync.Mutex

// newGraph has a column for each key. It reads the keys and the weights afresh in every run.
func newGraph(shape Shape, weights []float32, keys []uint32) (*graph, error) {
	building.Lock()
	defer building.Unlock()
	g := &graph{batch: batch{columns: len(keys), keys: keys}, gradient: make([]float32, len(weights)), expression: gorgonia.NewGraph()}
	g.input, g.dOutputs = g.allocate(shape.exampleSize()), g.allocate(shape.Outputs)
	outputs, learned, err := g.addLayers(shape.layers(), weights)
	if err != nil {
		return nil, err
	}
	g.outputs = outputs.Op().(*operation).result.Float32s()
	gradients, err := gorgonia.Backpropagate(gorgonia.Nodes{outputs}, gorgonia.Nodes{g.variable("output gradient", g.dOutputs)}, learned)
	if err != nil {
		return nil, err
	}
	if g.forward, err = compile(outputs); err != nil {
		return nil, err
	}
	g.backward, err = g.forward.then(gradients...)
	return g, err
}

func (g *graph) variable(name string, values []float32) *gorgonia.Node {
	return gorgonia.NewVector(g.expression, tensor.Float32,
		gorgonia.WithName(name), gorgonia.WithShape(len(values)), gorgonia.WithValue(vector(values)))
}

// addLayers returns the network's outputs and the nodes of its weights.
func (g *graph) addLayers(layers []layer, all []float32) (x *gorgonia.Node, learned gorgonia.Nodes, err error) {
	weights, gradients := splitWeights(all, layers), splitWeights(g.gradient, layers)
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

package network

import (
	"hash"
	"hash/fnv"

	"github.com/chewxy/hm"
	"gorgonia.org/gorgonia"
	"gorgonia.org/tensor"
)

// operation is a Gorgonia operation from flat float32 vectors to another. It
// writes into memory of its own, so running it allocates nothing, and it has
// no axes for Gorgonia to broadcast or squeeze.
type operation struct {
	// name must be unique in the graph, which merges nodes that look alike.
	name   string
	result *tensor.Dense
	run    func(inputs [][]float32)
	inputs [][]float32
	// differentiable says which inputs have a gradient, and derive builds their
	// nodes. Both are nil in an operation that itself computes a gradient.
	differentiable []bool
	derive         func(output, dOutput *gorgonia.Node) (gorgonia.Nodes, error)
}

var _ gorgonia.SDOp = (*operation)(nil)

func vector(values []float32) *tensor.Dense {
	return tensor.New(tensor.WithShape(len(values)), tensor.WithBacking(values))
}

// newOperation wraps a function that fills result.
func newOperation(name string, result []float32, run func(inputs [][]float32)) *operation {
	return &operation{name: name, result: vector(result), run: run}
}

// apply adds the operation to the graph of its inputs.
func (op *operation) apply(inputs ...*gorgonia.Node) (*gorgonia.Node, error) {
	op.inputs = make([][]float32, len(inputs))
	if op.differentiable == nil {
		op.differentiable = make([]bool, len(inputs))
	}
	return gorgonia.ApplyOp(op, inputs...)
}

func (op *operation) Do(inputs ...gorgonia.Value) (gorgonia.Value, error) {
	for i, input := range inputs {
		op.inputs[i] = input.(*tensor.Dense).Float32s()
	}
	op.run(op.inputs)
	return op.result, nil
}

func (op *operation) SymDiff(_ gorgonia.Nodes, output, dOutput *gorgonia.Node) (gorgonia.Nodes, error) {
	return op.derive(output, dOutput)
}

func (op *operation) Type() hm.Type {
	types := make([]hm.Type, op.Arity()+1)
	for i := range types {
		types[i] = gorgonia.TensorType{Dims: 1, Of: tensor.Float32}
	}
	return hm.NewFnType(types...)
}

func (op *operation) InferShape(...gorgonia.DimSizer) (tensor.Shape, error) {
	return op.result.Shape().Clone(), nil
}

func (op *operation) Hashcode() uint32 {
	sum := fnv.New32a()
	op.WriteHash(sum)
	return sum.Sum32()
}

func (op *operation) WriteHash(h hash.Hash) { h.Write([]byte(op.name)) }
func (op *operation) Arity() int            { return len(op.inputs) }
func (op *operation) DiffWRT(int) []bool    { return op.differentiable }
func (op *operation) String() string        { return op.name }
func (*operation) ReturnsPtr() bool         { return false }
func (*operation) CallsExtern() bool        { return false }
func (*operation) OverwritesInput() int     { return -1 }

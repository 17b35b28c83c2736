package network

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/blas/blas32"

	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/models/network/internal/kernels"
)

const (
	// shardColumns is the narrowest shard. Its values stay in the cache, and
	// adding up its gradient costs little beside working it out.
	shardColumns = 64
	mostShards   = 8
	// leastShared is the fewest weights times columns that repay waking a core.
	leastShared = 1 << 21
)

// shards are graphs for the consecutive parts of a batch, which run side by side.
// How a batch is cut depends on its size alone, and the gradients are added in
// order, so the number of cores never shows in the result.
type shards []*graph

func newShards(shape Shape, weights []float32, keys []uint32) (s shards, err error) {
	count := min(max(len(keys)/shardColumns, 1), mostShards)
	for own := range slices.Chunk(keys, kernels.Padded((len(keys)+count-1)/count)) {
		g, err := newGraph(shape, weights, own)
		if err != nil {
			return nil, err
		}
		s = append(s, g)
	}
	return s, nil
}

// forward fills in the outputs of each example.
func (s shards) forward(examples []Example, outputs [][]float64) error {
	return s.each(len(examples), func(g *graph, from, to int) error {
		for column, example := range examples[from:to] {
			g.setColumn(g.input, column, example.Input)
		}
		err := g.forward.run()
		for column, output := range outputs[from:to] {
			g.getColumn(output, g.outputs, column)
		}
		return err
	})
}

// backward finds the gradient of the mean loss, from the slopes of each example's.
func (s shards) backward(slopes [][]float64) error {
	share := 1 / float32(len(slopes))
	err := s.each(len(slopes), func(g *graph, from, to int) error {
		clear(g.dOutputs)
		for column, slope := range slopes[from:to] {
			for row, value := range slope {
				g.dOutputs[row*g.columns+column] = float32(value) * share
			}
		}
		if len(s) == 1 && s.worthACore(len(slopes)) {
			g.aside = openAside(len(g.backward.steps))
			defer func() { g.aside.close(); g.aside = nil }()
		}
		return g.backward.run()
	})
	sum := blas32.Vector{N: len(s.gradient()), Inc: 1, Data: s.gradient()}
	for _, g := range s[1:] {
		blas32.Axpy(1, blas32.Vector{N: sum.N, Inc: 1, Data: g.gradient}, sum)
	}
	return err
}

// gradient is what backward found.
func (s shards) gradient() []float32 { return s[0].gradient }

func (s shards) worthACore(examples int) bool { return len(s.gradient()) >= leastShared/examples }

// each gives every shard its range of so many examples, which may be empty.
func (s shards) each(examples int, job func(g *graph, from, to int) error) (err error) {
	width := s[0].columns
	run := func(i int) (struct{}, error) {
		return struct{}{}, job(s[i], min(i*width, examples), min((i+1)*width, examples))
	}
	if len(s) > 1 && s.worthACore(examples) {
		_, err = parallel.Map(context.Background(), len(s), run)
		return err
	}
	for i := 0; i < len(s) && err == nil; i++ {
		_, err = run(i)
	}
	return err
}

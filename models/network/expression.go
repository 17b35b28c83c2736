package network

import (
	"errors"
	"fmt"

	"gorgonia.org/gorgonia"
	"gorgonia.org/tensor"
)

// Expression is a loss that is written in Gorgonia's operations, and that
// Gorgonia differentiates. It is given two float64 matrices with a row for each
// example, and returns the vector of the examples' losses.
type Expression func(outputs, targets *gorgonia.Node) (losses *gorgonia.Node, err error)

// ExpectedCost is the [Expression] of the true cost of a choice that is drawn
// from the softmax of the negated predicted costs. The targets are the true costs
// c, and the outputs the predicted ĉ, of which the least must lie within ±300:
//
//	Σ c·exp(−ĉ) / Σ exp(−ĉ)
func ExpectedCost(outputs, targets *gorgonia.Node) (*gorgonia.Node, error) {
	const choices = 1 // the axis
	odds := gorgonia.Must(gorgonia.Exp(gorgonia.Must(gorgonia.Neg(outputs))))
	weighted := gorgonia.Must(gorgonia.HadamardProd(odds, targets))
	return gorgonia.HadamardDiv(gorgonia.Must(gorgonia.Sum(weighted, choices)), gorgonia.Must(gorgonia.Sum(odds, choices)))
}

// Compile differentiates the expression, for batches of up to some examples
// with so many outputs and targets each. The result serves one goroutine. A
// panic in the expression, as from [gorgonia.Must], comes back as an error.
func (e Expression) Compile(examples, outputs, targets int) (_ BatchLoss, err error) {
	building.Lock()
	defer building.Unlock()
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("the loss's expression: %v", fault)
		}
	}()
	rows, g := max(examples, 2), gorgonia.NewGraph() // Gorgonia mistreats an axis of size 1
	x, xValues := matrix(g, "outputs", rows, outputs)
	y, yValues := matrix(g, "targets", rows, targets)
	losses, slopes, err := e.differentiate(x, y)
	if err != nil {
		return nil, fmt.Errorf("the loss's expression: %w", err)
	}
	p, err := compile(losses, slopes)
	if err != nil {
		return nil, fmt.Errorf("the loss's expression: %w", err)
	}
	return func(b Scored) error {
		if len(b.Outputs) > rows || len(b.Outputs[0]) != outputs || len(b.Targets[0]) != targets {
			return fmt.Errorf("the loss was compiled for %d examples of %d outputs and %d targets", examples, outputs, targets)
		}
		for row := range rows { // spare rows repeat others, which keeps them finite
			copy(xValues[row*outputs:][:outputs], b.Outputs[row%len(b.Outputs)])
			copy(yValues[row*targets:][:targets], b.Targets[row%len(b.Targets)])
		}
		if err := p.run(); err != nil {
			return err
		}
		copy(b.Losses, flat(p.value(losses)))
		all := flat(p.value(slopes))
		for row, gradient := range b.Gradients {
			copy(gradient, all[row*outputs:])
		}
		return nil
	}, nil
}

func (e Expression) differentiate(outputs, targets *gorgonia.Node) (losses, slopes *gorgonia.Node, err error) {
	if losses, err = e(outputs, targets); err != nil {
		return nil, nil, err
	}
	if losses == nil || losses.Dims() != 1 || losses.Shape()[0] != outputs.Shape()[0] {
		return nil, nil, errors.New("it must give a vector with one loss for each example")
	}
	total, err := gorgonia.Sum(losses)
	if err != nil {
		return nil, nil, err
	}
	gradients, err := gorgonia.Grad(total, outputs)
	if err != nil {
		return nil, nil, err
	}
	return losses, gradients[0], nil
}

// matrix adds a variable to a graph, and returns its memory too.
func matrix(g *gorgonia.ExprGraph, name string, rows, columns int) (*gorgonia.Node, []float64) {
	values := make([]float64, rows*columns)
	return gorgonia.NewMatrix(g, tensor.Float64, gorgonia.WithName(name), gorgonia.WithShape(rows, columns),
		gorgonia.WithValue(tensor.New(tensor.WithShape(rows, columns), tensor.WithBacking(values)))), values
}

// flat lists a tensor's values row by row, even if it is a view.
func flat(value gorgonia.Value) []float64 {
	return tensor.Materialize(value.(tensor.Tensor)).(*tensor.Dense).Float64s()
}

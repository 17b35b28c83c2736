package network

import (
	"fmt"

	"gorgonia.org/gorgonia"
)

// program runs a graph's operations in order, on the caller's goroutine.
//
// Gorgonia's tape machine locks its thread and hands each run to another, which
// costs a third of a training step. It also overwrites inner values, and this does not.
type program struct {
	steps  []step
	values map[*gorgonia.Node]*gorgonia.Value
}

// step is one operation, and where its operands and its result are kept.
type step struct {
	op       gorgonia.Op
	from     []*gorgonia.Value
	operands []gorgonia.Value
	result   *gorgonia.Value
}

// compile prepares to work out some nodes. Each variable that they depend on
// must have a value, whose memory is read afresh in every run.
func compile(wanted ...*gorgonia.Node) (*program, error) {
	return (&program{values: map[*gorgonia.Node]*gorgonia.Value{}}).then(wanted...)
}

// then compiles a program that runs after p, and uses what that has worked out.
func (p *program) then(wanted ...*gorgonia.Node) (*program, error) {
	next := &program{values: p.values}
	for _, node := range wanted {
		if err := next.add(node); err != nil {
			return nil, err
		}
	}
	return next, nil
}

func (p *program) add(node *gorgonia.Node) error {
	if p.values[node] != nil {
		return nil
	}
	p.values[node] = new(node.Value())
	if node.Op() == nil || node.Op().Arity() == 0 {
		if node.Value() == nil {
			return fmt.Errorf("%s has no value", node.Name())
		}
		return nil
	}
	s := step{op: node.Op(), result: p.values[node]}
	for children := node.Graph().From(node.ID()); children.Next(); {
		child := children.Node().(*gorgonia.Node)
		if err := p.add(child); err != nil {
			return err
		}
		s.from = append(s.from, p.values[child])
	}
	s.operands = make([]gorgonia.Value, len(s.from))
	p.steps = append(p.steps, s)
	return nil
}

func (p *program) run() (err error) {
	for _, s := range p.steps {
		for i, value := range s.from {
			s.operands[i] = *value
		}
		if *s.result, err = s.op.Do(s.operands...); err != nil {
			return fmt.Errorf("%v: %w", s.op, err)
		}
	}
	return nil
}

// value is that of a wanted node after the last run.
func (p *program) value(node *gorgonia.Node) gorgonia.Value { return *p.values[node] }

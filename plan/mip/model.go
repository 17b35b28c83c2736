// Package mip builds sparse mixed-integer linear programs, writes them as MPS
// and solves them with HiGHS.
//
// A [Model] needs nothing installed. A [Solver] is the HiGHS library, which
// [Open] loads at run time, without cgo. Planners take a *Solver, and use their
// own method where it is nil.
package mip

import (
	"fmt"
	"math"
	"slices"
)

// Var is a column of a [Model]. It indexes a start and [Result.Values].
type Var int

// Row is a constraint of a [Model]. It indexes [Result.Duals].
type Row int

// Term is a column times a coefficient.
type Term struct {
	Var  Var
	Coef float64
}

// Times returns the term coef·v.
func (v Var) Times(coef float64) Term { return Term{Var: v, Coef: coef} }

// Model is the problem of minimising Offset plus the columns' costs, subject to
// bounds on columns and rows. An absent bound is math.Inf. The zero value is an
// empty model. Mistakes in building one are reported when it is solved or
// written.
type Model struct {
	Name   string
	Offset float64 // the constant in the objective

	columns []column
	rows    []row
}

type column struct {
	name               string
	cost, lower, upper float64
	integer            bool
}

type row struct {
	name         string
	lower, upper float64
	terms        []Term // sorted, one for each column, none zero
}

// Continuous adds a column that takes any value between its bounds.
func (m *Model) Continuous(name string, cost, lower, upper float64) Var {
	m.columns = append(m.columns, column{name: name, cost: cost, lower: lower, upper: upper})
	return Var(len(m.columns) - 1)
}

// Integer adds a column that takes whole values between its bounds.
func (m *Model) Integer(name string, cost, lower, upper float64) Var {
	v := m.Continuous(name, cost, lower, upper)
	m.columns[v].integer = true
	return v
}

// Binary adds a column that is 0 or 1.
func (m *Model) Binary(name string, cost float64) Var { return m.Integer(name, cost, 0, 1) }

// Between adds the row lower ≤ Σ terms ≤ upper. The terms are copied, and those
// of one column add up.
func (m *Model) Between(name string, lower, upper float64, terms ...Term) Row {
	m.rows = append(m.rows, row{name: name, lower: lower, upper: upper, terms: merged(terms)})
	return Row(len(m.rows) - 1)
}

// AtMost adds the row Σ terms ≤ upper.
func (m *Model) AtMost(name string, upper float64, terms ...Term) Row {
	return m.Between(name, math.Inf(-1), upper, terms...)
}

// AtLeast adds the row Σ terms ≥ lower.
func (m *Model) AtLeast(name string, lower float64, terms ...Term) Row {
	return m.Between(name, lower, math.Inf(1), terms...)
}

// Equal adds the row Σ terms = value.
func (m *Model) Equal(name string, value float64, terms ...Term) Row {
	return m.Between(name, value, value, terms...)
}

// Columns is the number of columns, and so the length of a start.
func (m *Model) Columns() int { return len(m.columns) }

// Rows is the number of rows.
func (m *Model) Rows() int { return len(m.rows) }

func merged(terms []Term) []Term {
	sorted := slices.Clone(terms)
	slices.SortStableFunc(sorted, func(a, b Term) int { return int(a.Var - b.Var) })
	sums := sorted[:0]
	for _, t := range sorted {
		if n := len(sums); n > 0 && sums[n-1].Var == t.Var {
			sums[n-1].Coef += t.Coef
		} else {
			sums = append(sums, t)
		}
	}
	return slices.DeleteFunc(sums, func(t Term) bool { return t.Coef == 0 })
}

// maxCoefficient is the size from which HiGHS refuses a coefficient.
const maxCoefficient = 1e15

func (m *Model) validate() error {
	if !usable(m.Offset) {
		return fmt.Errorf("mip: the objective's constant is %g", m.Offset)
	}
	for _, c := range m.columns {
		if !usable(c.cost) || !ordered(c.lower, c.upper) {
			return fmt.Errorf("mip: column %q has cost %g and bounds %g to %g", c.name, c.cost, c.lower, c.upper)
		}
	}
	for _, r := range m.rows {
		if !ordered(r.lower, r.upper) {
			return fmt.Errorf("mip: row %q has bounds %g to %g", r.name, r.lower, r.upper)
		}
		for _, t := range r.terms {
			if t.Var < 0 || int(t.Var) >= len(m.columns) || !usable(t.Coef) {
				return fmt.Errorf("mip: row %q has coefficient %g for column %d of %d", r.name, t.Coef, t.Var, len(m.columns))
			}
		}
	}
	return nil
}

func usable(coef float64) bool { return math.Abs(coef) < maxCoefficient }

func ordered(lower, upper float64) bool {
	return lower <= upper && !math.IsInf(lower, 1) && !math.IsInf(upper, -1)
}

// feasibilityTolerance is HiGHS's own for a MILP's rows, bounds and integers.
const feasibilityTolerance = 1e-6

// Evaluate returns the objective at the given values, or an error that names
// the first bound or row that they break. It tells whether a start is feasible,
// which HiGHS does not.
func (m *Model) Evaluate(values []float64) (float64, error) {
	if err := m.validate(); err != nil {
		return 0, err
	}
	if len(values) != len(m.columns) {
		return 0, fmt.Errorf("mip: %d values for %d columns", len(values), len(m.columns))
	}
	objective := m.Offset
	for j, c := range m.columns {
		x := values[j]
		if !within(x, c.lower, c.upper) || c.integer && math.Abs(x-math.Round(x)) > feasibilityTolerance {
			return 0, fmt.Errorf("mip: column %q cannot be %g", c.name, x)
		}
		objective += c.cost * x
	}
	for _, r := range m.rows {
		sum := 0.0
		for _, t := range r.terms {
			sum += t.Coef * values[t.Var]
		}
		if !within(sum, r.lower, r.upper) {
			return 0, fmt.Errorf("mip: row %q is %g, outside %g to %g", r.name, sum, r.lower, r.upper)
		}
	}
	return objective, nil
}

func within(x, lower, upper float64) bool {
	return x >= lower-feasibilityTolerance && x <= upper+feasibilityTolerance
}

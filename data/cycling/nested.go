package cycling

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/voltplan/voltplan/data"
)

// isNested knows Neware's layout with three headers: a row for each cycle,
// below it and one column in a row for each step, and below that its records.
func isNested(s *data.Scanner) bool {
	return len(s.Names) > 2 && s.Names[0] == "" && s.Names[1] == "" && slices.ContainsFunc(s.Preamble, func(row []string) bool {
		return strings.HasPrefix(data.Key(row[0]), "cycle") || strings.HasPrefix(row[0], "循环")
	})
}

// nesting follows the cycle and step rows of a nested file.
type nesting struct {
	scanner            *data.Scanner
	cycle, step, state float64
}

func (n *nesting) isRecord() bool {
	const widestRow = 64 // a cycle's row may go on with that of its first step
	cycle, step := n.scanner.Text(0), n.scanner.Text(1)
	if cycle == "" && step == "" {
		return true
	}
	if number, err := strconv.ParseFloat(cycle, 64); err == nil {
		n.cycle = number
	}
	n.step, n.state = n.step+1, math.NaN()
	for column := 0; column < widestRow && math.IsNaN(n.state); column++ {
		n.state, _ = parseState(n.scanner.Text(column)) // it has no errors
	}
	return false
}

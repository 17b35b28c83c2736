package cycling

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/voltplan/voltplan/data"
)

// SeveralCells is the error for a log in which a column names more than one cell.
// [SplitCells] gives the options with which each is read.
type SeveralCells struct {
	Column string
	Fault  error
}

func (e *SeveralCells) Error() string { return e.Fault.Error() }
func (e *SeveralCells) Unwrap() error { return e.Fault }

// labelColumns are those that name the cell, or its place on the cycler.
func labelColumns(s *data.Scanner) (labels []int) {
	if given := s.Mapped(cellNames...); given >= 0 {
		return []int{given}
	}
	for _, name := range slices.Concat(cellNames, channelNames) {
		if i := s.Index(name); i >= 0 && !slices.Contains(labels, i) {
			labels = append(labels, i)
		}
	}
	return labels
}

// sameCell reads a label, and fails where it changes.
func (f *file) sameCell(column int) func(string) (float64, error) {
	first := ""
	return func(text string) (float64, error) {
		if first == "" {
			first = text
		}
		if text == first || text == "" || data.SameValue(text, first) {
			return 0, nil
		}
		f.changedLabel = f.Names[column]
		return 0, fmt.Errorf("the log goes on from the cell %.40q to %.40q; give each cell a file of its own", first, text)
	}
}

// SplitCells sorts the rows of some logs by the cell that a column names. The caller closes the result.
func SplitCells(ctx context.Context, paths []string, column string, options data.Options) (*data.Split, error) {
	const mostCells = 256
	split := &data.Split{Column: column}
	split.Admit = func(cell string) error {
		switch {
		case cell == "":
			return errors.New("the log holds several cells, and this row names none; fill the column, or give each cell a file of its own")
		case len(split.Shares) == mostCells:
			return fmt.Errorf("the log names more than the limit of %d cells; split it or, if this column names no cell, give it to `Ignore`", mostCells)
		}
		return nil
	}
	for _, path := range paths {
		if err := split.Add(ctx, path, options, signalNames...); err != nil {
			return nil, cmp.Or(err, split.Close())
		}
	}
	return split, nil
}

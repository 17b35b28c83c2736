package cycling

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/voltplan/voltplan/data"
)

// SeveralCells is the error for a log in which a column names more than one cell.
// [CellsIn] lists them, and each can then be read with [data.Options.Where].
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

// CellsIn lists the values of a column in some logs, in order of appearance.
func CellsIn(paths []string, column string, options data.Options) (cells []string, err error) {
	const mostCells = 256
	for _, path := range paths {
		s, err := data.Open(path, options, signalNames...)
		if err != nil {
			return nil, err
		}
		at, last := slices.Index(s.Names, column), ""
		for err == nil && s.Next() {
			switch text := s.Text(at); {
			case text == "":
				err = errors.New("the log holds several cells, and this row names none; fill the column, or give each cell a file of its own")
			case text == last || slices.ContainsFunc(cells, func(cell string) bool { return data.SameValue(cell, text) }):
				last = text
			case len(cells) == mostCells:
				err = fmt.Errorf("the log names more than the limit of %d cells; split it or, if this column names no cell, give it to `Ignore`", mostCells)
			default:
				cells = append(cells, data.PlainName(text))
			}
		}
		if err != nil {
			err = &data.Error{File: path, Line: s.Line(), Column: column, Cause: err.Error()}
		}
		if err := cmp.Or(err, s.Err(), s.Close()); err != nil {
			return nil, err
		}
	}
	return cells, nil
}

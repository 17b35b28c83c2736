package mip

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strings"
)

const (
	objectiveName = "objective"
	maxNameLength = 200
)

// WriteMPS writes the model in free MPS format, which all the usual solvers
// read. In names, anything but ASCII letters, digits and _.-[](), becomes an
// underscore, and a name that was used before gets its index appended.
func (m *Model) WriteMPS(w io.Writer) error {
	if err := m.validate(); err != nil {
		return err
	}
	out := mpsWriter{
		Writer:      bufio.NewWriter(w),
		model:       m,
		rowNames:    uniqueNames(len(m.rows), func(i int) string { return m.rows[i].name }),
		columnNames: uniqueNames(len(m.columns), func(j int) string { return m.columns[j].name }),
	}
	out.line("NAME %s", plainName(m.Name))
	out.rowKinds()
	out.matrix()
	out.rowBounds()
	out.columnBounds()
	out.line("ENDATA")
	return out.Flush()
}

type mpsWriter struct {
	*bufio.Writer
	model                 *Model
	rowNames, columnNames []string
}

// line leaves errors to Flush, which returns the first.
func (w mpsWriter) line(format string, args ...any) { _, _ = fmt.Fprintf(w, format+"\n", args...) }

func (w mpsWriter) rowKinds() {
	w.line("ROWS\n N %s", objectiveName)
	for i, r := range w.model.rows {
		kind := "N"
		switch {
		case r.lower == r.upper:
			kind = "E"
		case finite(r.lower):
			kind = "G"
		case finite(r.upper):
			kind = "L"
		}
		w.line(" %s %s", kind, w.rowNames[i])
	}
}

func (w mpsWriter) matrix() {
	type entry struct {
		row  int
		coef float64
	}
	entries := make([][]entry, len(w.model.columns))
	for i, r := range w.model.rows {
		for _, t := range r.terms {
			entries[t.Var] = append(entries[t.Var], entry{i, t.Coef})
		}
	}
	w.line("COLUMNS")
	integers := false
	mark := func(integer bool) {
		if integer && !integers {
			w.line("    MARKER 'MARKER' 'INTORG'")
		} else if !integer && integers {
			w.line("    MARKER 'MARKER' 'INTEND'")
		}
		integers = integer
	}
	for j, c := range w.model.columns {
		mark(c.integer)
		w.line("    %s %s %v", w.columnNames[j], objectiveName, c.cost)
		for _, e := range entries[j] {
			w.line("    %s %s %v", w.columnNames[j], w.rowNames[e.row], e.coef)
		}
	}
	mark(false)
}

func (w mpsWriter) rowBounds() {
	w.line("RHS")
	if w.model.Offset != 0 {
		w.line("    RHS %s %v", objectiveName, -w.model.Offset)
	}
	for i, r := range w.model.rows {
		if finite(r.lower) {
			w.line("    RHS %s %v", w.rowNames[i], r.lower)
		} else if finite(r.upper) {
			w.line("    RHS %s %v", w.rowNames[i], r.upper)
		}
	}
	w.line("RANGES")
	for i, r := range w.model.rows {
		if width := r.upper - r.lower; width > 0 && finite(width) {
			w.line("    RANGES %s %v", w.rowNames[i], width)
		}
	}
}

// columnBounds states both bounds of every column, because readers disagree on
// the defaults for integers.
func (w mpsWriter) columnBounds() {
	w.line("BOUNDS")
	for j, c := range w.model.columns {
		name := w.columnNames[j]
		if finite(c.lower) {
			w.line(" LO BOUNDS %s %v", name, c.lower)
		} else {
			w.line(" MI BOUNDS %s", name)
		}
		if finite(c.upper) {
			w.line(" UP BOUNDS %s %v", name, c.upper)
		} else {
			w.line(" PL BOUNDS %s", name)
		}
	}
}

func finite(x float64) bool { return !math.IsInf(x, 0) }

// reservedNames would be taken for the start of a section, or for the objective.
var reservedNames = strings.Fields(`OBJECTIVE MARKER NAME OBJSENSE MAX MIN ROWS COLUMNS RHS RANGES BOUNDS
	SOS SETS QSECTION QMATRIX QUADOBJ QCMATRIX CSECTION INDICATORS ENDATA`)

func uniqueNames(n int, given func(int) string) []string {
	used := make(map[string]bool, n)
	for _, name := range reservedNames {
		used[name] = true
	}
	names := make([]string, n)
	for i := range names {
		name := plainName(given(i))
		for used[strings.ToUpper(name)] {
			name = fmt.Sprintf("%s_%d", name, i)
		}
		names[i], used[strings.ToUpper(name)] = name, true
	}
	return names
}

func plainName(name string) string {
	if name == "" {
		return "unnamed"
	}
	name = strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' || strings.ContainsRune(".-[](),", r) {
			return r
		}
		return '_'
	}, name)
	return name[:min(len(name), maxNameLength)]
}

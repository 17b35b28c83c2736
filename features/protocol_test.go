package features_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
)

// row is a sample of a made-up cycler test, with every counter that a maker may keep.
type row struct {
	number, cycle, step               int
	timeS, stepS, volts, amps         float64
	rowAh, stepAh, chargeAh, outputAh float64 // the last two since the cycle began
}

func (r row) date(layout string) string {
	return time.Date(2025, time.January, 12, 22, 0, 0, 0, time.UTC).Add(time.Duration(r.timeS) * time.Second).Format(layout)
}

// state picks the word for rest, charge or discharge.
func (r row) state(words ...string) string {
	return words[(3+int(math.Copysign(math.Ceil(math.Abs(r.amps)/10), r.amps)))%3]
}

func clock(seconds float64) string {
	return fmt.Sprintf("%02d:%02d:%02d", int(seconds)/3600, int(seconds)/60%60, int(seconds)%60)
}

// capacityAh is what the made-up cell gives in a cycle.
func capacityAh(cycle int) float64 { return 2.1 - 0.1*float64(cycle) }

// protocol rests, charges at 1 A to 4.2 V, rests briefly and discharges at 2 A
// from 4.1 to 3 V. It logs at the end of each minute, and the voltage is linear.
func protocol(cycles int) (rows []row) {
	var r row
	for r.cycle = 1; r.cycle <= cycles; r.cycle++ {
		r.chargeAh, r.outputAh = 0, 0
		minutes := int(math.Round(60 * capacityAh(r.cycle)))
		for i, step := range []struct {
			minutes          int
			amps, fromV, toV float64
		}{{10, 0, 3.2, 3.3}, {minutes, 1, 3.4, 4.2}, {1, 0, 4.19, 4.18}, {minutes / 2, -2, 4.1, 3}} {
			r.step, r.amps, r.rowAh, r.stepAh = i+1, step.amps, step.amps/60, 0
			for minute := range step.minutes {
				r.number, r.timeS, r.stepS = r.number+1, r.timeS+60, 60*float64(minute+1)
				r.volts = step.fromV + (step.toV-step.fromV)*float64(minute+1)/float64(step.minutes)
				r.stepAh, r.chargeAh, r.outputAh = r.stepAh+math.Abs(r.rowAh), r.chargeAh+max(r.rowAh, 0), r.outputAh+max(-r.rowAh, 0)
				rows = append(rows, r)
			}
		}
	}
	return rows
}

// export writes the rows below a header, with the separator that it ends in.
func export(header string, rows []row, values func(r row) []any) string {
	var text strings.Builder
	separator := header[len(header)-1:]
	text.WriteString(header[:len(header)-1] + "\n")
	for _, r := range rows {
		var fields []string
		for _, value := range values(r) {
			if number, ok := value.(float64); ok {
				value = fmt.Sprintf("%.9g", number+0)
			}
			fields = append(fields, fmt.Sprint(value))
		}
		text.WriteString(strings.Join(fields, separator) + "\n")
	}
	return text.String()
}

// plainLog has the three columns that a log needs, and no counter.
func plainLog(rows []row) string {
	return export("Test Time / s,Voltage / V,Current / A,", rows, func(r row) []any { return []any{r.timeS, r.volts, r.amps} })
}

// folder writes files, given as names and contents, and returns where they are.
func folder(tb testing.TB, files ...string) string {
	tb.Helper()
	dir := tb.TempDir()
	for file := range slices.Chunk(files, 2) {
		path := filepath.Join(dir, file[0])
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(file[1]), 0o600)); err != nil {
			tb.Fatal(err)
		}
	}
	return dir
}

// loaded is the outcome of Load, with the warnings as one text.
type loaded struct {
	cells    []features.History
	warnings string
	err      error
}

func load(tb testing.TB, path string, options data.Options) loaded {
	cells, warnings, err := features.Load(tb.Context(), []string{path}, features.LoadOptions{Table: options})
	return loaded{cells, strings.Join(warnings, "\n"), err}
}

func loadText(t *testing.T, text string) loaded {
	return load(t, folder(t, "cell.csv", text), data.Options{})
}

// one returns the only cell. The warnings must hold each of the parts.
func (l loaded) one(t *testing.T, warned ...string) features.History {
	t.Helper()
	if l.err != nil || len(l.cells) != 1 {
		t.Fatalf("got %d cells and %v, want one", len(l.cells), l.err)
	}
	for _, part := range warned {
		if !strings.Contains(l.warnings, part) {
			t.Errorf("no warning says %q in %q", part, l.warnings)
		}
	}
	return l.cells[0]
}

// refused fails unless the input was refused with a message that has the parts.
func (l loaded) refused(t *testing.T, parts ...string) {
	t.Helper()
	if _, ok := errors.AsType[*data.Error](l.err); !ok {
		t.Fatalf("got %v and the warnings %q, want a data.Error with %q", l.err, l.warnings, parts)
	}
	for _, part := range parts {
		if !strings.Contains(l.err.Error(), part) {
			t.Errorf("%q lacks %q", l.err, part)
		}
	}
}

func column(h features.History, name string) (values []float64) {
	for _, row := range h.Values {
		values = append(values, row[slices.Index(h.Names, name)])
	}
	return values
}

var unknown = math.NaN()

// wantValues fails unless the values agree to a share, and are unknown together.
func wantValues(t *testing.T, what string, got []float64, share float64, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool {
		return math.Abs(a-b) <= share*math.Abs(b) || math.IsNaN(a) && math.IsNaN(b)
	}) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

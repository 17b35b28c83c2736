package features

import "github.com/voltplan/voltplan/data/cycling"

// Trace is the outline of a cell's log, to be drawn.
type Trace struct {
	Cell string
	// Hours are those logged, without gaps. Each stands twice, for the lowest
	// and the highest values of a stretch of samples.
	Hours, VoltageV, CurrentA []float64

	elapsedS        float64
	stretch, filled int // samples in a whole stretch, and in the last
}

// traceStretches is the most that a trace has. It is even.
const traceStretches = 1200

func (t *Trace) addBatch(b cycling.Batch) {
	for row, voltageV := range b.VoltageV {
		currentA := b.CurrentA[row]
		t.elapsedS += b.IntervalS[row]
		if t.filled == t.stretch {
			if len(t.Hours) == 2*traceStretches {
				t.halve()
			}
			hours := t.elapsedS / 3600
			t.Hours, t.VoltageV, t.CurrentA = append(t.Hours, hours, hours), append(t.VoltageV, voltageV, voltageV), append(t.CurrentA, currentA, currentA)
			t.stretch, t.filled = max(t.stretch, 1), 0
		}
		low := len(t.Hours) - 2
		t.VoltageV[low], t.VoltageV[low+1] = min(t.VoltageV[low], voltageV), max(t.VoltageV[low+1], voltageV)
		t.CurrentA[low], t.CurrentA[low+1] = min(t.CurrentA[low], currentA), max(t.CurrentA[low+1], currentA)
		t.filled++
	}
}

// halve joins each two stretches.
func (t *Trace) halve() {
	for _, column := range []*[]float64{&t.Hours, &t.VoltageV, &t.CurrentA} {
		values := *column
		for i := 0; i < traceStretches; i += 2 {
			values[i], values[i+1] = min(values[2*i], values[2*i+2]), max(values[2*i+1], values[2*i+3])
		}
		*column = values[:traceStretches]
	}
	t.stretch *= 2
}

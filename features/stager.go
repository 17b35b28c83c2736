package features

import (
	"fmt"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/cycling"
)

// Limits on one cell's logs.
const (
	// MaxStages is the most charges, rests and discharges that are read.
	MaxStages = 2_000_000
	// heldSamples of one stage are kept. Past that, neighbours are joined.
	heldSamples = 1 << 19

	secondsPerDay     = 86400
	longestChargeS    = 365 * secondsPerDay
	longestDischargeS = 60 * secondsPerDay
)

// stager cuts a stream of samples into stages, holding one stage at a time.
type stager struct {
	cutter
	stages    []stage
	direction direction
	file      string // in which the open stage began
	open      []sample
	before    sample     // the last of the stage before
	againstAh [3]float64 // for the next stage of each direction that is closed
	// stray is a sample of another direction, which ends the open stage only if
	// the next one does not return to it.
	stray    sample
	hasStray bool
}

// reset forgets a log, and keeps the room that it took.
func (g *stager) reset() {
	clear(g.stages)
	*g = stager{stages: g.stages[:0], open: g.open[:0]}
}

func (g *stager) addBatch(in cycling.Batch) error {
	for _, row := range in.Resumes {
		g.pending = append(g.pending, resume{in.Origin + in.Line[row], in.File})
	}
	for row := g.extend(&in, 0); row < len(in.Line); row = g.extend(&in, row+1) {
		s := sample{in.IntervalS[row], in.VoltageV[row], in.CurrentA[row], in.TemperatureC[row],
			in.ChargeAh[row] + in.DischargeAh[row], in.Cycle[row], in.Step[row], in.Origin + in.Line[row]}
		d := directionOf(s.currentA)
		if d == charging && in.DischargeAh[row] > 0 {
			s.ah = in.ChargeAh[row]
			g.addAgainst(d, in.DischargeAh[row])
		} else if d == discharging && in.ChargeAh[row] > 0 {
			s.ah = in.DischargeAh[row]
			g.addAgainst(d, in.ChargeAh[row])
		}
		if err := g.addAtEdge(in.File, s, d); err != nil {
			return err
		}
	}
	return nil
}

// extend adds the rows that merely go on with the open stage, and returns the first other.
func (g *stager) extend(in *cycling.Batch, from int) int {
	if g.hasStray || len(g.open) == 0 {
		return from
	}
	own, against := in.ChargeAh[from:], in.DischargeAh[from:]
	if g.direction == discharging {
		own, against = against, own
	}
	n := 0
	for _, currentA := range in.CurrentA[from:min(len(in.Line), from+heldSamples-len(g.open))] {
		if directionOf(currentA) != g.direction || against[n] > 0 {
			break
		}
		n++
	}
	g.open = slices.Grow(g.open, n)[:len(g.open)+n]
	added := g.open[len(g.open)-n:]
	intervalsS, voltagesV, currentsA, temperaturesC := in.IntervalS[from:][:n], in.VoltageV[from:][:n], in.CurrentA[from:][:n], in.TemperatureC[from:][:n]
	cycles, steps, lines := in.Cycle[from:][:n], in.Step[from:][:n], in.Line[from:][:n]
	origin := in.Origin
	for i, ah := range own[:n] {
		s := &added[i]
		s.intervalS, s.voltageV, s.currentA, s.temperatureC = intervalsS[i], voltagesV[i], currentsA[i], temperaturesC[i]
		s.ah, s.cycle, s.step, s.place = ah, cycles[i], steps[i], origin+lines[i]
	}
	return from + n
}

// addAgainst books charge that was counted against a sample's current. It is the
// last of the stage before, or flowed back between two samples.
func (g *stager) addAgainst(d direction, ah float64) {
	if len(g.open) > 0 && g.direction == -d && !g.hasStray {
		g.open[len(g.open)-1].ah += ah
	} else {
		g.againstAh[d-discharging] += ah
	}
}

// addAtEdge adds a sample that may begin or end a stage.
func (g *stager) addAtEdge(file string, s sample, d direction) error {
	const longestDropoutS = 2
	if g.hasStray {
		g.hasStray = false
		if d == g.direction && g.stray.intervalS <= longestDropoutS {
			s.intervalS, s.ah = s.intervalS+g.stray.intervalS, s.ah+g.stray.ah
		} else if err := g.turn(file, g.stray); err != nil {
			return err
		}
	}
	switch {
	case len(g.open) == 0:
		g.direction, g.file, g.before = d, file, s
	case d != g.direction:
		g.stray, g.hasStray = s, true
		return nil
	case len(g.open) >= heldSamples:
		g.cut()
		g.open = thinned(g.open)
	}
	g.open = append(g.open, s)
	return nil
}

// turn closes the open stage and begins another with s. The first sample of a
// step may still carry the current of the step before; it moves along.
func (g *stager) turn(file string, s sample) error {
	var next []sample
	if last := len(g.open) - 1; opensStep(g.open, last, s) {
		next, g.open = append(next, g.open[last]), g.open[:last]
		next[0].currentA = s.currentA
		if s.currentA == 0 {
			g.open[last-1].ah += next[0].ah
			next[0].ah = 0
		}
	}
	if s.currentA == 0 { // what was counted since the last sample flowed before the rest
		g.open[len(g.open)-1].ah += s.ah
		s.ah = 0
	}
	if err := g.close(); err != nil {
		return err
	}
	g.direction, g.file, g.open = directionOf(s.currentA), file, append(append(g.open, next...), s)
	return nil
}

// opensStep reports whether samples[i] is the first of the step that next is in,
// taken at once after a step that lasted: a number that flickers marks nothing.
func opensStep(samples []sample, i int, next sample) bool {
	const atOnceS = 2
	return i >= 2 && samples[i].intervalS <= atOnceS && samples[i].step == next.step && samples[i-1].step != next.step && samples[i-2].step == samples[i-1].step
}

func (g *stager) close() error {
	s := summarise(g.direction, g.open, g.before)
	against := &g.againstAh[g.direction-discharging]
	s.file, s.againstAh, *against = g.file, *against, 0
	g.giveParts(&s)
	g.stages, g.before, g.open = append(g.stages, s), g.open[len(g.open)-1], g.open[:0]
	fault := &data.Error{File: s.file, Line: s.line}
	switch {
	case len(g.stages) > MaxStages:
		fault.Cause = fmt.Sprintf("the current changes direction more than %d times, which is the limit", MaxStages)
	case s.direction == charging && s.durationS > longestChargeS || s.direction == discharging && s.durationS > longestDischargeS:
		fault.Cause = fmt.Sprintf("the current that starts here flows for %.0f days, an impossible duration. "+
			"The time seems 1000 or 3600 times too large; correct it or, only if the column truly holds milliseconds, give `Columns` time_ms=NAME", s.durationS/secondsPerDay)
	default:
		return nil
	}
	return fault
}

// finish closes the last stage and returns them all.
func (g *stager) finish() ([]stage, error) {
	if g.hasStray {
		if err := g.turn(g.file, g.stray); err != nil {
			return nil, err
		}
	}
	if len(g.open) == 0 {
		return nil, nil
	}
	err := g.close()
	return g.stages, err
}

// thinned joins each two samples into one, in place.
func thinned(samples []sample) []sample {
	for i := range len(samples) / 2 {
		first, second := samples[2*i], samples[2*i+1]
		second.intervalS, second.ah, second.place = first.intervalS+second.intervalS, first.ah+second.ah, first.place
		samples[i] = second
	}
	return samples[:len(samples)/2]
}

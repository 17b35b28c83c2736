// Package encode turns a battery's history into the [Window] that a network
// reads, without looking ahead.
package encode

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/voltplan/voltplan/features"
)

// WindowSteps is how many moments a [Window] looks at: then and now.
const WindowSteps = 2

// furthestScore bounds a z-score, so that one wild reading cannot swamp the rest.
const furthestScore = 5

// Quantity is a kind of value that a [Channel] reads.
type Quantity string

// The quantities. The last two tell a network how stale sparse rows are.
const (
	FeatureValue    Quantity = "feature"
	CyclesFlown     Quantity = "age"
	StateOfHealth   Quantity = "health"
	CyclesSinceTest Quantity = "since_test"
	CyclesSinceRow  Quantity = "since_row"
)

// Channel is one value of a [Window], with its scale in the training cells.
type Channel struct {
	Quantity Quantity `json:"quantity"`
	// Source is a feature's name, [features.AgeSource] or [features.CapacitySource].
	Source string  `json:"source"`
	Mean   float64 `json:"mean"`
	StdDev float64 `json:"std_dev"`
}

// Window is the input of the networks: the z-score of every channel as it was
// known Lag cycles ago, and then as it is known now.
//
// A value holds until the next is measured. One that was not yet known Lag
// cycles ago is replaced by its first, and one that is still unknown by the
// training mean.
type Window struct {
	Lag       int                `json:"lag"`
	EndOfLife features.EndOfLife `json:"end_of_life"` // says what full health is
	Channels  []Channel          `json:"channels"`
}

// FitWindow scales a window to the known lives of at least one training cell.
// It reads age, health and the named features, less those that never vary.
func FitWindow(cells []features.Cell, names []string, rule features.EndOfLife, lag int) Window {
	candidates := []Channel{
		{Quantity: CyclesFlown, Source: features.AgeSource},
		{Quantity: StateOfHealth, Source: features.CapacitySource},
		{Quantity: CyclesSinceTest, Source: features.CapacitySource},
	}
	if len(names) > 0 {
		candidates = append(candidates, Channel{Quantity: CyclesSinceRow, Source: features.AgeSource})
	}
	for _, name := range names {
		candidates = append(candidates, Channel{Quantity: FeatureValue, Source: name})
	}
	w := Window{Lag: lag, EndOfLife: rule}
	for _, c := range candidates {
		var values []float64
		for _, cell := range cells {
			track := w.track(c, cell.History)
			for _, cycle := range SpreadCycles(cell) {
				if value := track.at(cycle); !math.IsNaN(value) {
					values = append(values, value)
				}
			}
		}
		if len(values) == 0 || slices.Min(values) == slices.Max(values) {
			continue
		}
		c.Mean, c.StdDev = stat.MeanStdDev(values, nil)
		if c.scaled() {
			w.Channels = append(w.Channels, c)
		}
	}
	return w
}

func (c Channel) scaled() bool { return c.StdDev > 0 && !math.IsInf(c.StdDev, 0) }

// SpreadCycles returns the cycles from the cell's first row to the end of its
// known life: all of them, or a few thousand evenly spread if there are more.
func SpreadCycles(c features.Cell) []int {
	const most = 4000
	if len(c.Cycles) == 0 {
		return nil
	}
	var cycles []int
	stride := (c.LastCycle()-c.Cycles[0])/most + 1
	for cycle := c.LastCycle(); cycle >= c.Cycles[0]; cycle -= stride {
		cycles = append(cycles, cycle)
	}
	slices.Reverse(cycles)
	return cycles
}

// Validate reports a window that is malformed, or reads a feature not in names.
func (w Window) Validate(names []string) error {
	if w.Lag < 1 || len(w.Channels) == 0 {
		return errors.New("its input window is empty")
	}
	for _, c := range w.Channels {
		known := slices.Contains([]Quantity{CyclesFlown, StateOfHealth, CyclesSinceTest, CyclesSinceRow}, c.Quantity) ||
			c.Quantity == FeatureValue && slices.Contains(names, c.Source)
		if !known || !c.scaled() {
			return errors.New("its input window has a malformed channel, " + c.Source)
		}
	}
	return nil
}

// Sources names what each value from [Window.Encode] is derived from.
func (w Window) Sources() []string {
	sources := make([]string, len(w.Channels))
	for i, c := range w.Channels {
		sources[i] = c.Source
	}
	return slices.Repeat(sources, WindowSteps)
}

// Encode returns the window after each of the cycles, from no later row.
func (w Window) Encode(h features.History, cycles []int) [][]float64 {
	width := len(w.Channels)
	inputs := slices.Collect(slices.Chunk(make([]float64, len(cycles)*WindowSteps*width), WindowSteps*width))
	for i, c := range w.Channels {
		track := w.track(c, h)
		for row, now := range cycles {
			then := now - w.Lag
			if len(track.cycles) > 0 {
				then = min(max(then, track.cycles[0]), now)
			}
			inputs[row][i], inputs[row][width+i] = c.score(track.at(then)), c.score(track.at(now))
		}
	}
	return inputs
}

func (c Channel) score(value float64) float64 {
	if math.IsNaN(value) {
		return 0
	}
	return max(-furthestScore, min((value-c.Mean)/c.StdDev, furthestScore))
}

// track is a channel's known values in one history.
type track struct {
	cycles []int
	values []float64
	counts bool // the value is instead the cycles since the last of them
}

func (w Window) track(c Channel, h features.History) track {
	var t track
	var values []float64
	switch c.Quantity {
	case CyclesFlown:
		return track{cycles: []int{0}, counts: true}
	case CyclesSinceRow:
		return track{cycles: h.Cycles, counts: true}
	case CyclesSinceTest:
		values, t.counts = h.Series(features.CapacitySource), true
	case StateOfHealth:
		values = w.EndOfLife.Healths(h)
	default:
		values = h.Series(c.Source)
	}
	for row, value := range values {
		if !math.IsNaN(value) && !math.IsInf(value, 0) {
			t.cycles, t.values = append(t.cycles, h.Cycles[row]), append(t.values, value)
		}
	}
	return t
}

// at is the value as known after a cycle, or NaN.
func (t track) at(cycle int) float64 {
	switch i := (features.History{Cycles: t.cycles}).RowAt(cycle); {
	case i < 0:
		return math.NaN()
	case t.counts:
		return float64(cycle - t.cycles[i])
	default:
		return t.values[i]
	}
}

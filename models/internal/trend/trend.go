// Package trend turns a battery's history into the numbers that the auto,
// two-stage and end-to-end models read, without looking ahead.
package trend

import (
	"math"
	"slices"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/age"
	"github.com/voltplan/voltplan/models/family"
)

// Trends turns a history into a model's inputs: age, how capacity
// has faded and how fast it is fading, and each feature's level, change since
// new and slope. Each is taken over stretches that grow with the cell's age, so
// the same inputs suit cells that last thirty cycles and thousands.
type Trends struct {
	// Rule turns capacity into health, and Fade says whether to use that.
	Rule features.EndOfLife `json:"rule"`
	Fade bool               `json:"fade"`
	// Columns are the features, and perhaps [features.CapacitySource], to follow.
	Columns []string `json:"columns"`
	// Life is a typical life in cycles, the unit of all ages and rates.
	Life float64 `json:"life"`
}

// Of returns the trends that suit a job's cells.
func Of(job family.Job) Trends {
	t := Trends{Rule: job.EndOfLife, Columns: job.Features, Life: max(age.NewSurvival(job.Cells).Life().Mean(), 1)}
	if low, high := features.Extent(job.Cells, features.CapacitySource); low < high {
		t.Fade = !job.EndOfLife.RunToFailure
		if !t.Fade {
			t.Columns = append(slices.Clone(job.Features), features.CapacitySource)
		}
	}
	return t
}

// The first inputs of [Trends], by position.
const (
	// Anchor is the cycle of the last news: the last capacity reading or,
	// without Fade, the last row. It is NaN if there has been none.
	Anchor = iota
	// Waited is the cycles flown since the anchor.
	Waited
	trendLogAge
	trendRowAge
	trendReference
	trendMargin
	trendLogFade
	trendLogRate // the first of fadeStretches
)

var (
	// The stretch that gives the present health, and those that give fade rates.
	healthStretch = stretch{0.02, 6}
	fadeStretches = []stretch{{0.4, 16}, {0.15, 12}, {0.05, 8}, {1, 16}}
	// The stretches over which a feature is followed.
	shortStretch, middleStretch, longStretch = stretch{0.05, 8}, stretch{0.15, 20}, stretch{0.4, 40}
)

const (
	fadeInputs   = 3 + 2*4 + 3 // reference to log fade; two for each fade stretch; three more
	columnInputs = 7
	leastLives   = 0.03 // keeps the logarithm of the lives left finite
	newShare     = 0.3  // a feature's value when new is its mean over this share of the record,
	newCycles    = 20   // or over this many cycles if that is more
)

// Sources names what each input is derived from.
func (t Trends) Sources() []string {
	sources := slices.Repeat([]string{features.AgeSource}, trendReference)
	if t.Fade {
		sources = append(sources, slices.Repeat([]string{features.CapacitySource}, fadeInputs)...)
	}
	for _, name := range t.Columns {
		sources = append(sources, slices.Repeat([]string{name}, columnInputs)...)
	}
	return sources
}

// View is a named subset of the inputs, by position.
type View struct {
	Name   string
	Inputs []int
}

// Views returns ever larger subsets of the inputs for models to be fitted on.
func (t Trends) Views() []View {
	span := func(from, to int) []int {
		inputs := make([]int, to-from)
		for i := range inputs {
			inputs[i] = from + i
		}
		return inputs
	}
	var views []View
	if t.Fade {
		views = append(views,
			View{"age and fade", []int{trendLogAge, trendMargin, trendLogFade, trendLogRate}},
			View{"age, fade and first capacity", []int{trendLogAge, trendReference, trendMargin, trendLogFade, trendLogRate}},
			View{"capacity trends", append([]int{trendLogAge}, span(trendReference, trendReference+fadeInputs)...)})
	}
	if len(t.Columns) > 0 || !t.Fade {
		views = append(views, View{"all trends", span(trendLogAge, len(t.Sources()))})
	}
	return views
}

// Encode returns the inputs as known after each of the cycles. What is not yet
// known is NaN.
func (t Trends) Encode(h features.History, cycles []int) [][]float64 {
	columns := make([]series, len(t.Columns))
	for i, name := range t.Columns {
		columns[i] = newSeries(h.Cycles, h.Series(name))
	}
	var health series
	var references []float64
	if t.Fade {
		health, references = t.healthSeries(h)
	}
	width := len(t.Sources())
	rows := make([][]float64, len(cycles))
	for i, cycle := range cycles {
		now, anchor, rowAge := float64(cycle), math.NaN(), math.NaN()
		if row := h.RowAt(cycle); row >= 0 {
			rowAge = float64(h.Cycles[row])
		}
		readings := health.known(now)
		if !t.Fade {
			anchor = rowAge
		} else if readings > 0 {
			anchor = health.cycles[readings-1]
		}
		inputs := append(make([]float64, 0, width), anchor, now-anchor, math.Log(anchor/t.Life+0.05), rowAge/t.Life)
		if t.Fade {
			inputs = t.appendFade(inputs, health, references, readings)
		}
		for _, column := range columns {
			inputs = t.appendColumn(inputs, column, column.known(now))
		}
		rows[i] = inputs
	}
	return rows
}

// healthSeries returns the health at each sound reading, and the reference capacity then.
func (t Trends) healthSeries(h features.History) (health series, references []float64) {
	var cycles []int
	var healths []float64
	for _, r := range t.Rule.SoundReadings(h) {
		cycles, healths, references = append(cycles, r.Cycle), append(healths, r.CapacityAh/r.ReferenceAh), append(references, r.ReferenceAh)
	}
	return newSeries(cycles, healths), references
}

// appendFade adds what the first n readings say. Health is measured as the
// margin: 1 when new, 0 at end of life. The small constants keep the logarithms
// finite at both ends.
func (t Trends) appendFade(inputs []float64, health series, references []float64, n int) []float64 {
	if n == 0 {
		return appendUnknown(inputs, fadeInputs)
	}
	usable := 1 - t.Rule.Health
	level := health.recent(n, healthStretch).level
	margin := max(level-t.Rule.Health, 0) / usable
	inputs = append(inputs, references[n-1], margin, math.Log(max(1-margin, 0)+0.05))
	for _, over := range fadeStretches {
		rate := 1.0 // margins lost in a typical life
		fit := health.recent(n, over)
		rate += fit.trust(over) * (max(-fit.slope*t.Life/usable, 0) - rate)
		livesLeft := min(margin/(rate+0.1), 3) // if the fade went on in a straight line
		inputs = append(inputs, math.Log(rate+0.1), math.Log(livesLeft+leastLives))
	}
	bend := (health.recent(n, fadeStretches[0]).level - level) / usable
	typical := max(health.median(n)-t.Rule.Health, 0) / usable
	return append(inputs, math.Log(margin+0.03), math.Log(typical+0.03), bend)
}

// StraightOn is the cycles left after the anchor if the fade of the longer
// stretches went on in a straight line, given a row of inputs. It is NaN without Fade.
func (t Trends) StraightOn(inputs []float64) float64 {
	if !t.Fade {
		return math.NaN()
	}
	const long, middle = trendLogRate + 1, trendLogRate + 3
	return max(math.Exp((inputs[long]+inputs[middle])/2)-leastLives, 0) * t.Life
}

func (t Trends) appendColumn(inputs []float64, column series, n int) []float64 {
	if n == 0 {
		return appendUnknown(inputs, columnInputs)
	}
	young := column.known(max(newShare*column.cycles[n-1], column.cycles[0]+newCycles-1))
	whenNew := column.fit(0, min(young, n)).mean
	middle, long := column.recent(n, middleStretch), column.recent(n, longStretch)
	return append(inputs, whenNew, middle.level,
		column.recent(n, shortStretch).mean-whenNew, middle.level-whenNew, long.level-whenNew,
		middle.slope*t.Life*middle.trust(middleStretch), long.slope*t.Life*long.trust(longStretch))
}

func appendUnknown(inputs []float64, n int) []float64 {
	return append(inputs, slices.Repeat([]float64{math.NaN()}, n)...)
}

package fade

import (
	"math"
	"slices"
	"sync"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/life"
)

// Predictor is the fitted part of a fade model. Its first input is the cycles flown
// since the last reading that it took in, and the others are quantiles of the
// life left at that reading.
type Predictor struct {
	Rule  features.EndOfLife `json:"rule"`
	Model *Model             `json:"model"`

	drawing sync.Once
	paths   []path
	recent  recentTrackers
}

// track starts to follow a battery. All share the model's paths.
func (p *Predictor) track() *Tracker {
	p.drawing.Do(func() { p.paths = p.Model.paths() })
	return p.Model.track(p.paths)
}

// fadeLevels are the probabilities of a [Predictor]'s quantiles. They reach furthest
// into the lower tail, on which replacement is decided.
var fadeLevels, fadeMedian = func() (levels []float64, median int) {
	const lowest, highest, perUnit = -4, 3, 4 // in standard deviations of a normal
	for i := lowest * perUnit; i <= highest*perUnit; i++ {
		levels = append(levels, distuv.UnitNormal.CDF(float64(i)/perUnit))
	}
	return levels, -lowest * perUnit
}()

// readings returns a history's sound readings, dated if there is a fleet's pace.
func (p *Predictor) readings(h features.History, perDay float64) []Reading {
	days := h.Days(perDay)
	var readings []Reading
	for _, r := range p.Rule.SoundReadings(h) {
		readings = append(readings, Reading{Age: Age{Cycles: float64(r.Cycle), Days: days[h.RowAt(r.Cycle)]}, Health: r.Health()})
	}
	return readings
}

// Sources implements [family.Predictor].
func (*Predictor) Sources() []string {
	return append([]string{features.AgeSource}, slices.Repeat([]string{features.CapacitySource}, len(fadeLevels))...)
}

// Encode implements [family.Predictor]. It does the filtering, and is quickest
// for rising cycles.
func (p *Predictor) Encode(h features.History, cycles []int) [][]float64 {
	steps, rows := p.Model.Steps(p.readings(h, p.Model.PerDay)), make([][]float64, len(cycles))
	var tracker, latest *Tracker
	var quantiles []float64
	var seen int
	var anchor float64
	for i, cycle := range cycles {
		if i == 0 || cycle < cycles[i-1] {
			tracker, quantiles, seen, anchor = p.track(), nil, 0, 0
		}
		for ; seen < len(steps) && steps[seen].Known <= float64(cycle); seen++ {
			tracker.Observe(steps[seen])
			quantiles, anchor = nil, steps[seen].Cycles
		}
		if quantiles == nil {
			latest = tracker.latest()
			quantiles = latest.Life(h.Until(int(anchor)).Pace(), fadeLevels)
		}
		rows[i] = append([]float64{float64(cycle) - anchor}, quantiles...)
	}
	if latest != nil {
		p.recent.keep(steps[:seen], latest)
	}
	return rows
}

// Centre is close to the median of the forecast, and far cheaper.
func (*Predictor) Centre(input []float64) float64 { return max(input[1+fadeMedian]-input[0], 0) }

// Forecast implements [family.Predictor].
func (*Predictor) Forecast(inputs [][]float64) []life.Forecast {
	forecasts := make([]life.Forecast, len(inputs))
	for i, input := range inputs {
		// Quantiles below zero are moved up, so that surviving drops them too.
		shift, cycles := 1-min(input[1], 0), slices.Clone(input[1:])
		for j := range cycles {
			cycles[j] += shift
		}
		forecasts[i].Life = life.FromQuantiles(cycles, fadeLevels).Surviving(shift + input[0])
	}
	return forecasts
}

// NewLife is the life of a battery of which nothing is known.
func (p *Predictor) NewLife() life.Distribution {
	return p.Forecast(p.Encode(features.History{}, []int{0}))[0].Life
}

// Health returns quantiles of what a battery would read at each of some later
// cycles. Where dates has none for a cycle, it goes on at its recent pace.
func (p *Predictor) Health(h features.History, cycles []int, dates []time.Time, probabilities []float64) [][]float64 {
	steps := p.Model.Steps(p.readings(h, p.Model.PerDay))
	tracker := p.recent.after(steps)
	if tracker == nil {
		tracker = p.track()
		for _, step := range steps {
			tracker.Observe(step)
		}
	}
	tracker = tracker.latest().likely()
	lastDay, perDay := math.NaN(), h.Pace()
	if len(h.Cycles) > 0 {
		lastDay = h.Days(p.Model.PerDay)[len(h.Cycles)-1]
	}
	if perDay == 0 {
		perDay = p.Model.PerDay
	}
	if math.IsNaN(lastDay) {
		lastDay = float64(h.Age()) / p.Model.PerDay
	}
	quantiles := make([][]float64, len(cycles))
	for i, cycle := range cycles {
		age := Age{Cycles: float64(cycle), Days: lastDay + float64(cycle-h.Age())/perDay}
		if i < len(dates) && !dates[i].IsZero() && !h.LastSeen.IsZero() {
			age.Days = lastDay + dates[i].Sub(h.LastSeen).Hours()/24
		}
		quantiles[i] = tracker.Health(age, probabilities)
	}
	return quantiles
}

// Validate implements [family.Predictor].
func (p *Predictor) Validate([]string) error {
	if p.Model == nil {
		return (&Model{}).Validate()
	}
	return p.Model.Validate()
}

// Exponent implements [family.HealthModel].
func (p *Predictor) Exponent() float64 { return p.Model.Exponent() }

// HealthPart implements [family.HealthForecaster].
func (p *Predictor) HealthPart() (part family.HealthModel, alone bool) { return p, true }

// FileVersion implements [family.Versioned].
func (*Predictor) FileVersion() int { return 2 }

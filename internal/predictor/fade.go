package predictor

import (
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/fade"
	"github.com/voltplan/voltplan/models/life"
)

// Fade is the predictor of a fade model. Its first input is the cycles flown
// since the last reading that it took in, and the others are quantiles of the
// life left at that reading.
type Fade struct {
	Rule  features.EndOfLife `json:"rule"`
	Model *fade.Model        `json:"model"`
}

// fadeLevels are the probabilities of a [Fade]'s quantiles. They reach furthest
// into the lower tail, on which replacement is decided.
var fadeLevels, fadeMedian = func() (levels []float64, median int) {
	const lowest, highest, perUnit = -4, 3, 4 // in standard deviations of a normal
	for i := lowest * perUnit; i <= highest*perUnit; i++ {
		levels = append(levels, distuv.UnitNormal.CDF(float64(i)/perUnit))
	}
	return levels, -lowest * perUnit
}()

// FitFade learns from the cells' readings. It returns nil if they have none.
func FitFade(ctx context.Context, rule features.EndOfLife, cells []features.Cell) (*Fade, error) {
	f, perDay, twins := &Fade{Rule: rule}, fleetPace(cells), map[string]float64{}
	for _, cell := range cells {
		twins[cell.Kin()]++
	}
	var records []fade.Record
	for _, cell := range cells {
		readings := f.readings(rule.Review(cell.History).Sound, perDay)
		if cell.Failed { // how a battery goes on after its end is of no use
			end := slices.IndexFunc(readings, func(r fade.Reading) bool { return r.Cycles > cell.Life })
			readings = readings[:min(uint(end), uint(len(readings)-1))+1]
		}
		if len(readings) > 0 {
			records = append(records, fade.Record{Readings: readings, Weight: 1 / twins[cell.Kin()]})
		}
	}
	if len(records) == 0 {
		return nil, nil
	}
	var err error
	f.Model, err = fade.Fit(ctx, records, rule.Health)
	return f, err
}

// fleetPace is the cycles a day over all dated spans of the records, or 0.
func fleetPace(cells []features.Cell) float64 {
	var cycles, days float64
	for _, cell := range cells {
		all := cell.Days(1)
		if first := slices.IndexFunc(all, func(day float64) bool { return !math.IsNaN(day) }); first >= 0 && cell.Pace() > 0 {
			cycles, days = cycles+float64(cell.Age()-cell.Cycles[first]), days+all[len(all)-1]-all[first]
		}
	}
	if days == 0 {
		return 0
	}
	return cycles / days
}

// readings returns a history's sound readings, dated if there is a fleet's pace.
func (f *Fade) readings(h features.History, perDay float64) []fade.Reading {
	days := h.Days(perDay)
	var readings []fade.Reading
	for _, r := range f.Rule.SoundReadings(h) {
		readings = append(readings, fade.Reading{Age: fade.Age{Cycles: float64(r.Cycle), Days: days[h.RowAt(r.Cycle)]}, Health: r.Health()})
	}
	return readings
}

// Sources implements models.Predictor.
func (*Fade) Sources() []string {
	return append([]string{features.AgeSource}, slices.Repeat([]string{features.CapacitySource}, len(fadeLevels))...)
}

// Encode implements models.Predictor. It does the filtering, and is quickest
// for rising cycles.
func (f *Fade) Encode(h features.History, cycles []int) [][]float64 {
	steps, rows := f.Model.Steps(f.readings(h, f.Model.PerDay)), make([][]float64, len(cycles))
	var tracker *fade.Tracker
	var quantiles []float64
	var seen int
	var anchor float64
	for i, cycle := range cycles {
		if i == 0 || cycle < cycles[i-1] {
			tracker, quantiles, seen, anchor = f.Model.Track(), nil, 0, 0
		}
		for ; seen < len(steps) && steps[seen].Known <= float64(cycle); seen++ {
			tracker.Observe(steps[seen])
			quantiles, anchor = nil, steps[seen].Cycles
		}
		if quantiles == nil {
			quantiles = tracker.Life(h.Until(int(anchor)).Pace(), fadeLevels)
		}
		rows[i] = append([]float64{float64(cycle) - anchor}, quantiles...)
	}
	return rows
}

// Centre is close to the median of the forecast, and far cheaper.
func (*Fade) Centre(input []float64) float64 { return max(input[1+fadeMedian]-input[0], 0) }

// Forecast implements models.Predictor.
func (*Fade) Forecast(inputs [][]float64) []life.Forecast {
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
func (f *Fade) NewLife() life.Distribution {
	return f.Forecast(f.Encode(features.History{}, []int{0}))[0].Life
}

// Health returns quantiles of what a battery would read at each of some later
// cycles. Where dates has none for a cycle, it goes on at its recent pace.
func (f *Fade) Health(h features.History, cycles []int, dates []time.Time, probabilities []float64) [][]float64 {
	tracker := f.Model.Track()
	for _, step := range f.Model.Steps(f.readings(h, f.Model.PerDay)) {
		tracker.Observe(step)
	}
	lastDay, perDay := math.NaN(), h.Pace()
	if len(h.Cycles) > 0 {
		lastDay = h.Days(f.Model.PerDay)[len(h.Cycles)-1]
	}
	if perDay == 0 {
		perDay = f.Model.PerDay
	}
	if math.IsNaN(lastDay) {
		lastDay = float64(h.Age()) / f.Model.PerDay
	}
	quantiles := make([][]float64, len(cycles))
	for i, cycle := range cycles {
		age := fade.Age{Cycles: float64(cycle), Days: lastDay + float64(cycle-h.Age())/perDay}
		if i < len(dates) && !dates[i].IsZero() && !h.LastSeen.IsZero() {
			age.Days = lastDay + dates[i].Sub(h.LastSeen).Hours()/24
		}
		quantiles[i] = tracker.Health(age, probabilities)
	}
	return quantiles
}

// Validate implements models.Predictor.
func (f *Fade) Validate([]string) error {
	if f.Model == nil {
		return (&fade.Model{}).Validate()
	}
	return f.Model.Validate()
}

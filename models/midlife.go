package models

import (
	"cmp"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/life"
)

const (
	// A record starts in mid-life if its first test is later than this cycle,
	lateStart = 20
	// or finds this much less than in the weakest new training cell.
	weakShare = 0.03
	// Outside these shares of a new cell's capacity it is another type of cell.
	otherTypeBelow, otherTypeAbove = 0.6, 1.25
	// guessedPasts are the equally likely capacities when new that are tried,
	guessedPasts = 15
	// and guessedTests stand in for the part of a life that has no record.
	guessedTests = 4
	// leastNewSpread is the least standard deviation of the capacity when new, as a share.
	leastNewSpread = 0.01
	// lossSpread is that of the logarithm of a loss which is guessed from age alone.
	lossSpread = 0.4
)

// pasts are the equally likely whole records for which a record may stand, by
// rising capacity when new. A record from new is its own and only one.
type pasts struct {
	records []features.History
	// shift is the cycles that were guessed to come before the record's own count.
	shift int
}

func (p pasts) guessed() bool            { return len(p.records) > 1 }
func (p pasts) middle() features.History { return p.records[len(p.records)/2] }

// pastsOf completes a record that starts in mid-life, whose first capacity would
// else pass for full health. If it also counts its cycles from its own start,
// its age is guessed from the capacity lost.
func (m *Model) pastsOf(h features.History) (pasts, error) {
	rule, fresh := m.EndOfLife, m.Training.NewCapacity
	if h.Reported() && h.NewCapacityAh == 0 { // the model may read it as a capacity
		h.NewCapacityAh = rule.RatedAh
		if fresh != nil {
			h.NewCapacityAh = fresh.middle()
		}
	}
	whole := pasts{records: []features.History{h}}
	if h.Reported() || cmp.Or(rule.RatedAh, h.NewCapacityAh) > 0 || rule.RunToFailure {
		return whole, nil
	}
	readings := rule.SoundReadings(h)
	if len(readings) == 0 {
		return whole, nil
	}
	firstAh, age := readings[len(readings)-1].ReferenceAh, readings[0].Cycle
	otherType := fresh != nil && (firstAh < otherTypeBelow*fresh.middle() || firstAh > otherTypeAbove*fresh.middle())
	var p pasts
	switch {
	case age > lateStart && otherType:
		return p, data.Invalidf("the record of %s starts at cycle %d with %.4g Ah, and the model knows only cells of %.4g Ah when new, so its health cannot be told: give its new_capacity_ah in the fleet sheet (`Fleet`)", h.Cell, age, firstAh, fresh.middle())
	case age > lateStart:
	case fresh == nil || otherType || firstAh >= (1-weakShare)*fresh.Low:
		return whole, nil
	default:
		p.shift = max(int(m.MeanLife()*(1-firstAh/fresh.middle())/(1-rule.Health)), lateStart)
	}
	for _, newAh := range m.newCapacities(firstAh, age+p.shift) {
		p.records = append(p.records, m.withPast(h, newAh, firstAh, age, p.shift))
	}
	return p, nil
}

// newCapacities guesses what a battery had when new, given what it had at an
// age: as much as the training cells or, if it is stronger than those, what is
// usually lost by that age on top.
func (m *Model) newCapacities(firstAh float64, age int) []float64 {
	usualLoss := (1 - m.EndOfLife.Health) * math.Pow(float64(age)/m.MeanLife(), features.UsualExponent)
	guess := func(p float64) float64 {
		const mostLoss = 0.5
		return firstAh / (1 - min(usualLoss*math.Exp(lossSpread*distuv.UnitNormal.Quantile(p)), mostLoss))
	}
	if fresh := m.Training.NewCapacity; fresh != nil && firstAh < fresh.middle() {
		// The range of n draws of a normal is about this many standard deviations.
		n := max(float64(len(m.Training.Cells)), 2)
		spread := (fresh.High - fresh.Low) / (2 * distuv.UnitNormal.Quantile((n-0.375)/(n+0.25)))
		typical := distuv.StudentsT{Mu: fresh.middle(), Sigma: max(spread, leastNewSpread*fresh.middle()), Nu: n + 2}
		guess = func(p float64) float64 { return max(typical.Quantile(p), firstAh) }
	}
	capacities := make([]float64, guessedPasts)
	for i := range capacities {
		capacities[i] = guess((float64(i) + 0.5) / guessedPasts)
	}
	return capacities
}

// withPast puts a fade from newAh before a record whose first reading is at an age.
func (m *Model) withPast(h features.History, newAh, firstAh float64, age, shift int) features.History {
	exponent := 1.0
	if f := m.healthPart(); f != nil {
		exponent = f.Exponent()
	}
	whole := features.History{Cell: h.Cell, Names: h.Names, LastSeen: h.LastSeen, PerDay: h.PerDay}
	add := func(cycle int, capacityAh float64, date time.Time, values []float64) {
		whole.Cycles, whole.CapacityAh = append(whole.Cycles, cycle), append(whole.CapacityAh, capacityAh)
		whole.Dates, whole.Values = append(whole.Dates, date), append(whole.Values, values)
	}
	for i := range guessedTests {
		share := float64(i) / guessedTests
		add(int(share*float64(age+shift)), newAh+math.Pow(share, exponent)*(firstAh-newAh), time.Time{}, slices.Repeat([]float64{math.NaN()}, len(h.Names)))
	}
	for row := h.RowAt(age); row < len(h.Cycles); row++ {
		add(h.Cycles[row]+shift, h.CapacityAh[row], h.DateAt(row), h.Values[row])
	}
	whole.NewCapacityAh = newAh
	return whole
}

// mix is the forecast that is as likely to be one of some as another.
func (m *Model) mix(forecasts []life.Forecast) life.Forecast {
	if len(forecasts) == 1 || m.Kind.Traits().Gives == family.Point || !forecasts[0].Life.Known() {
		return forecasts[len(forecasts)/2]
	}
	lives := make([]life.Distribution, len(forecasts))
	for i, f := range forecasts {
		lives[i] = f.Life
	}
	return life.Forecast{Life: life.Mix(lives, slices.Repeat([]float64{1 / float64(len(lives))}, len(lives)))}
}

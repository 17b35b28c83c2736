package models

import (
	"math"
	"slices"

	"github.com/voltplan/voltplan/features"
)

const (
	// A record starts in mid-life if its first test is later than this cycle,
	lateStart = 20
	// or finds this much less than in the weakest new training cell.
	weakShare = 0.03
	// Below this share of a new cell's capacity it is rather another type of cell.
	otherType = 0.6
	// guessedTests stand in for the part of a life that has no record.
	guessedTests = 4
)

// withGuessedPast completes a record that starts in mid-life, whose first
// capacity would else pass for full health. It puts before it a straight fade
// from the capacity of a typical new training cell. If the record also counts
// its cycles from its own start, its age is guessed from the capacity lost.
func (m *Model) withGuessedPast(h features.History) (whole features.History, guessed bool) {
	readings, fresh := m.EndOfLife.SoundReadings(h), m.Training.NewCapacity
	if fresh == nil || len(readings) == 0 {
		return h, false
	}
	typicalAh, firstAh, age := (fresh.Low+fresh.High)/2, readings[len(readings)-1].ReferenceAh, readings[0].Cycle
	if firstAh < otherType*typicalAh || firstAh >= typicalAh || age <= lateStart && firstAh >= (1-weakShare)*fresh.Low {
		return h, false
	}
	shift := 0
	if age <= lateStart {
		shift = max(int(m.MeanLife()*(1-firstAh/typicalAh)/(1-m.EndOfLife.Health)), lateStart)
	}
	whole = features.History{Cell: h.Cell, Names: h.Names, LastSeen: h.LastSeen}
	for i := range guessedTests {
		share := float64(i) / guessedTests
		whole.Cycles = append(whole.Cycles, int(share*float64(age+shift)))
		whole.CapacityAh = append(whole.CapacityAh, typicalAh+share*(firstAh-typicalAh))
		whole.Values = append(whole.Values, slices.Repeat([]float64{math.NaN()}, len(h.Names)))
	}
	for row := h.RowAt(age); row < len(h.Cycles); row++ {
		whole.Cycles, whole.CapacityAh = append(whole.Cycles, h.Cycles[row]+shift), append(whole.CapacityAh, h.CapacityAh[row])
		whole.Values = append(whole.Values, h.Values[row])
	}
	return whole, true
}

package models

import (
	"math"
	"time"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/life"
)

// healthPart is the part of the model that forecasts health, or nil.
func (m *Model) healthPart() family.HealthModel {
	p, ok := m.Predictor.(family.HealthForecaster)
	if !ok {
		return nil
	}
	part, _ := p.HealthPart()
	return part
}

// byHealthAlone tells whether the model has learned from no failure.
func (m *Model) byHealthAlone() bool {
	p, ok := m.Predictor.(family.HealthForecaster)
	if !ok {
		return false
	}
	_, alone := p.HealthPart()
	return alone
}

// PredictHealth returns, for each of some cycles after a battery's last row,
// quantiles of the health that a reading would show. dates may say when those
// cycles are flown; else the battery keeps its recent pace. The result is nil
// unless the model is a fade model or blends one in.
func (m *Model) PredictHealth(h features.History, cycles []int, dates []time.Time, probabilities []float64) [][]float64 {
	if m.healthPart() == nil {
		return nil
	}
	return m.healthPart().Health(h, cycles, dates, probabilities)
}

// HealthReadings lists all of a battery's readings as its review judged them.
func HealthReadings(h features.History, review features.Review) []life.HealthReading {
	var readings []life.HealthReading
	sound := review.Sound.Series(features.CapacitySource)
	for row, capacityAh := range h.Series(features.CapacitySource) {
		if !math.IsNaN(capacityAh) {
			readings = append(readings, life.HealthReading{Cycle: h.Cycles[row], Date: h.DateAt(row), Health: capacityAh / review.ReferenceAh, Doubted: math.IsNaN(sound[row])})
		}
	}
	return readings
}

// fan forecasts a battery's health until its life has very likely ended. For a
// guessed past, each edge of the band comes from a capacity when new near that edge.
func (m *Model) fan(p pasts, left life.Distribution) []life.HealthBand {
	const points = 6 // closer together at first, where the next tests will fall
	h := p.middle()
	if m.healthPart() == nil || !(left.Quantile(0.5) > 0) {
		return nil
	}
	reach := max(min(left.Quantile(0.95), 2*left.Quantile(0.5)), 1)
	var cycles []int
	for i := range points + 1 {
		if cycle := h.Age() + int(math.Ceil(reach*math.Pow(float64(i)/points, 1.5))); i == 0 || cycle > cycles[len(cycles)-1] {
			cycles = append(cycles, cycle)
		}
	}
	levels := []float64{0.05, 0.5, 0.95}
	middle := m.PredictHealth(h, cycles, nil, levels)
	low, high := middle, middle
	if p.guessed() {
		low, high = m.PredictHealth(p.records[guessedPasts-2], cycles, nil, levels), m.PredictHealth(p.records[1], cycles, nil, levels)
	}
	fan := make([]life.HealthBand, len(cycles))
	for i, cycle := range cycles {
		fan[i] = life.HealthBand{Cycle: cycle - p.shift, P05: low[i][0], P50: middle[i][1], P95: high[i][2]}
		if pace := h.Pace(); pace > 0 && !h.LastSeen.IsZero() {
			fan[i].Date = h.LastSeen.AddDate(0, 0, int(float64(cycle-h.Age())/pace))
		}
	}
	return fan
}

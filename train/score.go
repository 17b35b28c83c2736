package train

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/life"
)

// calibrationLevels are the quantiles whose honesty is checked: 5%, 10%, … 95%.
const calibrationLevels = 19

// Score is how good some forecasts were. What a model cannot give is NaN.
type Score struct {
	// MAE and RMSE are the errors of the mean life left, in cycles.
	MAE, RMSE float64
	// CRPS is the continuous ranked probability score, in cycles.
	CRPS float64
	// Coverage90 is how often the truth lay between the 5% and 95% quantiles.
	Coverage90 float64
	// CostRMSE is the error of an spo or end-to-end model's costs. Regret is the true cost of
	// its cheapest choice less that of the best, for one battery alone.
	CostRMSE, Regret float64
	// Calibration[i] is how often the truth lay below the quantile 0.05·(i + 1).
	Calibration [calibrationLevels]float64
}

// fields lists the score's numbers, for arithmetic on all of them.
func (s *Score) fields() []*float64 {
	fields := []*float64{&s.MAE, &s.RMSE, &s.CRPS, &s.Coverage90, &s.CostRMSE, &s.Regret}
	for i := range s.Calibration {
		fields = append(fields, &s.Calibration[i])
	}
	return fields
}

// judged is what scoring must know of a model.
type judged struct {
	predict  func(h features.History, cycles []int) ([]life.Forecast, error)
	gives    family.Answer
	stakes   *life.Stakes
	meanLife float64
	// limit, if positive, is the most life left that is asked of it.
	limit float64
}

// scoreOne scores a forecast against the true life left.
func scoreOne(m judged, f life.Forecast, truth float64) Score {
	var s Score
	for _, field := range s.fields() {
		*field = math.NaN()
	}
	if f.Due.Known() {
		f.Costs = m.stakes.Priced(f.Due, m.meanLife)
	}
	if f.Costs != nil {
		costs := m.stakes.Priced(life.Point(truth), m.meanLife)
		s.CostRMSE = floats.Distance(f.Costs, costs, 2) / math.Sqrt(float64(len(costs)))
		s.Regret = costs[floats.MinIdx(f.Costs)] - slices.Min(costs)
		return s
	}
	s.MAE, s.CRPS = math.Abs(f.Life.Mean()-truth), f.Life.CRPS(truth)
	s.RMSE = s.MAE
	if m.gives != family.Point {
		s.Coverage90 = indicator(f.Life.Quantile(0.05) <= truth && truth <= f.Life.Quantile(0.95))
		for i := range s.Calibration {
			s.Calibration[i] = indicator(truth < f.Life.Quantile(float64(i+1)/(calibrationLevels+1)))
		}
	}
	return s
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// meanScore averages at least one score. With pooled, the two RMSEs are
// averaged in squares, as is right for the scores of single forecasts.
func meanScore(scores []Score, pooled bool) Score {
	var mean Score
	sums := mean.fields()
	for _, s := range scores {
		if pooled {
			s.RMSE, s.CostRMSE = s.RMSE*s.RMSE, s.CostRMSE*s.CostRMSE
		}
		for i, field := range s.fields() {
			*sums[i] += *field
		}
	}
	for _, sum := range sums {
		*sum /= float64(len(scores))
	}
	if pooled {
		mean.RMSE, mean.CostRMSE = math.Sqrt(mean.RMSE), math.Sqrt(mean.CostRMSE)
	}
	return mean
}

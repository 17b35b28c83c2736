package paired

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/internal/calibrate"
)

// calibrationMoments are enough for the few numbers of a calibration.
const calibrationMoments = 1500

// calibrate sets the line and the errors, by each member's answers for the cells
// that it did not see. It returns their mean error late in life, in cycles.
func (f *fitting) calibrate() (miss float64) {
	stride := min(1+len(f.moments)/calibrationMoments, momentsPerCell/8)
	var observations []calibrate.Observation
	var units []unit
	for index, member := range f.Members {
		var held []moment
		var examples [][]float32
		for i, m := range f.moments {
			last := i+1 == len(f.moments) || f.moments[i+1].cell != m.cell
			if f.heldBy[m.cell] == index && (i%stride == 0 || last) {
				held, examples = append(held, m), append(examples, f.examples[i].Input)
			}
		}
		for i, outputs := range member.Network.Predict(examples) {
			a := f.read(held[i].row, outputs)
			o := calibrate.Observation{Mean: a.level, Dissent: a.doubt, Truth: held[i].level(), Censored: held[i].censored, Weight: float64(stride) / momentsPerCell}
			observations, units = append(observations, o), append(units, held[i].unit)
		}
	}
	f.fitLine(observations)
	var misses []float64
	for i := range observations {
		o := &observations[i]
		o.Mean = f.estimate(o.Mean)
		if !o.Censored && o.Truth < 1 {
			misses = append(misses, math.Abs(units[i].cycles(o.Mean)-units[i].cycles(o.Truth)))
		}
		if !o.Censored {
			// Moments were drawn more densely the less life they had left, which a
			// forecast cannot know. This weighs them as if drawn by the estimate.
			o.Weight *= math.Exp(min(max(o.Truth-o.Mean, -1), 1))
		}
	}
	const halfway = 2 // about the level at half of a life
	f.Errors = calibrate.Fit(observations, 0, halfway, family.FailedKin(f.job.Cells))
	return stat.Mean(misses, nil)
}

// fitLine regresses the truth on the answers, with most weight on those that say
// the end is near. A due point lies before the end by a margin that the loss chose
// on cells it had seen, and this replaces that margin.
func (f *fitting) fitLine(observations []calibrate.Observation) {
	const leastSlope, mostSlope = 0.5, 2
	var levels, truths, weights []float64
	for _, o := range observations {
		if !o.Censored {
			levels, truths, weights = append(levels, o.Mean), append(truths, o.Truth), append(weights, math.Exp(-2*min(max(o.Mean, 0), 3)))
		}
	}
	_, slope := stat.LinearRegression(levels, truths, weights, false)
	f.Slope = 1
	if !math.IsNaN(slope) {
		f.Slope = min(max(slope, leastSlope), mostSlope)
	}
	f.Shift = stat.Mean(truths, weights) - f.Slope*stat.Mean(levels, weights)
}

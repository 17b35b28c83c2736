// Package regress has the two small learners behind the auto model: kernel
// ridge regression and extremely randomised trees.
package regress

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// scoreLimit is how many standard deviations out an input may count, so that a
// wild value cannot carry a prediction with it.
const scoreLimit = 4

// Scale picks some of a row's inputs and turns them into standard scores.
type Scale struct {
	Inputs []int     `json:"inputs"`
	Mean   []float64 `json:"mean"`
	StdDev []float64 `json:"std_dev"`
	// Low and High are the extremes of the rows that it was fitted to.
	Low  []float64 `json:"low"`
	High []float64 `json:"high"`
}

// NewScale fits a scale to the rows, leaving out inputs that do not vary.
func NewScale(rows [][]float64, inputs []int) Scale {
	const roundingNoise = 1e-9
	var s Scale
	for _, input := range inputs {
		var values []float64
		for _, row := range rows {
			if !math.IsNaN(row[input]) {
				values = append(values, row[input])
			}
		}
		if mean, stdDev := stat.PopMeanStdDev(values, nil); stdDev > roundingNoise*math.Abs(mean) && !math.IsInf(stdDev, 0) {
			s.Inputs, s.Mean, s.StdDev = append(s.Inputs, input), append(s.Mean, mean), append(s.StdDev, stdDev)
			s.Low, s.High = append(s.Low, slices.Min(values)), append(s.High, slices.Max(values))
		}
	}
	return s
}

// Scores returns a row's standard scores. An unknown input counts as its mean.
func (s Scale) Scores(row []float64) []float64 {
	scores := make([]float64, len(s.Inputs))
	for i, input := range s.Inputs {
		if !math.IsNaN(row[input]) {
			scores[i] = min(max((row[input]-s.Mean[i])/s.StdDev[i], -scoreLimit), scoreLimit)
		}
	}
	return scores
}

// Novelty is the squared distance, in standard deviations, from a row to the
// box around those that the scale was fitted to.
func (s Scale) Novelty(row []float64) (squared float64) {
	for i, input := range s.Inputs {
		if beyond := min(max(s.Low[i]-row[input], row[input]-s.High[i])/s.StdDev[i], scoreLimit); beyond > 0 {
			squared += beyond * beyond
		}
	}
	return squared
}

// Fits tells whether the scale is sound for rows of a width.
func (s Scale) Fits(width int) bool {
	if n := len(s.Inputs); len(s.Mean) != n || len(s.StdDev) != n || len(s.Low) != n || len(s.High) != n {
		return false
	}
	for i, input := range s.Inputs {
		if input < 0 || input >= width || !(s.StdDev[i] > 0) {
			return false
		}
	}
	return true
}

// Sample is what a learner is fitted to, beside the inputs: for each row a
// target, a weight (zero leaves it out) and the fold that holds it out.
type Sample struct {
	Targets []float64
	Weights []float64
	Fold    []int
	Folds   int
}

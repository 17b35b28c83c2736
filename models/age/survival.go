package age

import (
	"cmp"
	"errors"
	"slices"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/life"
)

// Survival is the predictor that knows only age: the Kaplan–Meier estimate of
// the training cells' lives, given that the battery has lasted so far. What is
// left of the probability after the last failure goes to the longest record.
type Survival struct {
	Lives  []float64 `json:"lives"`  // rising
	Failed []float64 `json:"failed"` // the share that has failed by each
}

// NewSurvival estimates the lives of at least one cell.
func NewSurvival(cells []features.Cell) *Survival {
	cells = slices.SortedStableFunc(slices.Values(cells), func(a, b features.Cell) int {
		if a.Life == b.Life && a.Failed != b.Failed { // at a tie, the censored cell was still at risk
			if a.Failed {
				return -1
			}
			return 1
		}
		return cmp.Compare(a.Life, b.Life)
	})
	s, alive := &Survival{}, 1.0
	for i, cell := range cells {
		if atRisk := len(cells) - i; cell.Failed || atRisk == 1 {
			alive *= 1 - 1/float64(atRisk)
			s.Lives, s.Failed = append(s.Lives, cell.Life), append(s.Failed, 1-alive)
		}
	}
	return s
}

// Life is the distribution of a new battery's life.
func (s *Survival) Life() life.Distribution {
	var cycles, probabilities []float64
	before := 0.0
	for i, at := range s.Lives {
		cycles, probabilities = append(cycles, at, at), append(probabilities, before, s.Failed[i])
		before = s.Failed[i]
	}
	return life.FromQuantiles(cycles, probabilities)
}

// Sources implements [family.Predictor].
func (*Survival) Sources() []string { return []string{features.AgeSource} }

// Encode implements [family.Predictor].
func (*Survival) Encode(_ features.History, cycles []int) [][]float64 {
	inputs := make([][]float64, len(cycles))
	for i, cycle := range cycles {
		inputs[i] = []float64{float64(cycle)}
	}
	return inputs
}

// Centre is the mean of the forecast.
func (s *Survival) Centre(input []float64) float64 { return s.Life().Surviving(input[0]).Mean() }

// Estimates implements [family.Estimator].
func (s *Survival) Estimates(inputs [][]float64) []float64 {
	means := make([]float64, len(inputs))
	for i, input := range inputs {
		means[i] = s.Centre(input)
	}
	return means
}

// Forecast implements [family.Predictor].
func (s *Survival) Forecast(inputs [][]float64) []life.Forecast {
	whole := s.Life()
	forecasts := make([]life.Forecast, len(inputs))
	for i, input := range inputs {
		forecasts[i].Life = whole.Surviving(input[0])
	}
	return forecasts
}

// Validate implements [family.Predictor].
func (s *Survival) Validate([]string) error {
	if len(s.Lives) == 0 || len(s.Lives) != len(s.Failed) || !slices.IsSorted(s.Lives) || !slices.IsSorted(s.Failed) {
		return errors.New("its table of lives is malformed")
	}
	return nil
}

package auto

import (
	"errors"
	"math"
	"slices"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/age"
	"github.com/voltplan/voltplan/models/internal/calibrate"
	"github.com/voltplan/voltplan/models/internal/regress"
	"github.com/voltplan/voltplan/models/internal/trend"
	"github.com/voltplan/voltplan/models/life"
)

// Ensemble is the regressions of an auto model: a weighted mean of small
// ones on [trend.Trends], with errors as they were on held-out cells.
//
// It predicts the life left at the last news of a battery, on the scale
// log(cycles + Offset), where errors are of like size early and late in life.
// Cycles flown since then are taken off, given that the battery lasted them.
type Ensemble struct {
	Trends  trend.Trends `json:"trends"`
	Offset  float64      `json:"offset"`
	Members []Member     `json:"members"`
	Errors  Errors       `json:"errors"`
	// Prior stands in for a battery of which there is no news yet.
	Prior *age.Survival `json:"prior"`
}

// Errors is how the truth fell around an [Ensemble]'s blend on cells that its
// members had not seen.
type Errors = calibrate.Errors

// Member is one regression of an [Ensemble]. It has a kernel or a forest.
type Member struct {
	Name string `json:"name"`
	// Early and Late are its weights far from and near to end of life.
	Early float64 `json:"early"`
	Late  float64 `json:"late"`
	// FromBirth says that it predicts the whole life rather than what is left.
	FromBirth bool            `json:"from_birth,omitempty"`
	Scale     regress.Scale   `json:"scale"`
	Kernel    *regress.Kernel `json:"kernel,omitempty"`
	Forest    regress.Forest  `json:"forest,omitempty"`
}

// furthestLives bounds every prediction, in multiples of the longest training life.
const furthestLives = 3

// Log puts a life left on the ensemble's scale.
func (e *Ensemble) Log(cycles float64) float64 { return math.Log(max(cycles, 0) + e.Offset) }

// Opinion turns a member's output into the life left at the anchor, on the
// ensemble's scale.
func (e *Ensemble) Opinion(m Member, output, anchor float64) float64 {
	if m.FromBirth {
		output = e.Log(math.Exp(output) - e.Offset - anchor)
	}
	return min(max(output, e.Log(0)), e.Log(e.furthest()))
}

func (e *Ensemble) furthest() float64 { return furthestLives * e.Prior.Lives[len(e.Prior.Lives)-1] }

// Lateness runs from 0 for a life left, on the ensemble's scale, of half a
// typical life or more, to 1 for a tenth of one or less.
func (e *Ensemble) Lateness(logLife float64) float64 {
	early, late := e.Log(e.Trends.Life/2), e.Log(e.Trends.Life/10)
	return min(max((early-logLife)/(early-late), 0), 1)
}

// Blend returns the weighted mean of the members' opinions, and their weighted
// standard deviation. A first mean decides how late in life the battery is.
// trust, if not nil, scales each member's weight in the mean.
func (e *Ensemble) Blend(opinions, trust []float64) (mean, dissent float64) {
	weigh := func(lateness float64, trust []float64) (mean, squares float64) {
		var sum float64
		for i, m := range e.Members {
			weight := m.Early + lateness*(m.Late-m.Early)
			if trust != nil {
				weight *= trust[i]
			}
			sum, mean, squares = sum+weight, mean+weight*opinions[i], squares+weight*opinions[i]*opinions[i]
		}
		return mean / sum, squares / sum
	}
	first, _ := weigh(0.5, trust)
	mean, _ = weigh(e.Lateness(first), trust)
	plain, squares := weigh(e.Lateness(first), nil)
	return mean, math.Sqrt(max(squares-plain*plain, 0))
}

// blend trusts a kernel less the further it has to extrapolate. A forest never does.
func (e *Ensemble) blend(input []float64) (mean, dissent float64) {
	opinions, trust := make([]float64, len(e.Members)), make([]float64, len(e.Members))
	for i, m := range e.Members {
		var output float64
		scores := m.Scale.Scores(input)
		if m.Kernel != nil {
			output, trust[i] = m.Kernel.Predict(scores), 1/(1+m.Scale.Novelty(input))
		} else {
			output, trust[i] = m.Forest.Predict(scores), 1
		}
		opinions[i] = e.Opinion(m, output, input[trend.Anchor])
	}
	return e.Blend(opinions, trust)
}

// Sources implements [family.Predictor].
func (e *Ensemble) Sources() []string { return append(e.Trends.Sources(), features.AgeSource) }

// Encode implements [family.Predictor]. The last input is the age, for the prior.
func (e *Ensemble) Encode(h features.History, cycles []int) [][]float64 {
	inputs := e.Trends.Encode(h, cycles)
	for i, cycle := range cycles {
		inputs[i] = append(inputs[i], float64(cycle))
	}
	return inputs
}

// Centre is close to the median of the forecast, and far cheaper.
func (e *Ensemble) Centre(input []float64) float64 {
	if math.IsNaN(input[trend.Anchor]) {
		return e.Forecast([][]float64{input})[0].Life.Quantile(0.5)
	}
	centre, _, _ := e.Errors.At(e.blend(input))
	return max(math.Exp(centre)-e.Offset-input[trend.Waited], 0)
}

// Forecast implements [family.Predictor].
func (e *Ensemble) Forecast(inputs [][]float64) []life.Forecast {
	atAnchor := e.Tracer()
	forecasts := make([]life.Forecast, len(inputs))
	for i, input := range inputs {
		if math.IsNaN(input[trend.Anchor]) {
			forecasts[i].Life = e.Prior.Life().Surviving(input[len(input)-1])
			continue
		}
		forecasts[i].Life = atAnchor(e.blend(input)).Surviving(input[trend.Waited])
	}
	return forecasts
}

// Tracer returns the function from a [Ensemble.Blend] to the distribution of
// the life left at the anchor, given that there is some.
func (e *Ensemble) Tracer() func(mean, dissent float64) life.Distribution {
	tracer := e.Errors.Tracer()
	return func(mean, dissent float64) life.Distribution {
		cycles, probabilities := tracer.Quantiles(mean, dissent)
		for i := range cycles {
			cycles[i] = min(cycles[i], e.Offset+e.furthest())
		}
		return life.FromQuantiles(cycles, probabilities).Surviving(e.Offset)
	}
}

// Validate implements [family.Predictor].
func (e *Ensemble) Validate([]string) error {
	width := len(e.Trends.Sources())
	unsound := func(m Member) bool {
		if m.Kernel != nil {
			return !m.Scale.Fits(width) || !m.Kernel.Fits(len(m.Scale.Inputs))
		}
		return !m.Scale.Fits(width) || !m.Forest.Fits(len(m.Scale.Inputs))
	}
	if e.Prior == nil || len(e.Members) == 0 || slices.ContainsFunc(e.Members, unsound) ||
		!(e.Offset > 0 && e.Trends.Life > 0 && e.Errors.Sound()) {
		return errors.New("its ensemble is malformed")
	}
	return e.Prior.Validate(nil)
}

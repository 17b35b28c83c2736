package auto

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/age"
	"github.com/voltplan/voltplan/models/fade"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/life"
)

// The parts of a [Blend], by position among its weights.
const (
	ByRegressions = iota
	ByFade
	ByAge
	Parts
)

// Blend is the predictor of an auto model: a weighted mean of the quantiles of its
// regressions, of a fade model and of age alone. The regressions and age are
// nil while failures are too few, and the fade model where lives do not end at a health.
type Blend struct {
	Regressions *Ensemble       `json:"regressions,omitempty"`
	Fade        *fade.Predictor `json:"fade,omitempty"`
	Age         *age.Survival   `json:"age,omitempty"`
	// Early and Late are the parts' weights far from and near to end of life.
	Early [Parts]float64 `json:"early"`
	Late  [Parts]float64 `json:"late"`
}

// part is what a [Blend] needs of each of its parts.
type part interface {
	family.Predictor
	family.Centred
}

// parts yields those that have a weight, each with its position.
func (b *Blend) parts(yield func(int, part) bool) {
	for at, p := range [Parts]part{ByRegressions: b.Regressions, ByFade: b.Fade, ByAge: b.Age} {
		if b.Early[at]+b.Late[at] > 0 && !yield(at, p) {
			return
		}
	}
}

// Sources implements [family.Predictor].
func (b *Blend) Sources() (sources []string) {
	for _, p := range b.parts {
		sources = append(sources, p.Sources()...)
	}
	return sources
}

// Encode implements [family.Predictor]. Each part's inputs follow those of the last.
func (b *Blend) Encode(h features.History, cycles []int) [][]float64 {
	rows := make([][]float64, len(cycles))
	for _, p := range b.parts {
		for i, inputs := range p.Encode(h, cycles) {
			rows[i] = append(rows[i], inputs...)
		}
	}
	return rows
}

// Lateness is how near a battery is to its end, from 0 to 1, by the part that
// gives it least.
func (b *Blend) Lateness(lives [Parts]life.Distribution) float64 {
	least := math.Inf(1)
	for _, left := range lives {
		if left.Known() {
			least = min(least, left.Quantile(0.5))
		}
	}
	if b.Regressions == nil {
		return 0
	}
	return b.Regressions.Lateness(b.Regressions.Log(least))
}

// Weights are those of the parts at a lateness.
func (b *Blend) Weights(lateness float64) (weights [Parts]float64) {
	for at := range weights {
		weights[at] = b.Early[at] + lateness*(b.Late[at]-b.Early[at])
	}
	return weights
}

// Centre is close to the median of the forecast, and far cheaper.
func (b *Blend) Centre(input []float64) (centre float64) {
	var centres [Parts]life.Distribution
	for at, p := range b.parts {
		width := len(p.Sources())
		centres[at], input = life.Point(p.Centre(input[:width])), input[width:]
	}
	weights := b.Weights(b.Lateness(centres))
	for at := range b.parts {
		centre += weights[at] * centres[at].Mean()
	}
	return centre
}

// Forecast implements [family.Predictor].
func (b *Blend) Forecast(inputs [][]float64) []life.Forecast {
	lives, from := make([][Parts]life.Distribution, len(inputs)), 0
	for at, p := range b.parts {
		width, own := len(p.Sources()), make([][]float64, len(inputs))
		for i, input := range inputs {
			own[i] = input[from : from+width]
		}
		for i, f := range p.Forecast(own) {
			lives[i][at] = f.Life
		}
		from += width
	}
	forecasts := make([]life.Forecast, len(inputs))
	for i := range forecasts {
		weights := b.Weights(b.Lateness(lives[i]))
		forecasts[i].Life = life.Average(lives[i][:], weights[:])
	}
	return forecasts
}

// Validate implements [family.Predictor].
func (b *Blend) Validate(names []string) error {
	present := [Parts]bool{ByRegressions: b.Regressions != nil, ByFade: b.Fade != nil, ByAge: b.Age != nil}
	var early, late float64
	for at, p := range [Parts]part{ByRegressions: b.Regressions, ByFade: b.Fade, ByAge: b.Age} {
		if !present[at] {
			continue
		}
		if err := p.Validate(names); err != nil {
			return err
		}
		early, late = early+b.Early[at], late+b.Late[at]
	}
	const rounding = 1e-9
	all := slices.Concat(b.Early[:], b.Late[:])
	if slices.Min(all) < 0 || math.Abs(early-1)+math.Abs(late-1)+math.Abs(floats.Sum(all)-2) > rounding {
		return errors.New("the weights of its blend are malformed")
	}
	return nil
}

// HealthPart implements [family.HealthForecaster].
func (b *Blend) HealthPart() (health family.HealthModel, alone bool) {
	if b.Fade != nil {
		health = b.Fade
	}
	return health, b.Regressions == nil
}

// FileVersion implements [family.Versioned].
func (*Blend) FileVersion() int { return 2 }

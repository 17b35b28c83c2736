package paired

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/voltplan/voltplan/models/age"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/internal/calibrate"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/models/network"
)

// furthestLives bounds every prediction, in multiples of the longest training life.
const furthestLives = 3

// Predictor is the fitted part of a [TwoStage] or [EndToEnd] model.
//
// Its networks speak of the cycles after the last news of a battery, as a level:
// log(1 + cycles/unit). Those flown since are taken off, given that it lasted them.
type Predictor struct {
	Kind string `json:"kind"`
	Inputs
	Members []Member `json:"members"`
	// Shift and Slope are the line that took the members' answers closest to the
	// truth on held-out cells, and Errors is how that fell around the line.
	Shift  float64          `json:"shift"`
	Slope  float64          `json:"slope"`
	Errors calibrate.Errors `json:"errors"`
	// Prior stands in for a battery of which there is no news yet.
	Prior *age.Survival `json:"prior"`
}

// Member is one network of the ensemble, and the training cells that it never saw.
type Member struct {
	Network network.Network `json:"network"`
	HeldOut []string        `json:"held_out"`
}

func (p *Predictor) furthest() float64 { return furthestLives * p.Prior.Lives[len(p.Prior.Lives)-1] }

// answer is a level, and how unsure of it the networks are.
type answer struct{ level, doubt float64 }

// read gives the mean and standard deviation of a mixture, or the due point of a decision.
func (p *Predictor) read(row, outputs []float64) answer {
	if p.Kind == EndToEnd {
		return answer{level: p.origin(row) + outputs[0]}
	}
	weights, means, spreads := network.Mixture(outputs)
	mean, variance := stat.PopMeanVariance(means, weights)
	for i, spread := range spreads {
		variance += weights[i] * spread * spread
	}
	return answer{p.origin(row) + mean, math.Sqrt(max(variance, 0))}
}

// consult returns for each encoded row the members' mean answer, and the
// standard deviation of their levels.
func (p *Predictor) consult(rows [][]float64) (answers []answer, dissents []float64) {
	examples := make([][]float32, len(rows))
	for i, row := range rows {
		examples[i] = p.example(row)
	}
	answers, dissents = make([]answer, len(rows)), make([]float64, len(rows))
	share := 1 / float64(len(p.Members))
	for _, m := range p.Members {
		for i, outputs := range m.Network.Predict(examples) {
			a := p.read(rows[i], outputs)
			answers[i].level += share * a.level
			answers[i].doubt += share * a.doubt
			dissents[i] += share * a.level * a.level
		}
	}
	for i, a := range answers {
		dissents[i] = math.Sqrt(max(dissents[i]-a.level*a.level, 0))
	}
	return answers, dissents
}

// estimate puts a level through the line.
func (p *Predictor) estimate(level float64) float64 {
	const highest = 10 // far beyond any life
	return min(max(p.Shift+p.Slope*level, 0), highest)
}

// youth is the weight of age alone. A new battery's trends are mostly noise, so
// it starts at 1, and is gone by a third of the shortest training life.
func (p *Predictor) youth(input []float64) float64 {
	const share = 1.0 / 3
	return max(1-input[atAge]/max(share*p.Prior.Lives[0], 1), 0)
}

// dissentShare of the members' dissent is added to the doubt. The rest is in the
// calibration already, whose errors are those of single members.
const dissentShare = 0.5

// Forecast implements [family.Predictor]. The members' dissent widens it, as it
// does most for a battery that is unlike the training cells.
func (p *Predictor) Forecast(inputs [][]float64) []life.Forecast {
	errs := p.Errors
	errs.Dissent = 1
	tracer, forecasts := errs.Tracer(), make([]life.Forecast, len(inputs))
	answers, dissents := p.consult(inputs)
	for i, input := range inputs {
		doubt := math.Hypot(p.Errors.Dissent*answers[i].doubt, dissentShare*p.Slope*dissents[i])
		if math.IsNaN(input[atWaited] + answers[i].level + doubt) {
			forecasts[i].Life = p.Prior.Life().Surviving(input[atAge])
			continue
		}
		forecasts[i].Life = p.unitOf(input).trace(tracer, p.estimate(answers[i].level), doubt, p.furthest()).Surviving(input[atWaited])
		if youth := p.youth(input); youth > 0 {
			forecasts[i].Life = life.Average([]life.Distribution{p.Prior.Life().Surviving(input[atAge]), forecasts[i].Life}, []float64{youth, 1 - youth})
		}
	}
	return forecasts
}

// Estimates implements [family.Estimator], with what is close to the median.
func (p *Predictor) Estimates(inputs [][]float64) []float64 {
	estimates := make([]float64, len(inputs))
	answers, _ := p.consult(inputs)
	for i, input := range inputs {
		centre, _, _ := p.Errors.At(p.estimate(answers[i].level), 0)
		estimates[i] = max(min(p.unitOf(input).cycles(centre), p.furthest())-input[atWaited], 0)
		if math.IsNaN(input[atWaited]) {
			estimates[i] = p.Prior.Centre(input[atAge:])
		} else if youth := p.youth(input); youth > 0 {
			estimates[i] += youth * (p.Prior.Centre(input[atAge:]) - estimates[i])
		}
	}
	return estimates
}

// Without implements [family.CrossFitted].
func (p *Predictor) Without(cell string) family.Predictor {
	part := *p
	if i := slices.IndexFunc(p.Members, func(m Member) bool { return slices.Contains(m.HeldOut, cell) }); i >= 0 {
		part.Members = p.Members[i : i+1]
	}
	return &part
}

// Validate implements [family.Predictor].
func (p *Predictor) Validate([]string) error {
	if p.Prior == nil || len(p.Members) == 0 || !p.sound() || !p.Errors.Sound() || !(p.Slope > 0) {
		return errors.New("its ensemble is malformed")
	}
	for _, m := range p.Members {
		if err := m.Network.Validate(); err != nil {
			return err
		}
		shape := m.Network.Shape
		if shape.Steps != p.Steps || shape.Inputs != len(p.Gains) || p.Kind == TwoStage && shape.Outputs%network.OutputsPerComponent != 0 {
			return errors.New("a network does not fit its inputs or its kind")
		}
	}
	return p.Prior.Validate(nil)
}

// Answers implements [family.Bound].
func (p *Predictor) Answers(kind string, _ *life.Stakes) error {
	if p.Kind != kind {
		return errors.New("its networks do not fit its kind")
	}
	return nil
}

// FileVersion implements [family.Versioned].
func (*Predictor) FileVersion() int { return 2 }

package train

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/family"
)

// How many moments of the cells' lives stand for them all.
const (
	backgroundRows = 512 // against which one battery is explained
	rankedPoints   = 128 // that are explained to find the importances,
	rowsPerPoint   = 32  // each against this many
)

// Explainer finds what a model's predictions rest on, by Shapley values. An
// input and all that the model derives from it count as one.
type Explainer struct {
	// Quantity names what is explained, with its unit.
	Quantity string

	model      *models.Model
	game       game
	seed       uint64
	background [][]float64
	moments    []moment // of the background's rows
}

// moment is a cell after a cycle.
type moment struct {
	history features.History
	cycle   int
}

// Importance is how much one input moves a model's predictions.
type Importance struct {
	// Input is a feature, [features.AgeSource] or [features.CapacitySource].
	Input string
	// MeanAbsolute is the mean size of its Shapley values, and Share its part
	// of that of all inputs.
	MeanAbsolute, Share float64
	// Points are the Shapley values behind that mean.
	Points []Effect
}

// Effect is the Shapley value of an input at one moment.
type Effect struct {
	Input string
	// Reading is the input's last known value, or NaN.
	Reading float64
	Shapley float64
}

// Explanation is what drives one prediction: Typical plus the effects is Value.
type Explanation struct {
	Battery string
	Cycle   int
	// Typical is the mean prediction over the cells' lives.
	Typical, Value float64
	Effects        []Effect // the largest first
}

// NewExplainer explains a model against moments drawn from the known lives of
// cells, usually those that it was trained on.
func NewExplainer(m *models.Model, cells []features.Cell, seed uint64) (*Explainer, error) {
	e := &Explainer{model: m, seed: seed}
	var value func([][]float64) []float64
	e.Quantity, value = explained(m)
	e.game = newGame(m.Predictor.Sources(), value)

	cells = slices.SortedStableFunc(slices.Values(cells), func(a, b features.Cell) int { return strings.Compare(a.Cell, b.Cell) })
	cells = slices.DeleteFunc(cells, func(c features.Cell) bool { return len(c.Cycles) == 0 || c.LastCycle() < c.Cycles[0] })
	if len(cells) == 0 {
		return nil, data.Invalidf("there is no cell to explain the model against")
	}
	rng, drawn := rand.New(rand.NewPCG(seed, 0)), make([][]int, len(cells))
	for range backgroundRows {
		i := rng.IntN(len(cells))
		first := cells[i].Cycles[0]
		drawn[i] = append(drawn[i], first+rng.IntN(cells[i].LastCycle()-first+1))
	}
	for i, cycles := range drawn {
		slices.Sort(cycles)
		inputs, err := m.Encode(cells[i].History, cycles)
		if err != nil {
			return nil, err
		}
		e.background = append(e.background, inputs...)
		for _, cycle := range cycles {
			e.moments = append(e.moments, moment{cells[i].History, cycle})
		}
	}
	return e, nil
}

// explained chooses the one number that stands for a model's forecast.
func explained(m *models.Model) (quantity string, value func(inputs [][]float64) []float64) {
	limit := cmp.Or(m.Cap, math.Inf(1))
	each := func(of func(input []float64) float64) func([][]float64) []float64 {
		return func(inputs [][]float64) []float64 {
			values := make([]float64, len(inputs))
			for i, input := range inputs {
				values[i] = min(of(input), limit)
			}
			return values
		}
	}
	switch p := m.Predictor.(type) {
	case family.Estimator:
		quantity = "the mean number of cycles left"
		switch {
		case m.Kind.Traits().Gives == family.Costs:
			return "the cost of postponing less that of replacing tomorrow", p.Estimates
		case m.Kind.Traits().Gives == family.Decision:
			quantity = "the number of cycles left that its decision implies"
		case m.Kind == models.TwoStage:
			quantity = "the median number of cycles left"
		}
		return quantity, func(inputs [][]float64) []float64 {
			values := p.Estimates(inputs)
			for i := range values {
				values[i] = min(values[i], limit)
			}
			return values
		}
	case family.Centred:
		return "the median number of cycles left", each(p.Centre)
	default:
		return "the mean number of cycles left", each(func(input []float64) float64 {
			return p.Forecast([][]float64{input})[0].Life.Mean()
		})
	}
}

// Exact tells whether every coalition of inputs is enumerated. With more than
// six inputs, their orders are sampled instead.
func (e *Explainer) Exact() bool { return len(e.game.players) <= exactPlayers }

// Importance ranks the model's inputs, the most important first.
func (e *Explainer) Importance(ctx context.Context) ([]Importance, error) {
	points, err := parallel.Map(ctx, rankedPoints, func(i int) ([]Effect, error) {
		// The background is in order of cell and age, so even steps cover both.
		const stride = backgroundRows / rowsPerPoint
		rng, rows := rand.New(rand.NewPCG(e.seed, uint64(1+i))), make([][]float64, rowsPerPoint)
		for j := range rows {
			rows[j] = e.background[j*stride+rng.IntN(stride)]
		}
		at := i * backgroundRows / rankedPoints
		return e.effects(e.moments[at], e.game.shapley(e.background[at], rows, rng)), nil
	})
	if err != nil {
		return nil, err
	}
	ranking, total := make([]Importance, len(e.game.players)), 0.0
	for i, input := range e.game.players {
		ranking[i].Input = input
		for _, effects := range points {
			ranking[i].Points = append(ranking[i].Points, effects[i])
			ranking[i].MeanAbsolute += math.Abs(effects[i].Shapley) / rankedPoints
		}
		total += ranking[i].MeanAbsolute
	}
	for i := range ranking {
		if total > 0 {
			ranking[i].Share = ranking[i].MeanAbsolute / total
		}
	}
	slices.SortStableFunc(ranking, func(a, b Importance) int { return cmp.Compare(b.MeanAbsolute, a.MeanAbsolute) })
	return ranking, nil
}

// Explain says what drives the prediction for a battery as it was known after a cycle.
func (e *Explainer) Explain(h features.History, cycle int) (Explanation, error) {
	if h.RowAt(cycle) < 0 || cycle > features.MaxCycle {
		return Explanation{}, data.Invalidf("%s cannot be explained after cycle %d: want one from its first row on, up to %d", h.Cell, cycle, features.MaxCycle)
	}
	inputs, err := e.model.Encode(h, []int{cycle})
	if err != nil {
		return Explanation{}, err
	}
	effects := e.effects(moment{h, cycle}, e.game.shapley(inputs[0], e.background, rand.New(rand.NewPCG(e.seed, 1))))
	slices.SortStableFunc(effects, func(a, b Effect) int { return cmp.Compare(math.Abs(b.Shapley), math.Abs(a.Shapley)) })
	return Explanation{
		Battery: h.Cell, Cycle: cycle, Effects: effects,
		Typical: stat.Mean(e.game.value(e.background), nil), Value: e.game.value(inputs)[0],
	}, nil
}

func (e *Explainer) effects(at moment, shares []float64) []Effect {
	effects, known := make([]Effect, len(shares)), at.history.Until(at.cycle)
	for i, input := range e.game.players {
		effects[i] = Effect{Input: input, Reading: float64(at.cycle), Shapley: shares[i]}
		if input != features.AgeSource {
			effects[i].Reading = known.Latest(input)
		}
	}
	return effects
}

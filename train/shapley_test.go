package train

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
)

// byEveryOrder is Shapley's definition: what a player adds on joining, averaged
// over every order in which the players can join.
func byEveryOrder(g game, point []float64, background [][]float64) []float64 {
	known := map[string]float64{}
	worth := func(coalition []int) float64 {
		key := fmt.Sprint(slices.Sorted(slices.Values(coalition)))
		if _, ok := known[key]; !ok {
			rows := make([][]float64, len(background))
			for r := range rows {
				rows[r] = slices.Clone(background[r])
				for i, player := range g.playerOf {
					if slices.Contains(coalition, player) {
						rows[r][i] = point[i]
					}
				}
			}
			known[key] = stat.Mean(g.value(rows), nil)
		}
		return known[key]
	}
	n := len(g.players)
	shares, orders := make([]float64, n), combin.Permutations(n, n)
	for _, order := range orders {
		for i, player := range order {
			shares[player] += (worth(order[:i+1]) - worth(order[:i])) / float64(len(orders))
		}
	}
	return shares
}

func TestShapleyEqualsEnumerationForEveryKind(t *testing.T) {
	for _, kind := range models.Kinds() {
		cells, o := gaugedCells(12, 1), smallNetwork(kind)
		o.Network.Steps = 200
		if kind == models.Fade {
			cells, o.EndOfLife = kneeCells(t, 4, 1, nil), DefaultOptions().EndOfLife
		}
		m := fitOrStop(t, cells, o)
		e, err := NewExplainer(m, cells, 1)
		if err != nil {
			t.Fatal(err)
		}
		got, err := e.Explain(cells[0].History, 63)
		if err != nil {
			t.Fatal(err)
		}
		inputs, _ := m.Encode(cells[0].History, []int{63})
		want, sum := byEveryOrder(e.game, inputs[0], e.background), got.Typical
		for _, effect := range got.Effects {
			sum += effect.Shapley
			if want := want[slices.Index(e.game.players, effect.Input)]; !(math.Abs(effect.Shapley-want) < 1e-8) {
				t.Errorf("%s: %s has %g, want %g", kind, effect.Input, effect.Shapley, want)
			}
		}
		if !(math.Abs(sum-got.Value) < 1e-8) || got.Effects[0].Shapley == 0 {
			t.Errorf("%s: the effects %v lead to %g, not to %g", kind, got.Effects, sum, got.Value)
		}
		forecast := m.Predictor.Forecast(inputs)[0].Life
		if kind != models.SPO && !(math.Abs(got.Value/forecast.Mean()-1) < 0.1) {
			t.Errorf("%s: %g is explained, but %g is predicted", kind, got.Value, forecast.Mean())
		}
	}
}

func TestSampledShapleyApproachesEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	background := make([][]float64, backgroundRows)
	for i := range background {
		for range 8 {
			background[i] = append(background[i], rng.Float64())
		}
	}
	point := []float64{1, 0.9, 0, 1, 0.2, 0.8, 1, 0}
	for _, c := range []struct {
		name      string
		value     func(x []float64) float64
		tolerance float64
	}{
		{"pairs", func(x []float64) float64 { return x[0]*x[1] + math.Sin(3*x[2]*x[7]) + max(x[3], x[4]) + x[5] }, 1e-10},
		{"all together", func(x []float64) float64 { return x[0]*x[1]*x[3]*x[5] + math.Tanh(x[2]+x[4]+x[7]) }, 0.01},
	} {
		g := newGame([]string{"a", "b", "c", "d", "e", "f", "unused", "a"}, func(inputs [][]float64) (values []float64) {
			for _, input := range inputs {
				values = append(values, c.value(input))
			}
			return values
		})
		got, want := g.shapley(point, background, rng), byEveryOrder(g, point, background)
		if !floats.EqualApprox(got, want, c.tolerance) || got[6] != 0 || math.Abs(floats.Sum(got)-floats.Sum(want)) > 1e-10 {
			t.Errorf("%s: %.4f, want %.4f", c.name, got, want)
		}
	}
}

func TestTopKeepsTheFeatureThatMatters(t *testing.T) {
	for _, kind := range []models.Kind{models.Auto, models.MDN} {
		o := smallNetwork(kind)
		o.Top = 1
		m := fitOrStop(t, gaugedCells(12, 1), o)
		if !slices.Equal(m.Features, []string{"gauge"}) {
			t.Errorf("%s kept %v", kind, m.Features)
		}
		onlyGauge, _ := gaugedCells(1, 2)[0].Select(m.Features)
		if _, err := m.Predict(onlyGauge, []int{10}); err != nil || !slices.Contains(m.Predictor.Sources(), features.AgeSource) {
			t.Errorf("%s reads %v: %v", kind, m.Predictor.Sources(), err)
		}
	}
}

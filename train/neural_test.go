package train

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/fixture"
	"github.com/voltplan/voltplan/models"
)

// gaugedCells run to failure after 100 to 300 cycles, with a row every fifth.
// Their gauge reads the life left, and their other features are noise.
func gaugedCells(count int, seed uint64) []features.Cell {
	rng, cells := rand.New(rand.NewPCG(seed, 0)), make([]features.Cell, count)
	for i := range cells {
		c := &cells[i]
		c.Cell, c.Names = fmt.Sprintf("cell%02d", i), []string{"buzz", "gauge", "hum"}
		c.Life, c.Failed = float64(100+rng.IntN(200)), true
		for cycle := 0; cycle <= c.LastCycle(); cycle += 5 {
			c.Cycles, c.CapacityAh = append(c.Cycles, cycle), append(c.CapacityAh, math.NaN())
			c.Values = append(c.Values, []float64{rng.Float64(), c.Life - float64(cycle) + rng.NormFloat64(), rng.Float64()})
		}
	}
	return cells
}

func smallNetwork(kind models.Kind) Options {
	o := DefaultOptions()
	o.Kind, o.EndOfLife = kind, features.EndOfLife{RunToFailure: true}
	o.Network = NetworkOptions{Hidden: []int{16, 16}, Steps: 1000}
	return o
}

func fitOrStop(t *testing.T, cells []features.Cell, o Options) *models.Model {
	t.Helper()
	m, err := Fit(t.Context(), cells, o)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

var neuralKinds = []models.Kind{models.MDN, models.LSTM, models.LSTMMC, models.SPO}

// Age alone misses these lives by some 40 cycles. The gauge allows about one.
func TestNetworksLearnTheGauge(t *testing.T) {
	fold := Fold{Train: gaugedCells(20, 1), Test: gaugedCells(4, 2), Models: map[models.Kind]*models.Model{}}
	for _, kind := range neuralKinds {
		fold.Models[kind] = fitOrStop(t, fold.Train, smallNetwork(kind))
		score, err := scoreFold(t.Context(), fold, kind, scoredCycles)
		if err != nil {
			t.Fatal(err)
		}
		// Always postponing has a regret of 60 on these cells.
		if kind == models.SPO && !(score.Regret < 3) || kind != models.SPO && !(score.MAE < 10) {
			t.Errorf("%s: MAE %.1f, regret %.1f", kind, score.MAE, score.Regret)
		}
	}
}

// The cells are alike but for their lives, so a new one has the mean life left.
// Withdrawing most at 200 cycles must not make that 175, the mean of the records.
func TestMDNLearnsFromCensoredCells(t *testing.T) {
	cells := gaugedCells(90, 3)
	for i := range cells {
		c := &cells[i]
		c.Life = 100 + 200*float64(i)/float64(len(cells))
		if c.Life > 200 && i%5 != 0 {
			c.Life, c.Failed = 200, false
		}
	}
	o := smallNetwork(models.MDN)
	o.Features, o.Network.Steps = []string{}, 3000
	forecasts, err := fitOrStop(t, cells, o).Predict(cells[0].History, []int{20})
	if err != nil {
		t.Fatal(err)
	}
	// Half outlive cycle 200. Dropping the censored cells would say a sixth.
	if outlive := 1 - forecasts[0].Life.Below(185); math.Abs(outlive-0.5) > 0.15 {
		t.Errorf("%.2f outlive the withdrawal, want about a half", outlive)
	}
}

func TestNetworksAreRepeatableAndSurviveTheirFile(t *testing.T) {
	cells, cycles := gaugedCells(6, 1), []int{0, 7, 50, 99}
	for _, kind := range neuralKinds {
		o := smallNetwork(kind)
		o.Network.Steps = 50
		m, reversed := fitOrStop(t, cells, o), slices.Clone(cells)
		slices.Reverse(reversed)
		if !reflect.DeepEqual(m, fitOrStop(t, reversed, o)) {
			t.Errorf("%s depends on the order of the cells", kind)
		}
		path := filepath.Join(t.TempDir(), "model")
		err := data.WriteFile(t.Context(), path, func(w io.Writer) error { return m.Write(w) })
		loaded, loadErr := models.Load(path)
		together, predictErr := m.Predict(cells[0].History, cycles)
		if err := errors.Join(err, loadErr, predictErr); err != nil {
			t.Fatal(err)
		}
		for i, cycle := range cycles {
			if alone, _ := loaded.Predict(cells[0].Until(cycle), []int{cycle}); !reflect.DeepEqual(alone[0], together[i]) {
				t.Errorf("%s: cycle %d differs when predicted alone, from the file, without later rows", kind, cycle)
			}
		}
	}
}

// The figures are those that each model gave when its file was written.
func TestStoredNetworksPredictAsTheyDid(t *testing.T) {
	for kind, want := range map[models.Kind]float64{models.MDN: 97.97138, models.LSTM: 101.4027, models.LSTMMC: 101.1271, models.SPO: 530.9855} {
		m, err := models.Load(fixture.Format(t, fmt.Sprintf("%s-v1.model", kind)))
		if err != nil {
			t.Fatal(err)
		}
		forecasts, err := m.Predict(gaugedCells(1, 9)[0].History, []int{93})
		if err != nil {
			t.Fatal(err)
		}
		got := forecasts[0].Life.Mean()
		if kind == models.SPO {
			got = floats.Sum(forecasts[0].Costs)
		}
		if !(math.Abs(got/want-1) < 1e-4) {
			t.Errorf("%s predicts %v, want %v", kind, got, want)
		}
	}
}

func TestLSTMServesAsLSTMMC(t *testing.T) {
	cells, o := gaugedCells(6, 1), smallNetwork(models.LSTM)
	o.Network.Steps = 50
	lstm := fitOrStop(t, cells, o)
	o.Kind = models.LSTMMC
	if twin, ok := lstm.AsKind(models.LSTMMC); !ok || !reflect.DeepEqual(twin, fitOrStop(t, cells, o)) || lstm.Kind != models.LSTM {
		t.Error("the lstm model is not the lstm-mc model")
	}
	if _, ok := lstm.AsKind(models.SPO); ok {
		t.Error("an lstm model served as spo")
	}
}

func TestBadNetworkSettingsAreRefused(t *testing.T) {
	for _, n := range []NetworkOptions{
		{Rate: math.NaN()}, {Rate: -1}, {Batch: -1}, {Batch: 1 << 30}, {Steps: -1}, {Lag: -1}, {Components: 99},
		{Hidden: []int{8, 0}}, {Hidden: []int{8}}, {Dropout: new(0.0)}, {Dropout: new(1.0)}, {Dropout: new(math.NaN())},
	} {
		o := smallNetwork(models.LSTMMC)
		o.Network = n
		_, err := Fit(t.Context(), gaugedCells(4, 1), o)
		if _, ok := errors.AsType[*data.Error](err); !ok {
			t.Errorf("%+v: got %v", n, err)
		}
	}
}

func TestNetworkTrainingStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	o := smallNetwork(models.LSTM)
	o.Progress = func(done, _ int) {
		if done > 0 {
			cancel()
		}
	}
	if _, err := Fit(ctx, gaugedCells(4, 1), o); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

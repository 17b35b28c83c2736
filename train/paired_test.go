package train

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"gorgonia.org/gorgonia"

	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/models/paired"
)

func smallPaired(kind models.Kind, backbone, loss string) Options {
	o := smallNetwork(kind)
	o.Network, o.Stakes.PerDay = NetworkOptions{Backbone: backbone, Loss: loss, Hidden: []int{8}, Steps: 300, Batch: 32}, 5
	return o
}

// The gauge tells the life left, so each cell must be called in before its end
// and not long before. A fixed age would throw away 100 cycles on average.
func TestEveryBackboneAndLossCallsCellsInJustInTime(t *testing.T) {
	for _, o := range []Options{
		smallPaired(models.TwoStage, paired.Linear, ""), smallPaired(models.TwoStage, paired.LSTM, ""),
		smallPaired(models.EndToEnd, paired.MLP, paired.SPOPlus), smallPaired(models.EndToEnd, paired.MLP, paired.PG),
		smallPaired(models.EndToEnd, paired.LSTM, paired.ExpectedCost),
	} {
		m, err := fitAlone(t.Context(), gaugedCells(40, 1), o)
		if err != nil {
			t.Fatal(err)
		}
		for _, cell := range gaugedCells(4, 2) {
			forecasts, err := m.Predict(cell.History, cell.Cycles)
			if err != nil {
				t.Fatal(err)
			}
			called := slices.IndexFunc(forecasts, func(f life.Forecast) bool {
				if f.Due.Known() {
					f.Life = f.Due
				}
				costs := o.Stakes.RiskCosts(f.Life, m.MeanLife())
				return costs[0] == slices.Min(costs)
			})
			if left := cell.Life - float64(cell.Cycles[max(called, 0)]); left < o.Stakes.PerDay || left > 70 {
				t.Errorf("%s with %+v calls %s in with %v cycles left", o.Kind, o.Network, cell.Cell, left)
			}
		}
	}
}

func TestBothKindsAreTrainedOnEqualTerms(t *testing.T) {
	var both []*paired.Predictor
	for _, kind := range []models.Kind{models.TwoStage, models.EndToEnd} {
		o := smallPaired(kind, paired.LSTM, "")
		o.Network.Steps = 2
		m, err := fitAlone(t.Context(), gaugedCells(12, 1), o)
		if err != nil {
			t.Fatal(err)
		}
		both = append(both, m.Predictor.(*paired.Predictor))
	}
	if !reflect.DeepEqual(both[0].Inputs, both[1].Inputs) || len(both[0].Members) != len(both[1].Members) {
		t.Fatal("the inputs or the ensembles differ")
	}
	for i, a := range both[0].Members {
		b := both[1].Members[i]
		b.Network.Shape.Outputs = a.Network.Shape.Outputs
		if len(a.HeldOut) == 0 || !slices.Equal(a.HeldOut, b.HeldOut) || !reflect.DeepEqual(a.Network.Shape, b.Network.Shape) {
			t.Errorf("member %d holds out %v with %+v, or %v with %+v", i, a.HeldOut, a.Network.Shape, b.HeldOut, b.Network.Shape)
		}
	}
}

// A loss that wants the first rung, whatever the truth, must make every cell overdue
// before calibration, which then has to shift the due point by a whole life.
func TestACustomLossIsWhatTrainingMinimises(t *testing.T) {
	o := smallPaired(models.EndToEnd, paired.Linear, "")
	shift := func() float64 {
		m, err := fitAlone(t.Context(), gaugedCells(6, 1), o)
		if err != nil {
			t.Fatal(err)
		}
		return m.Predictor.(*paired.Predictor).Shift
	}
	usual := shift()
	o.CustomLoss = func(predicted, _ *gorgonia.Node) (*gorgonia.Node, error) {
		return gorgonia.Slice(predicted, nil, gorgonia.S(0))
	}
	if custom := shift(); !(math.Abs(usual) < 1 && custom > 1) {
		t.Errorf("the due point is shifted by %v under SPO+, and by %v under the custom loss", usual, custom)
	}
}

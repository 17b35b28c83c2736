package paired

import (
	"math"
	"testing"

	"github.com/voltplan/voltplan/models/internal/trend"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/models/network"
)

// scoreAt returns a loss and its slope at an output, for a cell with 40 cycles left.
func scoreAt(t *testing.T, name string, output float64, censored bool) (loss, slope float64) {
	t.Helper()
	p := &Predictor{Inputs: Inputs{Trends: trend.Trends{Life: 400}, Steps: 1}}
	b := network.NewScored(1, 1)
	b.Outputs[0][0] = output
	b.Targets[0] = p.decisionTarget(life.DefaultStakes().OrPriced(life.RealPricing), moment{row: make([]float64, 6), left: 40, censored: censored, unit: 20})
	score, err := decisionLoss(name, nil, 1)
	if err == nil {
		err = score(b)
	}
	if err != nil {
		t.Fatal(err)
	}
	return b.Losses[0], b.Gradients[0][0]
}

func TestSlopesOfTheDuePointEqualFiniteDifferences(t *testing.T) {
	const step = 1e-6
	for _, name := range Losses() {
		steepest := 0.0
		for output := -1.003; output < 0.5; output += 0.037 {
			above, _ := scoreAt(t, name, output+step, false)
			below, _ := scoreAt(t, name, output-step, false)
			_, got := scoreAt(t, name, output, false)
			if want := (above - below) / (2 * step); math.Abs(got-want) > 1e-4*(1+math.Abs(want)) {
				t.Errorf("%s at %v has the slope %v, want %v", name, output, got, want)
			}
			steepest = max(steepest, got)
		}
		if steepest < 1 {
			t.Errorf("%s never pushes back on a late due point", name)
		}
	}
}

// The record ends at the level log(1 + 40/20), which is an output of −0.4.
func TestACensoredCellOnlyPushesTheDuePointLater(t *testing.T) {
	for _, name := range []string{SPOPlus, ExpectedCost} {
		_, early := scoreAt(t, name, -1, true)
		_, beyond := scoreAt(t, name, 0, true)
		if !(early < 0) || beyond != 0 {
			t.Errorf("%s has the slopes %v before the record's end and %v after it", name, early, beyond)
		}
	}
}

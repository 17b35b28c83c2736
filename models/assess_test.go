package models

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/life"
)

// conditionOf assesses a battery by the stored age model, whose cells were 1 Ah
// when new and lasted 420, 470, 530 and 580 cycles.
func conditionOf(t *testing.T, cycles []int, capacitiesAh ...float64) life.Condition {
	t.Helper()
	m, err := decode(storedFile(t, "age-v1"))
	if err != nil {
		t.Fatal(err)
	}
	h := features.History{Cell: "b", Cycles: cycles, CapacityAh: capacitiesAh, Values: make([][]float64, len(cycles))}
	conditions, _, err := m.Assess(t.Context(), []features.History{h})
	if err != nil {
		t.Fatal(err)
	}
	return conditions[0]
}

func TestRecordThatStartsInMidLifeIsNotTakenForNew(t *testing.T) {
	// A tenth is lost by the first test, which is two thirds of a life of 500.
	for _, cycles := range [][]int{{333, 383}, {0, 50}} {
		c := conditionOf(t, cycles, 0.9, 0.885)
		if math.Abs(c.Health-0.885) > 1e-9 || math.Abs(c.Life.Mean()-117) > 1 || !strings.Contains(c.Doubts, "mid-life") || c.Suspect != "" {
			t.Errorf("from cycle %d: health %v, %v cycles left, doubts %q, suspect %q", cycles[0], c.Health, c.Life.Mean(), c.Doubts, c.Suspect)
		}
	}
	if c := conditionOf(t, []int{0, 50}, 0.85, 0.83); c.Suspect == "" || c.Spent {
		t.Errorf("at 83%% of a new cell the condition is %+v, want it suspect but not proven spent", c)
	}
	if c := conditionOf(t, []int{0, 50}, 0.99, 0.98); c.Doubts != "" || math.Abs(c.Health-0.98/0.99) > 1e-9 {
		t.Errorf("a new cell that is a little weak has the condition %+v", c)
	}
}

func TestUnconfirmedTestBelowEndOfLifeIsSuspect(t *testing.T) {
	if c := conditionOf(t, []int{0, 50, 100, 150}, 1, 0.99, 0.98, 0.7); !strings.Contains(c.Suspect, "70%") || c.Spent {
		t.Errorf("the condition is %+v, want it suspect but not proven spent", c)
	}
}

func TestCyclesSinceTheLastTestAreNotTakenAsSurvived(t *testing.T) {
	// Two of the four training cells ended between the test at 400 and cycle 500.
	c := conditionOf(t, []int{0, 400, 500}, 1, 0.88, math.NaN())
	if ended := c.Life.Below(1); math.Abs(ended-0.5) > 1e-9 || math.Abs(c.Life.Mean()-(30+80)/4.0) > 0.01 {
		t.Errorf("it has ended with a chance of %v and has %v left, want 0.5 and 27.5", ended, c.Life.Mean())
	}
}

func TestNoticesNameTheirBattery(t *testing.T) {
	m, err := decode(storedFile(t, "age-v1"))
	if err != nil {
		t.Fatal(err)
	}
	fleet := []features.History{
		{Cell: "late", Cycles: []int{333, 383}, CapacityAh: []float64{0.9, 0.885}, Values: make([][]float64, 2)},
		{Cell: "slip", Cycles: []int{0, 50, 100, 150}, CapacityAh: []float64{1, 0.99, 0.7, 0.97}, Values: make([][]float64, 4)},
	}
	m.Training.Warnings = []string{"few cells"}
	_, notices, err := m.AssessWithNotices(t.Context(), fleet)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, n := range notices {
		got = append(got, string(n.Code)+"/"+n.Subject)
	}
	if want := []string{"training/", "reading-not-trusted/slip", "outside-training/late"}; !slices.Equal(got, want) {
		t.Fatalf("the notices are %q, want %q", got, want)
	}
	if !strings.HasSuffix(notices[2].Message, "fleet sheet (`Fleet`)") {
		t.Errorf("%q does not name the option", notices[2].Message)
	}
}

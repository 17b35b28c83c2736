package features

import (
	"math"
	"strings"
	"testing"
)

// tested has a capacity reading every so many cycles, from cycle 0.
func tested(every int, capacitiesAh ...float64) History {
	h := History{Cell: "cell", CapacityAh: capacitiesAh}
	for i := range capacitiesAh {
		h.Cycles, h.Values = append(h.Cycles, i*every), append(h.Values, nil)
	}
	return h
}

// fading loses a thousandth of 1 Ah each cycle, and so ends at cycle 150.
func fading(cycles int) History {
	capacities := make([]float64, cycles)
	for i := range capacities {
		capacities[i] = 1 - float64(max(i, 10))/1000 + 0.01*float64(max(150-max(i, 10), 0))/140
	}
	return tested(1, capacities...)
}

func TestLabelFindsTheEndOfLife(t *testing.T) {
	dipped := fading(200)
	dipped.CapacityAh[60], dipped.CapacityAh[61], dipped.CapacityAh[5] = 0.2, 0.8, 1.3
	for name, c := range map[string]struct {
		History
		rated, life float64
		failed      bool
		warning     string
	}{
		"between two tests":        {History: tested(50, 2, 1.9, 1.8, 1.72, 1.64), life: 162.5, failed: true},
		"never":                    {History: tested(50, 2, 1.9, 1.8), life: 100},
		"against a rating":         {History: tested(50, 2, 1.9, 1.8), rated: 2.2, life: 65, failed: true},
		"dense":                    {History: fading(200), life: 150, failed: true},
		"dense with bad readings":  {History: dipped, life: 150, failed: true, warning: "cycles 60 and 61"},
		"one bad test":             {History: tested(50, 2, 1.95, 1.2, 1.85, 1.8), life: 200, warning: "1.2 Ah at cycle 100"},
		"a last test that plunges": {History: tested(50, 2, 1.98, 1.96, 1), life: 100, warning: "repeat the test"},
		"a first test cut short":   {History: tested(50, 1.2, 2, 1.8, 1.6), rated: 2, life: 125, failed: true, warning: "1.2 Ah at cycle 0"},
	} {
		cells, warnings, err := EndOfLife{Health: 0.85, RatedAh: c.rated}.Label([]History{c.History})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if cell := cells[0]; math.Abs(cell.Life-c.life) > 1e-6 || cell.Failed != c.failed {
			t.Errorf("%s: life %v, failed %v; want %v, %v", name, cell.Life, cell.Failed, c.life, c.failed)
		}
		if got := strings.Join(warnings, "\n"); !strings.Contains(got, c.warning) || c.warning == "" && got != "" {
			t.Errorf("%s: warnings %q, want %q", name, got, c.warning)
		}
	}
}

func TestRecordsWithoutCapacityFailOnlyIfToldTo(t *testing.T) {
	blind := []History{tested(7, math.NaN(), math.NaN(), math.NaN())}
	if _, _, err := (EndOfLife{Health: 0.85}).Label(blind); err == nil || !strings.Contains(err.Error(), "`RunToFailure`") {
		t.Errorf("error %v, want one that names the option", err)
	}
	if cells, _, err := (EndOfLife{RunToFailure: true}).Label(blind); err != nil || cells[0].Life != 14 || !cells[0].Failed {
		t.Errorf("cells %+v, error %v; want a failure at cycle 14", cells, err)
	}
}

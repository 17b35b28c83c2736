package battery_test

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/voltplan/voltplan/models/battery"
)

func dutyOf(celsius float64, levels ...[2]float64) battery.Duty {
	d := battery.Duty{TemperatureC: celsius}
	for _, l := range levels {
		d.Levels = append(d.Levels, battery.Level{Hours: l[0], Charge: l[1]})
	}
	return d
}

func TestFadeIsWithinAPointOfBlastLite(t *testing.T) {
	var cases []struct {
		Chemistry, Duty string
		Celsius         float64
		Levels          [][2]float64
		Years, Healths  []float64
	}
	content, err := os.ReadFile("testdata/blast.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(content, &cases); err != nil || len(cases) == 0 {
		t.Fatal(err)
	}
	worst, all := 0.0, battery.Chemistries()
	for _, c := range cases {
		chemistry := all[slices.IndexFunc(all, func(known battery.Chemistry) bool { return known.Name == c.Chemistry })]
		duty := dutyOf(c.Celsius, c.Levels...)
		for i, years := range c.Years {
			got := chemistry.Health(duty, 365*years)
			worst = max(worst, math.Abs(got-c.Healths[i]))
			if !(math.Abs(got-c.Healths[i]) <= 0.01) {
				t.Errorf("%s, %s, year %g: health %.4f, want %.4f", c.Chemistry, c.Duty, years, got, c.Healths[i])
			}
			if back := chemistry.Years(duty, got); math.Abs(back/years-1) > 0.03 {
				t.Errorf("%s, %s: health %.4f takes %.3f years, want %g", c.Chemistry, c.Duty, got, back, years)
			}
		}
	}
	t.Logf("at worst %.2f points apart", 100*worst)
}

func TestTestedCellsSetTheLevelAndTheSpread(t *testing.T) {
	daily := dutyOf(25, [2]float64{0, 1}, [2]float64{12, 0.5}, [2]float64{24, 1})
	w := battery.DefaultWear()
	w.Tested = &battery.Span{Low: 200, Likely: 300, High: 500}
	const cyclesPerYear = 365.25 / 2
	g := w.Group(daily, 2, 100)
	got := []float64{g.Years.Low * cyclesPerYear, g.Years.Likely * cyclesPerYear, g.Years.High * cyclesPerYear, g.EURPerDay}
	// Two packs of 30 000 € last 600 days.
	if !slices.EqualFunc(got, []float64{200, 300, 500, 100}, func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }) {
		t.Errorf("got %v", got)
	}
	if stored := (battery.Duty{}); w.Years(stored) != battery.DefaultWear().Years(stored) {
		t.Errorf("on the shelf they last %g years", w.Years(stored))
	}
}

func TestReplacementsSettleAtOneEachMeanLife(t *testing.T) {
	byYear := battery.Group{Packs: 30, Years: battery.Span{Low: 2.2, Likely: 3, High: 5.3}}.Replacements(60)
	if want := 30 / 3.5; byYear[0]+byYear[1] != 0 || math.Abs(byYear[59]/want-1) > 0.01 {
		t.Errorf("got %v, want none at first and %g in the end", byYear, want)
	}
}

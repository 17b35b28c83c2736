package features

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan/internal/fixture"
)

var usualRule = EndOfLife{Health: DefaultHealth}

// withRun is a fading cell that reads a fifth less from cycle 60 to 89, while a feature is unusual.
func withRun(cycles int, feature string, usual, unusual float64) History {
	h := fading(cycles)
	h.Names = []string{feature}
	for row := range h.Cycles {
		h.Values[row] = []float64{usual}
		if row >= 60 && row < 90 {
			h.CapacityAh[row], h.Values[row][0] = 0.8*h.CapacityAh[row], unusual
		}
	}
	return h
}

func reporting(healths []float64) History {
	h := tested(1, slices.Repeat([]float64{math.NaN()}, len(healths))...)
	h.Health = healths
	return h
}

func TestReviewNamesWhatItSetsAside(t *testing.T) {
	reset := slices.Concat(slices.Repeat([]float64{0.72}, 20), slices.Repeat([]float64{1}, 10), slices.Repeat([]float64{0.7}, 20))
	for name, c := range map[string]struct {
		History
		doubted int
		warning string
	}{
		"an ordinary cell":      {tested(50, 3.06, 2.98, 2.94, 2.95, 2.86, 2.83), 0, ""},
		"a slip upward":         {tested(50, 3.06, 2.9, 2.75, 2.619, 2.859), 1, "far above the battery's path"},
		"a slip of 2%":          {tested(50, 3.06, 2.9, 2.75, 2.619, 2.68), 1, "far above the battery's path"},
		"a slip in the first":   {tested(50, 2.96, 2.977, 2.93, 2.89, 2.85), 1, "capacity rose after it"},
		"an impossible health":  {tested(1, slices.Concat(slices.Repeat([]float64{0.4}, 30), slices.Repeat([]float64{1.7}, 9))...), 30, "no sound reference"},
		"a cold run, not over":  {withRun(80, "ambient_temperature", 24, 4), 20, "cold"},
		"a fast run":            {withRun(140, "mean_current", -2, -4), 30, "higher current"},
		"a dip with no cause":   {withRun(140, "other", 1, 1), 30, "a dip from which"},
		"a BMS that was reset":  {reporting(reset), 10, "recalibrated"},
		"a fall that has stuck": {withRun(80, "other", 1, 1), 0, ""},
	} {
		review := usualRule.Review(c.History)
		if got := strings.Join(review.Notices.Messages(), "\n"); len(review.Doubted) != c.doubted || !strings.Contains(got, c.warning) {
			t.Errorf("%s: %d readings are doubted, with %q; want %d and %q", name, len(review.Doubted), got, c.doubted, c.warning)
		}
	}
}

func TestReportedHealthKeepsItsScale(t *testing.T) {
	h := reporting([]float64{0.5, 0.4, 0.3, 0.2, 0.1, 0})
	h.Cycles = []int{300, 350, 400, 450, 500, 550}
	for limit, want := range map[float64]float64{0.25: 425, 0: 550} {
		if cell, _, _ := (EndOfLife{Health: limit}).Assess(h); !cell.Failed || math.Abs(cell.Life-want) > 1e-9 {
			t.Errorf("at a limit of %v the life is %v (failed %v), want %v", limit, cell.Life, cell.Failed, want)
		}
	}
}

func TestCapacityWhenNewIsFollowedBackFromMidLife(t *testing.T) {
	h := History{Cell: "cell"}
	for cycle := 200; cycle <= 500; cycle += 50 {
		h.Cycles, h.CapacityAh = append(h.Cycles, cycle), append(h.CapacityAh, 3-0.004*math.Pow(float64(cycle), UsualExponent))
	}
	if got := usualRule.WithNewCapacity(h).NewCapacityAh; math.Abs(got-3) > 1e-9 {
		t.Errorf("the capacity when new is %v, want 3", got)
	}
}

func TestPaceIsTheRecentOne(t *testing.T) {
	h, date := fading(130), time.Date(2025, 1, 1, 0, 0, 0, 0, time.UTC)
	for row := range h.Cycles {
		date = date.AddDate(0, 0, 1+4*(row/100))
		h.Dates = append(h.Dates, date)
	}
	if early, late := h.Until(99).Pace(), h.Pace(); early != 1 || late != 0.2 {
		t.Errorf("the pace is %v and then %v, want 1 and 0.2", early, late)
	}
}

func TestRealColdRunsAreNotTheEndOfLife(t *testing.T) {
	histories, _, err := Load(t.Context(), []string{fixture.Real(t, "cells/nasa/cycle_summary.csv")}, LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for _, h := range histories {
		cell, _, _ := usualRule.Assess(h)
		if slices.Contains([]string{"B0042", "B0043", "B0044"}, h.Cell) && math.Abs(cell.Life-240) > 40 {
			t.Errorf("%s ends at cycle %v, want about 240", h.Cell, cell.Life)
		}
		if healths := usualRule.Healths(cell.History); healths[len(healths)-1] > impossibleHealth {
			t.Errorf("%s ends with a health of %v", h.Cell, healths[len(healths)-1])
		}
	}
}

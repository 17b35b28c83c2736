package swap_test

import (
	"testing"

	"github.com/voltplan/voltplan/plan/swap"
)

func TestWearEntersTheChoiceOfASize(t *testing.T) {
	day, options := []swap.Day{shuttle(swap.Size{}).Day}, swap.DefaultSizeOptions()
	// Without wear, 50 kW and one spare are best. A spare costs 250 €, and the second
	// saves 300 € of this wear, the third only 150.
	got := must(swap.SizeHubForLife(t.Context(), day, options, swap.Lifelong{NewDays: day, WearEURPerDay: func(spares int, _ float64) float64 {
		return 1800 / float64(spares+1)
	}}))
	if got.Best.Size != (swap.Size{PowerKW: 50, Spares: 2}) {
		t.Errorf("got %+v", got.Best.Size)
	}
}

func TestABaselineFallsShortIfItDoesWithNewPacks(t *testing.T) {
	fresh := shuttle(swap.Size{}).Day
	spent := fresh
	spent.Arrivals, spent.Departures = nil, nil // its legs are out of range by then
	got := must(swap.SizeHubForLife(t.Context(), []swap.Day{spent}, swap.DefaultSizeOptions(), swap.Lifelong{
		NewDays: []swap.Day{fresh}, WearEURPerDay: func(int, float64) float64 { return 0 },
	}))
	if got.PeakDay.CostEURPerDay >= got.Best.CostEURPerDay || got.PeakDay.ShortDays != 1 || got.MedianDay.ShortDays != 1 || got.Best.ShortDays != 0 {
		t.Errorf("got %+v beside %+v", got.PeakDay, got.Best)
	}
}

package swap_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/voltplan/voltplan/plan/mip/miptest"
	"github.com/voltplan/voltplan/plan/swap"
)

var (
	tight = swap.Size{PowerKW: 450, Spares: 3}
	ample = swap.Size{PowerKW: 900, Spares: 6}
)

// BenchmarkSizeYear sizes a simulated year, baselines and checks included.
func BenchmarkSizeYear(b *testing.B) {
	for _, departures := range []float64{30, 120} {
		b.Run(fmt.Sprintf("departures=%g", departures), func(b *testing.B) {
			days := year(bodo(b), departures)
			var best swap.Appraisal
			for b.Loop() {
				best = must(swap.SizeHub(b.Context(), days, swap.DefaultSizeOptions())).Best
			}
			b.ReportMetric(best.PowerKW, "kW")
			b.ReportMetric(float64(best.Spares), "spares")
			b.ReportMetric(best.CostEURPerDay, "EUR/day")
		})
	}
}

// BenchmarkSolveDay plans Bodø's first and busiest day, with its bound and check.
func BenchmarkSolveDay(b *testing.B) {
	for _, size := range []swap.Size{tight, ample} {
		b.Run(fmt.Sprintf("kW=%g", size.PowerKW), func(b *testing.B) {
			p := swap.Problem{Day: bodo(b)[0], Size: size, Rules: swap.DefaultRules()}
			for b.Loop() {
				must(swap.Solve(b.Context(), p, swap.Options{}))
			}
		})
	}
}

// BenchmarkGapToHighs measures quality, not speed: the mean over Bodø's days of
// how far our cost is above HiGHS's best plan and above HiGHS's bound.
func BenchmarkGapToHighs(b *testing.B) {
	for _, size := range []swap.Size{ample, tight} {
		b.Run(fmt.Sprintf("kW=%g", size.PowerKW), func(b *testing.B) {
			days, options := bodo(b), swap.Options{Solver: miptest.Solver(b), TimeLimit: 3 * time.Minute}
			var toBest, toBound, ownBound, proved float64
			for _, day := range days {
				p := swap.Problem{Day: day, Size: size, Rules: swap.DefaultRules()}
				ours, highs := must(swap.Solve(b.Context(), p, swap.Options{})), must(swap.Solve(b.Context(), p, options))
				toBest += ours.CostEUR/highs.CostEUR - 1
				toBound += ours.CostEUR / *highs.LowerBoundEUR - 1
				ownBound += 1 - *ours.LowerBoundEUR/highs.CostEUR
				if highs.CostEUR < *highs.LowerBoundEUR*1.0002 {
					proved++
				}
				b.Logf("%s: ours %.2f, HiGHS %.2f above %.2f", day.Date(), ours.CostEUR, highs.CostEUR, *highs.LowerBoundEUR)
			}
			b.ReportMetric(100*toBest/float64(len(days)), "%-above-best")
			b.ReportMetric(100*toBound/float64(len(days)), "%-above-bound")
			b.ReportMetric(100*ownBound/float64(len(days)), "%-own-bound-below")
			b.ReportMetric(proved, "days-proved")
		})
	}
}

// BenchmarkGapToGrid measures how far the search's cost is above that of an
// exhaustive grid, at each of Widerøe's hubs and, on a part of the grid, over a
// simulated year.
func BenchmarkGapToGrid(b *testing.B) {
	n, options := realNetwork(b, "flights/norway_2025-10.csv", "WF"), swap.DefaultSizeOptions()
	compare := func(name string, days []swap.Day, smallest, largest swap.Size) {
		b.Run(name, func(b *testing.B) {
			got, want := must(swap.SizeHub(b.Context(), days, options)).Best, gridOptimum(b, days, options, smallest, largest)
			b.ReportMetric(100*(got.CostEURPerDay/want.CostEURPerDay-1), "%-above-grid")
		})
	}
	for _, hub := range n.Hubs {
		compare(hub.Code, must(n.Days(hub, options.Rules, swap.DefaultTariff())), swap.Size{}, swap.Size{PowerKW: 800, Spares: 6})
	}
	compare("year", year(bodo(b), 30), swap.Size{PowerKW: 850, Spares: 6}, swap.Size{PowerKW: 1150, Spares: 9})
}

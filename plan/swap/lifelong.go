package swap

import (
	"context"
	"math"
	"slices"

	"github.com/voltplan/voltplan/internal/parallel"
)

// Lifelong is what a size must allow for as the packs age.
type Lifelong struct {
	// NewDays are the same days with new packs, which may fly more of the legs.
	NewDays []Day
	// WearEURPerDay is the wear that the cost of the spares does not cover, given
	// a [Sizing]'s WaitHours.
	WearEURPerDay func(spares int, waitHours float64) float64
}

// SizeHubForLife is [SizeHub] for days that are flown with packs at their end of
// life. The size falls short neither then nor with new packs, and wear plus the
// mean cost of both is least among its neighbours. The costs in the result are
// those of days alone, without wear.
func SizeHubForLife(ctx context.Context, days []Day, opt SizeOptions, l Lifelong) (Sizing, error) {
	both := slices.Concat(days, l.NewDays)
	s, err := newSizer(days, opt, Size{})
	if err != nil {
		return Sizing{}, err
	}
	fresh, err := newSizer(l.NewDays, opt, Size{})
	if err != nil {
		return Sizing{}, err
	}
	s.grids, s.count = append(s.grids, fresh.grids...), s.count+fresh.count
	s.busiestFirst = busiestFirst(both)
	start, err := s.best(ctx)
	if err != nil {
		return Sizing{}, err
	}
	size, err := s.walk(start.Size, func(size Size) (float64, error) {
		if slices.ContainsFunc(s.grids, func(g *grid) bool { return g.fallsShort(g.sized(size).floor()) }) {
			return math.Inf(1), nil
		}
		outcomes := make([]Outcome, len(both))
		plans, err := parallel.Map(ctx, len(both), func(i int) (Plan, error) {
			p := s.grids[i].sized(size).solve(ctx, thorough, s.Seed)
			outcomes[i] = p.Outcome
			return p, nil
		})
		a := s.appraisal(size, outcomes)
		if err != nil || a.ShortDays > 0 {
			return math.Inf(1), err
		}
		return a.CostEURPerDay + l.WearEURPerDay(size.Spares, waitHours(days, plans[:len(days)], s.Rules)), nil
	})
	if err != nil {
		return Sizing{}, err
	}
	return sizeHub(ctx, days, opt, &size, fresh)
}

// addShortDays also counts the days on which a size falls short only with new packs.
func (s *sizer) addShortDays(ctx context.Context, a *Appraisal, fresh *sizer) error {
	whenNew, err := fresh.appraise(ctx, a.Size)
	if err != nil {
		return err
	}
	for i := range min(len(a.Days), len(whenNew.Days)) {
		if fresh.grids[i].fallsShort(whenNew.Days[i]) && !s.grids[i].fallsShort(a.Days[i]) {
			a.ShortDays++
		}
	}
	return nil
}

// walk goes to a neighbouring size for as long as one costs less.
func (s *sizer) walk(from Size, cost func(Size) (float64, error)) (Size, error) {
	at := point{int(math.Round(from.PowerKW / s.PowerStepKW)), from.Spares}
	bestEUR, err := cost(from)
	tried, stride := map[point]bool{at: true}, max(at.power/25, 1)
	for centre := (point{-1, -1}); centre != at && err == nil; {
		centre = at
		for _, move := range []point{{-stride, 0}, {stride, 0}, {0, 1}, {0, -1}, {-stride, 1}, {stride, -1}} {
			next := point{centre.power + move.power, centre.spares + move.spares}
			if tried[next] || next.power < 0 || next.spares < 0 || next.spares > s.ample().spares+maxIdleSpares {
				continue
			}
			tried[next] = true
			eur, err := cost(s.size(next))
			if err != nil {
				return Size{}, err
			}
			if eur < bestEUR-checkEUR {
				at, bestEUR = next, eur
			}
		}
	}
	return s.size(at), err
}

// maxIdleSpares is how many spares may be bought only to share the wear, beyond
// one for every departure.
const maxIdleSpares = 10

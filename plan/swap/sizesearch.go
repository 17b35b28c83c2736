package swap

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/voltplan/voltplan/internal/parallel"
)

const (
	// sizeTolerance is the share of the cost that a box must be able to save to
	// be opened.
	sizeTolerance = 0.002
	// batchDays is how many days are solved between looks at whether to go on.
	batchDays = 16
	// Up to so many days and arrivals in all, every size is costed thoroughly.
	fewDays, fewArrivals = 40, 1000
)

// point is a size, with its power in whole steps.
type point struct{ power, spares int }

func (s *sizer) size(p point) Size { return Size{float64(p.power) * s.PowerStepKW, p.spares} }

// box is all the sizes between two corners. A day never costs more at a larger
// size, so none of them costs less than the small corner's capital plus the
// large corner's days.
type box struct {
	small, large point
	days         []Outcome // at the large corner
	boundEUR     float64
}

// best returns the cheapest size that falls short on no day, given some that are
// costed already. Over many days it ranks sizes by rough plans, and then walks
// downhill from the winner with thorough ones.
func (s *sizer) best(ctx context.Context, known ...Appraisal) (Appraisal, error) {
	best := Appraisal{CostEURPerDay: math.Inf(1)}
	for _, a := range known {
		if a.ShortDays == 0 && a.CostEURPerDay < best.CostEURPerDay {
			best = a
		}
	}
	arrivals := 0
	for _, g := range s.grids {
		arrivals += len(g.batteries)
	}
	if len(s.grids) <= fewDays && arrivals <= fewArrivals {
		return s.branchAndBound(ctx, thorough, best)
	}
	start, err := s.branchAndBound(ctx, rough, Appraisal{CostEURPerDay: math.Inf(1)})
	if err != nil {
		return Appraisal{}, err
	}
	found, err := s.descend(ctx, start.Size)
	if err != nil {
		return Appraisal{}, err
	}
	if found.CostEURPerDay < best.CostEURPerDay {
		best = found
	}
	if math.IsInf(best.CostEURPerDay, 1) {
		return s.branchAndBound(ctx, thorough, best)
	}
	return best, nil
}

// ample is a size at which no departure waits and no battery is held back.
func (s *sizer) ample() point {
	var p point
	for _, g := range s.grids {
		p.spares = max(p.spares, len(g.due)-g.overnight)
		p.power = max(p.power, int(math.Ceil(float64(len(g.batteries))*s.Rules.ChargeKW/s.PowerStepKW)))
	}
	return p
}

// branchAndBound halves the most promising box until none can improve on best.
func (s *sizer) branchAndBound(ctx context.Context, e effort, best Appraisal) (Appraisal, error) {
	var open []box
	consider := func(b box) {
		a := s.appraisal(s.size(b.large), b.days)
		if a.CostEURPerDay < best.CostEURPerDay {
			best = a
		}
		b.boundEUR = a.CostEURPerDay - s.Capital.EURPerDay(a.Size) + s.Capital.EURPerDay(s.size(b.small))
		if b.small != b.large {
			open = append(open, b)
		}
	}
	whole := box{large: s.ample()}
	ample, err := s.appraise(ctx, s.size(whole.large))
	if err != nil {
		return Appraisal{}, err
	}
	whole.days = ample.Days
	consider(whole)
	for len(open) > 0 {
		slices.SortStableFunc(open, func(a, b box) int { return cmp.Compare(a.boundEUR, b.boundEUR) })
		cutoffEUR := best.CostEURPerDay - sizeTolerance*math.Abs(best.CostEURPerDay)
		if open[0].boundEUR >= cutoffEUR {
			break
		}
		lower, upper := s.halve(open[0])
		open = open[1:]
		consider(upper)
		if lower.days, err = s.costWithin(ctx, e, s.size(lower.large), lower.days, cutoffEUR-s.Capital.EURPerDay(s.size(lower.small))); err != nil {
			return Appraisal{}, err
		}
		if lower.days != nil {
			consider(lower)
		}
	}
	return best, nil
}

// halve cuts a box across the side on which its capital varies most.
func (s *sizer) halve(b box) (lower, upper box) {
	lower, upper = b, b
	powers, spares := b.large.power-b.small.power, b.large.spares-b.small.spares
	if spares == 0 || s.Capital.EURPerDay(s.size(point{power: powers})) > s.Capital.EURPerDay(s.size(point{spares: spares})) {
		lower.large.power = b.small.power + powers/2
		upper.small.power = lower.large.power + 1
	} else {
		lower.large.spares = b.small.spares + spares/2
		upper.small.spares = lower.large.spares + 1
	}
	return lower, upper
}

// costWithin solves the days at a size, the busiest first, given their outcomes
// at a larger size if those are known. It returns nil as soon as one falls
// short, or their mean is sure to reach the budget.
func (s *sizer) costWithin(ctx context.Context, e effort, size Size, larger []Outcome, budgetEUR float64) ([]Outcome, error) {
	days, meanEUR := make([]Outcome, len(s.grids)), 0.0
	copy(days, larger)
	for i, g := range s.grids {
		if e == thorough { // beside which a further bound is cheap
			floor := g.sized(size).floor()
			if g.fallsShort(floor) {
				return nil, nil
			}
			if larger == nil || floor.CostEUR > days[i].CostEUR {
				days[i] = floor
			}
		}
		meanEUR += days[i].CostEUR / float64(s.count)
	}
	for batch := range slices.Chunk(s.busiestFirst, batchDays) {
		if meanEUR >= budgetEUR {
			return nil, nil
		}
		outcomes, err := parallel.Map(ctx, len(batch), func(i int) (Outcome, error) {
			return s.grids[batch[i]].sized(size).solve(ctx, e, s.Seed).Outcome, nil
		})
		if err != nil {
			return nil, err
		}
		for i, day := range batch {
			meanEUR += (outcomes[i].CostEUR - days[day].CostEUR) / float64(s.count)
			days[day] = outcomes[i]
			if s.grids[day].fallsShort(outcomes[i]) {
				return nil, nil
			}
		}
	}
	return days, nil
}

// descend moves to a cheaper size nearby for as long as there is one. It tries
// the power in strides that shrink, and a spare more or fewer in trade for power.
func (s *sizer) descend(ctx context.Context, from Size) (Appraisal, error) {
	best, err := s.appraise(ctx, from)
	if err != nil {
		return Appraisal{}, err
	}
	if best.ShortDays > 0 {
		best.CostEURPerDay = math.Inf(1)
	}
	at := point{int(math.Round(from.PowerKW / s.PowerStepKW)), from.Spares}
	tried := map[point]bool{at: true}
	for stride := max(at.power/20, 1); stride > 0; {
		centre := at
		for _, move := range []point{{-stride, 0}, {stride, 0}, {0, -1}, {stride, -1}, {-stride, 1}} {
			next := point{centre.power + move.power, centre.spares + move.spares}
			if at != centre || tried[next] || next.power < 0 || next.spares < 0 {
				continue
			}
			tried[next] = true
			size := s.size(next)
			days, err := s.costWithin(ctx, thorough, size, nil, best.CostEURPerDay-s.Capital.EURPerDay(size))
			if err != nil {
				return Appraisal{}, err
			}
			if a := s.appraisal(size, days); days != nil && a.CostEURPerDay < best.CostEURPerDay {
				at, best = next, a
			}
		}
		if at == centre {
			stride /= 4
		}
	}
	return best, nil
}

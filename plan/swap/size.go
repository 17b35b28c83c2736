package swap

import (
	"cmp"
	"context"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/notice"
)

// Capital is what a hub's equipment costs.
type Capital struct {
	PowerEURPerKWDay float64 `json:"power_eur_per_kw_day"`
	SpareEURPerDay   float64 `json:"spare_eur_per_day"`
}

// EURPerDay is the daily cost of owning a size.
func (c Capital) EURPerDay(s Size) float64 {
	return c.PowerEURPerKWDay*s.PowerKW + c.SpareEURPerDay*float64(s.Spares)
}

// SizeOptions say what sizes cost and which are considered.
type SizeOptions struct {
	// Options apply to each day. The search uses the built-in method, and a
	// Solver then goes over the days of the size that it chose.
	Options
	Rules   Rules
	Capital Capital
	// PowerStepKW is the unit in which power is bought.
	PowerStepKW float64
}

// DefaultSizeOptions returns the study's costs, with power in steps of 10 kW.
func DefaultSizeOptions() SizeOptions {
	return SizeOptions{Rules: DefaultRules(), Capital: Capital{PowerEURPerKWDay: 0.40, SpareEURPerDay: 250}, PowerStepKW: 10}
}

// Appraisal is what one size costs over all the days.
type Appraisal struct {
	Size
	CostEURPerDay float64 `json:"cost_eur_per_day"` // capital plus the days' mean
	// ShortDays counts the days with a departure unserved, a delay over the
	// limit, or energy uncharged that more power would have charged. A size
	// with any is not recommended.
	ShortDays int       `json:"short_days"`
	Days      []Outcome `json:"-"`
}

// Sizing is the best size for a hub, beside two that are best for one day alone.
type Sizing struct {
	Best               Appraisal
	PeakDay, MedianDay Appraisal
	Peak, Median       int    // which of the days those are, by their departures
	Plans              []Plan // of each day at the best size, checked
	// WaitHours is the mean time from a landing until a kWh is put back, in those plans.
	WaitHours float64
	Warnings  []string
	Notices   notice.List // the warnings, with their codes
}

// SizeHub finds the power and spares at which capital plus the mean cost of the
// days is least, among the sizes that fall short on no day.
func SizeHub(ctx context.Context, days []Day, opt SizeOptions) (Sizing, error) {
	return sizeHub(ctx, days, opt, nil, nil)
}

// sizeHub appraises a chosen size, or finds the best if that is nil. With fresh, which
// has the same days with new packs, a baseline falls short where it does so with either.
func sizeHub(ctx context.Context, days []Day, opt SizeOptions, chosen *Size, fresh *sizer) (Sizing, error) {
	all, err := newSizer(days, opt, Size{})
	if err != nil {
		return Sizing{}, err
	}
	s := Sizing{Peak: all.busiestFirst[0], Median: all.busiestFirst[all.count/2]}
	if s.PeakDay, err = all.baseline(ctx, s.Peak); err != nil {
		return Sizing{}, err
	}
	if s.MedianDay, err = all.baseline(ctx, s.Median); err != nil {
		return Sizing{}, err
	}
	if fresh != nil {
		if err := cmp.Or(all.addShortDays(ctx, &s.PeakDay, fresh), all.addShortDays(ctx, &s.MedianDay, fresh)); err != nil {
			return Sizing{}, err
		}
	}
	if chosen != nil {
		s.Best.Size = *chosen
	} else if s.Best, err = all.best(ctx, s.PeakDay, s.MedianDay); err != nil {
		return Sizing{}, err
	}
	if s.Plans, err = all.plans(ctx, days, s.Best.Size); err != nil {
		return Sizing{}, err
	}
	s.Best.Days = make([]Outcome, len(days))
	for i, p := range s.Plans {
		s.Best.Days[i] = p.Outcome
	}
	s.Best = all.appraisal(s.Best.Size, s.Best.Days)
	s.WaitHours = waitHours(days, s.Plans, opt.Rules)
	s.Notices = s.notices(days[0].Hub)
	s.Warnings = s.Notices.Messages()
	return s, nil
}

// Appraise costs a given size over all days, with the built-in method.
func Appraise(ctx context.Context, days []Day, opt SizeOptions, size Size) (Appraisal, error) {
	all, err := newSizer(days, opt, size)
	if err != nil {
		return Appraisal{}, err
	}
	return all.appraise(ctx, size)
}

// sizer costs sizes over a set of days.
type sizer struct {
	SizeOptions
	grids        []*grid
	busiestFirst []int
	count        int // by [CountDays]
}

// newSizer validates the days and options, and a size that the caller will cost.
func newSizer(days []Day, opt SizeOptions, size Size) (*sizer, error) {
	err := cmp.Or(opt.Rules.validate(), validateAmounts(amount{"the cost of power", opt.Capital.PowerEURPerKWDay},
		amount{"the cost of a spare", opt.Capital.SpareEURPerDay}, amount{"the step of power", opt.PowerStepKW}))
	switch {
	case err != nil:
		return nil, err
	case opt.PowerStepKW < 1:
		return nil, data.Invalidf("the step of power is %g kW, and must be at least 1", opt.PowerStepKW)
	case len(days) == 0 || len(days) > maxDays:
		return nil, data.Invalidf("there are %d days to size for, and must be from 1 to %d", len(days), maxDays)
	}
	s := &sizer{SizeOptions: opt, count: CountDays(days)}
	for _, d := range days {
		if err := (Problem{d, size, opt.Rules}).validate(); err != nil {
			return nil, err
		}
		s.grids = append(s.grids, newGrid(d, opt.Rules))
	}
	s.busiestFirst = busiestFirst(days)
	return s, nil
}

// busiestFirst orders days by their departures, with fragments last.
func busiestFirst(days []Day) []int {
	return ascending(len(days), func(i int) int {
		if days[i].Fragment {
			return 1
		}
		return -len(days[i].Departures)
	})
}

// baseline sizes for one day alone, and costs that size over all.
func (s *sizer) baseline(ctx context.Context, day int) (Appraisal, error) {
	alone := sizer{s.SizeOptions, s.grids[day : day+1], []int{0}, 1}
	best, err := alone.best(ctx)
	if err != nil {
		return Appraisal{}, err
	}
	return s.appraise(ctx, best.Size)
}

func (s *sizer) appraise(ctx context.Context, size Size) (Appraisal, error) {
	days, err := parallel.Map(ctx, len(s.grids), func(i int) (Outcome, error) {
		return s.grids[i].sized(size).solve(ctx, thorough, s.Seed).Outcome, nil
	})
	return s.appraisal(size, days), err
}

func (s *sizer) appraisal(size Size, days []Outcome) Appraisal {
	a := Appraisal{Size: size, Days: days}
	for i, o := range days {
		a.CostEURPerDay += o.CostEUR / float64(s.count)
		if s.grids[i].fallsShort(o) {
			a.ShortDays++
		}
	}
	a.CostEURPerDay += s.Capital.EURPerDay(size)
	return a
}

// plans returns the checked plan of each day.
func (s *sizer) plans(ctx context.Context, days []Day, size Size) ([]Plan, error) {
	return parallel.Map(ctx, len(days), func(i int) (Plan, error) {
		g := s.grids[i].sized(size)
		best := g.solve(ctx, thorough, s.Seed)
		if s.Solver != nil {
			improved, err := g.improve(ctx, best, s.Options)
			if err != nil {
				return Plan{}, err
			}
			if !g.fallsShort(improved.Outcome) {
				best = improved
			}
			best.LowerBoundEUR = new(min(max(*improved.LowerBoundEUR, g.lowerBoundEUR(ctx, best.CostEUR)), best.CostEUR))
		}
		return best, cmp.Or(ctx.Err(), Check(Problem{days[i], size, s.Rules}, best))
	})
}

func (s Sizing) notices(hub string) notice.List {
	var notices notice.List
	lateKWh := 0.0
	for _, o := range s.Best.Days {
		lateKWh += o.UnchargedKWh
	}
	if lateKWh > 0 {
		notices.Aboutf("energy-too-late", hub, "%.0f kWh in all arrive too late to be charged by 03:00 at any power, and are costed as uncharged", lateKWh)
	}
	for _, baseline := range []Appraisal{s.PeakDay, s.MedianDay} {
		if baseline.ShortDays > 0 && baseline.CostEURPerDay < s.Best.CostEURPerDay-checkEUR {
			notices.Aboutf("cheaper-size-falls-short", hub, "%g kW and %s cost less, but are not recommended, since they fall short on %s",
				baseline.PowerKW, words.Count(baseline.Spares, "spare"), words.Count(baseline.ShortDays, "day"))
		}
	}
	if slices.ContainsFunc(s.Plans, func(p Plan) bool { return len(p.Notices) > 0 }) {
		notices.Aboutf("solver-stopped", hub, "on some days HiGHS stopped before it proved the plan optimal: a long `TimeLimit` lets it go on")
	}
	return slices.Compact(notices) // the baselines may be one size
}

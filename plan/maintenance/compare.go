package maintenance

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/notice"
)

// Forecaster is a trained model, such as a *models.Model.
type Forecaster interface {
	// Predict forecasts a battery as it was known after each of the cycles.
	Predict(h features.History, cycles []int) ([]life.Forecast, error)
	// MeanLife is the mean life of a new battery, in cycles.
	MeanLife() float64
}

// Fold is some test cells, and all that may be known in planning them.
type Fold struct {
	Name        string
	Train, Test []features.Cell
	EndOfLife   features.EndOfLife
	// Models, trained on Train alone, are keyed by [Policy.Model].
	Models map[string]Forecaster
	// Guests are policies that are named after one of the Models, such as a saved
	// one. Each plans as the policy that it maps to. All folds have the same.
	Guests map[Policy]Policy
}

// plans returns the model under which a policy plans, and the policy that it plans as.
func (f Fold) plans(policy Policy) (kind string, as Policy) {
	if host, ok := f.Guests[policy]; ok {
		return string(policy), host
	}
	if policy == RiskDaily {
		policy = Risk
	}
	return policy.Model(), policy
}

// maxCostValues limits the costs that are tabulated for one policy.
const maxCostValues = 50_000_000

// pair is a test cell that reached end of life, and its fold.
type pair struct {
	fold int
	cell features.Cell
}

// Study holds the forecasts of a comparison, which are the slow part, so that
// it can be simulated with different fleets and hangars.
type Study struct {
	stakes     life.Stakes
	folds      []Fold
	pairs      []pair
	policies   []Policy
	batteries  map[Policy][]Battery // by pair; the rules depend on the fleet
	notices    notice.List
	routine    Routine
	testPrices map[asker]float64
}

// NewStudy tabulates each policy's costs for every morning of every test cell
// that reached end of life. The oracle is always among the policies, and first.
func NewStudy(ctx context.Context, folds []Fold, policies []Policy, stakes life.Stakes) (*Study, error) {
	return Routine{}.NewStudy(ctx, folds, policies, stakes)
}

// NewStudy is the function [NewStudy] under a routine.
func (r Routine) NewStudy(ctx context.Context, folds []Fold, policies []Policy, stakes life.Stakes) (*Study, error) {
	if err := cmp.Or(stakes.Validate(), checkRoutine(r.TestCost, r.ReplanEvery, stakes.Window)); err != nil {
		return nil, err
	}
	if r.ReplanEvery > 1 && slices.Contains(policies, Risk) {
		policies = append(slices.Clone(policies), RiskDaily)
	}
	s := &Study{stakes: stakes, folds: folds, policies: []Policy{Oracle}, batteries: map[Policy][]Battery{}, routine: r, testPrices: map[asker]float64{}}
	if err := s.findPairs(); err != nil {
		return nil, err
	}
	for _, policy := range policies {
		if policy == Threshold && folds[0].EndOfLife.RunToFailure {
			s.notices.Addf("policy-skipped", string(policy), "the threshold policy is skipped: these lives do not end at a capacity")
		} else if !slices.Contains(s.policies, policy) {
			s.policies = append(s.policies, policy)
		}
	}
	if err := s.priceTests(ctx); err != nil {
		return nil, err
	}
	tables, err := parallel.Map(ctx, len(s.pairs), func(i int) (map[Policy]Battery, error) { return s.tabulate(s.pairs[i]) })
	for _, table := range tables {
		for policy, battery := range table {
			s.batteries[policy] = append(s.batteries[policy], battery)
		}
	}
	return s, err
}

func (s *Study) findPairs() error {
	var values float64
	for i, fold := range s.folds {
		if len(features.Failures(fold.Train)) == 0 {
			return data.Invalidf("no training cell of fold %s reached end of life", fold.Name)
		}
		for _, cell := range features.Failures(fold.Test) {
			s.pairs = append(s.pairs, pair{i, cell})
			values += (cell.Life/s.stakes.PerDay + 1) * float64(s.stakes.Window+1)
		}
	}
	if len(s.pairs) == 0 {
		return data.Invalidf("no test cell reached end of life, so there is no battery to simulate")
	}
	if values > maxCostValues {
		return data.Invalidf("the cells' days of life times the window come to %.3g, above the limit of %d: raise `PerDay` or lower `Window`", values, maxCostValues)
	}
	return nil
}

// tabulate prices a pair under every policy that is not a rule.
func (s *Study) tabulate(p pair) (map[Policy]Battery, error) {
	cycles := mornings(s.stakes, p.cell)
	forecasts, tests, booked := map[string][]life.Forecast{}, map[string][]int{}, map[string][]int{}
	table := map[Policy]Battery{}
	for _, policy := range s.policies {
		b := Battery{Life: p.cell.Life, Costs: make([][]float64, len(cycles))}
		kind, as := s.folds[p.fold].plans(policy)
		switch {
		case policy == Oracle:
			for age := range cycles {
				b.Costs[age] = s.stakes.Costs(len(cycles) - 1 - age)
			}
		case as.IsBaseline():
			continue
		default:
			model := s.folds[p.fold].Models[kind]
			if model == nil {
				return nil, fmt.Errorf("fold %s has no %s model, which the %s policy needs", s.folds[p.fold].Name, kind, policy)
			}
			if forecasts[kind] == nil {
				var err error
				seen := p.cell.History
				if price, asks := s.testPrices[asker{p.fold, kind}]; asks {
					seen, booked[kind], err = s.ask(model, p.cell, price)
				}
				if err == nil {
					forecasts[kind], err = model.Predict(seen, cycles)
				}
				if err != nil {
					return nil, err
				}
				tests[kind] = testsOf(s.stakes, seen, len(cycles))
			}
			if err := as.accepts(s.stakes, forecasts[kind][0]); err != nil {
				return nil, err
			}
			buys, fixed := serviceLife(model, s.stakes), s.routine.ReplanEvery
			if policy == RiskDaily {
				fixed = 1
			}
			for age, forecast := range forecasts[kind] {
				b.Costs[age] = as.costs(s.stakes, forecast, buys)
				if as == EndToEnd {
					forecast.Life = forecast.Due
				}
				if as.pricesRisk(s.stakes) {
					fixFor(fixed, daysToNext(booked[kind], age), b.Costs[age], s.stakes, forecast.Life)
				}
			}
			b.Tests = tests[kind]
		}
		table[policy] = b
	}
	return table, nil
}

// Compare simulates the fleet under each policy, with the study's stakes and
// routine in place of the simulation's. progress may be nil.
func (s *Study) Compare(ctx context.Context, sim Simulation, progress func(done, total int)) (*Comparison, error) {
	sim.Stakes, sim.ReplanEvery = s.stakes, s.routine.ReplanEvery
	if s.routine.TestCost != nil {
		sim.TestCost = *s.routine.TestCost
	}
	c := &Comparison{Simulation: sim, Notices: slices.Clone(s.notices)}
	runs := make([][]Run, len(s.policies))
	for i, policy := range s.policies {
		outcome := Outcome{Policy: policy, Batteries: s.batteries[policy]}
		var err error
		if outcome.Batteries == nil {
			if outcome.Batteries, outcome.Settings, err = s.followRule(ctx, policy, sim); err != nil {
				return nil, err
			}
		}
		if runs[i], err = sim.Run(ctx, outcome.Batteries); err != nil {
			return nil, err
		}
		c.Outcomes = append(c.Outcomes, outcome)
		if progress != nil {
			progress(i+1, len(s.policies))
		}
	}
	if total(runs[0]).Replaced+total(runs[0]).Failed == 0 {
		return nil, data.Invalidf("no battery wears out in %d days, so there is nothing to compare: raise `Years` or `PerDay`", sim.Days())
	}
	c.summarise(s.pairs, runs)
	c.judge(s.folds[0].Guests)
	c.Warnings = c.Notices.Messages()
	return c, nil
}

// followRule tunes a rule on each fold's training cells, and prices the fold's
// test cells by it.
func (s *Study) followRule(ctx context.Context, policy Policy, sim Simulation) (batteries []Battery, settings []float64, err error) {
	rules := make([]rule, len(s.folds))
	settings = make([]float64, len(s.folds))
	for i, fold := range s.folds {
		rules[i] = rule{policy, s.stakes, fold.EndOfLife, fold.Models[policy.Model()]}
		if settings[i], err = rules[i].tune(ctx, fold.Train, sim); err != nil {
			return nil, nil, err
		}
	}
	for _, p := range s.pairs {
		r := rules[p.fold]
		g, err := r.gauge(p.cell)
		if err != nil {
			return nil, nil, err
		}
		b := r.battery(g, settings[p.fold])
		if policy != FixedAge {
			b.Tests = testsOf(s.stakes, p.cell.History, len(b.Costs))
		}
		batteries = append(batteries, b)
	}
	return batteries, settings, nil
}

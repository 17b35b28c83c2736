package voltplan

import (
	"context"
	"slices"

	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/models/paired"
	"github.com/voltplan/voltplan/plan/maintenance"
	"github.com/voltplan/voltplan/train"
)

// TrainCellsCost is what the policies cost when they learn from some failures.
type TrainCellsCost struct {
	TrainCells int            `json:"train_cells"`
	Policies   []PolicyCost   `json:"policies"`
	Verdict    *PolicyVerdict `json:"verdict"`
}

// LossCost is what one loss costs under one pricing. That of two-stage is "likelihood".
type LossCost struct {
	Loss    string       `json:"loss"`
	Pricing life.Pricing `json:"pricing"`
	PolicyCost
}

// trial trains afresh on some folds, and simulates one fleet.
func (r *CompareResult) trial(ctx context.Context, folds []train.Fold, policies []maintenance.Policy, o train.Options, fleet maintenance.Simulation) (*maintenance.Comparison, error) {
	folds = slices.Clone(folds)
	if err := train.FitFolds(ctx, folds, kindsBehind(policies), o); err != nil {
		return nil, err
	}
	study, err := r.newStudy(ctx, folds, policies, o)
	if err != nil {
		return nil, err
	}
	return study.Compare(ctx, fleet, nil)
}

// curve compares the policies again for each number of failures to learn from.
func (r *CompareResult) curve(ctx context.Context, policies []maintenance.Policy, o CompareOptions, fleet maintenance.Simulation) error {
	policies = slices.DeleteFunc(slices.Clone(policies), func(p maintenance.Policy) bool { return !slices.Contains(maintenance.Policies(), p) })
	if len(o.Policies) == 0 {
		policies = []maintenance.Policy{maintenance.TwoStage, maintenance.EndToEnd, maintenance.Risk}
	}
	for _, count := range distinct(o.TrainCells) {
		folds, most := train.FewerFailures(r.split, count, o.options().Seed)
		if count > most {
			r.notef("option-without-effect", "", "`TrainCells` %d is left out, since a fold has only %d failures to learn from", count, most)
			continue
		}
		c, err := r.trial(ctx, folds, policies, o.options(), fleet)
		if err != nil {
			return err
		}
		r.ByTrainCells = append(r.ByTrainCells, TrainCellsCost{count, mapped(c.Outcomes, policyCostOf), firstOf(mapped(c.Verdicts, policyVerdictOf))})
	}
	return nil
}

// lossGrid trains with each loss under each pricing.
func (r *CompareResult) lossGrid(ctx context.Context, options train.Options, fleet maintenance.Simulation) error {
	const likelihood = "likelihood"
	options.CustomLoss = nil
	for _, loss := range append([]string{likelihood}, paired.Losses()...) {
		for _, pricing := range []life.Pricing{life.StudyPricing, life.RealPricing} {
			policy := maintenance.EndToEnd
			options.Stakes.Pricing, options.Network.Loss = pricing, loss
			if loss == likelihood {
				policy, options.Network.Loss = maintenance.TwoStage, ""
			}
			c, err := r.trial(ctx, r.split, []maintenance.Policy{policy}, options, fleet)
			if err != nil {
				return err
			}
			r.LossGrid = append(r.LossGrid, LossCost{loss, pricing, policyCostOf(c.Outcomes[1])})
		}
	}
	return nil
}

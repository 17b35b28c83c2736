package voltplan

import (
	"context"
	"slices"

	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/maintenance"
	"github.com/voltplan/voltplan/plan/mip"
	"github.com/voltplan/voltplan/train"
)

// CompareOptions are those of [Compare].
type CompareOptions struct {
	Learning
	// Policies are set beside the oracle; none for all that can learn from the cells.
	// A model's file is one too, and then only cells that it was not trained on are drawn.
	Policies []string
	Outside
	Routine
	// TrainCells are numbers of failures to learn from, for a curve of regret.
	TrainCells []int
	// LossGrid asks for the regret of each loss under each pricing.
	LossGrid bool
	// Folds and TrainUntil are as in [EvaluateOptions].
	Folds      string
	TrainUntil float64
	// Aircraft, Years and Runs are nil, and Slots empty, for those of
	// [maintenance.DefaultSimulation]. Several Slots show what capacity is worth.
	Aircraft, Runs *int
	Years          *float64
	Slots          []int
	// WriteMPS is a file for the first morning's problem under the last policy.
	WriteMPS string
	Solving
}

// WithDefaults returns the options with the defaults of the fleet filled in.
func (o CompareOptions) WithDefaults() CompareOptions {
	usual := maintenance.DefaultSimulation()
	orDefault(&o.Aircraft, usual.Aircraft)
	orDefault(&o.Runs, usual.Runs)
	orDefault(&o.Years, usual.Years)
	if len(o.Slots) == 0 {
		o.Slots = []int{usual.Slots}
	}
	o.setDefaults()
	return o
}

// Compare simulates a fleet that is planned every morning for years. Each new
// battery is one of the cells, predicted by a model that never saw it. A policy's
// regret is what it costs above an oracle that knows every life.
func Compare(ctx context.Context, o CompareOptions) (*CompareResult, error) {
	o = o.WithDefaults()
	policies, saved, err := o.policies()
	if err != nil {
		return nil, err
	}
	fleets, err := o.fleets()
	if err != nil {
		return nil, err
	}
	r := &CompareResult{CountsTests: o.TestEvery > 0 || o.TestCost != nil, Account: newAccount(o.Records)}
	study, err := r.study(ctx, policies, saved, o)
	if err != nil {
		return nil, err
	}
	for _, fleet := range fleets {
		comparison, err := study.Compare(ctx, fleet, o.Progress.of("Simulating"))
		if err != nil {
			return nil, err
		}
		r.Fleets = append(r.Fleets, comparison)
		r.BySlots = append(r.BySlots, SlotsCost{fleet.Slots, mapped(comparison.Outcomes, policyCostOf)})
		r.note(comparison.Notices)
	}
	first := r.Fleets[0]
	r.Policies, r.Cells = r.BySlots[0].Policies, first.Cells
	r.Saw, r.Verdicts = sight(r.split), mapped(first.Verdicts, policyVerdictOf)
	r.Verdict = firstOf(r.Verdicts)
	if err := r.curve(ctx, policies, o, fleets[0]); err != nil {
		return nil, err
	}
	if o.LossGrid {
		if err := r.lossGrid(ctx, o.options(), fleets[0]); err != nil {
			return nil, err
		}
	}
	return r, writeMPS(ctx, o.WriteMPS, func() (*mip.Model, error) {
		return first.Simulation.FirstMorning(first.Outcomes[len(first.Outcomes)-1].Batteries).MILP(nil), nil
	})
}

// policies has those of the saved models and the outside forecasts too, by their files.
func (o CompareOptions) policies() (policies []maintenance.Policy, saved savedModels, err error) {
	switch {
	case len(o.TrainCells) > 0 && slices.Min(o.TrainCells) < family.LeastFailures:
		return nil, nil, notice.Invalidf("`TrainCells` %d: want %d or more failures to learn from", slices.Min(o.TrainCells), family.LeastFailures)
	case o.TrainUntil != 0 && (len(o.TrainCells) > 0 || o.LossGrid):
		return nil, nil, notice.Invalidf("`TrainUntil` leaves no failure to learn from, so it goes with neither `TrainCells` nor `LossGrid`")
	}
	if policies, err = parseAll(o.Policies, orFile(maintenance.ParsePolicy, &saved)); err != nil {
		return nil, nil, err
	}
	if len(policies) == 0 {
		policies = slices.DeleteFunc(maintenance.Policies(), func(p maintenance.Policy) bool {
			return o.TrainUntil != 0 && models.Kind(p.Model()).IsNeural() // which learn from failures alone
		})
	}
	for _, s := range saved {
		if err := s.Plans(o.options()); err != nil {
			return nil, nil, err
		}
	}
	for _, path := range o.Forecasts {
		policies = append(policies, maintenance.Policy(path))
	}
	return policies, saved, nil
}

// fleets has one for each number of slots.
func (o CompareOptions) fleets() (fleets []maintenance.Simulation, err error) {
	fleet, options := maintenance.DefaultSimulation(), o.options()
	fleet.Aircraft, fleet.Runs, fleet.Years = *o.Aircraft, *o.Runs, *o.Years
	fleet.Stakes, fleet.Seed, fleet.Solver.TimeLimit = options.Stakes, options.Seed, o.TimeLimit
	if fleet.Solver.HiGHS, err = o.Open(); err != nil {
		return nil, err
	}
	for _, slots := range o.Slots {
		fleet.Slots = slots
		if err := fleet.Validate(); err != nil {
			return nil, err
		}
		fleets = append(fleets, fleet)
	}
	return fleets, nil
}

// study trains the kinds of model that the policies need, and forecasts with them.
func (r *CompareResult) study(ctx context.Context, policies []maintenance.Policy, saved savedModels, o CompareOptions) (*maintenance.Study, error) {
	options := o.options()
	cells, err := r.cells(ctx, o.Records, options.EndOfLife)
	if err != nil {
		return nil, err
	}
	if r.split, err = r.folds(o.Folds, cells, o.Learning); err != nil {
		return nil, err
	}
	if err := train.Prepare(r.split, options.EndOfLife, o.TrainUntil); err != nil {
		return nil, err
	}
	if r.split, err = r.enter(ctx, r.split, saved, o.Outside, o.Learning); err != nil {
		return nil, err
	}
	if r.routine, err = o.apply(r.split); err != nil {
		return nil, err
	}
	r.kinds = kindsBehind(policies)
	if err := train.FitFolds(ctx, r.split, r.kinds, options); err != nil {
		return nil, err
	}
	for _, p := range policies {
		if !slices.Contains(maintenance.Policies(), p) {
			r.kinds = append(r.kinds, models.Kind(p))
		}
	}
	r.note(train.FoldNotices(r.split))
	r.censored(r.split, "drawn")
	if !o.LossGrid {
		r.idleSettings(o.Network, r.kinds...)
	}
	if o.TestEvery > 0 {
		for _, path := range o.Forecasts {
			r.notef("forecasts-see-hidden-tests", path, "`TestEvery` cannot hide readings from %s, so it has an advantage unless it was made from as few", path)
		}
	}
	r.close()
	return r.newStudy(ctx, r.split, policies, options)
}

// kindsBehind are those that some policies need, and the baseline.
func kindsBehind(policies []maintenance.Policy) []models.Kind {
	return slices.DeleteFunc(models.Kinds(), func(kind models.Kind) bool {
		return kind != models.Age && !slices.ContainsFunc(policies, func(p maintenance.Policy) bool { return p.Model() == string(kind) })
	})
}

// plansAs is the policy of a model from a file, by what it gives. It is the one
// that a schedule would use.
var plansAs = map[family.Answer]maintenance.Policy{
	family.Distribution: maintenance.TwoStage, family.Point: maintenance.Point, family.Costs: maintenance.SPO, family.Decision: maintenance.EndToEnd,
}

func (r *CompareResult) newStudy(ctx context.Context, folds []train.Fold, policies []maintenance.Policy, o train.Options) (*maintenance.Study, error) {
	return r.routine.NewStudy(ctx, mapped(folds, func(fold train.Fold) maintenance.Fold {
		planned := maintenance.Fold{
			Name: fold.Name, Train: fold.Baseline(), Test: fold.Test, EndOfLife: o.EndOfLife,
			Models: map[string]maintenance.Forecaster{}, Guests: map[maintenance.Policy]maintenance.Policy{},
		}
		for name, model := range fold.Models {
			planned.Models[string(name)] = model
			if name.Family() == nil {
				planned.Guests[maintenance.Policy(name)] = plansAs[model.Kind.Traits().Gives]
			}
		}
		for name, model := range fold.Outside {
			planned.Models[name], planned.Guests[maintenance.Policy(name)] = model, plansAs[family.Distribution]
		}
		return planned
	}), policies, o.Stakes)
}

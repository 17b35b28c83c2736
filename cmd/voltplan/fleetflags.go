package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/plan/maintenance"
	"github.com/voltplan/voltplan/train"
)

// fleetFlags say which batteries in service a command reads, and with what model.
type fleetFlags struct {
	sourceFlags
	model, sheet, start string
	rule                features.EndOfLife
	minVoltage          float64
	given               func(flag string) bool
	// uncapped drops the model's --cap, where that only limits what it says.
	uncapped bool
}

const perDayUsage = "`MISSIONS` (cycles) that an aircraft flies a day; unless this is given, its dates tell"

func (f *fleetFlags) add(cmd *cobra.Command) {
	f.sourceFlags.add(cmd)
	flags := cmd.Flags()
	f.given = flags.Changed
	flags.StringVar(&f.model, "model", "", "the model `FILE` that train wrote (default: fit a fade model to the fleet)")
	flags.StringVar(&f.sheet, "fleet", "", "the fleet sheet, a `FILE` with each battery's aircraft, missions a day and capacity when new")
	flags.StringVar(&f.start, "start", "", "the first `DATE` to plan for, as 2027-01-04 (default tomorrow)")
	flags.Float64Var(&f.rule.Health, "eol", features.DefaultHealth, "without --model: life ends when health falls to this `SHARE`")
	flags.Float64Var(&f.rule.RatedAh, "rated", 0, "without --model: the reference capacity in `AH` (default: each battery's own when new)")
	flags.Float64Var(&f.minVoltage, "min-voltage", 0, "the least `VOLTS` allowed at landing (default: the cut-off of the capacity tests)")
}

func (f fleetFlags) startDate() (time.Time, error) {
	if f.start == "" {
		return time.Now().AddDate(0, 0, 1), nil
	}
	return parseDate("--start", f.start)
}

// assessed is a fleet's batteries as a model sees them.
type assessed struct {
	model                   *models.Model
	assets                  []maintenance.Asset
	simulated               bool
	sheetWarnings, warnings []string
}

func (a *app) assessFleet(ctx context.Context, paths []string, f fleetFlags, stakes life.Stakes) (fleet assessed, err error) {
	if !(f.minVoltage >= 0) || math.IsInf(f.minVoltage, 0) {
		return fleet, data.Invalidf("--min-voltage %v: want a positive number of volts", f.minVoltage)
	}
	if err := cmp.Or(f.rule.Validate(), stakes.Validate()); err != nil {
		return fleet, err
	}
	if fleet.model, fleet.warnings, err = f.loadModel(); err != nil {
		return fleet, err
	}
	histories, read, err := a.loadHistories(ctx, paths, f.sourceFlags)
	if err != nil {
		return fleet, err
	}
	fleet.assets = maintenance.AssetsOf(histories)
	for i := 0; i < len(histories) && f.given("per-day"); i++ {
		fleet.assets[i].PerDay = &stakes.PerDay
	}
	if f.sheet != "" {
		if fleet.sheetWarnings, err = maintenance.ReadFleet(f.sheet, a.tables, fleet.assets); err != nil {
			return fleet, err
		}
	}
	for i, asset := range fleet.assets {
		histories[i] = asset.Inform(histories[i])
		histories[i].CutOffV = cmp.Or(f.minVoltage, histories[i].CutOffV)
		fleet.simulated = fleet.simulated || histories[i].Simulated
	}
	if fleet.model == nil {
		if fleet.model, err = train.FitFleet(ctx, histories, f.rule); err != nil {
			return fleet, err
		}
	}
	conditions, doubts, err := fleet.model.Assess(ctx, histories)
	if err != nil {
		return fleet, err
	}
	for i := range conditions {
		fleet.assets[i].Condition = conditions[i]
	}
	fleet.warnings, fleet.simulated = slices.Concat(fleet.warnings, read, doubts), fleet.simulated || fleet.model.Training.Simulated
	if f.minVoltage > 0 && !slices.ContainsFunc(conditions, func(c life.Condition) bool { return c.Landing.LowestV > 0 }) {
		fleet.warnings = append(fleet.warnings, "no battery has a logged landing, so --min-voltage checks nothing")
	}
	if fleet.simulated {
		fleet.warnings = append(fleet.warnings, simulatedWarning)
	}
	return fleet, nil
}

// loadModel reads --model, if it is given. A model keeps the end of life that it
// was trained for, so flags that ask for an earlier one are refused.
func (f fleetFlags) loadModel() (m *models.Model, warnings []string, err error) {
	if f.model == "" {
		return nil, nil, nil
	}
	if m, err = models.Load(f.model); err != nil {
		return nil, nil, err
	}
	if f.uncapped && !m.Kind.IsNeural() {
		m.Cap = 0
	}
	switch own := m.EndOfLife; {
	case own.RunToFailure:
	case f.given("eol") && f.rule.Health > own.Health:
		return nil, nil, data.Invalidf("--eol is %g, but the model was trained for %g: train it again with this --eol, or leave out --model", f.rule.Health, own.Health)
	case f.given("eol") && f.rule.Health < own.Health:
		warnings = append(warnings, fmt.Sprintf("--eol is %g, but the model was trained for %g, which holds", f.rule.Health, own.Health))
	case f.given("rated") && f.rule.RatedAh != own.RatedAh:
		return nil, nil, data.Invalidf("the model was not trained with --rated %g: train it again with that, leave out --model, or give new_capacity_ah in the fleet sheet", f.rule.RatedAh)
	}
	return m, warnings, nil
}

package main

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/plan/maintenance"
)

type scheduleOptions struct {
	fleet                       fleetFlags
	solver                      solverFlags
	stakes                      life.Stakes
	policy, previous            string
	days, slots, spares, months int
	calendars, pins             []string
	moveCost                    float64
	seed                        uint64
	dir                         string
	given                       func(flag string) bool
}

func (o *scheduleOptions) add(cmd *cobra.Command) {
	o.fleet.add(cmd)
	o.solver.add(cmd)
	addStakesFlags(cmd, &o.stakes)
	flags := cmd.Flags()
	o.given = flags.Changed
	flags.Lookup("per-day").Usage = perDayUsage
	flags.IntVar(&o.days, "days", 7, "`DAYS` to show; the window is at least as long")
	flags.IntVar(&o.slots, "slots", 1, "`N` hangar slots a day, where the calendar does not say")
	flags.IntVar(&o.spares, "spares", 0, "`N` spare batteries in stock, beside the calendar's (default: always enough)")
	flags.StringArrayVar(&o.calendars, "calendar", nil, "a `FILE` of slots, unavailable aircraft, spares and pins; may be repeated")
	flags.StringArrayVar(&o.pins, "pin", nil, "fix a replacement, as `BATTERY=DATE`; may be repeated")
	flags.StringVar(&o.previous, "previous", "", "the last plan: the `DIR` that -o wrote, or its plan.json")
	flags.Float64Var(&o.moveCost, "move-cost", 10, "`COST` of moving a job of the previous plan")
	flags.IntVar(&o.months, "months", 6, "`MONTHS` for which to estimate the batteries to order")
	flags.StringVar(&o.policy, "policy", "", "`POLICY`: risk, mdn, mean, target-day or spo (default risk, or what the model allows)")
	seedFlag(cmd, &o.seed)
	outputFlag(cmd, &o.dir)
	completeFrom(cmd, "policy", slices.DeleteFunc(maintenance.Policies(), func(p maintenance.Policy) bool { return p.Model() == "" }))
}

// scheduleRequest reads all that does not depend on the fleet.
func (a *app) scheduleRequest(o scheduleOptions) (r maintenance.Request, warnings []string, err error) {
	r = maintenance.Request{MoveCost: o.moveCost, Months: o.months, Seed: o.seed}
	if r.Start, err = o.fleet.startDate(); err != nil {
		return r, nil, err
	}
	if o.policy != "" {
		if r.Policy, err = maintenance.ParsePolicy(o.policy); err != nil {
			return r, nil, err
		}
	}
	if o.previous != "" {
		if r.Previous, err = readSchedule(o.previous); errors.Is(err, fs.ErrNotExist) {
			return r, nil, data.Invalidf("--previous %s: there is no plan there; leave the flag out for the first plan", o.previous)
		} else if err != nil {
			return r, nil, err
		}
	}
	r.Solver.TimeLimit = o.solver.timeLimit
	if r.Solver.HiGHS, err = o.solver.open(); err != nil {
		return r, nil, err
	}
	r.Calendar, warnings, err = a.calendar(o)
	return r, warnings, err
}

// readSchedule reads a plan.json, or that of a folder.
func readSchedule(path string) (*maintenance.Record, error) {
	path = planPath(path)
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return maintenance.DecodeRecord(path, content)
}

func (a *app) calendar(o scheduleOptions) (c maintenance.Calendar, warnings []string, err error) {
	c.Slots = o.slots
	if o.spares < 0 {
		return c, nil, data.Invalidf("--spares %d: want 0 or more", o.spares)
	}
	if o.given("spares") {
		c.Deliveries = append(c.Deliveries, maintenance.Delivery{Count: o.spares})
	}
	for _, pin := range o.pins {
		split := strings.LastIndex(pin, "=")
		if split < 1 {
			return c, nil, data.Invalidf("--pin %s: want BATTERY=DATE", pin)
		}
		date, err := parseDate("--pin", pin[split+1:])
		if err != nil {
			return c, nil, err
		}
		c.Pins = append(c.Pins, maintenance.Pin{Asset: pin[:split], Date: date})
	}
	for _, path := range o.calendars {
		more, err := c.Read(path, a.tables)
		if err != nil {
			return c, nil, err
		}
		warnings = append(warnings, more...)
	}
	return c, warnings, nil
}

// addFleet completes a request with the batteries and the stakes.
func addFleet(r *maintenance.Request, fleet assessed, o scheduleOptions) (warnings []string, err error) {
	r.Assets, r.NewLife = fleet.assets, fleet.model.NewLife()
	if r.Stakes, err = o.stakesFor(fleet.model.Stakes); err != nil {
		return nil, err
	}
	r.ServiceLife = fleet.model.ServiceLife(r.Stakes)
	if fleet.model.Cap > 0 {
		warnings = append(warnings, "this model was trained with --cap, so young batteries look older than they are: train one without it to plan with")
	}
	return append(warnings, fleet.sheetWarnings...), nil
}

// stakesFor returns the stakes of the flags, or those that a model was trained
// for if it has any and the flags do not contradict them.
func (o scheduleOptions) stakesFor(trained *life.Stakes) (life.Stakes, error) {
	s := o.stakes
	if !o.given("window") {
		s.Window = max(s.Window, o.days)
	}
	switch {
	case o.days < 1:
		return s, data.Invalidf("--days %d: want 1 or more", o.days)
	case o.given("days") && o.days > s.Window:
		return s, data.Invalidf("--days %d is longer than --window %d: the plan must look at least as far as it shows", o.days, s.Window)
	case trained == nil || s.Validate() != nil:
		return s, s.Validate()
	case o.given("window") && s.Window != trained.Window, o.given("days") && o.days > trained.Window:
		return s, data.Invalidf("an spo model has a fixed window, this one of %d days: train it with --window %d, or use another model", trained.Window, s.Window)
	case o.given("replacement-cost") && s.Replacement != trained.Replacement, o.given("failure-cost") && s.Failure != trained.Failure:
		return s, data.Invalidf("this spo model was trained for a replacement cost of %g and a failure cost of %g: train it again to change them", trained.Replacement, trained.Failure)
	}
	return *trained, nil
}

func parseDate(flag, text string) (time.Time, error) {
	date, err := time.Parse(time.DateOnly, text)
	if err != nil {
		return date, data.Invalidf("%s: %q is no date; write it as year-month-day, such as 2027-01-04", flag, text)
	}
	return date, nil
}

package main

import (
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/maintenance"
)

func (a *app) scheduleCommand() *cobra.Command {
	o := lib.ScheduleOptions{}.WithDefaults()
	cmd := &cobra.Command{
		Use:   "schedule FLEET... | --register FILE",
		Short: "Plan the coming days' battery replacements",
		Long: `Schedule gives each battery a day in the hangar or postpones it, at the least
cost in failures and wasted life. FLEET is the batteries' logs or per-cycle tables.
Without --model it fits a fade model to those records, so none need have failed.

With --register it takes the batteries, the calendar, the stock and the last plan
from there, and enters the new plan.

The fleet sheet has the column battery, and any of aircraft, status,
missions_per_day, last_data, cycles, hours, new_capacity_ah, max_cycles, max_hours
and expiry_date.
The calendar has kind, date, until, count, aircraft and battery, where kind is
slots, unavailable, spares or pin. The demo leaves one of each to copy.

Pins that contradict each other or the calendar give exit code 3.`,
		Example: "  voltplan schedule fleet/ -o week\n" +
			"  voltplan schedule fleet/ --model fleet.model --fleet fleet.xlsx --calendar calendar.csv --previous week -o week\n" +
			"  voltplan schedule --register fleet.db --start 2027-01-04 --slots 2 --spares 3 -o week",
		RunE: func(cmd *cobra.Command, _ []string) error { return a.deliver(cmd)(lib.Schedule(cmd.Context(), o)) },
	}
	a.addPlanFlags(cmd, &o)
	optional(cmd, &o.Spares, 0, "spares", "`N` spare batteries in stock, beside the calendar's (default: always enough)")
	bind(cmd, (*fileList)(&o.Calendars), "calendar", "a `FILE` of slots, unavailable aircraft, spares and pins; may be repeated")
	addPinFlag(cmd, &o.Pins)
	bind(cmd, &o.Previous, "previous", "the last plan: the `DIR` that -o wrote, or its plan.json (default: the register's)")
	bind(cmd, &o.Draft, "draft", "do not enter the plan in the register")
	bind(cmd, &o.Who, "who", "the `NAME` of whoever issues the plan (default: the user)")
	addMPSFlag(cmd, &o.WriteMPS)
	outputFlag(cmd)
	return cmd
}

// addPlanFlags adds the terms on which a fleet is planned.
func (a *app) addPlanFlags(cmd *cobra.Command, o *lib.ScheduleOptions) {
	a.addFleetFlags(cmd, &o.FleetOptions)
	addStakesFlags(cmd, &o.Stakes, paceFromDates)
	optional(cmd, &o.Days, lib.DefaultDays, "days", "`DAYS` to show; the window is at least as long")
	bind(cmd, o.Slots, "slots", "`N` hangar slots a day, where the calendar does not say")
	bind(cmd, &o.MaxRisk, "max-risk", "fly no battery past this `CHANCE` of its end, such as 0.01")
	bind(cmd, &o.Matched, "matched", "replace an aircraft's batteries together, in one slot")
	bind(cmd, &o.VisitCost, "visit-cost", "`COST` of each day on which an aircraft comes in")
	optional(cmd, &o.TestCost, 0, "test-cost", "book a capacity test wherever it is worth this `COST`")
	bind(cmd, &o.ReplanEvery, "replan-every", "price the plan as fixed for this many `DAYS` (default 1)")
	bind(cmd, o.MoveCost, "move-cost", "`COST` of moving a job of the previous plan")
	bind(cmd, o.Months, "months", "`MONTHS` for which to estimate the batteries to order")
	bind(cmd, (*string)(&o.Policy), "policy", "`POLICY`: risk, mdn, mean, target-day, spo or end-to-end (default risk, or what the model allows)")
	completeFrom(cmd, "policy", slices.DeleteFunc(maintenance.Policies(), maintenance.Policy.IsBaseline))
	addSolvingFlags(cmd, &o.Solver, &o.TimeLimit)
	seedFlag(cmd, o.Seed)
}

func addPinFlag(cmd *cobra.Command, pins *[]maintenance.Pin) {
	var texts fileList
	bind(cmd, &texts, "pin", "fix a replacement, as `BATTERY=DATE`; may be repeated")
	afterParsing(cmd, func() error {
		for _, text := range texts {
			split := strings.LastIndex(text, "=")
			date, err := time.Parse(time.DateOnly, text[split+1:])
			if split < 1 || err != nil {
				return notice.Invalidf("--pin %s: want BATTERY=DATE, with a date such as 2027-01-04", text)
			}
			*pins = append(*pins, maintenance.Pin{Asset: text[:split], Date: date})
		}
		return nil
	})
}

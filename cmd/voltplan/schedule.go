package main

import (
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/maintenance"
	"github.com/voltplan/voltplan/plan/mip"
	report "github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/report/lifereport"
)

func (a *app) scheduleCommand() *cobra.Command {
	var o scheduleOptions
	cmd := &cobra.Command{
		Use:   "schedule FLEET...",
		Short: "Plan the coming days' battery replacements",
		Long: `Schedule gives each battery a day in the hangar or postpones it, at the least
cost in failures and wasted life. FLEET is the batteries' logs or per-cycle tables.
Without --model it fits a fade model to those records, so none need have failed.

The fleet sheet has the columns battery, aircraft, missions_per_day, last_data and
new_capacity_ah.
The calendar has kind, date, until, count, aircraft and battery, where kind is
slots, unavailable, spares or pin. The demo leaves one of each to copy.

Pins that contradict each other or the calendar give exit code 3.`,
		Example: "  voltplan schedule fleet/ -o week\n" +
			"  voltplan schedule fleet/ --model fleet.model --fleet fleet.xlsx --calendar calendar.csv --previous week -o week",
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return a.schedule(cmd.Context(), args, o) },
	}
	o.add(cmd)
	return cmd
}

func (a *app) schedule(ctx context.Context, paths []string, o scheduleOptions) error {
	request, warnings, err := a.scheduleRequest(o)
	if err != nil {
		return err
	}
	o.fleet.uncapped = true
	fleet, err := a.assessFleet(ctx, paths, o.fleet, o.stakes)
	if err != nil {
		return err
	}
	more, err := addFleet(&request, fleet, o)
	if err != nil {
		return err
	}
	schedule, err := maintenance.Plan(ctx, request)
	if err != nil {
		return err
	}
	// Those of the sheets come first, as the printed page has room for few.
	schedule.Warnings = slices.Concat(more, warnings, schedule.Warnings, fleet.warnings)
	if o.dir != "" {
		if replaced, err := readSchedule(o.dir); err == nil {
			schedule.Supersede(replaced)
		}
	}
	week := lifereport.Week{Schedule: schedule, Days: min(o.days, request.Stakes.Window), FollowsOn: request.Previous != nil, Simulated: fleet.simulated}
	if err := a.saveWeek(ctx, week, o); err != nil {
		return err
	}
	return a.show(result{answer: week.Answer(), tables: week.Tables(), notes: week.Notes(), warnings: week.Warnings, json: weekJSON(week)})
}

func (a *app) saveWeek(ctx context.Context, week lifereport.Week, o scheduleOptions) error {
	err := o.solver.writeMPS(ctx, func() (*mip.Model, error) {
		names := make([]string, len(week.Entries))
		for i, e := range week.Entries {
			names[i] = e.Asset
		}
		return week.Problem().MILP(names), nil
	})
	if err != nil || o.dir == "" {
		return err
	}
	sheets := week.Sheets()
	return a.save(ctx, o.dir, append(reportFiles(week.Page(), sheets),
		outputFile{"schedule.xlsx", func(w io.Writer) error { return data.WriteXLSX(w, sheets...) }},
		outputFile{"schedule.ics", week.WriteCalendar},
		jsonFile(planFile, week.Record))...)
}

func checkSchedule(path string, content []byte) (string, error) {
	record, err := maintenance.DecodeRecord(path, content)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("The schedule of %s keeps to its slots, spares, closures and pins, costs %s as it says, and none costs less.",
		report.Count(len(record.Entries), "battery", "batteries"), report.Number(record.Objective, 1)), record.Check()
}

// dateJSON is a date, or null for none.
func dateJSON(date time.Time) any {
	if date.IsZero() {
		return nil
	}
	return date.Format(time.DateOnly)
}

func weekJSON(week lifereport.Week) any {
	jobs := func(jobs []maintenance.Job) []any {
		list := []any{}
		for _, j := range jobs {
			low, high := j.Life.Interval90()
			list = append(list, map[string]any{
				"asset": j.Asset, "aircraft": j.Aircraft, "date": dateJSON(j.Date), "risk": number(j.Risk), "wait_cost": number(j.WaitCost),
				"health": number(j.Health), "rul_p05": number(low), "rul_p50": number(j.Life.Quantile(0.5)), "rul_p95": number(high),
				"do_not_fly": j.Grounded, "pinned": j.Pin != 0, "exposed": j.Exposed(), "landing_margin_v": number(lifereport.MarginV(j.Landing)),
			})
		}
		return list
	}
	slots, changes, orders := []any{}, []any{}, []any{}
	for i, worth := range week.SlotWorth {
		slots = append(slots, map[string]any{"date": dateJSON(week.Date(i + 1)), "slots": week.Slots[i], "one_more_saves": worth})
	}
	for _, c := range week.Changes {
		changes = append(changes, map[string]any{"asset": c.Asset, "change": c.Kind, "from": dateJSON(c.From), "to": dateJSON(c.To)})
	}
	for _, o := range week.Orders {
		orders = append(orders, map[string]any{
			"month": o.Month.Format("2006-01"), "supplied": o.Supplied, "needed": o.Needed.Median, "needed_p05": o.Needed.Low, "needed_p95": o.Needed.High,
			"to_order": o.ToOrder.Median, "to_order_p05": o.ToOrder.Low, "to_order_p95": o.ToOrder.High,
		})
	}
	return map[string]any{
		"objective": week.Objective, "policy": week.Policy, "start": dateJSON(week.Start), "days": week.Days, "window": len(week.Slots),
		"replacements": jobs(week.Shown()), "later": jobs(week.Later()), "exposed": jobs(week.Exposed()), "do_not_fly": jobs(week.Grounded()),
		"slots": slots, "one_more_spare_saves": week.SpareWorth, "changes": changes, "orders": orders, "simulated": week.Simulated,
		"assets": standingsJSON(week.Fleet),
	}
}

package main

import (
	"context"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/plan/towing/dispatch"
	"github.com/voltplan/voltplan/plan/towing/saved"
	"github.com/voltplan/voltplan/report/internal/towreport"
)

// towJob is one replay of one day. Without vehicles, it is the simple case.
type towJob struct {
	day int
	opt dispatch.Options
}

// towOutcome holds one of the two.
type towOutcome struct {
	Replay   *dispatch.Replay
	Coverage *dispatch.Coverage
}

func (o *towDispatchOptions) jobs(days int, opt dispatch.Options) (jobs []towJob) {
	for day := range days {
		for _, opt.Vehicles = range o.vehicles {
			for _, opt.Planner = range towPlanners {
				for i, replan := range o.replans {
					chosen := len(o.planners) == 0 || slices.Contains(o.planners, string(opt.Planner))
					if opt.Replan = replan; chosen && (i == 0 || opt.Planner != dispatch.Oracle) {
						jobs = append(jobs, towJob{day, opt})
					}
				}
			}
		}
		opt.Vehicles, opt.Planner = 0, dispatch.Stochastic
		for i := 0; o.simple && i < len(o.replans); i++ {
			opt.Replan = o.replans[i]
			jobs = append(jobs, towJob{day, opt})
		}
	}
	return jobs
}

func (j towJob) run(ctx context.Context, s *dispatch.Scenario) (outcome towOutcome, err error) {
	if j.opt.Vehicles == 0 {
		outcome.Coverage, err = s.Cover(ctx, j.opt)
	} else {
		outcome.Replay, err = s.Replay(ctx, j.opt)
	}
	return outcome, err
}

func (a *app) towReplay(ctx context.Context, o *towDispatchOptions, opt dispatch.Options) error {
	days, err := o.readDays(a.tables)
	if err != nil {
		return err
	}
	scenarios, err := o.scenarios(days, math.Inf(1), a.tables)
	if err != nil {
		return err
	}
	warnOfMissingTimes(&scenarios)
	jobs, progress := o.jobs(len(days), opt), a.progress("Replaying")
	outcomes, whole, err := sharded(ctx, a, &o.shards, len(jobs), func(share []int) ([]towOutcome, error) {
		var done atomic.Int64
		return parallel.Map(ctx, len(share), func(i int) (towOutcome, error) {
			defer func() { progress(int(done.Add(1)), len(share)) }()
			job := jobs[share[i]]
			return job.run(ctx, &scenarios.Days[job.day].Scenario)
		})
	})
	if !whole {
		return err
	}
	view := towreport.Dispatch{Scenarios: scenarios}
	for _, day := range scenarios.Days {
		view.Plans = append(view.Plans, saved.Plans{Day: day.Input.Day, Dispatch: &saved.Dispatch{Class: scenarios.Class, Terms: day.Terms}})
	}
	for i, outcome := range outcomes {
		if d := view.Plans[jobs[i].day].Dispatch; outcome.Replay != nil {
			d.Replays = append(d.Replays, *outcome.Replay)
			view.Warn(outcome.Replay.Warnings...)
		} else {
			d.Coverages = append(d.Coverages, *outcome.Coverage)
		}
	}
	if o.dir != "" {
		if err := a.saveTow(ctx, o.dir, view.Page(), view.Sheets(), view.Plans...); err != nil {
			return err
		}
	}
	return a.show(result{answer: view.Answer(), tables: view.Tables(), notes: view.Notes(), warnings: view.Warnings, json: dispatchJSON(view)})
}

func dispatchJSON(view towreport.Dispatch) map[string]any {
	planners, simple, dates := []map[string]any{}, []map[string]any{}, []string{}
	for _, s := range view.Summaries() {
		planners = append(planners, map[string]any{
			"planner": s.Planner, "vehicles": s.Fleet, "replan_min": number(s.ReplanMin),
			"saving_eur": s.SavingEUR, "fuel_kg": s.FuelKg, "co2_kg": s.CO2Kg, "delay_min": s.DelayMin,
			"towed": s.Arrivals + s.Departures, "arrivals": s.Arrivals, "departures": s.Departures,
			"share_of_oracle": number(s.Share), "upper_bound_eur": number(s.UpperBoundEUR), "added_vehicle_eur": s.AddedVehicleEUR,
			"saving_p10_eur": s.PercentilesEUR[0], "saving_p50_eur": s.PercentilesEUR[1], "saving_p90_eur": s.PercentilesEUR[2],
		})
	}
	tows := 0
	for i, day := range view.Days {
		dates, tows = append(dates, day.Start.Format(time.DateOnly)), tows+len(day.Scenario.Day.Tows)
		for _, c := range view.Plans[i].Dispatch.Coverages {
			simple = append(simple, map[string]any{
				"date": dates[i], "vehicles": c.Fleet, "replan_min": c.ReplanS / 60, "tows": c.Tows, "untowed": c.Untowed, "greedy_untowed": c.GreedyUntowed,
				"untowed_share": float64(c.Untowed) / float64(c.Tows), "greedy_untowed_share": float64(c.GreedyUntowed) / float64(c.Tows),
			})
		}
	}
	return towJSON(view.Account(), map[string]any{
		"planners": planners, "simple": simple, "class": view.ClassName(), "class_tows": tows, "dates": dates, "simulated": view.Simulated,
	})
}

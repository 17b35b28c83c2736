package main

import (
	"fmt"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/dispatch"
	"github.com/voltplan/voltplan/report/internal/towreport"
)

// towLogs is the content of some files of flights and of estimates.
type towLogs struct {
	movements flights.Movements
	estimates flights.MovementEstimates
}

func (l *towLogs) addEstimates(path string, zone *time.Location, tables data.Options) error {
	more, err := flights.ReadMovementEstimates(path, zone, tables)
	if err != nil {
		return err
	}
	e := &l.estimates
	e.List, e.Warnings, e.Simulated = append(e.List, more.List...), append(e.Warnings, more.Warnings...), e.Simulated || more.Simulated
	return nil
}

// add reads a file of either kind.
func (l *towLogs) add(path string, zone *time.Location, tables data.Options) error {
	if isLog, err := flights.HasMovementEstimates(path, tables); err != nil {
		return err
	} else if isLog {
		return l.addEstimates(path, zone, tables)
	}
	more, err := flights.ReadMovements(path, zone, tables)
	if err == nil {
		l.movements.Join(more)
	}
	return err
}

func (l *towLogs) simulated() bool { return l.movements.Simulated || l.estimates.Simulated }

// scenarios makes each day ready to dispatch. What is learned from a day itself
// is limited to the flights that were done by untilS.
func (o *towDispatchOptions) scenarios(days []towreport.Input, untilS float64, tables data.Options) (s towreport.Scenarios, err error) {
	if s.Class, err = o.settings.Class(o.class); err != nil {
		return s, err
	}
	past, live, err := o.readLogs(days[0].Start.Location(), tables)
	if err != nil {
		return s, err
	}
	s.Simulated = days[0].Source.Simulated || past.simulated() || live.simulated()
	s.Warn(slices.Concat(past.movements.Warnings, past.estimates.Warnings, live.estimates.Warnings)...)
	if !days[0].Source.Simulated && s.Simulated {
		s.Warn("the history or the estimates are simulated, so the figures describe no real feed")
	}
	if len(past.estimates.List) > 0 != (len(o.estimates) > 0) && len(o.history) > 0 {
		s.Warn("the errors that are learned are not those of the feed: give a log of estimates for both --history and --estimates, or for neither")
	}
	for _, in := range days {
		s.Warn(in.Warnings...)
		day := in.Only(s.Class)
		if len(day.Tows) == 0 {
			return s, data.Invalidf("there is no %s flight on %s: choose another --class or --date", o.class, day.Start.Format(time.DateOnly))
		}
		warnOfLongTows(&s, day)
		scenario := dispatch.Scenario{Day: day, Terms: o.terms}
		if scenario.Errors, err = dispatch.Learn(dispatch.History{Movements: past.movements.List, Estimates: past.estimates.List}, day, untilS); err != nil {
			return s, err
		}
		s.Warn(scenario.Errors.Warnings...)
		if len(o.estimates) > 0 {
			var matched int
			if scenario.Feed, matched = dispatch.NewFeed(day, live.estimates.List, o.terms.Feed.NoticeS); matched == 0 {
				return s, data.Invalidf("--estimates has no %s flight of %s", o.class, day.Start.Format(time.DateOnly))
			} else if matched < len(day.Tows) {
				s.Warn(fmt.Sprintf("%d of %d flights of %s have no estimate but their schedule", len(day.Tows)-matched, len(day.Tows), day.Start.Format(time.DateOnly)))
			}
		}
		s.Days = append(s.Days, towreport.Scenario{Input: in, Scenario: scenario})
	}
	return s, nil
}

func (o *towDispatchOptions) readLogs(zone *time.Location, tables data.Options) (past, live towLogs, err error) {
	for _, path := range o.history {
		if err := past.add(path, zone, tables); err != nil {
			return past, live, err
		}
	}
	for _, path := range o.estimates {
		if err := live.addEstimates(path, zone, tables); err != nil {
			return past, live, err
		}
	}
	slices.SortStableFunc(live.estimates.List, func(a, b flights.MovementEstimate) int { return a.SeenAt.Compare(b.SeenAt) })
	return past, live, nil
}

// warnOfMissingTimes counts the flights that a replay must take as on schedule.
func warnOfMissingTimes(s *towreport.Scenarios) {
	missing, all := 0, 0
	for _, day := range s.Days {
		tows := day.Scenario.Day.Tows
		all += len(tows)
		missing += len(slices.DeleteFunc(slices.Clone(tows), func(tow towing.Tow) bool { return tow.Actual }))
	}
	if missing > 0 {
		s.Warn(fmt.Sprintf("%d of %d flights have no actual time, and are replayed as if on schedule", missing, all))
	}
}

// warnOfLongTows counts the tows that alone take more than a full battery.
func warnOfLongTows(s *towreport.Scenarios, day *towing.Day) {
	var long []string
	capacityKWh := day.Settings.Pack(s.Class).CapacityKWh
	for i, timing := range day.Unhindered() {
		if day.Task(day.Tows[i], timing).EnergyKWh > capacityKWh {
			long = append(long, day.Tows[i].Flight)
		}
	}
	if len(long) > 0 {
		s.Warn(fmt.Sprintf("%d of %d tows, such as %s, take more than the battery's %.0f kWh and are never done", len(long), len(day.Tows), long[0], capacityKWh))
	}
}

package voltplan

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/dispatch"
)

// TowDispatchOptions are what [TowReplay] and [TowAdvise] share.
type TowDispatchOptions struct {
	TowOptions
	// Class is that of the vehicles; empty for "narrow".
	Class string
	// History are files of past flights or past estimates, to learn their errors from.
	// Without any, the other days of Flights are used.
	History []string
	// Estimates are logs of the planned days' own estimates.
	Estimates []string
	// Notice is how far ahead an actual time is known. If nil, it is 30 minutes
	// in a replay without Estimates, and otherwise zero.
	Notice *time.Duration
	// Freeze is how far ahead a departure stays towed or not towed; nil for 45 minutes.
	Freeze *time.Duration
	// Costs are the prices by which savings are counted; nil for [dispatch.DefaultCosts].
	Costs *dispatch.Costs
	// WearOptions price the wear of a replay. With Ageing, the packs are at their end of life.
	WearOptions
	// PackOptions have every vehicle planned for the weakest pack that the fleet takes.
	PackOptions
}

// WithDefaults returns the options with every default filled in but Notice,
// which depends on the job.
func (o TowDispatchOptions) WithDefaults() TowDispatchOptions {
	o.TowOptions = o.TowOptions.WithDefaults()
	o.Class = cmp.Or(o.Class, defaultTowClass)
	orDefault(&o.Freeze, towing.Duration(dispatch.DefaultTerms().FreezeS))
	orDefault(&o.Costs, dispatch.DefaultCosts())
	o.setWearDefaults()
	return o
}

// TowPlanners lists the planners that can dispatch, in the order of their results.
func TowPlanners() []dispatch.Planner {
	return []dispatch.Planner{dispatch.Oracle, dispatch.Point, dispatch.Stochastic}
}

func checkPlanners(planners ...dispatch.Planner) error {
	for _, planner := range planners {
		if !slices.Contains(TowPlanners(), planner) {
			return notice.Invalidf("`Planners` %s: want oracle, point or stochastic", planner)
		}
	}
	return nil
}

// TowDispatchAccount is the part of a dispatch's result that says what its planners knew.
type TowDispatchAccount struct {
	Class string `json:"class"`
	// Health is that for which every vehicle's battery is planned.
	Health float64 `json:"health"`
	// Scenarios are the Days as the fleet of that class meets them.
	Scenarios []dispatch.Scenario `json:"-"`
	TowAccount
}

// setHealth gives the days the health of the packs: at their end of life, or that of
// the weakest in a fleet that takes the best. A fleet of 0 may have any of them.
func (o TowDispatchOptions) setHealth(ctx context.Context, days *TowAccount, fleet int) (a ageing, packs packList, err error) {
	if a, packs, err = o.openPacks(ctx, o.WearOptions, o.PackOptions, &days.Remarks); err != nil {
		return a, packs, err
	}
	health := a.planned(o.Settings.Health)
	if usable := packs.usable; usable != nil {
		health = usable[min(cmp.Or(fleet, len(usable)), len(usable))-1].Health
		noteUnlisted(&days.Remarks, fleet-len(usable), "vehicle", usable)
	}
	for _, day := range days.Days {
		day.Settings.Health = health
	}
	return a, packs, nil
}

// scenarios makes each day ready to dispatch. What is learned from a day itself
// is limited to the flights that were done by untilS.
func (o TowDispatchOptions) scenarios(days TowAccount, untilS float64) (TowDispatchAccount, error) {
	a := TowDispatchAccount{Class: o.Class, Health: days.Day.Settings.Health, TowAccount: days}
	class, err := o.Settings.Class(o.Class)
	if err != nil {
		return a, err
	}
	logs, err := o.readLogs(days)
	if err != nil {
		return a, err
	}
	a.Remarks = newRemarks(slices.Concat(days.Inputs, o.History, o.Estimates)...)
	a.note(logs.past.Notices, logs.pastEstimates.Notices, logs.estimates.Notices)
	if !a.Simulated && logs.simulated() {
		a.Simulated = true
		a.notef("simulated", "", "the history or the estimates are simulated, so the figures describe no real feed")
	}
	learnsFromLog, hasLog := len(logs.pastEstimates.List) > 0, len(o.Estimates) > 0
	if (learnsFromLog || len(logs.past.List) > 0) && learnsFromLog != hasLog {
		a.notef("history-unlike-feed", "", "the errors that are learned are not those of the feed: give a log of estimates for both `History` and `Estimates`, or for neither")
	}
	a.note(days.Notices)
	for _, day := range days.Days {
		if err := a.addScenario(o, day.Only(class), logs, untilS); err != nil {
			return a, err
		}
	}
	return a, nil
}

func (a *TowDispatchAccount) addScenario(o TowDispatchOptions, day *towing.Day, logs *towLogs, untilS float64) (err error) {
	date := dateOf(day)
	if len(day.Tows) == 0 {
		return notice.Invalidf("there is no %s flight on %s: choose another `Class` or `Date`", o.Class, date)
	}
	a.noteLongTows(day)
	s := dispatch.Scenario{Day: day, Terms: dispatch.Terms{Costs: *o.Costs, Feed: dispatch.Feed{NoticeS: o.Notice.Seconds()}, FreezeS: o.Freeze.Seconds()}}
	if s.Errors, err = dispatch.Learn(dispatch.History{Movements: logs.past.List, Estimates: logs.pastEstimates.List}, day, untilS); err != nil {
		return err
	}
	a.note(s.Errors.Notices)
	if len(o.Estimates) > 0 {
		feed, matched := dispatch.NewFeed(day, logs.estimates.List, s.Feed.NoticeS)
		if matched == 0 {
			return notice.Invalidf("`Estimates` has no %s flight of %s", o.Class, date)
		}
		if matched < len(day.Tows) {
			a.notef("estimates-missing", date, "%d of %d flights of %s have no estimate but their schedule", len(day.Tows)-matched, len(day.Tows), date)
		}
		s.Feed = feed
	}
	a.Scenarios = append(a.Scenarios, s)
	return nil
}

// noteLongTows counts the tows that alone take more than a full battery.
func (a *TowDispatchAccount) noteLongTows(day *towing.Day) {
	var long []string
	capacityKWh := day.Settings.Pack(day.Tows[0].Class).CapacityKWh - day.Settings.ReserveKWh(day.Tows[0].Class)
	for i, timing := range day.Unhindered() {
		if day.Task(day.Tows[i], timing).EnergyKWh > capacityKWh {
			long = append(long, day.Tows[i].Flight)
		}
	}
	if len(long) > 0 {
		a.notef("tows-beyond-battery", dateOf(day), "%d of %d tows, such as %s, take more than the battery's usable %.0f kWh and are never done", len(long), len(day.Tows), long[0], capacityKWh)
	}
}

package voltplan

import (
	"cmp"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/towing"
)

// readDay is readDays for a job that plans one day.
func (o TowOptions) readDay(nearDate string) (TowAccount, error) {
	a, err := o.readDays(nearDate)
	if n := len(a.Days); err == nil && n > 1 {
		err = notice.Invalidf("the flights span %d days, from %s to %s: choose one with `Date`", n, a.Date, dateOf(a.Days[n-1]))
	}
	return a, err
}

// readDays reads every day of the flights, or the one of Date, for which nearDate
// stands in where there are several. The chargers stay where the first day has them.
func (o TowOptions) readDays(nearDate string) (TowAccount, error) {
	a := TowAccount{Remarks: newRemarks(append([]string{o.Airport, o.Edges, o.Aircraft}, o.Flights...)...)}
	rules, err := o.rules()
	if err != nil {
		return a, err
	}
	layout, err := o.readLayout()
	if err != nil {
		return a, err
	}
	if a.Movements, err = o.readFlights(); err != nil {
		return a, err
	}
	a.note(a.Movements.Notices)
	if a.Movements.Simulated {
		a.notef("simulated", "", "these flights are simulated, so the figures describe no real airport")
	}
	if o.Aircraft != "" {
		notices, err := rules.Aircraft.Read(o.Aircraft, o.Tables)
		if err != nil {
			return a, err
		}
		a.note(notices)
	}
	days, err := chooseDays(a.Movements.List, o.Date, nearDate)
	if err != nil {
		return a, err
	}
	for _, movements := range days {
		day, err := towing.NewDay(layout, movements, rules, *o.Settings)
		if err != nil {
			return a, err
		}
		a.Days = append(a.Days, day)
		a.note(day.Notices)
		rules.Chargers = day.ChargerNames()
	}
	a.count()
	return a, nil
}

// rules checks the options, and returns those that say how a day is made.
func (o TowOptions) rules() (rules towing.Rules, err error) {
	switch {
	case o.Airport == "" || len(o.Flights) == 0:
		return rules, notice.Invalidf("give the files of `Airport` and `Flights`")
	case *o.ChargerCount < 1:
		return rules, notice.Invalidf("`ChargerCount` %d: want at least 1, the depot", *o.ChargerCount)
	}
	rules = towing.Rules{Chargers: o.Chargers, ChargerCount: *o.ChargerCount, Aircraft: flights.AircraftTypes()}
	if rules.Land, err = towing.ParseRunwayUses(o.Land); err != nil {
		return rules, err
	}
	if rules.TakeOff, err = towing.ParseRunwayUses(o.TakeOff); err != nil {
		return rules, err
	}
	return rules, o.Settings.Validate()
}

func (o TowOptions) readLayout() (*airport.Layout, error) {
	if o.Edges != "" {
		return airport.ReadTables(o.Airport, o.Edges, o.Tables)
	}
	return airport.Read(o.Airport, o.Tables)
}

// readFlights joins the tables of flights.
func (o TowOptions) readFlights() (*flights.Movements, error) {
	var zone *time.Location
	if o.TimeZone != "" {
		var err error
		if zone, err = time.LoadLocation(o.TimeZone); err != nil {
			return nil, notice.Invalidf("`TimeZone` %s: want a zone such as Europe/Zurich or UTC", o.TimeZone)
		}
	}
	all := &flights.Movements{}
	for _, path := range o.Flights {
		more, err := flights.ReadMovements(path, zone, o.Tables)
		if err != nil {
			return nil, err
		}
		all.Join(more)
		if len(all.List) > 0 {
			zone = all.List[0].Scheduled.Location() // so that all tables count their days alike
		}
	}
	return all, nil
}

func chooseDays(movements []flights.Movement, date, nearDate string) ([][]flights.Movement, error) {
	days := flights.MovementDays(movements)
	if len(days) == 0 {
		return nil, notice.Invalidf("every flight is cancelled")
	}
	if len(days) > 1 {
		date = cmp.Or(date, nearDate)
	}
	if date == "" {
		return days, nil
	}
	isOnDate := func(m flights.Movement) bool { return m.Scheduled.Format(time.DateOnly) == date }
	for i, day := range days {
		if slices.ContainsFunc(day, isOnDate) {
			return days[i : i+1], nil
		}
	}
	middle := func(day []flights.Movement) string { return day[len(day)/2].Scheduled.Format(time.DateOnly) }
	return nil, notice.Invalidf("`Date` %s: the flights are of %s to %s, and none is on that date", date, middle(days[0]), middle(days[len(days)-1]))
}

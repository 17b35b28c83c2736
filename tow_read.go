package voltplan

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/internal/words"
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
	a := TowAccount{Remarks: newRemarks(slices.Concat([]string{o.Airport, o.Edges, o.Aircraft}, o.Layers, o.Flights)...)}
	rules, err := o.rules()
	if err != nil {
		return a, err
	}
	layout, err := o.readLayout()
	if err != nil {
		return a, err
	}
	if a.Movements, err = o.readFlights(layout.Name); err != nil {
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
		if err != nil && len(days) > 1 {
			return a, fmt.Errorf("on %s: %w", movements[0].Scheduled.Format(time.DateOnly), err)
		} else if err != nil {
			return a, err
		}
		a.Days = append(a.Days, day)
		if len(a.Days) == 1 {
			rules.Chargers = day.ChargerNames()
		}
		day.Assigned.Chargers = a.Days[0].Assigned.Chargers
	}
	a.count()
	a.noteDays()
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
	if o.Edges != "" && len(o.Layers) > 0 {
		return nil, notice.Invalidf("with `Edges`, `Airport` is the one table of nodes")
	}
	if o.Edges != "" {
		return airport.ReadTables(o.Airport, o.Edges, o.Tables)
	}
	return airport.ReadLayers(append([]string{o.Airport}, o.Layers...), o.AirportCodes, o.Tables)
}

func (o TowOptions) movementOptions(mapName string, zone *time.Location) flights.MovementOptions {
	return flights.MovementOptions{Zone: zone, AirportCodes: o.AirportCodes, MapName: mapName, DefaultType: o.DefaultType, InBlock: o.InBlock, Tables: o.Tables}
}

// readFlights joins the tables of flights.
func (o TowOptions) readFlights(mapName string) (*flights.Movements, error) {
	var zone *time.Location
	if o.TimeZone != "" {
		var err error
		if zone, err = time.LoadLocation(o.TimeZone); err != nil {
			return nil, notice.Invalidf("`TimeZone` %s: want a zone such as Europe/Zurich or UTC", o.TimeZone)
		}
	}
	all := &flights.Movements{}
	for _, path := range o.Flights {
		more, err := o.movementOptions(mapName, zone).Read(path)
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
	days := flights.JoinSmallHours(flights.MovementDays(movements))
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
	busiest := slices.MaxFunc(days, func(a, b []flights.Movement) int { return len(a) - len(b) })
	return nil, notice.Invalidf("`Date` %s: the flights are of %s to %s, and none is on that date; %s has the most", date, middle(days[0]), middle(days[len(days)-1]), middle(busiest))
}

// noteDays gives the days' notices. Of those with one code and subject, the
// first stands for all.
func (a *TowAccount) noteDays() {
	var first notice.List
	others := map[int]int{}
	for _, day := range a.Days {
		for _, n := range day.Notices {
			i := slices.IndexFunc(first, func(m notice.Notice) bool { return m == n || m.Code == n.Code && n.Subject == "" })
			if i < 0 {
				first = append(first, n)
			} else if n.Subject == "" {
				others[i]++
			}
		}
	}
	for i := range first {
		if others[i] > 0 {
			first[i].Message += fmt.Sprintf(" (likewise on %s)", words.Count(others[i], "other day"))
		}
	}
	a.note(first)
}

package main

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/report/internal/towreport"
)

// readDay reads the one day that the flags name.
func (f *towFlags) readDay(tables data.Options) (towreport.Input, error) {
	days, err := f.readDays(tables)
	if err != nil {
		return towreport.Input{}, err
	}
	if len(days) > 1 {
		return towreport.Input{}, data.Invalidf("the flights span %d days, from %s to %s: choose one with --date",
			len(days), days[0].Start.Format(time.DateOnly), days[len(days)-1].Start.Format(time.DateOnly))
	}
	return days[0], nil
}

// readDays reads every day of the flights, or the one of --date. The chargers
// stay where the first day has them.
func (f *towFlags) readDays(tables data.Options) ([]towreport.Input, error) {
	if err := f.settle(); err != nil {
		return nil, err
	}
	layout, err := f.readLayout(tables)
	if err != nil {
		return nil, err
	}
	source, err := f.readFlights(tables)
	if err != nil {
		return nil, err
	}
	days, err := f.chooseDays(source.List)
	if err != nil {
		return nil, err
	}
	var inputs []towreport.Input
	for _, movements := range days {
		day, err := towing.NewDay(layout, movements, f.rules, f.settings)
		if err != nil {
			return nil, err
		}
		in := towreport.Input{Day: day, Source: source, Warnings: slices.Concat(source.Warnings, day.Warnings)}
		inputs, f.rules.Chargers = append(inputs, in), in.ChargerNames()
	}
	return inputs, nil
}

func (f *towFlags) readLayout(tables data.Options) (*airport.Layout, error) {
	if f.edges != "" {
		return airport.ReadTables(f.airport, f.edges, tables)
	}
	return airport.Read(f.airport, tables)
}

// readFlights joins the tables of flights, and reads the aircraft's figures.
func (f *towFlags) readFlights(tables data.Options) (*flights.Movements, error) {
	var zone *time.Location
	var err error
	if f.timeZone != "" {
		if zone, err = time.LoadLocation(f.timeZone); err != nil {
			return nil, data.Invalidf("--time-zone %s: want a zone such as Europe/Zurich or UTC", f.timeZone)
		}
	}
	all := &flights.Movements{}
	for _, path := range f.flights {
		more, err := flights.ReadMovements(path, zone, tables)
		if err != nil {
			return nil, err
		}
		if all.Join(more); len(all.List) > 0 {
			zone = all.List[0].Scheduled.Location() // so that all tables count their days alike
		}
	}
	if all.Simulated {
		all.Warnings = append(all.Warnings, "these flights are simulated, so the figures describe no real airport")
	}
	if f.rules.Aircraft = flights.AircraftTypes(); f.aircraft != "" {
		warnings, err := f.rules.Aircraft.Extend(f.aircraft, tables)
		all.Warnings = append(all.Warnings, warnings...)
		return all, err
	}
	return all, nil
}

func (f *towFlags) chooseDays(movements []flights.Movement) ([][]flights.Movement, error) {
	days := flights.MovementDays(movements)
	if len(days) == 0 {
		return nil, data.Invalidf("every flight is cancelled")
	}
	if len(days) > 1 {
		f.date = cmp.Or(f.date, f.nearDate)
	}
	if f.date == "" {
		return days, nil
	}
	dateOf := func(day []flights.Movement) string { return day[len(day)/2].Scheduled.Format(time.DateOnly) }
	isOnDate := func(m flights.Movement) bool { return m.Scheduled.Format(time.DateOnly) == f.date }
	if i := slices.IndexFunc(days, func(day []flights.Movement) bool { return slices.ContainsFunc(day, isOnDate) }); i >= 0 {
		return days[i : i+1], nil
	}
	return nil, data.Invalidf("--date %s: the flights are of %s to %s, and none is on that date", f.date, dateOf(days[0]), dateOf(days[len(days)-1]))
}

// towJSON adds the account of the input to a command's own keys.
func towJSON(in towreport.Input, keys map[string]any) map[string]any {
	object := map[string]any{
		"airport": in.Airport.Name, "date": in.Start.Format(time.DateOnly), "simulated": in.Source.Simulated,
		"tows": in.TowCount(), "untowed": append([]towing.Untowed{}, in.Untowed...),
		"codeshares": in.Source.Codeshares, "cancelled": len(in.Source.Cancelled), "duplicates": in.Source.Duplicates,
		"assigned_stands": in.Assigned.Stands, "assigned_runways": in.Assigned.Runways,
		"repairs": append([]airport.Repair{}, in.Airport.Repairs...),
	}
	maps.Copy(object, keys)
	return object
}

// Package swapreport composes the reports and tables of the battery-swap planner.
package swapreport

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/plan/swap"
	"github.com/voltplan/voltplan/report/display"
)

// Day is a day's plan and what it was made from.
type Day struct {
	swap.Problem
	Plan swap.Plan

	source     Source
	hubAssumed bool
	knockOn    *swap.KnockOn
	packs      []swap.Fitting
	health     float64
}

// NewDay shows a result.
func NewDay(r *voltplan.SwapDayResult) Day {
	return Day{swap.Problem{Day: r.Day, Size: r.Size, Rules: r.Rules}, r.Plan, Source{&r.SwapAccount}, r.HubAssumed, r.KnockOn, r.Packs, r.Health}
}

// Tables are the costs and the departures.
func (d Day) Tables() []display.Table { return []display.Table{d.costs(), d.departures()} }

// Notes say what the cost leaves out, and which hubs there are.
func (d Day) Notes() []string {
	notes := d.caveats()
	if note := d.source.timesNote(); note != "" {
		notes = append(notes, note)
	}
	if hubs := d.source.Network.HubCodes(); d.hubAssumed {
		notes = append(notes, fmt.Sprintf("%s is the first of %d hubs (%s): `Hub` plans another.", d.Day.Hub, len(hubs), strings.Join(hubs, ", ")))
	} else if len(hubs) > 1 {
		notes = append(notes, fmt.Sprintf("Batteries are swapped at %s: `Hubs` names others.", strings.Join(hubs, ", ")))
	}
	return notes
}

func (d Day) caveats() (notes []string) {
	if d.source.Legs.Dropped+d.source.Legs.Merged > 0 {
		notes = append(notes, "The whole timetable is flown "+d.source.dropped()+".")
	}
	if k := d.knockOn; k != nil && k.DelayMin > 0 {
		notes = append(notes, fmt.Sprintf("Passed along each aircraft's day, the delays add %s min and %s.", whole(k.DelayMin), euros(k.CostEUR)))
	}
	if len(d.packs) > 0 {
		notes = append(notes, fmt.Sprintf("The trips are those of a pack with a health of %.3f, and each takes the weakest pack that can fly it.", d.health))
	}
	return notes
}

// Saved is the plan as it is stored.
func (d Day) Saved() swap.Saved {
	hub := swap.SavedHub{Size: d.Size, CostEURPerDay: d.Plan.CostEUR, Days: []swap.Day{d.Day}, Plans: []swap.Plan{d.Plan}}
	return swap.Saved{Rules: d.Rules, Hubs: []swap.SavedHub{hub}}
}

// Answer is the result in a sentence.
func (d Day) Answer() string {
	if len(d.Day.Arrivals)+len(d.Day.Departures) == 0 {
		return fmt.Sprintf("%s has no flights on %s, so there is nothing to charge.", d.Day.Hub, d.Day.Date())
	}
	p, departures := d.Plan, display.Count(len(d.Day.Departures), "departure")
	service := "with no delay to its " + departures
	if p.Delayed > 0 {
		service = fmt.Sprintf("with %d of its %s delayed by %s min in all", p.Delayed, departures, display.Int(p.DelayMin))
	}
	return fmt.Sprintf("With %s, %s costs %s on %s, %s.", sizeText(d.Size), d.Day.Hub, euros(p.CostEUR), d.Day.Date(), service)
}

// costs breaks the day's cost down.
func (d Day) costs() display.Table {
	p := d.Plan
	t := display.Table{Header: []string{"", "amount", "€"}}
	t.Add("electricity", display.Number(p.ChargedKWh, 0)+" kWh", display.Number(p.ElectricityEUR, 2))
	t.Add("delay", display.Int(p.DelayMin)+" min", display.Number(p.DelayEUR, 2))
	t.Add("left uncharged", display.Number(p.UnchargedKWh, 0)+" kWh", display.Number(p.UnchargedEUR, 2))
	t.Add("total", "", display.Number(p.CostEUR, 2))
	if p.LowerBoundEUR != nil {
		t.Add("lower bound", "", display.Number(*p.LowerBoundEUR, 2))
	}
	return t
}

// departures says which battery leaves on which flight.
func (d Day) departures() display.Table {
	t := display.Table{Title: "Departures", Header: []string{"time", "flight", "to", "battery", "charged", "delay min"}}
	if len(d.packs) > 0 {
		t.Header = append(t.Header, "pack", "health", "needs")
	}
	batteries := d.batteries()
	for j, f := range d.Day.Departures {
		s, name, charged := d.Plan.Swaps[j], "none", ""
		if s.Battery != swap.Unserved {
			name = d.batteryName(s.Battery)
		}
		if s.Battery != swap.Unserved && s.Battery < len(batteries) && len(batteries[s.Battery]) > 0 {
			charges := batteries[s.Battery]
			begins := []time.Time{d.stepStart(charges[0].Step), d.Day.Arrivals[s.Battery].Time.Add(d.Rules.Move())}
			charged = clock(slices.MaxFunc(begins, time.Time.Compare)) + " to " + clock(d.stepStart(charges[len(charges)-1].Step+1))
		}
		row := []string{clock(f.Time), f.Flight, f.To, name, charged, display.Int(s.DelayMin)}
		if len(d.packs) > 0 {
			p := d.packs[j]
			row = append(row, cmp.Or(p.Pack, display.Missing), display.Number(p.Health, 3), display.Number(p.NeedsHealth, 3))
		}
		t.Add(row...)
	}
	return t
}

// Page is the day's report.
func (d Day) Page() display.Page {
	p := d.Plan
	return display.Page{
		Title: fmt.Sprintf("Charging at %s on %s", d.Day.Hub, d.Day.Date()), Answer: d.Answer(),
		Figures: []display.Figure{
			{Label: "Cost of the day", Value: euros(p.CostEUR)},
			{Label: "Energy charged", Value: display.Number(p.ChargedKWh, 0) + " kWh"},
			{Label: "Departures delayed", Value: fmt.Sprintf("%d of %d", p.Delayed, len(p.Swaps))},
			{Label: "Longest delay", Value: display.Int(p.MaxDelayMin) + " min"},
		},
		Warnings: d.source.Warnings, Simulated: d.source.Simulated,
		Sections: []display.Section{
			{Heading: "Cost", Text: "No plan for this day costs less than the lower bound. The cost of owning power and spares is not included.", Blocks: []display.Block{d.costs(), display.List(d.caveats())}},
			{Heading: "Batteries", Text: "Each row is one stay of a battery at the station, named after the flight that brought it.", Blocks: append(d.charts(), d.departures())},
			d.source.section(),
		},
	}
}

// batteries returns the charges of each arriving battery, in order of time.
func (d Day) batteries() [][]swap.Charge {
	charges := make([][]swap.Charge, len(d.Day.Arrivals))
	for _, c := range d.Plan.Charges {
		charges[c.Battery] = append(charges[c.Battery], c)
	}
	return charges
}

func (d Day) batteryName(b int) string {
	arrivals := d.Day.Arrivals
	switch {
	case b < len(arrivals):
		name := arrivals[b].Flight
		if name == "" {
			name = arrivals[b].From
		}
		return name + " " + clock(arrivals[b].Time)
	case b < len(arrivals)+d.Day.Overnight:
		return fmt.Sprintf("overnight %d", b-len(arrivals)+1)
	}
	return fmt.Sprintf("spare %d", b-len(arrivals)-d.Day.Overnight+1)
}

func (d Day) stepStart(step int) time.Time {
	return d.Day.Start.Add(time.Duration(step) * d.Rules.Step())
}

func clock(t time.Time) string { return t.Format("15:04") }

func whole(x float64) string { return display.Number(x, 0) }

func euros(eur float64) string { return whole(eur) + " €" }

func sizeText(s swap.Size) string {
	return fmt.Sprintf("%g kW and %s", s.PowerKW, display.Count(s.Spares, "spare"))
}

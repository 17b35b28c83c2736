// Package towreport shows towing plans: as a sentence, tables, sheets and a page.
package towreport

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/report/display"
)

const hourS = 3600

// Input shows what became of the flights and the layout. Its map is of the day that is shown.
type Input struct {
	*towing.Day
	account *voltplan.TowAccount
}

func inputOf(account *voltplan.TowAccount) Input { return Input{account.Day, account} }

// Notes account for every row of the flights, and for what was chosen by rule.
func (in Input) Notes() []string {
	a := in.account
	notes := []string{
		fmt.Sprintf("Flights: %s can be towed, %d cannot. Dropped from the table: %s, %d cancelled, %s.", display.Int(a.Tows), len(a.Untowed),
			display.Count(a.Codeshares, "codeshare"), a.Cancelled, display.Count(a.Duplicates, "duplicate")),
		fmt.Sprintf("Assigned by rule: %s and %s.", display.Count(a.AssignedStands, "stand"), display.Count(a.AssignedRunways, "runway")),
	}
	how := "Chargers"
	if in.Assigned.Chargers {
		how = "Chargers, placed to shorten detours"
	}
	notes = append(notes, fmt.Sprintf("%s: %s. The first is the depot.", how, strings.Join(in.ChargerNames(), ", ")))
	if repairs := in.repairCounts(); repairs != "" {
		notes = append(notes, "Layout: "+repairs+". With `report.Save`, repairs.csv lists each.")
	}
	return notes
}

func (in Input) repairCounts() string {
	var kinds []string
	counts := map[string]int{}
	for _, repair := range in.Airport.Repairs {
		counts[repair.Kind]++
		if counts[repair.Kind] == 1 {
			kinds = append(kinds, repair.Kind)
		}
	}
	for i, kind := range kinds {
		if counts[kind] > 1 {
			kinds[i] = fmt.Sprintf("%s (%d)", kind, counts[kind])
		}
	}
	return strings.Join(kinds, ", ")
}

func (in Input) page(title, answer string, figures []display.Figure, sections ...display.Section) display.Page {
	untowed := display.Table{Title: "Flights that cannot be towed", Header: []string{"flight", "reason"}, Folded: true}
	for _, u := range in.account.Untowed {
		untowed.Add(u.Flight, u.Reason)
	}
	repairs := display.Table{Title: "Repairs to the layout", Header: []string{"repair", "place", "detail"}, Folded: true}
	for _, r := range in.Airport.Repairs {
		repairs.Add(r.Kind, r.Place, r.Detail)
	}
	return display.Page{
		Title: fmt.Sprintf("%s at %s", title, in.Airport.Name), Answer: answer, Figures: figures, Warnings: in.account.Warnings, Simulated: in.account.Simulated,
		Sections: append(sections,
			display.Section{Heading: "The airport", Text: "Each tow takes the shortest way that is wide enough, turns no more sharply than it can, and keeps off the runways in use, except to cross them.", Blocks: []display.Block{in.airportMap()}},
			display.Section{Heading: "What went in", Blocks: append([]display.Block{display.List(in.Notes())}, filled(untowed, repairs)...)}),
	}
}

// filled leaves out the tables that have no rows.
func filled(tables ...display.Table) (blocks []display.Block) {
	for _, table := range tables {
		if len(table.Rows) > 0 {
			blocks = append(blocks, table)
		}
	}
	return blocks
}

func (in Input) sheets() []data.Sheet {
	untowed := data.Sheet{Name: "untowed", Header: []string{"flight", "reason"}}
	for _, u := range in.account.Untowed {
		untowed.Rows = append(untowed.Rows, []any{u.Flight, u.Reason})
	}
	for _, flight := range in.account.Movements.Cancelled {
		untowed.Rows = append(untowed.Rows, []any{flight, "cancelled or diverted"})
	}
	repairs := data.Sheet{Name: "repairs", Header: []string{"repair", "place", "detail"}}
	for _, r := range in.Airport.Repairs {
		repairs.Rows = append(repairs.Rows, []any{r.Kind, r.Place, r.Detail})
	}
	return []data.Sheet{untowed, repairs}
}

func (in Input) airportMap() display.Chart {
	taxiways := display.Series{Name: "taxiways and roads", Color: display.Pale, Width: 0.8}
	runways := display.Series{Name: "runways", Color: display.Grey, Width: 4}
	arrivals := display.Series{Name: "arrivals", Color: display.Blue, Width: 2}
	departures := display.Series{Name: "departures", Color: display.Orange, Width: 1}
	names := display.Series{Style: display.Dots, Color: display.Grey}
	chargers := display.Series{Name: "chargers", Style: display.Markers, Color: display.Green, Labels: in.ChargerNames()}
	arriving, departing := make([]bool, len(in.Airport.Links)), make([]bool, len(in.Airport.Links))
	for _, tow := range in.Tows {
		for _, link := range tow.Path {
			arriving[link], departing[link] = arriving[link] || tow.Arrival, departing[link] || !tow.Arrival
		}
	}
	for id, link := range in.Airport.Links {
		shape := slices.Concat(in.Airport.Nodes[link.From:link.From+1], link.Via, in.Airport.Nodes[link.To:link.To+1])
		if arriving[id] {
			draw(&arrivals, shape...)
		}
		if departing[id] {
			draw(&departures, shape...)
		}
		if !arriving[id] && !departing[id] {
			draw(&taxiways, shape...)
		}
	}
	for _, runway := range in.Airport.Runways {
		draw(&runways, runway.Ends[:]...)
		for end, name := range runway.Names {
			if _, inUse := in.Airport.Runway(name); inUse {
				names.X, names.Y, names.Labels = append(names.X, runway.Ends[end].X), append(names.Y, runway.Ends[end].Y), append(names.Labels, name)
			}
		}
	}
	for _, stop := range in.Chargers {
		at := in.Airport.Nodes[in.Stops[stop].Node]
		chargers.X, chargers.Y = append(chargers.X, at.X), append(chargers.Y, at.Y)
	}
	chargers.Labels[0] += " (depot)"
	return display.Chart{Title: "Routes and chargers", Map: true, Series: []display.Series{taxiways, runways, arrivals, departures, names, chargers}}
}

// draw adds a line that is not joined to the one before.
func draw(series *display.Series, points ...airport.Point) {
	for _, p := range append(points, airport.Point{X: math.NaN(), Y: math.NaN()}) {
		series.X, series.Y = append(series.X, p.X), append(series.Y, p.Y)
	}
}

func clockAxis() display.Axis { return display.Axis{Label: "time of day", Format: display.Clock} }

func direction(tow towing.Tow) string {
	if tow.Arrival {
		return "arrival"
	}
	return "departure"
}

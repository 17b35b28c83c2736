package swapreport

import (
	"fmt"
	"slices"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/plan/swap"
	"github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/report/internal/wearreport"
)

// Sizes shows the sizing of a network's hubs.
type Sizes struct {
	*voltplan.SwapSizeResult
	// Surfaces has one for each hub. Only Page and Sheets need them.
	Surfaces []swap.Surface
}

func (s Sizes) source() Source { return Source{&s.SwapAccount} }

// Saved is the plans as they are stored.
func (s Sizes) Saved() swap.Saved {
	saved := swap.Saved{Rules: s.Rules, Capital: s.Sizing.Capital}
	for _, h := range s.Hubs {
		saved.Hubs = append(saved.Hubs, swap.SavedHub{Size: h.Size, Recommended: true, CostEURPerDay: h.CostEURPerDay, Days: h.Days, Plans: h.Sizing.Plans})
	}
	return saved
}

// Tables are the hubs, the seasons and the sweeps.
func (s Sizes) Tables() []display.Table {
	tables := []display.Table{s.hubTable(), s.totalTable(), s.alternatives(), s.wearTable(), wearreport.Replacements(s.Wear), s.topUpTable(), s.timesTable(), s.seasonTable()}
	for _, sweep := range s.sweeps() {
		tables = append(tables, sweep.table())
	}
	return tables
}

// Notes explain the tables.
func (s Sizes) Notes() []string {
	return slices.DeleteFunc([]string{baselineNote, s.wearNote(), s.searchNote(), s.source().timesNote()}, func(note string) bool { return note == "" })
}

// Answer is the result in a sentence.
func (s Sizes) Answer() string {
	who := s.Hubs[0].Hub + " needs"
	if len(s.Hubs) > 1 {
		who = fmt.Sprintf("Together the %d hubs need", len(s.Hubs))
	}
	return fmt.Sprintf("%s %s, at %s a day over %s. The whole network costs %s a day, %s.", who, sizeText(s.Size),
		euros(s.CostEURPerDay), display.Count(s.Days, "day"), euros(s.TotalEURPerDay), s.source().dropped())
}

// baselineNote explains the last columns of the table of hubs.
const baselineNote = "The hubs' last two columns are the daily cost, over all days, of the size that is best for the busiest or the median day alone. A * marks one that falls short on some day."

// hubTable has a row for each hub.
func (s Sizes) hubTable() display.Table {
	t := display.Table{Header: []string{"hub", "departures a day", "kW", "spares", "€ a day", "peak-day size", "median-day size"}}
	for _, h := range s.Hubs {
		t.Add(h.Hub, display.Number(h.DeparturesPerDay, 1), fmt.Sprint(h.PowerKW), display.Int(h.Spares),
			display.Number(h.CostEURPerDay, 0), against(h.PeakDay, h.SwapCost), against(h.MedianDay, h.SwapCost))
	}
	return t
}

func against(baseline voltplan.SwapBaseline, best voltplan.SwapCost) string {
	text := display.Number(baseline.CostEURPerDay, 0)
	if best.CostEURPerDay > 0 {
		text += fmt.Sprintf(" (%+.1f%%)", 100*(baseline.CostEURPerDay/best.CostEURPerDay-1))
	}
	if baseline.ShortDays > 0 {
		text += "*"
	}
	return text
}

// seasonTable has a row for each hub and season, if seasons were sized.
func (s Sizes) seasonTable() display.Table {
	t := display.Table{Title: "A size for each season, " + s.source().dropped(), Header: []string{"hub", "season", "days", "kW", "spares", "€ a day"}}
	for _, h := range s.Hubs {
		for _, season := range h.Seasons {
			t.Add(h.Hub, season.Season, display.Int(season.Days), fmt.Sprint(season.PowerKW), display.Int(season.Spares), display.Number(season.CostEURPerDay, 0))
		}
	}
	return t
}

// Page is the sizing's report.
func (s Sizes) Page() display.Page {
	overview := display.Section{Heading: "Hubs", Text: baselineNote, Blocks: []display.Block{s.hubTable()}}
	if seasons := s.seasonTable(); len(seasons.Rows) > 0 {
		overview.Blocks = append(overview.Blocks, seasons)
	}
	sections := append([]display.Section{overview}, s.networkSections()...)
	for _, sweep := range s.sweeps() {
		sections = append(sections, sweep.section())
	}
	for i, h := range s.Hubs {
		sections = append(sections, s.hubSections(h, s.Surfaces[i])...)
	}
	return display.Page{
		Title: "Power and spares for battery swapping", Answer: s.Answer(),
		Figures: []display.Figure{
			{Label: "Charging power", Value: display.Number(s.PowerKW, 0) + " kW"},
			{Label: "Spare batteries", Value: display.Int(s.Spares)},
			{Label: "Hubs a day", Value: euros(s.CostEURPerDay)},
			{Label: "Total a day", Value: euros(s.TotalEURPerDay)},
			{Label: "Life of a pack", Value: display.Number(s.Wear.LifeYears, 1) + " years"},
			{Label: "Legs dropped", Value: fmt.Sprintf("%s of %s", display.Int(s.Legs.Dropped), display.Int(s.Legs.Read))},
		},
		Warnings: s.Warnings, Simulated: s.Simulated, Sections: append(sections, s.source().section()),
	}
}

package swapreport

import (
	"fmt"
	"math"
	"strings"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/report/internal/wearreport"
)

// part is one line of the whole cost.
type part struct {
	name, amount string
	eur          float64
}

func (s Sizes) parts() []part {
	var topUpKW, topUpKWh, startKWh float64
	for _, o := range s.TopUps {
		topUpKW, topUpKWh, startKWh = topUpKW+o.PowerKW, topUpKWh+o.KWhPerDay, startKWh+o.StartKWhPerDay
	}
	passedOn := "not replayed for scaled traffic"
	if s.KnockOn != nil {
		passedOn = display.Number(s.KnockOn.DelayMin/float64(s.Days), 1) + " min"
	}
	return []part{
		{"hubs", sizeText(s.Size), s.Parts.Hubs},
		{"wear beyond the spares' cost", display.Count(int(math.Round(s.Wear.Packs)), "pack"), s.Parts.Wear},
		{"top-ups elsewhere", fmt.Sprintf("%s kWh, and %s kW at %s", whole(topUpKWh), whole(topUpKW), display.Count(len(s.TopUps), "airport")), s.Parts.TopUps},
		{"energy that rotations start with", whole(startKWh) + " kWh", s.Parts.StartEnergy},
		{"delays passed on", passedOn, s.Parts.KnockOn},
		{"total", "", s.TotalEURPerDay},
	}
}

func (s Sizes) totalTable() display.Table {
	t := display.Table{Title: "The whole network, " + s.source().dropped(), Header: []string{"", "amount", "€ a day"}}
	for _, p := range s.parts() {
		t.Add(p.name, p.amount, whole(p.eur))
	}
	return t
}

// alternatives sets the result beside the size for new packs, and the busiest hubs.
func (s Sizes) alternatives() display.Table {
	if s.NewPacks == nil && s.HubSearch == nil {
		return display.Table{}
	}
	t := display.Table{Title: "Beside other choices", Header: []string{"", "kW + spares at each hub", "hubs, € a day", "total", "legs dropped", "merged"}}
	add := func(name string, a voltplan.SwapAlternative) {
		var sizes []string
		for _, h := range a.Hubs {
			sizes = append(sizes, fmt.Sprintf("%s %g+%d", h.Hub, h.PowerKW, h.Spares))
		}
		t.Add(name, strings.Join(sizes, ", "), whole(a.CostEURPerDay), whole(a.TotalEURPerDay), display.Int(a.DroppedLegs), display.Int(a.MergedLegs))
	}
	own := voltplan.SwapAlternative{SwapCost: s.SwapCost, SwapTotal: s.SwapTotal}
	for _, h := range s.Hubs {
		own.Hubs = append(own.Hubs, voltplan.SwapHubCost{Hub: h.Hub, SwapCost: h.SwapCost})
	}
	add("recommended", own)
	if s.NewPacks != nil {
		add("for new packs", *s.NewPacks)
	}
	if s.HubSearch != nil {
		add("busiest hubs", s.HubSearch.Busiest)
	}
	return t
}

func (s Sizes) searchNote() string {
	switch search := s.HubSearch; {
	case search == nil:
		return ""
	case search.Exhaustive:
		return fmt.Sprintf("These hubs are the cheapest of all %s that fly as many legs as the busiest airports do.", display.Count(search.Costed, "set"))
	default:
		return fmt.Sprintf("These hubs are the cheapest found that fly as many legs as the busiest airports do: %s sets were estimated, and %s costed in full.",
			display.Int(search.Estimated), display.Int(search.Costed))
	}
}

func (s Sizes) wearNote() string {
	note := wearreport.Summary(s.Wear)
	if s.Spares > 0 {
		note += fmt.Sprintf(" Of that, %s is the spares' own and part of their cost, so the total counts it once.", euros(max(s.Wear.EURPerDay-s.Parts.Wear, 0)))
	}
	if s.NewPacks != nil {
		note += fmt.Sprintf(" The sizes hold from new packs to their end of life. They are the cheapest over both, but costs and dropped legs are those at the end alone, where a baseline may cost less. New packs drop %s and merge %s, and a network that is sized for them costs %s a day.",
			display.Count(s.NewPacks.DroppedLegs, "leg"), display.Int(s.NewPacks.MergedLegs), euros(s.NewPacks.TotalEURPerDay))
	}
	return note
}

func (s Sizes) wearTable() display.Table {
	t := display.Table{Title: "Wear", Header: []string{"hub", "packs", "life in years", "€ a day", "of it in the spares' cost"}}
	for _, h := range s.Hubs {
		t.Add(h.Hub, display.Number(h.Packs, 1), wearreport.Years(h.PackLife), whole(h.WearEURPerDay), whole(h.WearInSparesEURPerDay))
	}
	return t
}

func (s Sizes) topUpTable() display.Table {
	const mostUnfolded = 12
	t := display.Table{Title: "Charging away from the hubs, a day", Header: []string{"airport", "kW", "top-ups, kWh", "€ with power", "to start full, kWh", "€"}, Folded: len(s.TopUps) > mostUnfolded}
	for _, o := range s.TopUps {
		t.Add(o.Airport, whole(o.PowerKW), whole(o.KWhPerDay), whole(o.CostEURPerDay), whole(o.StartKWhPerDay), whole(o.StartEURPerDay))
	}
	return t
}

func (s Sizes) timesTable() display.Table {
	if s.OtherTimes == nil {
		return display.Table{}
	}
	t := display.Table{Title: "The same sizes on both times, € a day", Header: []string{"hub", s.Times, s.OtherTimes.Times, "days short there"}}
	add := func(name string, own voltplan.SwapCost, other *voltplan.SwapOtherTimes) {
		t.Add(name, whole(own.CostEURPerDay), against(voltplan.SwapBaseline{SwapCost: voltplan.SwapCost{CostEURPerDay: other.CostEURPerDay}}, own), display.Int(other.ShortDays))
	}
	for _, h := range s.Hubs {
		add(h.Hub, h.SwapCost, h.OtherTimes)
	}
	add("all", s.SwapCost, s.OtherTimes)
	t.Add("legs dropped", display.Int(s.DroppedLegs), display.Int(s.OtherTimes.DroppedLegs), "")
	return t
}

func (s Sizes) networkSections() []display.Section {
	return []display.Section{
		{
			Heading: "The whole network", Text: strings.TrimSpace("Dropped legs cost nothing here, so read each cost together with them. " + s.searchNote()),
			Blocks: wearreport.Blocks(s.totalTable(), s.alternatives(), s.timesTable(), s.topUpTable()),
		},
		{Heading: "Life of the packs", Text: s.wearNote(), Blocks: wearreport.Blocks(s.wearTable(), wearreport.Replacements(s.Wear))},
	}
}

func (s Sizes) networkSheets() []data.Sheet {
	total := newSheet("total", "part eur_per_day dropped_legs")
	for _, p := range s.parts() {
		total.Rows = append(total.Rows, []any{p.name, rounded(p.eur), s.DroppedLegs})
	}
	topUps := newSheet("top_ups", "airport power_kw kwh_per_day cost_eur_per_day start_kwh_per_day start_eur_per_day")
	for _, o := range s.TopUps {
		topUps.Rows = append(topUps.Rows, []any{o.Airport, o.PowerKW, rounded(o.KWhPerDay), rounded(o.CostEURPerDay), rounded(o.StartKWhPerDay), rounded(o.StartEURPerDay)})
	}
	wear := newSheet("wear", "hub packs life_years life_years_low life_years_high wear_eur_per_day wear_in_spares_eur_per_day")
	for _, h := range s.Hubs {
		wear.Rows = append(wear.Rows, []any{h.Hub, rounded(h.Packs), rounded(h.LifeYears), rounded(h.LifeYearsLow), rounded(h.LifeYearsHigh),
			rounded(h.WearEURPerDay), rounded(h.WearInSparesEURPerDay)})
	}
	return []data.Sheet{total, topUps, wear, wearreport.Sheet(s.Wear)}
}

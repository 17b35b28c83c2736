package towreport

import (
	"cmp"
	"fmt"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/report/internal/wearreport"
)

// wearNote says how long the packs last, and what that does to the fleet.
func (f Fleet) wearNote() string {
	r := f.result
	note := wearreport.Summary(r.Wear)
	if r.NewPacks != nil {
		note += fmt.Sprintf(" The fleet of %d holds until then; with new packs %d (%s) would do.", r.Fleet, r.NewPacks.Fleet, f.mix(r.NewPacks.FleetByClass))
	}
	if len(r.Packs) > 0 {
		note += fmt.Sprintf(" Charges in kWh are those of a pack with a health of %.3f.", r.Health)
	}
	if d := r.BestDesign; d != nil {
		note += fmt.Sprintf(" The cheapest %s fleet of the sweep is %d with %s kWh and %s kW under %s charging, at %s € a day for vehicles, chargers and wear.",
			d.Class, *d.Fleet, display.Number(d.BatteryKWh, 0), display.Number(d.ChargeKW, 0), d.Charging, display.Number(float64(d.CostEURPerDay), 0))
	}
	return note
}

func (f Fleet) wearTables() []display.Table {
	r := f.result
	classes := display.Table{Title: "Wear", Header: []string{"class", "life in years", "€ a day"}}
	for _, c := range r.WearByClass {
		classes.Add(c.Class, wearreport.Years(c.PackLife), display.Number(c.EURPerDay, 0))
	}
	packs := display.Table{Title: "Each vehicle's pack", Header: []string{"vehicle", "pack", "health", "needs"}}
	for _, p := range r.Packs {
		packs.Add(p.Vehicle, cmp.Or(p.Pack, display.Missing), display.Number(p.Health, 3), display.Number(p.NeedsHealth, 3))
	}
	return []display.Table{classes, wearreport.Replacements(r.Wear), packs, designTable(r.Designs)}
}

func designTable(designs []voltplan.TowSweepPoint) display.Table {
	t := display.Table{Title: "The cheapest battery of each policy, by charging power", Header: []string{"charging", "kWh", "kW", "fleet", "life in years", "wear, € a day", "all, € a day"}}
	for _, d := range designs {
		t.Add(string(d.Charging), display.Number(d.BatteryKWh, 0), display.Number(d.ChargeKW, 0), display.Int(*d.Fleet),
			display.Number(float64(d.LifeYears), 1), display.Number(float64(d.WearEURPerDay), 0), display.Number(float64(d.CostEURPerDay), 0))
	}
	return t
}

func (f Fleet) wearSection() display.Section {
	return display.Section{Heading: "Life of the packs", Text: f.wearNote(), Blocks: wearreport.Blocks(f.wearTables()...)}
}

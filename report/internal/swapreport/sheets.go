package swapreport

import (
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/swap"
	"github.com/voltplan/voltplan/report/display"
)

func newSheet(name, columns string) data.Sheet {
	return data.Sheet{Name: name, Header: strings.Fields(columns)}
}

func rounded(x float64) float64 { return display.Rounded(x, 4) }

// sheets lists every flight as it is flown, every leg that changed, and every
// row that was skipped.
func (s Source) sheets() []data.Sheet {
	flown := newSheet("itineraries", "aircraft flight from to departure arrival distance_km leaves_kwh lands_kwh")
	for _, f := range s.Network.Flights {
		flown.Rows = append(flown.Rows, []any{f.Tail, f.Flight, f.From.Code, f.To.Code, f.Departure, f.Arrival,
			rounded(f.DistanceKm()), rounded(f.LeavesKWh), rounded(f.LandsKWh)})
	}
	changes := newSheet("changes", "aircraft flight from to departure dropped flown_as reason")
	for _, c := range s.Network.Changes {
		changes.Rows = append(changes.Rows, []any{c.Aircraft, c.Flight, c.From, c.To, c.Departure, c.FlownAs == "", c.FlownAs, c.Reason})
	}
	skipped := newSheet("skipped", "line flight reason")
	for _, row := range s.Timetable.Skipped {
		skipped.Rows = append(skipped.Rows, []any{row.Line, row.Flight, row.Reason})
	}
	return []data.Sheet{flown, changes, skipped}
}

// Sheets has the battery of each departure, and each battery's charging.
func (d Day) Sheets() []data.Sheet {
	swaps := newSheet("swaps", "departure flight aircraft to battery battery_name delay_min")
	if len(d.packs) > 0 {
		swaps.Header = append(swaps.Header, "pack", "health", "needs_health")
	}
	for j, f := range d.Day.Departures {
		s := d.Plan.Swaps[j]
		row := []any{f.Time, f.Flight, f.Aircraft, f.To, nil, nil, s.DelayMin}
		if s.Battery != swap.Unserved {
			row[4], row[5] = s.Battery, d.batteryName(s.Battery)
		}
		if len(d.packs) > 0 {
			row = append(row, d.packs[j].Pack, rounded(d.packs[j].Health), rounded(d.packs[j].NeedsHealth))
		}
		swaps.Rows = append(swaps.Rows, row)
	}
	charging := newSheet("charging", "battery battery_name step_start minutes_charging energy_kwh price_eur_per_kwh")
	for _, c := range d.Plan.Charges {
		charging.Rows = append(charging.Rows, []any{c.Battery, d.batteryName(c.Battery), d.stepStart(c.Step),
			rounded(60 * c.KWh / d.Rules.ChargeKW), rounded(c.KWh), d.Day.PricesEURPerKWh[c.Step]})
	}
	return append([]data.Sheet{swaps, charging}, d.source.sheets()...)
}

// Sheets has each size, each day at the three sizes, the cost surface, and the
// sweeps if there are any.
func (s Sizes) Sheets() []data.Sheet {
	sizes := newSheet("sizes", "hub sized_for power_kw spares cost_eur_per_day short_days dropped_legs")
	days := newSheet("days", "hub sized_for date departures cost_eur electricity_eur delay_min max_delay_min unserved uncharged_kwh fragment")
	surface := newSheet("surface", "hub power_kw spares cost_eur_per_day")
	for hub, h := range s.Hubs {
		for _, c := range choices(h) {
			sizes.Rows = append(sizes.Rows, []any{h.Hub, c.name, c.PowerKW, c.Spares, rounded(c.CostEURPerDay), c.ShortDays, s.DroppedLegs})
			for i, o := range c.Days {
				days.Rows = append(days.Rows, []any{h.Hub, c.name, data.Date(h.Days[i].Start), len(h.Days[i].Departures),
					rounded(o.CostEUR), rounded(o.ElectricityEUR), o.DelayMin, o.MaxDelayMin, o.Unserved, rounded(o.UnchargedKWh), h.Days[i].Fragment})
			}
		}
		for _, c := range h.Seasons {
			sizes.Rows = append(sizes.Rows, []any{h.Hub, c.Season, c.PowerKW, c.Spares, rounded(c.CostEURPerDay), c.ShortDays, s.DroppedLegs})
		}
		around := s.Surfaces[hub]
		for i, row := range around.CostEURPerDay {
			for j, eur := range row {
				surface.Rows = append(surface.Rows, []any{h.Hub, around.PowersKW[j], around.Spares[i], rounded(eur)})
			}
		}
	}
	sheets := append([]data.Sheet{sizes, days, surface}, s.networkSheets()...)
	if len(s.Sweeps) > 0 {
		sheets = append(sheets, s.sweepSheet())
	}
	return append(sheets, s.source().sheets()...)
}

func (s Sizes) sweepSheet() data.Sheet {
	sheet := newSheet("sweeps", "setting value hub power_kw spares cost_eur_per_day network_eur_per_day dropped_legs")
	for _, p := range s.Sweeps {
		for _, h := range p.Hubs {
			sheet.Rows = append(sheet.Rows, []any{p.Setting, p.Value, h.Hub, h.PowerKW, h.Spares, rounded(h.CostEURPerDay), rounded(p.TotalEURPerDay), p.DroppedLegs})
		}
	}
	return sheet
}

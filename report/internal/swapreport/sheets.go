package swapreport

import (
	"math"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/swap"
)

func newSheet(name, columns string) data.Sheet {
	return data.Sheet{Name: name, Header: strings.Fields(columns)}
}

// rounded keeps a table free of the noise of floating point.
func rounded(x float64) float64 { return math.Round(x*1e4) / 1e4 }

// Sheets lists every flight as it is flown, every leg that changed, and every
// row that was skipped.
func (s Source) Sheets() []data.Sheet {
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
	for j, f := range d.Day.Departures {
		s := d.Plan.Swaps[j]
		row := []any{f.Time, f.Flight, f.Aircraft, f.To, nil, nil, s.DelayMin}
		if s.Battery != swap.Unserved {
			row[4], row[5] = s.Battery, d.batteryName(s.Battery)
		}
		swaps.Rows = append(swaps.Rows, row)
	}
	charging := newSheet("charging", "battery battery_name step_start minutes_charging energy_kwh price_eur_per_kwh")
	for _, c := range d.Plan.Charges {
		charging.Rows = append(charging.Rows, []any{c.Battery, d.batteryName(c.Battery), d.stepStart(c.Step),
			rounded(60 * c.KWh / d.Rules.ChargeKW), rounded(c.KWh), d.Day.PricesEURPerKWh[c.Step]})
	}
	return []data.Sheet{swaps, charging}
}

// Sheets has each size, each day at the three sizes, the cost surface, and the
// sweeps if there are any.
func (s Sizes) Sheets() []data.Sheet {
	sizes := newSheet("sizes", "hub sized_for power_kw spares cost_eur_per_day short_days")
	days := newSheet("days", "hub sized_for date departures cost_eur electricity_eur delay_min max_delay_min unserved uncharged_kwh")
	surface := newSheet("surface", "hub power_kw spares cost_eur_per_day")
	for _, h := range s.Hubs {
		for _, c := range h.choices() {
			sizes.Rows = append(sizes.Rows, []any{h.Code, c.name, c.PowerKW, c.Spares, rounded(c.CostEURPerDay), c.ShortDays})
			for i, o := range c.Days {
				days.Rows = append(days.Rows, []any{h.Code, c.name, data.Date(h.Days[i].Start), len(h.Days[i].Departures),
					rounded(o.CostEUR), rounded(o.ElectricityEUR), o.DelayMin, o.MaxDelayMin, o.Unserved, rounded(o.UnchargedKWh)})
			}
		}
		for _, c := range h.Seasons {
			sizes.Rows = append(sizes.Rows, []any{h.Code, c.Name, c.PowerKW, c.Spares, rounded(c.CostEURPerDay), c.ShortDays})
		}
		for i, row := range h.Surface.CostEURPerDay {
			for j, eur := range row {
				surface.Rows = append(surface.Rows, []any{h.Code, h.Surface.PowersKW[j], h.Surface.Spares[i], rounded(eur)})
			}
		}
	}
	if len(s.Sweeps) == 0 {
		return []data.Sheet{sizes, days, surface}
	}
	return []data.Sheet{sizes, days, surface, s.sweepSheet()}
}

func (s Sizes) sweepSheet() data.Sheet {
	sheet := newSheet("sweeps", "setting value hub power_kw spares cost_eur_per_day")
	for _, sweep := range s.Sweeps {
		for _, p := range sweep.Points {
			for i, a := range p.Hubs {
				sheet.Rows = append(sheet.Rows, []any{sweep.Setting, p.Value, s.Hubs[i].Code, a.PowerKW, a.Spares, rounded(a.CostEURPerDay)})
			}
		}
	}
	return sheet
}

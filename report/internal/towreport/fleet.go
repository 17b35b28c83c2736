package towreport

import (
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/fleet"
	"github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/report/internal/wearreport"
)

// Fleet shows the size of a fleet and its day.
type Fleet struct {
	Routes Routes
	Plan   *fleet.Plan
	Sweep  []voltplan.TowSweepPoint // by policy, then by battery; may be empty
	result *voltplan.TowSizeResult
}

// NewFleet shows a result.
func NewFleet(r *voltplan.TowSizeResult) Fleet {
	return Fleet{NewRoutes(&r.TowRouteResult), r.Plan, r.Sweep, r}
}

// Notes are the routes' answer and the account of the input.
func (f Fleet) Notes() []string {
	return append([]string{f.site(), f.wearNote(), f.onDay() + f.Routes.Answer()}, f.Routes.Notes()...)
}

func (f Fleet) vehicles() vehicles { return vehicles{f.Routes.Day, f.Plan.Vehicles} }

// Answer is the result in one sentence.
func (f Fleet) Answer() string {
	r := f.result
	proof := fmt.Sprintf("at least %d are needed", r.LowerBound)
	if r.LowerBound == r.Fleet {
		proof = "no fewer will do"
	}
	work := "all " + display.Count(r.Tows, "tow")
	if len(r.ByDay) > 1 {
		work = fmt.Sprintf("every tow on %d of %d days", f.coveredDays(), len(r.ByDay))
	}
	return fmt.Sprintf("A fleet of %d (%s) does %s under %s charging; %s, and the greedy rule takes %d.",
		r.Fleet, f.mix(r.FleetByClass), work, r.Charging, proof, r.GreedyFleet)
}

// site says what the plan asks of the chargers and the batteries.
func (f Fleet) site() string {
	r := f.result
	text := fmt.Sprintf("Charging is spread to a peak of %s kW from the grid, with up to %s at a charger. No battery falls below %s.",
		display.Number(math.Ceil(r.SitePeakKW), 0), display.Count(r.Plugs, "plug"), display.Percent(r.LowestCharge, 1))
	if added := f.Plan.Total().AddedForLimits; added > 0 {
		text += fmt.Sprintf(" The limits on plugs and power add %s, which the bound and the greedy rule leave out.", display.Count(added, "vehicle"))
	}
	return text
}

// Tables are the days, the classes, the vehicles, the chargers, the sweep and the wear.
func (f Fleet) Tables() []display.Table {
	return append([]display.Table{f.steps(), f.days(), f.classes(), f.vehicles().usage(), f.vehicles().draws(), f.sweepTable()}, f.wearTables()...)
}

func (f Fleet) classes() display.Table {
	table := display.Table{Header: []string{"class", "tows", "fleet", "lower bound", "if no battery limit", "greedy fleet", "greedy leaves untowed"}}
	if len(f.result.ByDay) > 1 {
		table.Title = "The busiest day that is covered, " + f.date()
	}
	classes := f.Plan.Classes
	if len(classes) > 1 {
		classes = append(slices.Clone(classes), f.Plan.Total())
	}
	for _, c := range classes {
		table.Add(c.Name, display.Int(c.Tows), display.Int(c.Fleet), display.Int(c.LowerBound), display.Int(c.Unlimited), display.Int(c.GreedyFleet), display.Int(c.GreedyUntowed))
	}
	return table
}

// Page is the report.
func (f Fleet) Page() display.Page {
	r := f.result
	sections := append(f.daySections(), display.Section{
		Heading: "Fleet size",
		Text:    "The lower bound is proven for these timings. The last column is how many tows the greedy rule would leave undone if it had our fleet.",
		Blocks:  []display.Block{f.classes(), display.List{f.site()}},
	}, f.wearSection())
	if len(f.Sweep) > 0 {
		table := f.sweepTable()
		table.Folded = true
		sections = append(sections, display.Section{
			Heading: "Battery size and charging policy",
			Text:    "Charging is linear and has no minimum time here, and a larger battery makes the vehicle heavier. Each band reaches down to the lower bound.",
			Blocks:  []display.Block{f.sweepChart(), table},
		})
	}
	return f.Routes.page("Towing fleet", f.Answer(), []display.Figure{
		{Label: "vehicles", Value: display.Int(r.Fleet)},
		{Label: "lower bound", Value: display.Int(r.LowerBound)},
		{Label: "tows", Value: display.Int(r.Tows)},
		{Label: "peak power", Value: display.Number(math.Ceil(r.SitePeakKW), 0) + " kW"},
		{Label: "plugs at a charger", Value: display.Int(r.Plugs)},
		{Label: "mean delay", Value: display.Number(f.Routes.Plan.Delay.MeanS, 1) + " s"},
	}, slices.Concat(sections, f.vehicles().sections(), []display.Section{f.Routes.section()})...)
}

// byPolicy splits the sweep into its three curves.
func (f Fleet) byPolicy() [][]voltplan.TowSweepPoint {
	const policies = 3
	return slices.Collect(slices.Chunk(f.Sweep, max(len(f.Sweep)/policies, 1)))
}

func (f Fleet) sweepChart() display.Chart {
	chart := display.Chart{Title: "Fleet of " + f.Sweep[0].Class + " vehicles", X: display.Axis{Label: "battery (kWh)"}, Y: display.Axis{Label: "vehicles", FromZero: true}}
	for _, curve := range f.byPolicy() {
		series := display.Series{Name: string(curve[0].Charging)}
		for _, design := range curve {
			size, bound := math.NaN(), math.NaN()
			if design.Fleet != nil {
				size, bound = float64(*design.Fleet), float64(*design.LowerBound)
			}
			series.X, series.Y, series.Low = append(series.X, design.BatteryKWh), append(series.Y, size), append(series.Low, bound)
		}
		series.High = series.Y
		chart.Series = append(chart.Series, series)
	}
	return chart
}

func (f Fleet) sweepTable() display.Table {
	if len(f.Sweep) == 0 {
		return display.Table{}
	}
	table := display.Table{Title: "Fleet of " + f.Sweep[0].Class + " vehicles by battery size", Header: []string{"battery (kWh)"}}
	for _, curve := range f.byPolicy() {
		table.Header = append(table.Header, string(curve[0].Charging), "bound")
		for row, design := range curve {
			if row == len(table.Rows) {
				table.Add(display.Number(design.BatteryKWh, 0))
			}
			if design.Fleet != nil {
				table.Rows[row] = append(table.Rows[row], display.Int(*design.Fleet), display.Int(*design.LowerBound))
			} else {
				table.Rows[row] = append(table.Rows[row], display.Missing, display.Missing)
			}
		}
	}
	return table
}

// Sheets are those of the routes, the vehicles and the sweep.
func (f Fleet) Sheets() []data.Sheet {
	vehicleOf := make([]string, len(f.Routes.Tows))
	for _, vehicle := range f.Plan.Vehicles {
		for _, step := range vehicle.Steps {
			if step.Activity == towing.Towing {
				vehicleOf[step.Tow] = vehicle.Name
			}
		}
	}
	sheets := slices.Concat(f.Routes.sheetsWith(vehicleOf), f.vehicles().sheets(), f.daySheets(), []data.Sheet{wearreport.Sheet(f.result.Wear)})
	if len(f.Sweep) == 0 {
		return sheets
	}
	sweep := data.Sheet{Name: "sweep", Header: []string{"class", "charging", "battery_kwh", "fleet", "lower_bound", "greedy_fleet", "life_years", "wear_eur_per_day", "cost_eur_per_day"}}
	for _, d := range f.Sweep {
		row := []any{d.Class, string(d.Charging), d.BatteryKWh}
		if d.Fleet != nil {
			row = append(row, *d.Fleet, *d.LowerBound, *d.GreedyFleet,
				display.Rounded(float64(d.LifeYears), 2), display.Rounded(float64(d.WearEURPerDay), 2), display.Rounded(float64(d.CostEURPerDay), 2))
		}
		sweep.Rows = append(sweep.Rows, row)
	}
	return append(sheets, sweep)
}

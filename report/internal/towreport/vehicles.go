package towreport

import (
	"math"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/report/display"
)

// vehicles shows what some vehicles do on a day.
type vehicles struct {
	*towing.Day
	list []towing.Vehicle
}

func (v vehicles) usage() display.Table {
	table := display.Table{Title: "Vehicles", Header: []string{"vehicle", "tows", "towing (h)", "driving (h)", "charging (h)", "used (kWh)", "lowest (kWh)", "cycles a day"}}
	for _, vehicle := range v.list {
		u := v.Usage(vehicle)
		table.Add(u.Vehicle, display.Int(u.Tows), display.Number(u.TowingS/hourS, 1), display.Number(u.DrivingS/hourS, 1), display.Number(u.ChargingS/hourS, 1),
			display.Number(u.EnergyKWh, 0), display.Number(max(u.LowestKWh, 0), 0), display.Number(u.Cycles, 2))
	}
	return table
}

// allDraws are those of each charger, and of all together if there are several.
func (v vehicles) allDraws() []towing.Draw {
	if len(v.Chargers) == 1 {
		return v.Draws(v.list)
	}
	return append(v.Draws(v.list), v.SiteDraw(v.list))
}

func (v vehicles) draws() display.Table {
	table := display.Table{Title: "Chargers", Header: []string{"charger", "peak (kW)", "at", "plugs", "energy (kWh)"}}
	for _, draw := range v.allDraws() {
		at := display.Missing
		if draw.Plugs > 0 {
			at = v.Time(draw.PeakS).Format("15:04")
		}
		table.Add(draw.Charger, display.Number(math.Ceil(draw.PeakKW), 0), at, display.Int(draw.Plugs), display.Number(draw.EnergyKWh, 0))
	}
	return table
}

func (v vehicles) sections() []display.Section {
	usage := v.usage()
	usage.Folded = true
	return []display.Section{
		{Heading: "What each vehicle does", Blocks: []display.Block{v.gantt(), usage}},
		{
			Heading: "Batteries and chargers",
			Text:    "Each vehicle starts full, and refills at a charger when its day is done. Power and energy are those from the grid.",
			Blocks:  []display.Block{v.charge(), v.power(), v.draws()},
		},
	}
}

// axis has its marks at hours that divide a day, if the work lasts about one.
func (v vehicles) axis() display.Axis {
	const longS, everyHours = 18 * hourS, 6
	axis := clockAxis()
	for _, vehicle := range v.list {
		if steps := vehicle.Steps; len(steps) > 0 && steps[len(steps)-1].EndS-steps[0].StartS > longS {
			axis.Every = everyHours
		}
	}
	return axis
}

func (v vehicles) gantt() display.Gantt {
	const arrival, departure, driving, charging = 0, 1, 2, 3
	gantt := display.Gantt{Title: "The vehicles' day", X: v.axis(), Kinds: []display.Kind{
		{Name: "towing an arrival", Color: display.Blue}, {Name: "towing a departure", Color: display.Orange},
		{Name: "driving", Color: display.Grey}, {Name: "charging", Color: display.Green},
	}}
	for row, vehicle := range v.list {
		gantt.Rows = append(gantt.Rows, vehicle.Name)
		for _, step := range vehicle.Steps {
			span := display.Span{Row: row, Kind: driving, From: step.StartS / hourS, To: step.EndS / hourS}
			switch {
			case step.Activity == towing.Recharging:
				span.Kind = charging
			case step.Activity == towing.Towing && v.Tows[step.Tow].Arrival:
				span.Kind = arrival
			case step.Activity == towing.Towing:
				span.Kind = departure
			}
			gantt.Spans = append(gantt.Spans, span)
		}
	}
	return gantt
}

// charge draws each class's vehicles as thin lines, in a chart of its own.
func (v vehicles) charge() display.Block {
	var charts display.Grid
	for class := range v.Settings.Classes {
		pack := v.Settings.Pack(class)
		lines := display.Series{Color: display.Blue, Width: 0.4}
		add := func(atS, kWh float64) { lines.X, lines.Y = append(lines.X, atS/hourS), append(lines.Y, kWh) }
		for _, vehicle := range v.list {
			if vehicle.Class != class {
				continue
			}
			kWh := pack.CapacityKWh
			for _, step := range vehicle.Steps {
				add(step.StartS, kWh)
				for _, power := range vehicle.Power {
					if power.StartS >= step.StartS && power.StartS < step.EndS {
						add(power.StartS, kWh)
						kWh += power.KW * (power.EndS - power.StartS) / hourS
						add(power.EndS, kWh)
					}
				}
				if len(vehicle.Power) == 0 && kWh < pack.TaperKWh() && step.EndKWh > pack.TaperKWh() {
					add(step.StartS+pack.ChargeTime(kWh, pack.TaperKWh()).Seconds(), pack.TaperKWh())
				}
				kWh = max(step.EndKWh, 0)
				add(step.EndS, kWh)
			}
			add(math.NaN(), math.NaN())
		}
		if len(lines.X) > 0 {
			charts = append(charts, display.Chart{Title: "Charge of each " + v.Settings.Classes[class].Name + " vehicle", X: v.axis(),
				Y: display.Axis{Label: "kWh", FromZero: true}, Series: []display.Series{lines}})
		}
	}
	if len(charts) == 1 {
		return charts[0]
	}
	return charts
}

func (v vehicles) power() display.Chart {
	chart := display.Chart{Title: "Power drawn from the grid", X: v.axis(), Y: display.Axis{Label: "kW", FromZero: true}}
	for i, draw := range v.allDraws() {
		series := display.Series{Name: draw.Charger, Style: display.Steps, Y: draw.PowerKW, Width: 1}
		if i == len(v.Chargers) {
			series.Color, series.Width = display.Black, 2
		}
		for _, atS := range draw.TimesS {
			series.X = append(series.X, atS/hourS)
		}
		chart.Series = append(chart.Series, series)
	}
	return chart
}

func (v vehicles) sheets() []data.Sheet {
	usage := data.Sheet{Name: "vehicles", Header: []string{"vehicle", "tows", "towing_s", "driving_s", "charging_s", "energy_kwh", "lowest_kwh", "cycles"}}
	steps := data.Sheet{Name: "steps", Header: []string{"vehicle", "activity", "flight", "from", "to", "start", "end", "charge_after_kwh"}}
	for _, vehicle := range v.list {
		u := v.Usage(vehicle)
		usage.Rows = append(usage.Rows, []any{u.Vehicle, u.Tows, display.Rounded(u.TowingS, 0), display.Rounded(u.DrivingS, 0), display.Rounded(u.ChargingS, 0), display.Rounded(u.EnergyKWh, 1), display.Rounded(u.LowestKWh, 1), display.Rounded(u.Cycles, 3)})
		for _, step := range vehicle.Steps {
			flight := ""
			if step.Activity == towing.Towing {
				flight = v.Tows[step.Tow].Flight
			}
			steps.Rows = append(steps.Rows, []any{vehicle.Name, string(step.Activity), flight, v.Stops[step.From].Name, v.Stops[step.To].Name,
				v.Time(step.StartS), v.Time(step.EndS), display.Rounded(step.EndKWh, 1)})
		}
	}
	draws := data.Sheet{Name: "chargers", Header: []string{"charger", "peak_kw", "peak_at", "plugs", "energy_kwh"}}
	for _, draw := range v.Draws(v.list) {
		var peakAt any
		if draw.Plugs > 0 {
			peakAt = v.Time(draw.PeakS)
		}
		draws.Rows = append(draws.Rows, []any{draw.Charger, display.Rounded(draw.PeakKW, 1), peakAt, draw.Plugs, display.Rounded(draw.EnergyKWh, 0)})
	}
	return append([]data.Sheet{usage, steps, draws}, v.powerSheets()...)
}

// powerSheets has the power that each battery is to take, where the plan sets that.
func (v vehicles) powerSheets() []data.Sheet {
	sheet := data.Sheet{Name: "charging", Header: []string{"vehicle", "start", "end", "battery_kw", "grid_kw"}}
	for _, vehicle := range v.list {
		for _, p := range vehicle.Power {
			sheet.Rows = append(sheet.Rows, []any{vehicle.Name, v.Time(p.StartS), v.Time(p.EndS), display.Rounded(p.KW, 2), display.Rounded(v.Settings.FromGrid(p.KW), 2)})
		}
	}
	if len(sheet.Rows) == 0 {
		return nil
	}
	return []data.Sheet{sheet}
}

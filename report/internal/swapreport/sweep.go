package swapreport

import (
	"fmt"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/report/display"
)

// sweep is the hubs sized anew for each value of one setting.
type sweep struct {
	label  string
	points []voltplan.SwapSweepPoint
}

var sweepLabels = map[string]string{"range_km": "range (km)", "traffic": "traffic factor"}

// sweeps groups the points by their setting.
func (s Sizes) sweeps() []sweep {
	var sweeps []sweep
	for i, p := range s.Sweeps {
		if i == 0 || p.Setting != s.Sweeps[i-1].Setting {
			sweeps = append(sweeps, sweep{label: sweepLabels[p.Setting]})
		}
		last := &sweeps[len(sweeps)-1]
		last.points = append(last.points, p)
	}
	return sweeps
}

// table has the total over all hubs at each value.
func (s sweep) table() display.Table {
	t := display.Table{Title: "All hubs by " + s.label, Header: []string{s.label, "legs dropped", "merged", "kW", "spares", "hubs, € a day", "wear", "total", ""}}
	for _, p := range s.points {
		mark := ""
		if p.Best {
			mark = "cheapest that flies as much"
		}
		t.Add(fmt.Sprint(p.Value), display.Int(p.DroppedLegs), display.Int(p.MergedLegs), fmt.Sprint(p.PowerKW), display.Int(p.Spares),
			whole(p.CostEURPerDay), whole(p.Parts.Wear), whole(p.TotalEURPerDay), mark)
	}
	return t
}

func (s sweep) section() display.Section {
	chart := func(title, unit string, value func(voltplan.SwapSweepPoint) float64) display.Chart {
		var x, y []float64
		for _, p := range s.points {
			x, y = append(x, p.Value), append(y, value(p))
		}
		return display.Chart{Title: title, X: display.Axis{Label: s.label}, Y: display.Axis{Label: unit, FromZero: true},
			Series: []display.Series{{X: x, Y: y, Color: display.Blue}, {X: x, Y: y, Color: display.Blue, Style: display.Markers}}}
	}
	return display.Section{Heading: "Sweep of " + s.label, Text: "Every hub is sized anew at each value. Dropped legs cost nothing here, so compare costs together with them.", Blocks: []display.Block{
		s.table(),
		display.Grid{
			chart("Whole cost", "€ a day", func(a voltplan.SwapSweepPoint) float64 { return a.TotalEURPerDay }),
			chart("Legs dropped", "legs", func(a voltplan.SwapSweepPoint) float64 { return float64(a.DroppedLegs) }),
			chart("Power", "kW", func(a voltplan.SwapSweepPoint) float64 { return a.PowerKW }),
			chart("Spares", "batteries", func(a voltplan.SwapSweepPoint) float64 { return float64(a.Spares) }),
		},
	}}
}

package swapreport

import (
	"fmt"

	"github.com/voltplan/voltplan/plan/swap"
	"github.com/voltplan/voltplan/report/display"
)

// Sweep is the hubs sized anew for each value of one setting.
type Sweep struct {
	Setting string // as a JSON key
	Label   string // for people
	Points  []SweepPoint
}

// SweepPoint is the outcome at one value.
type SweepPoint struct {
	Value       float64
	DroppedLegs int              // of the timetable, before any scaling
	Hubs        []swap.Appraisal // in the order of [Sizes.Hubs]
}

// Table has the total over all hubs at each value.
func (s Sweep) Table() display.Table {
	t := display.Table{Title: "All hubs by " + s.Label, Header: []string{s.Label, "legs dropped", "kW", "spares", "€ a day"}}
	for _, p := range s.Points {
		total := Total(p.Hubs...)
		t.Add(fmt.Sprint(p.Value), display.Int(p.DroppedLegs), fmt.Sprint(total.PowerKW), display.Int(total.Spares), display.Number(total.CostEURPerDay, 0))
	}
	return t
}

func (s Sweep) section() display.Section {
	chart := func(title, unit string, value func(swap.Appraisal) float64) display.Chart {
		var x, y []float64
		for _, p := range s.Points {
			x, y = append(x, p.Value), append(y, value(Total(p.Hubs...)))
		}
		return display.Chart{Title: title, X: display.Axis{Label: s.Label}, Y: display.Axis{Label: unit, FromZero: true},
			Series: []display.Series{{X: x, Y: y, Color: display.Blue}, {X: x, Y: y, Color: display.Blue, Style: display.Markers}}}
	}
	return display.Section{Heading: "Sweep of " + s.Label, Text: "Every hub is sized anew at each value. Dropped legs cost nothing here, so compare costs together with them.", Blocks: []display.Block{
		s.Table(),
		display.Grid{
			chart("Cost", "€ a day", func(a swap.Appraisal) float64 { return a.CostEURPerDay }),
			chart("Power", "kW", func(a swap.Appraisal) float64 { return a.PowerKW }),
			chart("Spares", "batteries", func(a swap.Appraisal) float64 { return float64(a.Spares) }),
		},
	}}
}

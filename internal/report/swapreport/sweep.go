package swapreport

import (
	"fmt"

	"github.com/voltplan/voltplan/internal/report"
	"github.com/voltplan/voltplan/plan/swap"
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
func (s Sweep) Table() report.Table {
	t := report.Table{Title: "All hubs by " + s.Label, Header: []string{s.Label, "legs dropped", "kW", "spares", "€ a day"}}
	for _, p := range s.Points {
		total := Total(p.Hubs...)
		t.Add(fmt.Sprint(p.Value), report.Int(p.DroppedLegs), fmt.Sprint(total.PowerKW), report.Int(total.Spares), report.Number(total.CostEURPerDay, 0))
	}
	return t
}

func (s Sweep) section() report.Section {
	chart := func(title, unit string, value func(swap.Appraisal) float64) report.Chart {
		var x, y []float64
		for _, p := range s.Points {
			x, y = append(x, p.Value), append(y, value(Total(p.Hubs...)))
		}
		return report.Chart{Title: title, X: report.Axis{Label: s.Label}, Y: report.Axis{Label: unit, FromZero: true},
			Series: []report.Series{{X: x, Y: y, Color: report.Blue}, {X: x, Y: y, Color: report.Blue, Style: report.Markers}}}
	}
	return report.Section{Heading: "Sweep of " + s.Label, Text: "Every hub is sized anew at each value. Dropped legs cost nothing here, so compare costs together with them.", Blocks: []report.Block{
		s.Table(),
		report.Grid{
			chart("Cost", "€ a day", func(a swap.Appraisal) float64 { return a.CostEURPerDay }),
			chart("Power", "kW", func(a swap.Appraisal) float64 { return a.PowerKW }),
			chart("Spares", "batteries", func(a swap.Appraisal) float64 { return float64(a.Spares) }),
		},
	}}
}

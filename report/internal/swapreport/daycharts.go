package swapreport

import (
	"slices"
	"time"

	"github.com/voltplan/voltplan/plan/swap"
	"github.com/voltplan/voltplan/report/display"
)

// The kinds of span in the Gantt chart.
const (
	waiting = iota
	charging
	full
	leaving
	leavingLate
)

var spanKinds = []display.Kind{
	{Name: "waiting", Color: display.Pale}, {Name: "charging", Color: display.Orange}, {Name: "full", Color: display.Green},
	{Name: "to its flight", Color: display.Blue}, {Name: "to a delayed flight", Color: display.Red},
}

func (d Day) charts() []display.Block {
	if len(d.Day.Arrivals)+len(d.Day.Departures) == 0 {
		return nil
	}
	return []display.Block{d.gantt(), d.stock(), d.power(), d.price()}
}

// hours places a moment on the time axis, which counts real hours from the start.
func (d Day) hours(t time.Time) float64 { return t.Sub(d.Day.Start).Hours() }

func (d Day) timeAxis() display.Axis {
	return display.Axis{Label: "local time", Max: d.hours(d.Day.End), Every: 3, Format: func(hours float64) string {
		return clock(d.Day.Start.Add(time.Duration(hours * float64(time.Hour))))
	}}
}

// stay is a battery's time at the station.
type stay struct {
	arrives, full, leaves time.Time // the last two are the day's end if they never happen
	departure             int       // or -1
}

func (d Day) stays() []stay {
	stays := slices.Repeat([]stay{{d.Day.Start, d.Day.Start, d.Day.End, -1}}, len(d.Day.Arrivals)+d.Day.Overnight+d.Size.Spares)
	for b, charges := range d.batteries() {
		s, lacksKWh := &stays[b], d.Day.Arrivals[b].LacksKWh
		s.arrives = slices.MinFunc([]time.Time{d.Day.Arrivals[b].Time.Add(d.Rules.Move()), d.Day.End}, time.Time.Compare)
		s.full = s.arrives
		for _, c := range charges {
			s.full, lacksKWh = d.stepStart(c.Step+1), lacksKWh-c.KWh
		}
		const visibleKWh = 0.01
		if lacksKWh > visibleKWh {
			s.full = d.Day.End
		}
	}
	for j, handed := range d.Plan.Swaps {
		if handed.Battery != swap.Unserved {
			s := &stays[handed.Battery]
			s.leaves = slices.MaxFunc([]time.Time{s.full, d.Day.Departures[j].Time.Add(-d.Rules.Move())}, time.Time.Compare)
			s.departure = j
		}
	}
	return stays
}

func (d Day) gantt() display.Gantt {
	g := display.Gantt{Title: "Batteries at the station", X: d.timeAxis(), Kinds: spanKinds}
	stays, charges, arrivals := d.stays(), d.batteries(), len(d.Day.Arrivals)
	for i := range stays {
		b := (i + arrivals) % len(stays) // the stock comes first
		s := stays[b]
		if b >= arrivals && s.departure < 0 {
			continue
		}
		add := func(kind int, from, to time.Time) {
			span := display.Span{Row: len(g.Rows), Kind: kind, From: max(d.hours(from), d.hours(s.arrives)), To: min(d.hours(to), g.X.Max)}
			if last := len(g.Spans) - 1; last >= 0 && g.Spans[last].Row == span.Row && g.Spans[last].Kind == kind && g.Spans[last].To == span.From {
				g.Spans[last].To = span.To
			} else if span.To > span.From {
				g.Spans = append(g.Spans, span)
			}
		}
		add(waiting, s.arrives, s.full)
		if b < arrivals {
			for _, c := range charges[b] {
				add(charging, d.stepStart(c.Step), d.stepStart(c.Step+1))
			}
		}
		add(full, s.full, s.leaves)
		name := d.batteryName(b)
		if s.departure >= 0 {
			kind := leaving
			if d.Plan.Swaps[s.departure].DelayMin > 0 {
				kind = leavingLate
			}
			add(kind, s.leaves, s.leaves.Add(max(d.Rules.Move(), d.Rules.Step())))
			if flight := d.Day.Departures[s.departure].Flight; flight != "" {
				name += " → " + flight
			}
		}
		g.Rows = append(g.Rows, name)
	}
	return g
}

// bySteps draws a value for each time step.
func (d Day) bySteps(name string, color display.Color, values []float64) display.Series {
	s := display.Series{Name: name, Y: append(slices.Clone(values), values[len(values)-1]), Style: display.Steps, Color: color}
	for t := range s.Y {
		s.X = append(s.X, d.hours(d.stepStart(t)))
	}
	return s
}

func (d Day) power() display.Chart {
	loadKW := make([]float64, len(d.Day.PricesEURPerKWh))
	for _, c := range d.Plan.Charges {
		loadKW[c.Step] += c.KWh / d.Rules.Step().Hours()
	}
	return display.Chart{Title: "Power drawn", X: d.timeAxis(), Y: display.Axis{Label: "kW", FromZero: true}, Series: []display.Series{
		d.bySteps("charging", display.Orange, loadKW),
		{Name: "installed", X: []float64{0, d.hours(d.Day.End)}, Y: []float64{d.Size.PowerKW, d.Size.PowerKW}, Style: display.Dashed, Color: display.Grey},
	}}
}

func (d Day) price() display.Chart {
	return display.Chart{Title: "Price of electricity", X: d.timeAxis(), Y: display.Axis{Label: "€/kWh", FromZero: true},
		Series: []display.Series{d.bySteps("", display.Purple, d.Day.PricesEURPerKWh)}}
}

func (d Day) stock() display.Chart {
	var hours, ready, unready []float64
	stays := d.stays()
	for t := d.Day.Start; t.Before(d.Day.End); t = t.Add(5 * time.Minute) {
		var fullCount, otherCount float64
		for _, s := range stays {
			switch {
			case t.Before(s.arrives) || !t.Before(s.leaves):
			case t.Before(s.full):
				otherCount++
			default:
				fullCount++
			}
		}
		hours, ready, unready = append(hours, d.hours(t)), append(ready, fullCount), append(unready, otherCount)
	}
	return display.Chart{Title: "Stock", X: d.timeAxis(), Y: display.Axis{Label: "batteries", FromZero: true}, Series: []display.Series{
		{Name: "full", X: hours, Y: ready, Style: display.Steps, Color: display.Green},
		{Name: "waiting or charging", X: hours, Y: unready, Style: display.Steps, Color: display.Orange},
	}}
}

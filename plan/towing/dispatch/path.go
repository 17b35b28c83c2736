package dispatch

import (
	"math"
	"slices"

	"github.com/voltplan/voltplan/plan/towing/internal/duty"
)

const (
	// chargeSteps is into how many steps the battery is divided. Of the partial
	// paths that end at one flight, each step keeps only the best.
	chargeSteps = 64
	// maxSkipped is how many flights of its present path a new one may skip in a row.
	maxSkipped = 6
)

// offer is a flight that a path may take, and what that is worth.
type offer struct {
	flight   int
	worthEUR float64
	own      bool
}

// label is a partial path, with the charge after its last flight.
type label struct {
	worthEUR, kWh float64
	flight        int
	parent        int // an index of the labels, or -1
}

// labelTable is the memory that bestPath reuses.
type labelTable struct {
	labels []label
	starts []int // where each offer's labels begin
	steps  []label
}

// bestPath is the most valuable path through some offers, which are in order of
// rank. It is a longest path with one resource: each flight keeps the partial paths
// that no other beats in both worth and charge.
func (p *planner) bestPath(v *vehicle, offers []offer) (path []int, worthEUR float64) {
	t := &p.table
	t.labels, t.starts = append(t.labels[:0], label{kWh: v.KWh, flight: -1, parent: -1}), append(t.starts[:0], 1)
	if t.steps == nil {
		t.steps = slices.Repeat([]label{{worthEUR: math.Inf(-1)}}, chargeSteps+1)
	}
	best := 0
	for j, o := range offers {
		p.extend(v, -1, o, 0, 1)
		for i, skipped := j-1, 0; i >= 0 && skipped <= maxSkipped; i-- {
			if t.starts[i] < t.starts[i+1] {
				p.extend(v, offers[i].flight, o, t.starts[i], t.starts[i+1])
				if offers[i].own {
					skipped++
				}
			}
		}
		lastKWh, floorEUR := p.lastKWh(o.flight), math.Inf(-1)
		for k := len(t.steps) - 1; k >= 0; k-- {
			if l := &t.steps[k]; l.worthEUR > floorEUR {
				floorEUR, t.labels = l.worthEUR, append(t.labels, *l)
				if l.kWh >= lastKWh && l.worthEUR > t.labels[best].worthEUR {
					best = len(t.labels) - 1
				}
			}
			t.steps[k].worthEUR = math.Inf(-1)
		}
		t.starts = append(t.starts, len(t.labels))
	}
	for at := best; at > 0; at = t.labels[at].parent {
		path = append(path, t.labels[at].flight)
	}
	slices.Reverse(path)
	return path, p.value(v, path)
}

// extend carries the labels from to to-1, which end at flight f, on to an offer.
func (p *planner) extend(v *vehicle, f int, o offer, from, to int) {
	if f >= 0 && !p.between(f, o.flight).open {
		return
	}
	a, gap := p.step(v, f, o.flight)
	if !a.open {
		return
	}
	t, g := &p.table, &p.flights[o.flight]
	gainEUR, stepsPerKWh := o.worthEUR-float64(a.lossEUR), float64(chargeSteps)/p.Pack.CapacityKWh
	reserveKWh, steps := max(p.Way(g.to, g.to).ToKWh-duty.ToleranceKWh, 0), t.steps
	for i, parent := range t.labels[from:to] {
		kWh := parent.kWh - gap.DriveKWh
		if gap.ChargeS > 0 {
			kWh, _ = p.After(gap, parent.kWh)
		}
		kWh -= g.energyKWh
		if kWh < reserveKWh {
			return // the labels are in falling order of charge
		}
		kept, worthEUR := &steps[int(kWh*stepsPerKWh)], parent.worthEUR+gainEUR
		if worthEUR > kept.worthEUR || worthEUR == kept.worthEUR && kWh > kept.kWh {
			*kept = label{worthEUR, kWh, o.flight, from + i}
		}
	}
}

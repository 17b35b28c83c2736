package fleet

import (
	"math"
	"slices"

	"github.com/voltplan/voltplan/models/battery"
)

const (
	cellS      = 900 // the longest time for which a vehicle's power is held
	bisections = 26
)

// grid is the site's load over cells of time, in which no vehicle comes or goes.
//
// Each vehicle in turn pours its charging into the load of the others, as water
// finds its level. That is block coordinate descent on any convex cost of the
// load, and so tends to the flattest load that the stays allow.
type grid struct {
	edgesS []float64
	loadKW []float64 // into batteries
	fills  bool      // the policy wants a battery full after every stay
}

func newGrid(rotas []*rota, fills bool) *grid {
	g := &grid{fills: fills}
	for _, r := range rotas {
		for _, s := range r.stays {
			g.edgesS = append(g.edgesS, s.fromS, s.toS)
		}
		g.edgesS = append(g.edgesS, r.DeadlineS)
		for atS := math.Ceil(r.task(0).EndS/cellS) * cellS; atS < r.DeadlineS; atS += cellS {
			g.edgesS = append(g.edgesS, atS)
		}
	}
	slices.Sort(g.edgesS)
	g.edgesS = slices.Compact(g.edgesS)
	g.loadKW = make([]float64, len(g.edgesS))
	return g
}

func (g *grid) peakKW() float64 { return slices.Max(g.loadKW) }

// strain is a cost of the load that is mostly that of its peaks.
func (g *grid) strain(unitKW float64) (sum float64) {
	for c, kW := range g.loadKW[:len(g.loadKW)-1] {
		x := kW / unitKW
		for range 4 {
			x *= x
		}
		sum += x * (g.edgesS[c+1] - g.edgesS[c])
	}
	return sum
}

// add puts a rota's charging on the load for a sign of 1, and takes it off for -1.
func (g *grid) add(r *rota, sign float64) {
	for _, s := range r.stays {
		for c, kW := range s.offeredKW {
			g.loadKW[s.cell+c] += sign * kW
		}
	}
}

// pour gives a rota, which is not on the load, the charging that raises the load
// least, and puts it on. Each stay fills the load up to a level. Going through
// the day, the levels so far rise until the battery reaches the next stay.
func (g *grid) pour(r *rota) {
	r.measure()
	for i := range r.stays {
		s := &r.stays[i]
		s.cell, _ = slices.BinarySearch(g.edgesS, s.fromS)
		end, _ := slices.BinarySearch(g.edgesS, s.toS)
		s.offeredKW = slices.Grow(s.offeredKW[:0], max(end-s.cell, 0))[:max(end-s.cell, 0)]
	}
	levelsKW, topKW := make([]float64, len(r.stays)), g.peakKW()+2*r.Pack.ChargeKW
	for i := range r.stays {
		floorKW := lowest(topKW, func(kW float64) bool { return g.run(r, levelsKW[:i+1], kW) })
		for j := range i + 1 {
			levelsKW[j] = max(levelsKW[j], floorKW)
		}
	}
	// The stays up to one that fills the battery need not be as high as the later ones.
	lowered := slices.Clone(levelsKW)
	for i := len(levelsKW) - 2; i >= 0; i-- {
		holds := func(capKW float64) bool {
			for j := range i + 1 {
				lowered[j] = min(levelsKW[j], capKW)
			}
			return g.run(r, lowered, 0)
		}
		capKW := levelsKW[0]
		if holds(levelsKW[i] - r.Pack.ChargeKW/1000) {
			capKW = lowest(levelsKW[i], holds)
		}
		holds(capKW)
		copy(levelsKW, lowered)
	}
	g.run(r, levelsKW, 0)
	g.add(r, 1)
}

// lowest is the least value up to high for which something holds, or else high.
func lowest(high float64, holds func(float64) bool) float64 {
	low := 0.0
	if holds(low) {
		return low
	}
	for range bisections {
		if middle := (low + high) / 2; holds(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// run charges through the first stays, each up to its level or floorKW if that is
// higher, and tells whether each leaves the battery what it needs.
func (g *grid) run(r *rota, levelsKW []float64, floorKW float64) (enough bool) {
	kWh, enough := r.Pack.CapacityKWh, true
	for i, levelKW := range levelsKW {
		kWh = g.fill(r.Pack, &r.stays[i], kWh-r.stays[i].usedKWh, max(levelKW, floorKW))
		neededKWh := r.Pack.CapacityKWh
		if i+1 < len(r.stays) && !g.fills {
			neededKWh = r.stays[i+1].usedKWh
		}
		enough = enough && kWh >= neededKWh-2*shortKWh
	}
	return enough
}

func (g *grid) fill(pack battery.Pack, s *stay, kWh, levelKW float64) float64 {
	taperKWh, slowKW := pack.TaperKWh(), pack.ChargeKW*pack.TaperPower
	for c := range s.offeredKW {
		kW, hours := levelKW-g.loadKW[s.cell+c], (g.edgesS[s.cell+c+1]-g.edgesS[s.cell+c])*(1.0/3600)
		switch {
		case kW <= 0 || kWh >= pack.CapacityKWh:
			kW = 0
		case kWh >= taperKWh && kW > slowKW:
			kW = slowKW
		case kW > pack.ChargeKW:
			kW = pack.ChargeKW
		}
		s.offeredKW[c] = kW
		kWh += kW * hours
		if kW > slowKW && kWh > taperKWh {
			kWh = taperKWh + (kWh-taperKWh)*slowKW/kW
		}
	}
	return min(kWh, pack.CapacityKWh)
}

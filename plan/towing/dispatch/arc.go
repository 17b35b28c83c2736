package dispatch

import (
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/internal/duty"
)

const (
	toleranceS = 1e-6
	// risk is the least chance of reaching a flight for it to be planned, and the
	// most chance that a charge which is counted on is cut short.
	risk = 0.05
)

// flight is a tow as a planner sees it. It holds no actual time that is not yet known.
type flight struct {
	tow       int // in the day
	arrival   bool
	missable  bool // it goes without a vehicle that is late
	from, to  int
	lengthS   float64
	energyKWh float64
	fuelKg    float64
	savingEUR float64

	pickUp distribution
	meanS  float64 // of pickUp
	known  bool
	frozen bool
	must   bool // frozen as towed
	closed bool // towed, gone, or frozen as not towed
}

// task is the flight at its expected time.
func (f *flight) task() towing.Task {
	return towing.Task{From: f.from, To: f.to, StartS: f.meanS, EndS: f.meanS + f.lengthS, EnergyKWh: f.energyKWh}
}

// position is where and when a vehicle is free, as a flight that saves nothing.
func position(stop int, freeS float64) *flight {
	return &flight{to: stop, pickUp: distribution{freeS}, meanS: freeS}
}

// rules value the step from one flight to the next.
type rules struct {
	*duty.Model
	delayEURPerS float64
	punctual     bool // plan no departure that waits
}

// late is the chance that a vehicle is late for g after f, and its mean lateness.
func (r *rules) late(f, g *flight) (probability, meanS float64) {
	return lateness(f.pickUp, f.lengthS+r.Way(f.to, g.from).DriveS, g.pickUp)
}

// loss is what a conflict between f and g is expected to cost, and its chance.
// An arrival that is in the way is given up if that is cheaper.
func (r *rules) loss(f, g *flight) (lossEUR, probability float64) {
	probability, meanS := r.late(f, g)
	switch {
	case probability == 0:
		return 0, 0
	case !f.missable && !g.missable:
		return r.delayEURPerS * meanS, probability
	case !f.missable:
		return g.savingEUR * probability, probability
	case g.missable:
		return min(f.savingEUR, g.savingEUR) * probability, probability
	}
	_, beyondS := lateness(f.pickUp, f.lengthS+r.Way(f.to, g.from).DriveS-f.savingEUR/r.delayEURPerS, g.pickUp)
	return r.delayEURPerS * (meanS - beyondS), probability
}

// arc is the step from one flight to the next.
type arc struct {
	lossEUR float32
	known   bool // whether the rest has been worked out
	open    bool
	charges bool // whether the gap is long enough to count on
}

// arc closes the steps that are all but sure to lose a flight. The losses of
// pairs would let such a flight hide the conflict between its neighbours.
func (r *rules) arc(f, g *flight) arc {
	lossEUR, probability := r.loss(f, g)
	a := arc{lossEUR: float32(lossEUR), known: true, open: probability <= 1-risk}
	if !a.open && !g.missable && !r.punctual {
		a.open = (g.must || lossEUR < g.savingEUR) && (!f.missable || lossEUR < (1-risk)*f.savingEUR)
	}
	if probability <= risk && r.gap(f, g, true).ChargeS > 0 {
		way := r.Way(f.to, g.from)
		short, _ := lateness(f.pickUp, f.lengthS+way.ToS+r.MinChargeS+way.FromS, g.pickUp)
		a.charges = short <= risk
	}
	return a
}

// gap is the expected gap between two flights, with or without its charge.
func (r *rules) gap(f, g *flight, charges bool) duty.Gap {
	if !charges {
		return duty.Gap{Way: r.Way(f.to, g.from)}
	}
	return r.Gap(f.to, g.from, g.meanS-(f.meanS+f.lengthS))
}

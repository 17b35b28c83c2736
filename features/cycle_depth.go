package features

import (
	"math"
	"slices"
)

// windowToleranceShare of a cell's range of voltage is how far a test may end from the others.
const windowToleranceShare = 0.05

// window is how far a discharge went, and from what charge.
type window struct {
	topV, bottomV float64
	loadedV       float64 // its highest voltage under load
	slackV        float64 // how far above bottomV the limit may lie, between two samples
	relaxed       bool    // the log lacks the charge, and topV may have sunk since
	heldShare     float64 // of the charge's time at its top voltage, or NaN
	knee          bool    // the voltage plunges at its end, as that of an empty cell does
	ah            float64
}

// mayBeFull reports whether a discharge, by itself, can have emptied a full cell.
func (w window) mayBeFull() bool {
	const wideShare, pulseShare = 0.21, 0.1                                              // of the top voltage
	share, isSpinel := (w.topV-w.bottomV)/math.Abs(w.topV), w.topV > 4.5 && w.topV < 5.2 // whose plateau lies just under its top
	return w.ah > 0 && (share > wideShare || share > pulseShare && (w.knee || isSpinel))
}

// fallsShort reports whether w starts lower than another, or stops higher.
func (w window) fallsShort(of window) bool {
	toleranceV := windowToleranceShare * (max(w.topV, of.topV) - min(w.bottomV, of.bottomV))
	startsLow := w.topV < of.topV-toleranceV
	if w.relaxed {
		startsLow = w.topV < of.topV-2*toleranceV
	} else if w.slackV > 0 { // a log without charges may show the rest before one discharge, and not another
		startsLow = startsLow && w.loadedV < of.loadedV-toleranceV
	}
	return startsLow || w.bottomV > of.bottomV+of.slackV+toleranceV
}

// lacksHold reports whether w's charge was not held at its top as another's was, and gave less for it.
func (w window) lacksHold(of window) bool {
	const leastHeld, keptShare, alikeShare = 0.05, 0.1, 0.98
	return of.heldShare > leastHeld && w.heldShare < keptShare*of.heldShare && w.ah < alikeShare*of.ah
}

func (w window) isLike(other window) bool {
	return !w.fallsShort(other) && !other.fallsShort(w) && !w.lacksHold(other) && !other.lacksHold(w)
}

// verdict is what a discharge is, held against those before it.
type verdict int

const (
	partial verdict = iota
	unheld
	full
)

// depths judges a cell's discharges in order, so that no later one changes a verdict.
// The widest so far is full. A narrower one is if it has become the routine, as after
// formation, unless the widest keeps coming back, as a check-up does.
type depths struct {
	widest   *window
	routines []window // narrower than the widest, and taken as full
	routine  *window  // the last discharge, if it was one of those
	checkUps bool
	last     window
	alike    int // narrower discharges in a row like the last
}

func (d *depths) judge(w window) verdict {
	const nearlyAll, clearlyMore, mostRoutines = 0.88, 1.03, 16
	if !w.mayBeFull() {
		return partial
	}
	if d.widest == nil || !w.fallsShort(*d.widest) && !w.lacksHold(*d.widest) {
		switch {
		case d.widest == nil:
		case !w.isLike(*d.widest) && d.widest.ah < comparableShare*w.ah:
			d.routines = nil
		case !w.isLike(*d.widest):
			d.routines = append(head(d.routines, mostRoutines), *d.widest)
		default:
			d.checkUps = d.checkUps || d.routine != nil && w.ah > clearlyMore*d.routine.ah
			w.topV, w.bottomV, w.slackV = d.widest.topV, d.widest.bottomV, d.widest.slackV // lest the window creep
		}
		d.widest, d.routine, d.alike = &w, nil, 0
		return full
	}
	if !w.isLike(d.last) {
		d.alike = 0
	}
	d.last, d.alike = w, d.alike+1
	otherwise, settled := partial, d.alike >= 2 && (w.knee || w.ah >= nearlyAll*d.widest.ah)
	if !w.fallsShort(*d.widest) {
		otherwise, settled = unheld, d.alike >= settlingReadings
	}
	known := slices.ContainsFunc(d.routines, w.isLike)
	if d.checkUps || !known && !settled {
		return otherwise
	}
	if !known {
		d.routines = append(head(d.routines, mostRoutines), w)
	}
	d.routine = &w
	return full
}

func windowOf(topV float64, discharge totals) window {
	const kneeShare = 0.65 // of its fall lies under the mean voltage; half does on a straight line
	v := discharge.voltage
	return window{topV: topV, bottomV: v.min(), loadedV: v.max(), heldShare: math.NaN(), ah: discharge.ah, knee: v.mean()-v.min() > kneeShare*(v.max()-v.min())}
}

// judgeCycles tells which cycles measure capacity. A discharge that comes before
// any charge has to wait for the next to show the cell's top voltage.
func judgeCycles(cycles []*cycle) []verdict {
	verdicts := make([]verdict, len(cycles))
	var d depths
	for i, c := range cycles {
		w := windowOf(c.topV, c.discharge)
		w.relaxed, w.heldShare = !c.precharged, c.heldShare
		if c.mayBeFlight || d.widest == nil && c.endsLog {
			continue
		}
		if d.widest == nil && !c.precharged {
			charged := w
			charged.topV = nextTopV(cycles[i:])
			if math.IsNaN(charged.topV) || !w.isLike(charged) {
				continue
			}
			w.topV = max(w.topV, charged.topV)
		}
		verdicts[i] = d.judge(w)
	}
	return verdicts
}

// nextTopV is the top of the charge after the first cycle's discharge, or NaN.
func nextTopV(cycles []*cycle) float64 {
	switch {
	case len(cycles) > 1 && cycles[1].discharge.ah > 0:
		return cycles[1].topV
	case len(cycles) > 1 && cycles[1].charge.ah > 0:
		return cycles[1].charge.voltage.max()
	}
	return math.NaN()
}

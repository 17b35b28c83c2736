package features

import (
	"math"
	"slices"
)

const (
	// settlingReadings under other conditions show that those are the routine now.
	settlingReadings = 10
	// A reading that is this close to the last needs no scale of its own.
	sameLevelShare = 0.02
	// One of under this share of another measured something else, and no scale makes them one.
	comparableShare = 0.8
)

// conditions are what a capacity was measured under. Each may be NaN.
type conditions struct{ currentA, bottomV, heldShare float64 }

// harsher is positive if c gives less capacity than other by its current, its
// depth or its hold, negative if more, and 0 if they are alike.
func (c conditions) harsher(other conditions) (way int, why cause) {
	const currentFactor, bottomShare, leastHeld = 1.25, 0.04, 0.02
	switch {
	case c.currentA > currentFactor*other.currentA:
		return 1, fast
	case other.currentA > currentFactor*c.currentA:
		return -1, unlike
	case math.Abs(c.bottomV-other.bottomV) > bottomShare*math.Abs(other.bottomV):
		return int(math.Copysign(1, c.bottomV-other.bottomV)), unlike
	case max(c.heldShare, other.heldShare) > 2*leastHeld && min(c.heldShare, other.heldShare) < leastHeld/2:
		return int(math.Copysign(1, other.heldShare-c.heldShare)), unlike
	}
	return 0, trusted
}

// protocol is one set of conditions, with the scale that makes its readings comparable.
type protocol struct {
	conditions
	scale    float64
	readings int
	why      cause // its readings are not trusted before it settles, or trusted
}

// likeWithLike puts readings that were taken cycle by cycle on the scale of the first
// conditions. Where those change and the capacity steps the way that they explain, the
// step is theirs and not wear: the new readings are scaled to go on from the old, and
// trusted once there are enough. No later row affects a reading.
func likeWithLike(h History, currentsA []float64) []reading {
	const mostProtocols = 64
	readings := h.readings()
	if len(currentsA) == 0 || h.Reported() {
		return readings
	}
	bottomsV, heldS, risingS := h.Series("discharge_voltage_min_v"), h.Series("cv_duration_s"), h.Series("cc_duration_s")
	var protocols []*protocol
	last := &protocol{scale: 1}
	for i := range readings {
		r := &readings[i]
		now := conditions{math.Abs(currentsA[r.row]), valueAt(bottomsV, r.row), valueAt(heldS, r.row) / (valueAt(heldS, r.row) + valueAt(risingS, r.row))}
		at := slices.IndexFunc(protocols, func(p *protocol) bool {
			way, _ := now.harsher(p.conditions)
			return way == 0
		})
		p := last
		if way, why := now.harsher(last.conditions); at >= 0 && way != 0 {
			p = protocols[at]
		} else if (i == 0 || way != 0) && len(protocols) < mostProtocols {
			p = &protocol{conditions: now, scale: last.scale}
			protocols = append(protocols, p)
			if i > 0 && r.cycle-readings[i-1].cycle <= medianCycles {
				p.follow(readings[:i], *r, last, way, why)
			}
		}
		p.readings++
		r.measuredAh, r.capacityAh, r.scaled, r.waiting, last = r.capacityAh, r.capacityAh*p.scale, p.scale != 1, trusted, p
		if p.readings < settlingReadings && i > 0 && r.cycle-readings[i-1].cycle <= medianCycles {
			r.waiting = p.why
		}
		r.protocol = p
	}
	return readings
}

// follow scales a new protocol, given the readings before its first, and which way its conditions differ.
func (p *protocol) follow(before []reading, first reading, last *protocol, way int, why cause) {
	const formationReadings, leastKept = 10, 0.5
	level := before[len(before)-1].capacityAh
	ratio := last.scale * first.capacityAh / level
	if len(before) <= formationReadings && first.cycle <= referenceCycles { // the cell is still new
		level = firstAh(smooth(before))
	}
	switch {
	case ratio <= leastKept || ratio >= 1/comparableShare || ratio > 1 && len(before) < confirmations:
		p.scale = 1 // one side of the step is no measurement, which other checks tell
	case (1-ratio)*float64(way) > sameLevelShare:
		p.scale, p.why = level/first.capacityAh, why
	case last.readings < settlingReadings:
		p.why = last.why
	}
}

// inHindsight lets the scaled readings stand, from their first, where the test never
// went back to its first conditions and they settled. Any others are set aside.
func inHindsight(sound []reading, aside []doubted) (kept []reading, rest []doubted) {
	lastPlain := -1
	for _, r := range sound {
		if !r.scaled {
			lastPlain = r.row
		}
	}
	for _, r := range sound {
		if r.scaled && r.row < lastPlain {
			rest = append(rest, doubted{r, max(r.protocol.why, fast)})
		} else {
			kept = append(kept, r)
		}
	}
	for _, r := range aside {
		if r.waiting != trusted && r.row > lastPlain && r.protocol.readings >= settlingReadings {
			kept = append(kept, r.reading)
		} else {
			rest = append(rest, r)
		}
	}
	slices.SortFunc(kept, func(a, b reading) int { return a.row - b.row })
	return kept, rest
}

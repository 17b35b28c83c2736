package features

import "math"

// When a reading is out of line with those on both sides of it.
const (
	spikeShare   = 0.04 // a lone reading this far off both neighbours is bad
	plungeShare  = 0.10 // a last reading this far down awaits a second one,
	plungeFactor = 4    // if it also fell this many times faster than before
)

// screen sets aside the bad readings that are too far from others for the
// running median to remove.
func screen(readings []reading) (good, bad []reading) {
	for i, r := range readings {
		if isBad(readings, i) {
			bad = append(bad, r)
		} else {
			good = append(good, r)
		}
	}
	return good, bad
}

func isBad(readings []reading, i int) bool {
	return len(pooled(readings, i, medianReach)) < 3 && isStray(readings, i)
}

func isStray(readings []reading, i int) bool {
	if len(readings) < 3 { // of two, nothing tells which is wrong, so the lower stands
		return i == 1 && readings[1].capacityAh > (1+spikeShare)*readings[0].capacityAh
	}
	here := readings[i].capacityAh
	switch i {
	case 0: // capacity neither grows by this much, nor plunges and then holds
		next, after := readings[1], readings[2]
		fadePerCycle := math.Abs(next.capacityAh-after.capacityAh) / float64(after.cycle-next.cycle)
		expected := fadePerCycle * float64(next.cycle-readings[0].cycle)
		return here < (1-spikeShare)*min(next.capacityAh, after.capacityAh) ||
			here-max(next.capacityAh, after.capacityAh) > max(plungeShare*here, plungeFactor*expected)
	case len(readings) - 1:
		before, last := readings[i-2], readings[i-1]
		fadePerCycle := (before.capacityAh - last.capacityAh) / float64(last.cycle-before.cycle)
		expected := fadePerCycle * float64(readings[i].cycle-last.cycle)
		return min(before.capacityAh, last.capacityAh)-here > max(plungeShare*last.capacityAh, plungeFactor*expected)
	}
	before, after := readings[i-1].capacityAh, readings[i+1].capacityAh
	if here > before && here >= after && (i == 1 && isStray(readings, 0) || i >= 2 && here <= readings[i-2].capacityAh) {
		return false // it only stands out because the reading before it is bad
	}
	return here < (1-spikeShare)*min(before, after) || here > (1+spikeShare)*max(before, after)
}

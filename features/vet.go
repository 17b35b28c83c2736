package features

import (
	"math"
	"regexp"
	"slices"
)

// When a reading is out of line with the battery's path so far.
const (
	// A sparse test may lie this far above the path, or riseScatters times the
	// readings' scatter if that is more. A reported health may jump by spikeShare.
	riseShare    = 0.012
	riseScatters = 3
	// A BMS that was recalibrated is believed again after this many cycles.
	settlingCycles = 50
	// A cycle is cold or fast if it is this far from the last sound one.
	colderC      = 8
	fasterFactor = 1.4
)

// The features that say under what conditions a capacity was measured, by [featureKey].
var (
	temperatureName = regexp.MustCompile(`^(ambient|mean|avg|average|min|cell|battery|pack)*(temp|temperature|ambient)(mean|avg|min)?(\(?°?(deg)?c\)?)?$`)
	currentName     = regexp.MustCompile(`^(mean|avg|average|discharge|load|test)*(current|crate)(\(?m?a\)?)?$|^dischargecurrentmeana$`)
)

// cause is why a reading is not trusted.
type cause int

const (
	trusted cause = iota
	stray
	tooHigh
	recalibrated
	cold
	fast
	unlike
	dip
	falseStart
)

// doubted is a reading that is set aside.
type doubted struct {
	reading
	cause cause
}

// vet holds each reading against the sound ones before it. No later row
// affects a verdict.
func vet(h History) (sound []reading, aside []doubted) {
	v := newVetting(h)
	v.sound = make([]reading, 0, len(v.all))
	for i, r := range v.all {
		if why := v.judge(i); why != trusted {
			aside = append(aside, doubted{r, why})
		} else {
			v.sound = append(v.sound, r)
		}
	}
	return v.sound, aside
}

func newVetting(h History) *vetting {
	v := &vetting{reported: h.Reported(), fullAh: h.fullAh()}
	for _, name := range h.Names {
		switch key := featureKey(name); {
		case temperatureName.MatchString(key):
			v.temperatures = append(v.temperatures, h.Series(name))
		case currentName.MatchString(key):
			v.currents = append(v.currents, h.Series(name))
		}
	}
	v.all = likeWithLike(h, slices.Concat(head(v.currents, 1)...))
	return v
}

// vetting is the state of [vet].
type vetting struct {
	all, sound             []reading
	reported               bool
	fullAh                 float64
	temperatures, currents [][]float64
}

func (v *vetting) judge(i int) cause {
	if why := v.all[i].waiting; why != trusted {
		return why
	}
	if len(v.sound) == 0 {
		return trusted
	}
	r, last := v.all[i], v.sound[len(v.sound)-1]
	if r.capacityAh < (1-spikeShare)*last.capacityAh && !v.reported && !r.scaled && !last.scaled {
		return v.conditions(last.row, r.row)
	}
	dense := len(pooled(v.all[:i+1], i, medianReach)) >= 3
	switch {
	case len(v.sound) < 2:
		return trusted // as yet there is no path
	case v.reported && dense:
		if r.cycle-last.cycle <= settlingCycles && r.capacityAh > v.ceilingAh()+spikeShare*v.fullAh {
			return recalibrated
		}
	case !dense && r.capacityAh > v.ceilingAh()+v.toleranceAh(i):
		if v.reported {
			return recalibrated
		}
		return tooHigh
	}
	return trusted
}

// conditions tells whether a row was measured in the cold or under a heavy load,
// compared with another.
func (v *vetting) conditions(usual, row int) cause {
	switch {
	case slices.ContainsFunc(v.temperatures, func(c []float64) bool { return c[row] < c[usual]-colderC }):
		return cold
	case slices.ContainsFunc(v.currents, func(a []float64) bool { return math.Abs(a[row]) > fasterFactor*math.Abs(a[usual]) }):
		return fast
	}
	return trusted
}

// ceilingAh is the highest that the battery can be after its last sound reading.
// That one may itself be too low, so the two before it count as well, less
// twice the usual fade since.
func (v *vetting) ceilingAh() (ceiling float64) {
	recent := v.sound[max(len(v.sound)-3, 0):]
	first, last := v.sound[0], recent[len(recent)-1]
	var fadePerCycle float64
	if recent[0] != first {
		fadePerCycle = max(first.capacityAh-recent[0].capacityAh, 0) / float64(recent[0].cycle-first.cycle)
	}
	for _, r := range recent {
		ceiling = max(ceiling, r.capacityAh-2*fadePerCycle*float64(last.cycle-r.cycle))
	}
	return ceiling
}

// toleranceAh is how far above the ceiling the i-th reading may lie. The scatter
// is how far the readings before it lay from the line between their neighbours.
func (v *vetting) toleranceAh(i int) float64 {
	const lookBack = 12
	offsets := []float64{0}
	for j := max(i-lookBack, 1); j < i-1; j++ {
		before, here, after := v.all[j-1], v.all[j], v.all[j+1]
		share := float64(here.cycle-before.cycle) / float64(after.cycle-before.cycle)
		offsets = append(offsets, math.Abs(here.capacityAh-before.capacityAh-share*(after.capacityAh-before.capacityAh)))
	}
	return max(riseShare*v.sound[0].capacityAh, riseScatters*median(offsets))
}

package features

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/voltplan/voltplan/notice"
)

const (
	// impossibleHealth is more than any battery has.
	impossibleHealth = 1.2
	// confirmations is how many readings in a row prove a level.
	confirmations = 3
	// A first test is too low if it lies this far under the line of the next two.
	lowStartShare = 0.015
)

// Review is what all of a battery's readings show, in hindsight.
type Review struct {
	// Sound is the history without the readings that are not trusted.
	Sound History
	// Doubted are those readings, against the final reference.
	Doubted []Reading
	// ReferenceAh is the capacity that counts as full health, or 0 with no reading.
	ReferenceAh float64
	// MidLife says that the reference is the battery's own first capacity,
	// though it was not new by then.
	MidLife bool
	// Notices say which readings were set aside, and why.
	Notices notice.List

	smoothed []reading
	// restart is the row of the first sound reading, if those before it are wrong.
	restart int
}

// Review sets aside the readings that cannot be trusted: a lone one far from
// its neighbours, one far above the path so far, those of a recalibrated BMS,
// runs of cold or fast cycles, dips from which the battery recovered, and a start
// so low that later health would be impossible.
func (e EndOfLife) Review(h History) Review {
	var aside []doubted
	given, review := e.givenAh(h), Review{}
	if given == 0 {
		aside = falseStarts(newVetting(h).all)
	}
	if len(aside) > 0 {
		review.restart = aside[len(aside)-1].row + 1
	}
	vetted, more := inHindsight(vet(h.blanking(aside)))
	good, bad := screen(vetted)
	for _, r := range bad {
		more = append(more, doubted{r, stray})
	}
	good, dips := withoutDips(good)
	aside = slices.Concat(aside, more, dips)
	slices.SortFunc(aside, func(a, b doubted) int { return a.row - b.row })
	for i, r := range aside {
		aside[i].capacityAh = cmp.Or(r.measuredAh, r.capacityAh)
	}
	review.Sound, review.ReferenceAh = h.blanking(aside), given
	if len(good) == 0 {
		return review
	}
	review.smoothed = smooth(good)
	if given == 0 {
		review.ReferenceAh, review.MidLife = firstAh(review.smoothed), good[0].cycle > referenceCycles
	}
	for _, r := range aside {
		review.Doubted = append(review.Doubted, Reading{r.cycle, r.capacityAh, review.ReferenceAh})
	}
	review.Notices = describeDoubts(h, aside)
	if first := slices.IndexFunc(good, func(r reading) bool { return r.scaled }); first >= 0 {
		review.Sound.CapacityAh = slices.Clone(review.Sound.CapacityAh)
		for _, r := range good[first:] {
			review.Sound.CapacityAh[r.row] = r.capacityAh
		}
		review.Notices.Aboutf("capacity-rescaled", h.Cell, "from cycle %d on, capacity is measured at another current, depth or hold; the step of %+.1f%% there is not taken as wear, and health goes on from the reading before",
			good[first].cycle, 100*(good[first].measuredAh/good[first].capacityAh-1))
	}
	return review
}

// falseStarts returns the first readings if later ones show them to be too low.
func falseStarts(readings []reading) (wrong []doubted) {
	if len(readings) < confirmations {
		return nil
	}
	good, _ := screen(readings)
	limitAh, start := impossibleHealth*firstAh(smooth(good)), 0
	for i := len(readings) - confirmations; i > 0; i-- {
		if !slices.ContainsFunc(readings[i:i+confirmations], func(r reading) bool { return r.capacityAh <= limitAh }) {
			start = i
		}
	}
	if start == 0 && startsLow(readings) {
		start = 1
	}
	for _, r := range readings[:start] {
		wrong = append(wrong, doubted{r, falseStart})
	}
	if start > 0 {
		wrong = append(wrong, falseStarts(readings[start:])...)
	}
	return wrong
}

// startsLow tells whether the first of some sparse tests lies well under the
// line through the next two, which fall.
func startsLow(readings []reading) bool {
	first, next, after := readings[0], readings[1], readings[2]
	if next.cycle-first.cycle <= referenceCycles || next.capacityAh <= first.capacityAh || isStray(readings, 1) || isStray(readings, 2) {
		return false
	}
	faded := (next.capacityAh - after.capacityAh) * float64(next.cycle-first.cycle) / float64(after.cycle-next.cycle)
	return faded > next.capacityAh-first.capacityAh && next.capacityAh+faded > (1+lowStartShare)*first.capacityAh
}

// withoutDips takes out each run of readings that starts with a plunge and ends
// with a leap back, which later readings confirm. Capacity does not come back,
// so such a run measured something else.
func withoutDips(readings []reading) (kept []reading, dips []doubted) {
	for i := 0; i < len(readings); i++ {
		if i == 0 || readings[i].capacityAh >= (1-plungeShare)*readings[i-1].capacityAh {
			kept = append(kept, readings[i])
			continue
		}
		low := func(r reading) bool { return r.capacityAh < (1-plungeShare)*readings[i-1].capacityAh }
		end := i
		for end < len(readings) && low(readings[end]) {
			end++
		}
		if end+confirmations > len(readings) || slices.ContainsFunc(readings[end:end+confirmations], low) ||
			readings[end].capacityAh < (1+spikeShare)*readings[end-1].capacityAh {
			kept = append(kept, readings[i])
			continue
		}
		for _, r := range readings[i:end] {
			dips = append(dips, doubted{r, dip})
		}
		kept, i = append(kept, readings[end]), end
	}
	return kept, dips
}

// blanking is the history without some readings.
func (h History) blanking(aside []doubted) History {
	if len(aside) == 0 {
		return h
	}
	column := &h.CapacityAh
	if h.Reported() {
		column = &h.Health
	}
	*column = slices.Clone(*column)
	for _, r := range aside {
		(*column)[r.row] = math.NaN()
	}
	return h
}

// describeDoubts words one warning for each cause.
func describeDoubts(h History, aside []doubted) (notices notice.List) {
	for why := stray; why <= falseStart; why++ {
		same := slices.DeleteFunc(slices.Clone(aside), func(r doubted) bool { return r.cause != why })
		if len(same) > 0 {
			notices.Aboutf("reading-not-trusted", h.Cell, "%s %s", nameReadings(h, same), causeWords[why])
		}
	}
	return notices
}

var causeWords = map[cause]string{
	stray:        "far from the readings next to it and is not trusted; repeat the test if it is the latest",
	tooHigh:      "far above the battery's path so far and is not trusted; check for a slip, or repeat the test. A new pack needs a new name",
	recalibrated: "far above the battery's path so far, as after a BMS is recalibrated, and is not trusted until it settles. A new pack needs a new name",
	cold:         "low after a change to the cold and is not trusted; test at the usual temperature",
	fast:         "low after a change to a higher current and is not trusted; test at the usual current",
	unlike:       "measured at another current, depth or hold than usual and is not trusted; test as usual",
	dip:          "a dip from which the battery recovered, as after cold or fast cycles, and is not trusted",
	falseStart:   "no sound reference, since capacity rose after it, and is not trusted; check for a slip",
}

// nameReadings starts a sentence about some readings, up to its verb.
func nameReadings(h History, some []doubted) string {
	at := func(r doubted) string {
		if date := h.DateAt(r.row); !date.IsZero() {
			return fmt.Sprintf("%d (%s)", r.cycle, date.Format(time.DateOnly))
		}
		return fmt.Sprint(r.cycle)
	}
	first, last := some[0], some[len(some)-1]
	switch {
	case len(some) > 1:
		return fmt.Sprintf("each of %d readings between cycles %s and %s is", len(some), at(first), at(last))
	case h.Reported():
		return fmt.Sprintf("the health of %.3g%% at cycle %s is", 100*first.capacityAh/h.fullAh(), at(first))
	}
	return fmt.Sprintf("the capacity of %.4g Ah at cycle %s is", first.capacityAh, at(first))
}

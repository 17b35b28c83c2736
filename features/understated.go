package features

import (
	"math"
	"slices"
)

const (
	// A rating may be modest by this share of itself, and nothing is said.
	modestShare = 0.05
	// A capacity when new claims more, and this is allowed where it decides whether a pack is spent.
	decidingShare = 0.03
)

// Likes are what is known of other batteries of the kind.
type Likes struct {
	// NewAh are typical capacities when new, one from each source.
	NewAh []float64
	// Life is their mean life in cycles, or 0.
	Life float64
}

// Understated returns a battery's capacity when new by the evidence, if the one
// that is given or rated is too low to be merely modest, and else 0. The evidence
// is its own first tests. For a record from mid-life it is also the likes', if
// its own fade leads back nearer to that: it may be of a smaller type.
func (e EndOfLife) Understated(h History, likes Likes) (newAh float64, byLikes bool) {
	given := e.givenAh(h)
	if given == 0 || e.RunToFailure || h.Reported() {
		return 0, false
	}
	review := e.Review(h)
	if len(review.smoothed) == 0 {
		return 0, false
	}
	first, last, ownAh := review.smoothed[0], review.smoothed[len(review.smoothed)-1], firstAh(review.smoothed)
	modestAh := (1 + modestShare) * given
	if first.cycle <= referenceCycles {
		decides := e.RatedAh == 0 && ownAh > (1+decidingShare)*given && last.capacityAh <= e.Health*ownAh && last.capacityAh > e.Health*given
		if ownAh > modestAh || decides {
			return ownAh, false
		}
		return 0, false
	}
	fadedFromAh := ownAh
	if len(review.smoothed) > 1 {
		fadedFromAh = followedBack(review.smoothed, ownAh)
	} else if likes.Life > 0 {
		fadedFromAh /= 1 - (1-e.Health)*math.Pow(min(float64(first.cycle)/likes.Life, 1), UsualExponent)
	}
	for _, likeAh := range likes.NewAh {
		if likeAh > max(modestAh, ownAh) && math.Abs(likeAh-fadedFromAh) < (fadedFromAh-given)/2 {
			return likeAh, true
		}
	}
	if ownAh > modestAh {
		return fadedFromAh, false
	}
	return 0, false
}

// TypicalNewAh is the median capacity when new of the batteries for which it is
// measured or given, or 0.
func TypicalNewAh(fleet []History) float64 {
	var known []float64
	for _, h := range fleet {
		if h.Reported() {
			continue
		}
		newAh := h.NewCapacityAh
		if early := h.Until(referenceCycles).readings(); len(early) > 0 {
			newAh = max(newAh, medianCapacity(early))
		}
		known = append(known, newAh)
	}
	if known = slices.DeleteFunc(known, func(ah float64) bool { return ah == 0 }); len(known) == 0 {
		return 0
	}
	return median(known)
}

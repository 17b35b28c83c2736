package swap

import (
	"context"
	"math/rand/v2"
	"slices"
)

// The search for fewer delays.
const (
	shakeReach = 10        // steps either side of a delay within which a shake acts
	shakeMoves = 8         // the most deadlines that it changes
	shakeSteps = 5         // the most that it puts one off by
	setback    = 0.5       // how much worse it may leave things on average, in steps of delay
	patience   = 250       // shakes without a new best that end the search
	maxWork    = 4_000_000 // pairs of batteries looked at, which ends it on a large and hopeless day
)

// reduceDelays shakes the deadlines around a delay and serves that span anew. It
// goes on from the result unless that is clearly worse, and ends at the best.
func (s *search) reduceDelays(ctx context.Context, rng *rand.Rand) {
	best, current := slices.Clone(s.deadlines), slices.Clone(s.deadlines)
	bestEUR := s.delayEUR(s.supply)
	currentEUR := bestEUR
	for idle := 0; idle < patience && s.work < maxWork && ctx.Err() == nil; idle++ {
		short := s.shortTimes()
		if len(short) == 0 {
			break
		}
		s.shake(rng, short[rng.IntN(len(short))])
		eur := s.delayEUR(s.supply)
		if eur > currentEUR+dustEUR+setback*s.flightDelayEUR(1)*rng.ExpFloat64() {
			s.adopt(current)
			continue
		}
		copy(current, s.deadlines)
		currentEUR = eur
		if eur < bestEUR-dustEUR {
			copy(best, s.deadlines)
			bestEUR, idle = eur, 0
		}
	}
	s.adopt(best)
}

// shortTimes lists when a departure waits that some plan might serve.
func (s *search) shortTimes() []int {
	var short []int
	for t, supplied := range s.supply {
		if supplied < s.target[t] {
			short = append(short, t)
		}
	}
	return short
}

// shake puts off or trades a few deadlines near t, and lets t go first.
func (s *search) shake(rng *rand.Rand, t int) {
	var near []int
	for b, deadline := range s.deadlines {
		if deadline > t-shakeReach && s.batteries[b].earliest < t+shakeReach/2 {
			near = append(near, b)
		}
	}
	if len(near) == 0 {
		return
	}
	for range 1 + rng.IntN(shakeMoves) {
		a, b := near[rng.IntN(len(near))], near[rng.IntN(len(near))]
		if rng.IntN(2) == 0 && s.deadlines[a] < t+shakeReach {
			s.setDeadline(a, min(s.deadlines[a]+1+rng.IntN(shakeSteps), s.steps))
		} else if max(s.batteries[a].earliest, s.batteries[b].earliest) <= min(s.deadlines[a], s.deadlines[b]) {
			s.trade(a, b)
			if s.committed.route() > 0 {
				s.trade(a, b)
			}
		}
	}
	s.serve(t, t+shakeReach/2)
	s.serve(t-shakeReach, t)
	s.serve(t+shakeReach/2, t+shakeReach+shakeSteps)
}

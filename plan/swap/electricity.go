package swap

import (
	"context"
	"slices"
)

// maxMisses is how many promising exchanges may fail in a row before the search
// for cheaper electricity ends.
const maxMisses = 8

// energyEUR is the least cost of electricity and uncharged energy under the
// present deadlines. It opens the steps from the cheapest up and fills each as
// far as it can, which is optimal since a kWh costs the same for every battery.
func (s *search) energyEUR() float64 {
	f := s.priced
	f.reset()
	eur, shortKWh := 0.0, 0.0
	for b, deadline := range s.deadlines {
		f.want(b, deadline)
		shortKWh += f.shortKWh[b]
	}
	for i, level := range s.levels {
		for _, t := range level {
			f.addRoom(t, s.stationKWh)
		}
		left := f.route()
		eur += (shortKWh - left) * s.prices[level[0]]
		shortKWh = left
		s.necks[i] = f.bottleneck(s.necks[i])
	}
	return eur + shortKWh*s.rules.UnchargedEURPerKWh
}

func (s *search) costEUR() float64 { return s.delayEUR(s.supply) + s.energyEUR() }

// premiumEUR is what battery b pays above the lowest price to meet a deadline,
// at the marginal prices of the last energyEUR. No change of deadlines saves
// more than it lowers these premiums.
func (s *search) premiumEUR(b, deadline int) float64 {
	eur := 0.0
	for i, level := range s.levels {
		kWh := s.claimKWh(s.necks[i], b, deadline)
		if kWh == 0 {
			break
		}
		next := s.rules.UnchargedEURPerKWh
		if i+1 < len(s.levels) {
			next = s.prices[s.levels[i+1][0]]
		}
		eur += kWh * (next - s.prices[level[0]])
	}
	return eur
}

// cheapen trades deadlines and puts them off for as long as that saves money.
func (s *search) cheapen(ctx context.Context) {
	bestEUR, best := s.costEUR(), slices.Clone(s.deadlines)
	keep := func() bool {
		if s.committed.route() == 0 {
			if eur := s.costEUR(); eur < bestEUR-dustEUR {
				bestEUR = eur
				copy(best, s.deadlines)
				return true
			}
		}
		s.adopt(best)
		return false
	}
	for saved := true; saved && ctx.Err() == nil; {
		saved = false
		postponements, touched := s.postponements(), newBitset(len(best))
		misses := 0
		for _, e := range s.savings() {
			if misses == maxMisses || touched.has(e.a) || touched.has(e.b) {
				continue
			}
			s.trade(e.a, e.b)
			misses++
			if keep() {
				saved, misses = true, 0
				touched.put(e.a, true)
				touched.put(e.b, true)
			}
		}
		for b, deadline := range postponements {
			if deadline > s.deadlines[b] {
				s.setDeadline(b, deadline)
				saved = keep() || saved
			}
		}
		s.energyEUR() // the marginal prices of the best, not of the last tried
	}
}

// savings returns the exchanges that promise most.
func (s *search) savings() []exchange {
	held := s.held
	for b, deadline := range s.deadlines {
		held[b] = s.premiumEUR(b, deadline)
	}
	var best []exchange
	for a, early := range s.deadlines {
		if held[a] == 0 {
			continue
		}
		for b, late := range s.deadlines {
			if early < late && s.batteries[b].earliest <= early {
				gain := held[a] + held[b] - s.premiumEUR(a, late) - s.premiumEUR(b, early)
				best = keepBest(best, exchange{a, b, gain}, 4*maxMisses)
			}
		}
	}
	return best
}

// postponements returns for each battery the deadline at which cheaper
// electricity may outweigh the delay most, or 0 where it never can.
func (s *search) postponements() []int {
	lossEUR := make([]float64, s.steps) // of one battery fewer at each time
	for t, supplied := range s.supply {
		for _, rate := range s.rates {
			if t >= rate.lag && s.demand[t-rate.lag] >= supplied {
				lossEUR[t] += rate.eur
			}
		}
	}
	later := make([]int, len(s.deadlines))
	for b, deadline := range s.deadlines {
		budget, bestGain := s.premiumEUR(b, deadline), dustEUR
		for t := deadline; t < s.steps && budget > lossEUR[t]; t++ {
			budget -= lossEUR[t]
			if gain := budget - s.premiumEUR(b, t+1); gain > bestGain {
				later[b], bestGain = t+1, gain
			}
		}
	}
	return later
}

// charging returns the cheapest charging that meets the deadlines.
func (s *search) charging() *flow {
	s.energyEUR()
	f := s.priced
	loadKWh := make([]float64, s.steps)
	missed := false
	for b, deadline := range s.deadlines {
		missed = missed || deadline < s.steps && f.shortKWh[b] > dustKWh
	}
	if !missed {
		return f
	}
	// Not all the energy fits, and the wrong batteries went short. The same
	// loads can always be shared out with the deadlines served first.
	for i, kWh := range f.kWh {
		loadKWh[i%s.steps] += kWh
	}
	f.reset()
	for t, kWh := range loadKWh {
		f.addRoom(t, kWh)
	}
	for _, committed := range []bool{true, false} {
		for b, deadline := range s.deadlines {
			if (deadline < s.steps) == committed {
				f.want(b, deadline)
			}
		}
		f.route()
	}
	return f
}

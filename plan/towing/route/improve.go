package route

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	roundsPerTow = 25
	minRounds    = 2000
	maxRemoved   = 6
	// On a crowded day, the search cools by its work, which averages no more than this a round.
	workPerRound = 1200
	// A hold costs as much as this many seconds of delay, so that an arrival
	// holds only where the search finds nothing else.
	holdCostS = 1e6
	// Each second by which a delay exceeds the cap costs this many.
	overCapCost = 1e3
	// The cap is lowered by this share of the largest delay at a time.
	capStep = 0.03
	// A change that adds this much delay is at first accepted one time in e.
	startHeatS = 4.0
)

func (r *run) cost() float64 {
	if r.holdS > toleranceS {
		return r.delayS + holdCostS
	}
	return r.delayS
}

// search is a large-neighbourhood search over the traffic.
type search struct {
	*traffic
	rng   *rand.Rand
	capS  float64
	heatS float64
}

// improve lowers the total delay, then the largest, and then the total again
// without raising the largest.
func (t *traffic) improve(ctx context.Context, rng *rand.Rand) error {
	s := search{traffic: t, rng: rng, capS: math.Inf(1)}
	rounds := max(roundsPerTow*len(t.movers), minRounds)
	start := slices.Clone(t.runs)
	s.anneal(ctx, rounds/3)
	s.lowerLargest(ctx)
	s.anneal(ctx, rounds*2/3)
	if better(start, t.runs) {
		t.runs = start
	}
	return ctx.Err()
}

// better compares two plans by holds, largest delay and total delay.
func better(a, b []*run) bool {
	score := func(runs []*run) (parts [3]float64) {
		for _, r := range runs {
			if r.holdS > toleranceS {
				parts[0]++
			}
			parts[1], parts[2] = max(parts[1], r.delayS), parts[2]+r.delayS
		}
		return parts
	}
	first, second := score(a), score(b)
	for i := range first {
		if math.Abs(first[i]-second[i]) > 10*toleranceS {
			return first[i] < second[i]
		}
	}
	return false
}

// anneal reroutes around each delayed tow in turn, and cools to a plain descent.
func (s *search) anneal(ctx context.Context, rounds int) {
	start, done := s.work, 0
	progress := func() float64 { return float64(max(done, (s.work-start)/workPerRound)) / float64(rounds) }
	for progress() < 1 && ctx.Err() == nil {
		before := done
		for _, tow := range s.byStart {
			if s.runs[tow].delayS > toleranceS {
				s.heatS = startHeatS * max(1-1.25*progress(), 0)
				s.reroute(tow)
				done++
			}
		}
		if done == before {
			return
		}
	}
}

// lowerLargest presses the largest delay down until one will not yield, and
// leaves the cap there.
func (s *search) lowerLargest(ctx context.Context) {
	const tries = 300
	s.heatS = startHeatS
	for ctx.Err() == nil {
		saved, largestS := slices.Clone(s.runs), s.runs[s.latest()].delayS
		s.capS = largestS*(1-capStep) - toleranceS
		for try := 0; try < tries && s.runs[s.latest()].delayS > s.capS; try++ {
			s.reroute(s.latest())
		}
		if s.runs[s.latest()].delayS > s.capS {
			if !better(s.runs, saved) {
				s.runs = saved
			}
			break
		}
	}
	s.capS = s.runs[s.latest()].delayS
}

func (t *traffic) latest() (latest int) {
	for tow, r := range t.runs {
		if r.delayS > t.runs[latest].delayS {
			latest = tow
		}
	}
	return latest
}

func (s *search) cost(r *run) float64 { return r.cost() + overCapCost*max(r.delayS-s.capS, 0) }

// reroute takes out a tow and some that are tangled with it, fits them again in
// a random order, and keeps the result if it is good enough.
func (s *search) reroute(tow int) {
	group := s.tangle(tow, 2+s.rng.IntN(maxRemoved-1))
	s.rng.Shuffle(len(group), func(i, j int) { group[i], group[j] = group[j], group[i] })
	old := make([]*run, len(group))
	allowance := s.heatS*s.rng.ExpFloat64() + toleranceS/100
	for i, member := range group {
		old[i], s.runs[member] = s.runs[member], nil
		allowance += s.cost(old[i])
	}
	for _, member := range group {
		s.place(member, s.fit(member))
		allowance -= s.cost(s.runs[member])
		if allowance < 0 {
			for i, member := range group {
				s.runs[member] = old[i]
			}
			return
		}
	}
}

// tangle grows a group from one tow, by adding tows that pass close before or
// after one of its members.
func (s *search) tangle(tow, size int) []int {
	group := []int{tow}
	for try := 0; try < size+2 && len(group) < size; try++ {
		rivals := s.rivals(group[s.rng.IntN(len(group))])
		if len(rivals) == 0 {
			continue
		}
		if rival := rivals[s.rng.IntN(len(rivals))]; !slices.Contains(group, rival) {
			group = append(group, rival)
		}
	}
	return group
}

// rivals lists the tows that a tow would run into if it had no delay, and
// those that follow it closely.
func (t *traffic) rivals(tow int) (rivals []int) {
	const closeS = 10
	r := t.runs[tow]
	for _, other := range t.near(t.movers[tow].readyS, r.goneS()) {
		placed := t.runs[other]
		if other == tow || placed.goneS() < t.movers[tow].readyS {
			continue
		}
		if slices.ContainsFunc(t.meet(tow, other), func(m meeting) bool { return m.within(closeS+r.delayS, r, placed) }) {
			rivals = append(rivals, other)
		}
	}
	return rivals
}

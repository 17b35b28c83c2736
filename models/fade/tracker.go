package fade

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// hopeless is how far a path's log weight may fall behind the best before it is dropped.
	hopeless = 40
	// longestLife, in cycles, bounds the paths that a few readings leave nearly flat.
	longestLife = 20_000
)

// Tracker follows one battery, reading by reading.
type Tracker struct {
	model   *Model
	filters []filter
	now     clock
	// pending is the last step, if it is not one to build on.
	pending *Step
}

// Track starts to follow a new battery.
func (m *Model) Track() *Tracker { return m.track(m.paths()) }

func (m *Model) track(paths []path) *Tracker {
	t := &Tracker{model: m, filters: make([]filter, len(paths))}
	for i := range paths {
		t.filters[i] = m.newFilter(&paths[i])
	}
	return t
}

// Observe takes in the battery's next step.
func (t *Tracker) Observe(s Step) {
	if !s.kept {
		t.pending = &s
		return
	}
	t.pending = nil
	t.update(s.Reading)
}

// latest is the tracker with its pending step taken in.
func (t *Tracker) latest() *Tracker {
	if t.pending == nil {
		return t
	}
	latest := &Tracker{model: t.model, filters: slices.Clone(t.filters), now: t.now}
	latest.update(t.pending.Reading)
	return latest
}

// likely is the tracker without the paths that are too unlikely to move a 90% band.
func (t *Tracker) likely() *Tracker {
	const negligible = -7
	filters := slices.DeleteFunc(slices.Clone(t.filters), func(f filter) bool { return f.logWeight < negligible })
	return &Tracker{model: t.model, filters: filters, now: t.now}
}

func (t *Tracker) update(r Reading) {
	m, at := t.model, t.model.clock(r.Age)
	lasting, best := m.lasting(t.now, at), math.Inf(-1)
	for i := range t.filters {
		f := &t.filters[i]
		f.advance(m, f.loss(at), lasting)
		f.observe(m, m.Start-r.Health)
		best = max(best, f.logWeight)
	}
	kept := 0
	for i := range t.filters {
		if t.filters[i].logWeight > best-hopeless {
			t.filters[kept] = t.filters[i]
			t.filters[kept].logWeight -= best
			kept++
		}
	}
	t.filters, t.now = t.filters[:kept], at
}

// Life returns quantiles of the cycles from the last reading to end of life,
// for a battery that goes on at some cycles a day, or at the fleet's pace if
// that is 0. A quantile is negative where the end may have come already.
func (t *Tracker) Life(perDay float64, probabilities []float64) []float64 {
	t = t.latest()
	m, perCycle := t.model, clock{1, 1}
	if perDay > 0 && m.PerDay > 0 {
		perCycle.calendar = m.PerDay / perDay
	}
	return t.quantiles(probabilities, func(f *filter, z float64) float64 {
		ahead := f.lossAhead(m, m.Start-m.Limit, z)
		return min((f.ageAt(f.onPath+ahead)-f.age(t.now))/f.age(perCycle), max(longestLife, t.now.flown))
	})
}

// Health returns quantiles of what a reading would show at a later age.
func (t *Tracker) Health(age Age, probabilities []float64) []float64 {
	t = t.latest()
	m, at := t.model, t.model.clock(age)
	lasting := m.lasting(t.now, at)
	return t.quantiles(probabilities, func(now *filter, z float64) float64 {
		f := *now
		f.rate = max(f.rate, leastRate-1)
		f.advance(m, f.loss(at), lasting)
		loss, variance := f.expected(m)
		return max(m.Start-loss+z*math.Sqrt(variance+m.misled(now.onPath+now.level, loss)), 0)
	})
}

// weighted is a value, and how likely it is.
type weighted struct {
	value, weight float64
	filter        *filter
}

func byValue(a, b weighted) int { return cmp.Compare(a.value, b.value) }

// quantiles returns those of a quantity over all paths, given its value on one
// path at z standard deviations. The paths are ranked by their medians, and a
// few stand for all, most closely in the tails.
func (t *Tracker) quantiles(probabilities []float64, value func(f *filter, z float64) float64) []float64 {
	const (
		reach, pathStep, zStep = 3.6, 0.3, 0.6 // in standard deviations of a normal
		lowestZ                = -4.8
		tailFreedom            = 8 // of the Student's t on one path
		negligible             = -12
	)
	var ranked, draws []weighted
	var total float64
	for i := range t.filters {
		if f := &t.filters[i]; f.logWeight > negligible {
			ranked = append(ranked, weighted{value(f, 0), math.Exp(f.logWeight), f})
			total += ranked[len(ranked)-1].weight
		}
	}
	slices.SortFunc(ranked, byValue)
	below := 0.0
	for i := 0; float64(i)*pathStep <= 2*reach; i++ {
		rank := float64(i)*pathStep - reach
		for len(ranked) > 1 && below+ranked[0].weight < total*distuv.UnitNormal.CDF(rank) {
			below, ranked = below+ranked[0].weight, ranked[1:]
		}
		// Each starts at another z, so that together they leave no gaps.
		for z := lowestZ + zStep*math.Mod(float64(i)*math.Phi, 1); z < reach; z += zStep {
			heavy := z + (z*z*z+z)/(4*tailFreedom)
			draws = append(draws, weighted{value: value(ranked[0].filter, heavy), weight: math.Exp(-(rank*rank + z*z) / 2)})
		}
	}
	return quantilesOf(draws, probabilities)
}

// quantilesOf sorts draws and interpolates between them, at rising probabilities.
func quantilesOf(draws []weighted, probabilities []float64) []float64 {
	slices.SortFunc(draws, byValue)
	var total float64
	middles := make([]float64, len(draws))
	for i, d := range draws {
		middles[i], total = total+d.weight/2, total+d.weight
	}
	quantiles := make([]float64, len(probabilities))
	for i, p := range probabilities {
		next, _ := slices.BinarySearch(middles, p*total)
		next = min(max(next, 1), len(draws)-1)
		share := min(max((p*total-middles[next-1])/(middles[next]-middles[next-1]), 0), 1)
		quantiles[i] = draws[next-1].value + share*(draws[next].value-draws[next-1].value)
	}
	return quantiles
}

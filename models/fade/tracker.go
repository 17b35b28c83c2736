package fade

import (
	"math"
	"slices"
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
	likely := &Tracker{model: t.model, now: t.now}
	for i := range t.filters {
		if t.filters[i].logWeight >= negligible {
			likely.filters = append(likely.filters, t.filters[i])
		}
	}
	return likely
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
			if kept < i {
				t.filters[kept] = t.filters[i]
			}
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
	return t.quantiles(probabilities, func(f *filter, zs, lives []float64) {
		f.lossesAhead(m, t.now, m.Start-m.Limit, zs, lives)
		for i, ahead := range lives {
			lives[i] = min((f.ageAt(f.onPath+ahead)-f.age(t.now))/f.age(perCycle), max(longestLife, t.now.flown))
		}
	})
}

// Health returns quantiles of what a reading would show at a later age.
func (t *Tracker) Health(age Age, probabilities []float64) []float64 {
	t = t.latest()
	m, at := t.model, t.model.clock(age)
	lasting := m.lasting(t.now, at)
	return t.quantiles(probabilities, func(now *filter, zs, healths []float64) {
		f := *now
		f.rate = max(f.rate, leastRate-1)
		f.advance(m, f.loss(at), lasting)
		loss, variance := f.expected(m)
		spread := math.Sqrt(variance + m.misled(now.onPath+now.level, loss))
		for i, z := range zs {
			healths[i] = max(m.Start-loss+z*spread, 0)
		}
	})
}

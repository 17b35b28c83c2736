package fade

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
)

const (
	drawsPerRecord   = 2  // likely paths along which a record's noise is judged
	noiseEvaluations = 60 // in each round, which starts where the last one ended
	// leastError keeps readings that repeat themselves from seeming exact.
	leastError = 3e-4
)

// noisePrior is the standard deviation of the logarithm of each of a [Noise]'s fields.
var noisePrior = []float64{1.2, 1.2, 0.8, 0.7, 0.5}

func (n *Noise) fields() []*float64 {
	return []*float64{&n.Reading, &n.Season, &n.SeasonCycles, &n.Level, &n.Rate}
}

// course is a record along one path.
type course struct {
	Record
	onPath []float64 // the path's loss at each reading
}

// fitNoise makes the records as likely as it can along their likely paths,
// under a prior around the usual noise.
func (m *Model) fitNoise(usual Noise, courses []course) {
	trial, start := *m, make([]float64, len(noisePrior))
	for i, field := range m.Noise.fields() {
		start[i] = math.Log(*field / *usual.fields()[i]) / noisePrior[i]
	}
	noiseAt := func(x []float64) Noise {
		n := usual
		for i, field := range n.fields() {
			*field *= math.Exp(noisePrior[i] * x[i])
		}
		n.Reading = max(n.Reading, leastError)
		return n
	}
	loss := func(x []float64) float64 {
		trial.Noise = noiseAt(x)
		sum := floats.Dot(x, x) / 2
		for _, c := range courses {
			sum -= c.Weight / drawsPerRecord * trial.foresight(c)
		}
		return sum
	}
	// The search ends by its count of evaluations, which it reports as an error.
	result, _ := optimize.Minimize(optimize.Problem{Func: loss}, start, &optimize.Settings{FuncEvaluations: noiseEvaluations}, &optimize.NelderMead{SimplexSize: 0.5})
	if result != nil && result.F < loss(start) {
		m.Noise = noiseAt(result.X)
	}
}

// courses draws paths of the record that the tracker has followed.
func (t *Tracker) courses(record Record) []course {
	var courses []course
	below := 0.0
	for i, share := range t.shares() {
		below += share
		for (float64(len(courses))+0.5)/drawsPerRecord <= below {
			c := course{record, make([]float64, len(record.Readings))}
			for j, r := range record.Readings {
				c.onPath[j] = t.filters[i].loss(t.model.clock(r.Age))
			}
			courses = append(courses, c)
		}
	}
	return courses
}

// foresight scores the filter's forecasts along a course: the log density of
// each reading as it was foreseen from each of the few before it. The next
// reading alone would not tell a season from a change that stays.
func (m *Model) foresight(c course) (score float64) {
	const horizon = 4
	lastings, now := make([]float64, len(c.Readings)), clock{}
	for i, r := range c.Readings {
		at := m.clock(r.Age)
		lastings[i], now = m.lasting(now, at), at
	}
	f := m.newFilter(nil)
	for i, r := range c.Readings {
		ahead := f
		for j := i; j < min(i+horizon, len(c.Readings)); j++ {
			ahead.advance(m, c.onPath[j], lastings[j])
			mean, variance := ahead.expected(m)
			score += logDensity(m.Start-c.Readings[j].Health-mean, variance) / horizon
		}
		f.advance(m, c.onPath[i], lastings[i])
		f.observe(m, m.Start-r.Health)
	}
	return score
}

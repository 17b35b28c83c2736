package fade

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/voltplan/voltplan/internal/even"
	"github.com/voltplan/voltplan/internal/parallel"
)

// Record is one battery's readings, of which there is at least one.
type Record struct {
	Readings []Reading
	// Weight is 1, or less for batteries that together are one observation.
	Weight float64
}

const (
	rounds      = 16 // of expectation–maximisation
	mostRecords = 64 // a larger fleet is learned from this many, evenly spread
	// Until a fleet has lost leastDepth, it is taken to lose about usualRate a cycle.
	leastDepth, usualRate = 0.01, 0.15 / 800
	// A reading up to this cycle shows a battery's health when new.
	newCycles = 20
)

// Fit learns a model from at least one record. Wide priors stand in for what
// the records cannot show.
func Fit(ctx context.Context, records []Record, limit float64) (*Model, error) {
	sample := even.Sample(records, mostRecords)
	m := widest(sample, limit)
	for i, record := range sample {
		steps := m.Steps(record.Readings)
		sample[i].Readings = nil
		for j, step := range steps {
			if step.kept || j == len(steps)-1 {
				sample[i].Readings = append(sample[i].Readings, step.Reading)
			}
		}
	}
	prior := *m
	for range rounds {
		paths := m.paths()
		trackers, err := parallel.Map(ctx, len(sample), func(i int) (*Tracker, error) {
			t := m.track(paths)
			for _, r := range sample[i].Readings {
				t.update(r)
			}
			return t, nil
		})
		if err != nil {
			return nil, err
		}
		m.fitTraits(&prior, sample, trackers)
		var courses []course
		for i, t := range trackers {
			courses = append(courses, t.courses(sample[i])...)
		}
		m.fitNoise(prior.Noise, courses)
	}
	return m, nil
}

// widest returns the model that knows only the fleet's rough pace and rate.
func widest(records []Record, limit float64) *Model {
	m := &Model{Limit: limit}
	m.Start, m.StartSpread = startOf(records)
	var losses []float64
	var lost, flown, datedCycles, days float64
	for _, record := range records {
		last := pool(record.Readings)
		loss := max(m.Start-last.Health, 0)
		losses, lost, flown = append(losses, loss), lost+record.Weight*loss, flown+record.Weight*last.Cycles
		if last.Days > 0 {
			datedCycles, days = datedCycles+last.Cycles, days+last.Days
		}
	}
	if days > 0 {
		m.PerDay = datedCycles / days
	}
	slices.Sort(losses)
	m.Depth, m.Deepest = max(min(losses[len(losses)/2], m.Start-limit), leastDepth), losses[len(losses)-1]
	m.Cycles = m.Depth * (flown + leastDepth/usualRate) / (lost + leastDepth)
	m.Mean = [traits]float64{math.Log(m.Cycles), math.Log(0.7), math.Log(0.05), math.Log(1.5 * m.span()), math.Log(0.5), -0.5}
	for i, spread := range [traits]float64{0.8, 0.45, 1.2, 1.3, 0.7, 1.5} {
		m.Covariance[i*traits+i] = spread * spread
	}
	m.Noise = Noise{Reading: 0.004, Season: 0.004, SeasonCycles: 0.1 * m.Cycles, Level: 0.1, Rate: 0.25}
	return m
}

// startOf is the mean health of the batteries that were read when new, and its
// spread. Full health stands in for one more of them.
func startOf(records []Record) (mean, spread float64) {
	const usualSpread = 0.01
	var firsts []float64
	for _, record := range records {
		if first := record.Readings[0]; first.Cycles <= newCycles {
			firsts = append(firsts, first.Health)
		}
	}
	if len(firsts) == 0 {
		return 1, usualSpread
	}
	mean, variance := stat.PopMeanVariance(firsts, nil)
	return mean, math.Sqrt(variance + usualSpread*usualSpread/float64(len(firsts)))
}

// fitTraits sets the distribution of traits to that of the paths which the
// batteries are likely to be on. The prior counts too, so a trait of which they
// say nothing keeps its wide spread, and the fewer they are, the wider all stay.
func (m *Model) fitTraits(prior *Model, records []Record, trackers []*Tracker) {
	var batteries float64
	for _, record := range records {
		batteries += record.Weight
	}
	priorWeight := 1 / (1 + batteries)
	count, sum := priorWeight, 0.0
	var shift [traits]float64
	var squares [traits * traits]float64
	for i, t := range trackers {
		count += records[i].Weight
		for j, share := range t.shares() {
			drawn := t.filters[j].path
			weight := records[i].Weight * share / (drawn.reach * drawn.reach)
			sum += weight
			for a := range traits {
				shift[a] += weight * (drawn.traits[a] - prior.Mean[a])
				for b := range traits {
					squares[a*traits+b] += weight * ((drawn.traits[a] - prior.Mean[a]) * (drawn.traits[b] - prior.Mean[b]))
				}
			}
		}
	}
	for a := range traits {
		m.Mean[a] = prior.Mean[a] + shift[a]/(priorWeight+sum)
		for b := range traits {
			at := a*traits + b
			m.Covariance[at] = (priorWeight*prior.Covariance[at] + squares[at] - shift[a]*shift[b]/sum) / count
		}
	}
}

// shares is the probability of each of the tracker's paths.
func (t *Tracker) shares() []float64 {
	shares := make([]float64, len(t.filters))
	var total float64
	for i := range t.filters {
		shares[i] = math.Exp(t.filters[i].logWeight)
		total += shares[i]
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares
}

package paired

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/voltplan/voltplan/models/internal/calibrate"
	"github.com/voltplan/voltplan/models/life"
)

// unit is the cycles in which a battery's life left is measured. It grows with
// age, so that a cell which lasts thirty cycles ends as one that lasts a thousand.
type unit float64

const (
	ageShare  = 0.05 // of the age that makes a unit,
	headStart = 0.1  // with this share of a typical life added
	// Between these levels a distribution's lower tail grows lighter.
	taperFrom, taperTo = 0.4, 1.3
)

// unitOf is that of an encoded row, at its last news.
func (p *Predictor) unitOf(row []float64) unit {
	return unit(ageShare * (row[atAge] - row[atWaited] + headStart*p.Trends.Life))
}

// origin is the level that an output of zero stands for at an encoded row: that
// of a fade which goes straight on, where there is one. So the networks learn
// only a correction, and few cells make a small one.
func (p *Predictor) origin(row []float64) float64 {
	const usual = 1.5
	straight := p.Trends.StraightOn(row[len(row)-(len(row)-atMoments)/p.Steps:])
	if math.IsNaN(straight) {
		return usual
	}
	return p.unitOf(row).level(straight)
}

// level puts cycles left on a scale that is 0 at end of life, and on which
// errors are of like size early and late. cycles is its inverse.
func (u unit) level(cycles float64) float64 { return math.Log1p(cycles / float64(u)) }
func (u unit) cycles(level float64) float64 { return math.Expm1(level) * float64(u) }

// trace is the distribution of the cycles left at an estimated level, given that
// there are some, and no more than the furthest.
//
// Near the end its lower tail is Student's t, as calibrated. Further from it, that
// would give a sound battery such a chance of ending tomorrow that a plan would
// replace it. So below the 5% quantile it turns into the tail of a log-normal.
func (u unit) trace(tracer calibrate.Tracer, level, doubt, furthest float64) life.Distribution {
	const joint = 0.05
	cycles, probabilities := tracer.Quantiles(level, doubt)
	for i := range cycles {
		cycles[i] = min((cycles[i]-1)*float64(u), furthest)
	}
	low, middle := sort.SearchFloat64s(probabilities, joint), sort.SearchFloat64s(probabilities, 0.5)
	if taper := min((level-taperFrom)/(taperTo-taperFrom), 1); taper > 0 && cycles[low] > 0 {
		spread := math.Log(cycles[low]/cycles[middle]) / distuv.UnitNormal.Quantile(probabilities[low])
		for i := range low {
			logNormal := cycles[middle] * math.Exp(spread*distuv.UnitNormal.Quantile(probabilities[i]))
			cycles[i] += taper * (min(logNormal, cycles[low]) - cycles[i])
		}
	}
	for i := range cycles { // so that what lies below zero is dropped, and not heaped there
		cycles[i] += float64(u)
	}
	return life.FromQuantiles(cycles, probabilities).Surviving(float64(u))
}

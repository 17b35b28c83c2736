package fade

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// The traits of a path, by position.
const (
	cyclesTrait = iota
	exponentTrait
	onsetTrait
	kneeTrait
	widthTrait
	calendarTrait
	traits
)

const (
	pathCount = 600
	// One path in so many is drawn twice as far from the fleet's mean, since the
	// next batch may differ from those seen.
	otherBatchEvery = 10
	// One in so many has a knee below the lowest health seen, of which the fleet
	// can know nothing yet.
	unseenKneeEvery = 4
)

// path is one way in which a battery may lose health. Up to the knee, the loss
// is a power of age. Beyond it, the rate rises by its own size with every
// further width that is lost.
type path struct {
	traits                       [traits]float64
	scale, exponent, knee, width float64
	calendarShare                float64
	// onset is the age up to which the loss is still nearly straight.
	onset float64
	// reach is how many times further from the mean than usual it was drawn.
	reach float64
}

// newPath returns the path with some traits. Its knee comes no later than a loss.
func newPath(t [traits]float64, depth, kneeBy float64) path {
	p := path{
		traits:        t,
		exponent:      math.Exp(t[exponentTrait]),
		knee:          math.Exp(t[kneeTrait]),
		calendarShare: 1 / (1 + math.Exp(-t[calendarTrait])),
	}
	p.knee = min(p.knee, kneeBy)
	p.width = p.knee * math.Exp(t[widthTrait])
	cycles := math.Exp(t[cyclesTrait])
	p.onset = cycles * math.Exp(t[onsetTrait])
	p.scale = p.unbent(depth) / (math.Pow(1+cycles/p.onset, p.exponent) - 1)
	return p
}

// age weighs use against the calendar.
func (p *path) age(c clock) float64 { return c.flown + p.calendarShare*(c.calendar-c.flown) }

// loss is the health that is lost by an age. It stops at more than all there is.
func (p *path) loss(c clock) float64 {
	const most = 2
	age := p.age(c)
	if age <= 0 {
		return 0
	}
	loss := p.scale * (math.Exp(p.exponent*math.Log(1+age/p.onset)) - 1)
	if loss > p.knee {
		loss = p.knee + p.width*math.Expm1((loss-p.knee)/p.width)
	}
	return min(loss, most)
}

// ageAt is the inverse of loss.
func (p *path) ageAt(loss float64) float64 {
	if loss <= 0 {
		return 0
	}
	return p.onset * (math.Exp(math.Log(1+p.unbent(loss)/p.scale)/p.exponent) - 1)
}

// unbent is what a loss would have been without the knee.
func (p *path) unbent(loss float64) float64 {
	if loss <= p.knee {
		return loss
	}
	return p.knee + p.width*math.Log1p((loss-p.knee)/p.width)
}

// paths returns equally likely paths. They are spread evenly, by a Halton
// sequence, so no seed moves a forecast.
func (m *Model) paths() []path {
	lower, _ := m.factor()
	paths := make([]path, pathCount)
	for i := range paths {
		reach, kneeBy := 1.0, math.Inf(1)
		if halton(i, 13) < 1.0/otherBatchEvery {
			reach = 2
		}
		if share := halton(i, 17) * unseenKneeEvery; share < 1 {
			kneeBy = max(m.Deepest, m.Depth) + share*m.span()
		}
		t := m.Mean
		for j, base := range [traits]int{2, 3, 5, 7, 11, 19} {
			z := reach * distuv.UnitNormal.Quantile(halton(i, base))
			for k := j; k < traits; k++ {
				t[k] += lower.At(k, j) * z
			}
		}
		paths[i] = newPath(t, m.Depth, kneeBy)
		paths[i].reach = reach
	}
	return paths
}

// halton is the i-th of a sequence that fills (0, 1) evenly: the digits of
// i + 1 in a base, mirrored at the point.
func halton(i, base int) (share float64) {
	unit := 1.0
	for n := i + 1; n > 0; n /= base {
		unit /= float64(base)
		share += unit * float64(n%base)
	}
	return share
}

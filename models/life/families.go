package life

import (
	"math"
	"slices"
)

// Point is a life that is known exactly.
func Point(cycles float64) Distribution {
	cycles = max(cycles, 0)
	return Distribution{[]float64{cycles, cycles}, []float64{0, 1}}
}

// Samples gives the same probability to each of at least one draw.
func Samples(draws []float64) Distribution {
	var d Distribution
	for i, draw := range slices.Sorted(slices.Values(draws)) {
		d.cycles = append(d.cycles, max(draw, 0), max(draw, 0))
		d.probabilities = append(d.probabilities, float64(i)/float64(len(draws)), float64(i+1)/float64(len(draws)))
	}
	return d
}

// Normal is one component of a [Mixture].
type Normal struct{ Weight, Mean, StdDev float64 }

// A normal is traced this many standard deviations to each side, in steps that
// keep the error of its distribution function below 0.001.
const (
	normalReach = 5
	normalStep  = 1.0 / 6
)

// Mixture is a mixture of normals, whose weights sum to one and whose standard
// deviations are positive.
func Mixture(components ...Normal) Distribution {
	const steps = int(2 * normalReach / normalStep)
	cycles := make([]float64, 0, len(components)*(steps+1))
	for _, c := range components {
		for i := range steps + 1 {
			cycles = append(cycles, c.Mean+c.StdDev*(float64(i)*normalStep-normalReach))
		}
	}
	slices.Sort(cycles)
	probabilities := make([]float64, len(cycles))
	for i, x := range cycles {
		for _, c := range components {
			probabilities[i] += c.Weight * math.Erfc((c.Mean-x)/(c.StdDev*math.Sqrt2)) / 2
		}
		probabilities[i] = min(probabilities[i], 1)
	}
	return FromQuantiles(cycles, probabilities)
}

package features

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// UsualExponent is the power of age with which a young cell commonly fades.
const UsualExponent = 0.75

// WithNewCapacity gives a record that starts in mid-life an estimate of its
// capacity when new, by following its first stretch back to cycle 0. Any other
// record, and one with a single reading, is returned as it is.
func (e EndOfLife) WithNewCapacity(h History) History {
	review := e.Review(h)
	if !review.MidLife || len(review.smoothed) < 2 {
		return h
	}
	h.NewCapacityAh = followedBack(review.smoothed, review.ReferenceAh)
	return h
}

// followedBack is where the first stretch of two or more readings, which starts at startAh, was at cycle 0.
func followedBack(smoothed []reading, startAh float64) float64 {
	const mostGain = 1.25 // a knee, followed back, would give any figure
	var ages, capacities []float64
	for i, r := range smoothed {
		if i < confirmations || r.cycle <= 2*smoothed[0].cycle {
			ages, capacities = append(ages, math.Pow(float64(r.cycle), UsualExponent)), append(capacities, r.capacityAh)
		}
	}
	newAh, _ := stat.LinearRegression(ages, capacities, nil, false)
	return min(max(newAh, startAh), mostGain*startAh)
}

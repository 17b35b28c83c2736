package dispatch

// outcomes is the most values that a learned distribution keeps.
const outcomes = 40

// distribution is a random time in seconds, as equally likely values in rising order.
type distribution []float64

// thinned replaces sorted samples by the means of equal slices of them. That
// keeps their mean, and with it the weight of a long tail.
func thinned(samples []float64) distribution {
	if len(samples) <= outcomes {
		return samples
	}
	thin := make(distribution, outcomes)
	n := len(samples)
	for i, x := range samples {
		// Sample i spans i·outcomes to (i+1)·outcomes, and slice k spans k·n to (k+1)·n.
		k := i * outcomes / n
		within := min((k+1)*n-i*outcomes, outcomes)
		thin[k] += x * float64(within) / float64(n)
		if within < outcomes {
			thin[k+1] += x * float64(outcomes-within) / float64(n)
		}
	}
	return thin
}

// mean is the expected value.
func (d distribution) mean() float64 {
	sum := 0.0
	for _, x := range d {
		sum += x
	}
	return sum / float64(len(d))
}

// quantile is the largest value that the time falls short of with at most the given probability.
func (d distribution) quantile(probability float64) float64 {
	return d[min(int(probability*float64(len(d))), len(d)-1)]
}

// lateness describes o = a + shiftS − b, for independent a and b: the probability
// that o is positive, and the mean of its positive part. It takes linear time.
func lateness(a distribution, shiftS float64, b distribution) (probability, meanS float64) {
	if a[len(a)-1]+shiftS <= b[0]+toleranceS {
		return 0, 0
	}
	below, belowSum := 0, 0.0
	for _, x := range a {
		x += shiftS
		for ; below < len(b) && b[below]+toleranceS < x; below++ {
			belowSum += b[below]
		}
		probability += float64(below)
		meanS += float64(below)*x - belowSum
	}
	pairs := float64(len(a) * len(b))
	return probability / pairs, meanS / pairs
}

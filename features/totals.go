package features

import "math"

// spread gathers the extremes and time-weighted moments of a signal.
type spread struct {
	low, high           float64
	weight, sum, square float64
	known               bool
}

func (s *spread) merge(other spread) {
	if !s.known {
		*s = other
	} else if other.known {
		*s = spread{min(s.low, other.low), max(s.high, other.high), s.weight + other.weight, s.sum + other.sum, s.square + other.square, true}
	}
}

func (s spread) min() float64 { return knownIf(s.known, s.low) }
func (s spread) max() float64 { return knownIf(s.known, s.high) }

func (s spread) mean() float64 { return s.sum / s.weight }

func (s spread) variance() float64 { return max(s.square/s.weight-s.mean()*s.mean(), 0) }

func knownIf(known bool, value float64) float64 {
	if known {
		return value
	}
	return math.NaN()
}

// totals sum up some samples.
type totals struct {
	durationS, ah, wh float64
	voltage           spread
	temperature       spread // its mean and maximum only
}

// totalsOf sums up at least one sample. It is where features spends its time, so
// the sums stay in registers.
func totalsOf(samples []sample) totals {
	var durationS, ah, wh, sumV, squareV, knownS, sumC float64
	lowV, highV, highC := math.Inf(1), math.Inf(-1), math.Inf(-1)
	for i := range samples {
		s := &samples[i]
		weighted := s.intervalS * s.voltageV
		durationS, ah, wh, sumV, squareV = durationS+s.intervalS, ah+s.ah, wh+s.ah*s.voltageV, sumV+weighted, squareV+weighted*s.voltageV
		if s.voltageV < lowV {
			lowV = s.voltageV
		}
		if s.voltageV > highV {
			highV = s.voltageV
		}
		if !math.IsNaN(s.temperatureC) {
			knownS, sumC = knownS+s.intervalS, sumC+s.intervalS*s.temperatureC
		}
		if s.temperatureC > highC {
			highC = s.temperatureC
		}
	}
	return totals{
		durationS: durationS, ah: ah, wh: wh,
		voltage:     spread{low: lowV, high: highV, weight: durationS, sum: sumV, square: squareV, known: true},
		temperature: spread{high: highC, weight: knownS, sum: sumC, known: !math.IsInf(highC, 0)},
	}
}

func (t *totals) merge(other totals) {
	t.durationS, t.ah, t.wh = t.durationS+other.durationS, t.ah+other.ah, t.wh+other.wh
	t.voltage.merge(other.voltage)
	t.temperature.merge(other.temperature)
}

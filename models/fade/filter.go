package fade

import "math"

const (
	// freedom is that of the Student's t by which a surprise is judged.
	freedom = 4
	// firstRateSpread lets a path stand for those between it and its neighbours.
	firstRateSpread = 0.1
	// The share of a great surprise that is taken for a lasting change. Bad news
	// is believed sooner than good.
	believedLoss, believedGain = 0.5, 0.2
)

// filter is a Kalman filter of how a battery strays from one path. All is in
// terms of health lost.
type filter struct {
	*path
	// logWeight is the log likelihood of the readings so far, but for a constant.
	logWeight float64
	// onPath is the path's loss at the last reading.
	onPath float64
	// The state: loss beyond the path's, the share by which the rate exceeds the
	// path's, and the season's loss. Then its covariance.
	level, rate, season    float64
	ll, lr, ls, rr, rs, ss float64
}

func (m *Model) newFilter(p *path) filter {
	return filter{path: p, ll: m.StartSpread * m.StartSpread, rr: firstRateSpread * firstRateSpread, ss: m.Noise.Season * m.Noise.Season}
}

// lasting is the share of a season's departure that is left from one age to another.
func (m *Model) lasting(from, to clock) float64 {
	return math.Exp(-max(to.flown-from.flown+to.calendar-from.calendar, 0) / 2 / m.Noise.SeasonCycles)
}

// advance moves the filter on to where its path has lost onPath.
func (f *filter) advance(m *Model, onPath, lasting float64) {
	n, step := &m.Noise, max(onPath-f.onPath, 0)
	wander := n.Rate * n.Rate * step / m.Depth
	f.onPath += step
	f.level += f.rate * step
	f.season *= lasting
	f.ll += step*(2*f.lr+step*(f.rr+wander/3)) + n.Level*n.Level*m.Depth*step
	f.lr += step * (f.rr + wander/2)
	f.ls = lasting * (f.ls + step*f.rs)
	f.rr += wander
	f.rs *= lasting
	f.ss = lasting*lasting*f.ss + (1-lasting*lasting)*n.Season*n.Season
}

// expected is the mean and variance of the loss that a reading would show now.
func (f *filter) expected(m *Model) (loss, variance float64) {
	return f.onPath + f.level + f.season, f.ll + 2*f.ls + f.ss + m.Noise.Reading*m.Noise.Reading
}

// observe takes in a reading of the loss.
func (f *filter) observe(m *Model, loss float64) {
	mean, variance := f.expected(m)
	surprise := loss - mean
	f.logWeight += logDensity(surprise, variance)

	// A great surprise is taken to have come with that much more variance.
	if extra := (surprise*surprise - variance) / (freedom + 1); extra > 0 {
		believed := believedGain
		if surprise > 0 {
			believed = believedLoss
		}
		f.ll += believed * extra
		variance += extra
	}
	l, r, s := f.ll+f.ls, f.lr+f.rs, f.ls+f.ss // each state's covariance with the reading
	gain := 1 / variance
	f.level += l * gain * surprise
	f.rate += r * gain * surprise
	f.season += s * gain * surprise
	f.ll -= l * l * gain
	f.lr -= l * r * gain
	f.ls -= l * s * gain
	f.rr -= r * r * gain
	f.rs -= r * s * gain
	f.ss -= s * s * gain
}

// logDensity is that of a surprise under a Student's t, but for a constant.
func logDensity(surprise, variance float64) float64 {
	excess := 1 + surprise*surprise/(freedom*variance)
	return -math.Log(variance*excess*excess*excess*excess*excess) / 2 // the power is freedom + 1
}

// misled is the variance of the whole fleet's trend from one loss to another.
// Its batteries go through the same seasons, which so do not average out, and
// what they add to the trend grows with the reach past the data.
func (m *Model) misled(from, to float64) float64 {
	const seasons = 2.5 // by which the trend may be off when the loss has doubled
	spread := seasons * m.Noise.Season * max(to-max(from, m.Depth), 0) / m.Depth
	return spread * spread
}

const (
	// leastRate is the slowest that a battery is expected to fade, as a share of its path's rate.
	leastRate = 0.25
	// unseenSpeed is the standard deviation, on the early side, of the loss below the data.
	unseenSpeed = 0.2
)

// lossesAhead sets how much further the path goes until the battery has lost a total,
// at each of some standard deviations toward the long side. It has the form of
// Birnbaum and Saunders: normal where little is left, and nearly lognormal where much is.
func (f *filter) lossesAhead(m *Model, now clock, total float64, zs, losses []float64) {
	n, rate := &m.Noise, max(1+f.rate, leastRate)
	left := total - f.onPath - f.level
	ahead := max(left, 0) / rate
	lasting := math.Exp(-max(f.ageAt(f.onPath+ahead)-f.age(now), 0) / n.SeasonCycles)
	left -= lasting * f.season
	fixed := f.ll + 2*lasting*f.ls + lasting*lasting*f.ss + (1-lasting*lasting)*n.Season*n.Season + n.Reading*n.Reading
	growing := max(2*f.lr+ahead*(f.rr+n.Rate*n.Rate*ahead/m.Depth/3)+n.Level*n.Level*m.Depth, 0) / rate
	if ahead > 0 {
		growing += m.misled(f.onPath+f.level, total) / (ahead * rate)
	}
	unseen := unseenSpeed * max(total-max(f.onPath+f.level, m.Depth), 0)
	for i, z := range zs {
		grows := growing
		if z < 0 { // past the data, fade may speed up in ways that no path has
			grows += unseen * unseen / max(ahead*rate, leastDepth)
		}
		// Solve lost − left = z·√(fixed + grows·lost).
		half := z * grows / 2
		losses[i] = (left + z*(half+math.Sqrt(max(fixed+grows*left+half*half, 0)))) / rate
	}
}

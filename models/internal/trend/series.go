package trend

import (
	"math"
	"slices"
	"sort"
)

// Values within denseCycles of each other may be pooled, up to pooledValues of them.
const denseCycles, pooledValues = 8, 9

// series is a column's known values, with running sums from which a straight
// line through any stretch of them follows in constant time.
type series struct {
	cycles []float64
	raw    []float64
	sums   []moments // sums[i] is over the first i values
	origin float64   // the first value, taken out of the sums to keep their digits
}

type moments struct{ t, y, tt, ty float64 }

// newSeries takes the values that are not NaN. Where they are dense, each is
// replaced by the median of it and the two before, which removes lone spikes.
func newSeries(cycles []int, values []float64) series {
	s := series{sums: make([]moments, 1, len(values)+1)}
	for row, value := range values {
		if math.IsNaN(value) {
			continue
		}
		n, t := len(s.cycles), float64(cycles[row])
		s.raw = append(s.raw, value)
		if n == 0 {
			s.origin = value
		} else if n >= 2 && t-s.cycles[n-2] <= denseCycles {
			a, b := s.raw[n-2], s.raw[n-1]
			value = max(min(a, b), min(max(a, b), value))
		}
		y, sum := value-s.origin, s.sums[n]
		s.cycles = append(s.cycles, t)
		s.sums = append(s.sums, moments{sum.t + t, sum.y + y, sum.tt + t*t, sum.ty + t*y})
	}
	return s
}

// known is how many values there are up to a cycle.
func (s series) known(cycle float64) int {
	return sort.Search(len(s.cycles), func(i int) bool { return s.cycles[i] > cycle })
}

// stretch is the last part of a record: a share of its age, but at least some cycles.
type stretch struct{ share, cycles float64 }

// line is a least-squares line through some values.
type line struct {
	mean  float64
	level float64 // at the last value
	slope float64 // per cycle
	span  float64 // cycles from the first value to the last
}

// trust runs from 0 to 1 as the line comes to span the least cycles of its
// stretch. A slope through a few close values is mostly noise.
func (l line) trust(over stretch) float64 {
	share := min(l.span/over.cycles, 1)
	return share * share
}

// median is that of the last few of the first n values, as in the running
// median by which life is labelled.
func (s series) median(n int) float64 {
	from := max(sort.SearchFloat64s(s.cycles, s.cycles[n-1]-2*denseCycles), n-pooledValues)
	last := slices.Sorted(slices.Values(s.raw[from:n]))
	return (last[(len(last)-1)/2] + last[len(last)/2]) / 2
}

// recent fits the last stretch of the first n values, or their last two.
func (s series) recent(n int, over stretch) line {
	now := s.cycles[n-1]
	from := sort.SearchFloat64s(s.cycles, now-max(over.share*now, over.cycles))
	return s.fit(max(min(from, n-2), 0), n)
}

func (s series) fit(from, to int) line {
	count, a, b := float64(to-from), s.sums[from], s.sums[to]
	t, y := (b.t-a.t)/count, (b.y-a.y)/count
	l := line{mean: s.origin + y, span: s.cycles[to-1] - s.cycles[from]}
	if to-from > 1 {
		l.slope = ((b.ty-a.ty)/count - t*y) / ((b.tt-a.tt)/count - t*t)
	}
	l.level = l.mean + l.slope*(s.cycles[to-1]-t)
	return l
}

package features

import (
	"math"

	"github.com/voltplan/voltplan/data/cycling"
)

// tick is a change in the state of charge. Measuring from tick to tick takes out
// the rounding of the readings, and the time for which they stand at 100%.
type tick struct {
	share, netAh, place float64
}

// swing is a rise or a fall of the state of charge, with the charge that flowed.
type swing struct {
	before   float64 // the reading before its first tick
	from, to tick
	// leap is its largest step, as the share and the charge of it.
	leap tick
}

func (s swing) share() float64 { return s.to.share - s.from.share }
func (s swing) ah() float64    { return s.to.netAh - s.from.netAh }

// depth is how far the readings moved in all.
func (s swing) depth() float64 { return math.Abs(s.to.share - s.before) }

// isSound reports whether the readings followed the current, and never jumped without it.
func (s swing) isSound() bool {
	const largestLeap, explainedShare = 0.05, 0.25
	capacityAh := s.ah() / s.share()
	return capacityAh > 0 && (math.Abs(s.leap.share) <= largestLeap || s.leap.netAh/s.leap.share > explainedShare*capacityAh)
}

// gauge cuts a log's state of charge into swings, as the samples stream by.
type gauge struct {
	swings []swing
	seen   bool // a reading
	moved  bool // and another that differs

	netAh  float64
	last   tick // the last reading; its share is NaN after a break
	open   swing
	isOpen bool
}

func (g *gauge) addBatch(b cycling.Batch) {
	resumes := b.Resumes
	for row, share := range b.StateOfCharge {
		g.netAh += b.ChargeAh[row] - b.DischargeAh[row]
		if len(resumes) > 0 && resumes[0] == row {
			g.close()
			resumes, g.last.share = resumes[1:], math.NaN()
		}
		// A battery that has not reported yet, or has stopped, gives 0.
		const nearlyEmpty = 0.1
		if math.IsNaN(share) || share == g.last.share || share == 0 && !(g.last.share < nearlyEmpty) {
			continue
		}
		now := tick{share, g.netAh, b.Origin + b.Line[row]}
		if g.seen && !math.IsNaN(g.last.share) {
			g.add(now)
			g.moved = true
		}
		g.last, g.seen = now, true
	}
}

func (g *gauge) add(now tick) {
	const turnShare = 0.03 // a smaller way back is noise, or charge regained
	if back := now.share - g.open.to.share; g.isOpen && back*g.open.share() < 0 && math.Abs(back) > turnShare {
		g.close()
	}
	if !g.isOpen {
		g.open, g.isOpen = swing{before: g.last.share, from: now, to: now}, true
		return
	}
	s := &g.open
	if step := now.share - g.last.share; math.Abs(step) > math.Abs(s.leap.share) {
		s.leap = tick{share: step, netAh: now.netAh - g.last.netAh}
	}
	if s.share() == 0 || (now.share-s.to.share)*s.share() > 0 {
		s.to = now
	}
}

// close ends the open swing, and keeps it if it is large enough to measure by.
func (g *gauge) close() {
	const rounding = 1e-9
	least := leastRise
	if g.open.share() < 0 {
		least = leastFall
	}
	if g.isOpen && g.open.depth() >= least-rounding && math.Abs(g.open.share()) >= least/2 {
		g.swings = append(g.swings, g.open)
	}
	g.isOpen = false
}

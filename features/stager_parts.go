package features

import (
	"sort"

	"github.com/voltplan/voltplan/data/cycling"
)

// resume is a place at which logging went on after a break.
type resume struct {
	place float64
	file  string
}

// cutter cuts the stage that is open at the breaks in the log. Whether those
// divide flights or only interrupt a test, the whole log must tell. So a stage
// stays whole, and keeps its parts beside it.
type cutter struct {
	pending []resume
	parts   []stage
	from    resume // where the part after those begins, if at a break
}

// cut sums up the parts that end within the open samples.
func (g *stager) cut() {
	for len(g.pending) > 0 && g.pending[0].place <= g.open[len(g.open)-1].place {
		next := g.pending[0]
		g.pending = g.pending[1:]
		from, to := g.indexOf(g.from.place), g.indexOf(next.place)
		if to > from && isDropout(g.open[to-1], g.open[to]) {
			continue
		}
		if to > from && g.direction != resting {
			g.addPart(g.open[from:to])
		}
		g.from = next
	}
}

func (g *stager) indexOf(place float64) int {
	return sort.Search(len(g.open), func(i int) bool { return g.open[i].place >= place })
}

// isDropout reports whether a short gap only lost some samples of a load that went on.
func isDropout(before, after sample) bool {
	const longestS, recoveredShare = 300, 0.01
	return after.intervalS > cycling.ShortestPauseS && after.intervalS < longestS && after.currentA != 0 &&
		after.voltageV < (1+recoveredShare)*before.voltageV
}

// addPart sums up the samples since the last break. Nothing flowed in the break.
func (g *stager) addPart(samples []sample) {
	first, before, file, resumed := samples[0], g.before, g.file, g.from.place > 0
	if resumed {
		before, file = first, g.from.file
	}
	if resumed && first.intervalS > cycling.ShortestPauseS {
		samples[0].intervalS, samples[0].ah = 0, 0
	}
	part := summarise(g.direction, samples, before)
	part.file, part.resumed = file, resumed
	g.parts, samples[0] = append(g.parts, part), first
}

// giveParts hands the stage that closes what was cut of it.
func (g *stager) giveParts(s *stage) {
	g.cut()
	s.resumed = g.from.place > 0
	if s.resumed && s.direction != resting && (len(g.parts) > 0 || g.open[0].intervalS > cycling.ShortestPauseS) {
		g.addPart(g.open[min(g.indexOf(g.from.place), len(g.open)-1):])
	}
	s.parts, g.parts, g.from = g.parts, nil, resume{}
}

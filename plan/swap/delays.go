package swap

import "slices"

// maxRepairs is how many exchanges are tried to make room for one earlier deadline.
const maxRepairs = 6

// search looks for the deadlines that cost least. Between its moves, every
// deadline can be met.
type search struct {
	*grid
	deadlines []int
	supply    []int // for each time, the stock plus the deadlines up to it
	target    []int // for each time, the supply that is wanted and not ruled out
	committed *flow // of the batteries that have a deadline before the day's end
	priced    *flow // of all batteries, at the least cost of electricity

	neck      bottleneck
	necks     []bottleneck // one for each price level
	exchanges []exchange
	held      []float64 // each battery's claim or premium at its deadline
	before    []int
	work      int // pairs of batteries looked at
}

// exchange is two batteries trading deadlines, and the most that it may gain.
type exchange struct {
	a, b int
	gain float64
}

func newSearch(g *grid) *search {
	s := &search{
		grid: g, deadlines: slices.Repeat([]int{g.steps}, len(g.batteries)), supply: slices.Repeat([]int{g.stock}, g.steps),
		target: g.supplyCeiling(), committed: newFlow(g), priced: newFlow(g),
		necks: make([]bottleneck, len(g.levels)), held: make([]float64, len(g.batteries)),
	}
	for t := range g.steps {
		s.target[t] = min(s.target[t], g.demand[t])
		s.committed.addRoom(t, g.stationKWh)
	}
	return s
}

func (s *search) setDeadline(b, deadline int) {
	for t := deadline; t < s.deadlines[b]; t++ {
		s.supply[t]++
	}
	for t := s.deadlines[b]; t < deadline; t++ {
		s.supply[t]--
	}
	s.deadlines[b] = deadline
	if deadline == s.steps {
		deadline = 0
	}
	s.committed.want(b, deadline)
}

// adopt takes on a set of deadlines, and tells whether they can be met.
func (s *search) adopt(deadlines []int) bool {
	for b, deadline := range deadlines {
		if deadline != s.deadlines[b] {
			s.setDeadline(b, deadline)
		}
	}
	return s.committed.route() == 0
}

func (s *search) trade(a, b int) {
	first, second := s.deadlines[a], s.deadlines[b]
	s.setDeadline(a, second)
	s.setDeadline(b, first)
}

// serve goes through a span of time and supplies every battery that it can.
func (s *search) serve(from, to int) {
	for t := max(from, 0); t < min(to, s.steps); t++ {
		for s.supply[t] < s.target[t] {
			if !s.supplyOneMore(t) {
				break
			}
		}
	}
}

// supplyOneMore brings the next deadline after t forward to t, if it can.
func (s *search) supplyOneMore(t int) bool {
	next, pick := -1, -1
	for b, deadline := range s.deadlines {
		if deadline <= t {
			continue
		}
		if next < 0 || deadline < s.deadlines[next] {
			next = b
		}
		if s.batteries[b].earliest <= t && (pick < 0 || deadline < s.deadlines[pick] ||
			deadline == s.deadlines[pick] && s.batteries[b].kWh < s.batteries[pick].kWh) {
			pick = b
		}
	}
	if pick < 0 {
		return false
	}
	s.before = append(s.before[:0], s.deadlines...)
	s.setDeadline(next, s.deadlines[pick])
	s.setDeadline(pick, t)
	if s.repair() {
		return true
	}
	s.adopt(s.before)
	return false
}

// repair trades deadlines between batteries until all can be met, and tells
// whether it got there.
func (s *search) repair() bool {
	shortKWh := s.committed.route()
	for tries := 0; shortKWh > 0; {
		improved := false
		for _, e := range s.reliefs(maxRepairs - tries) {
			tries++
			s.trade(e.a, e.b)
			if kWh := s.committed.route(); kWh < shortKWh-dustKWh {
				shortKWh, improved = kWh, true
				break
			}
			s.trade(e.a, e.b)
		}
		if !improved {
			return false
		}
	}
	return true
}

// reliefs returns the n exchanges that most lower the claims on the present
// bottleneck. One that does not lower them cannot help.
func (s *search) reliefs(n int) []exchange {
	s.exchanges = s.exchanges[:0]
	if n == 0 {
		return nil
	}
	s.neck = s.committed.bottleneck(s.neck)
	claim := func(b, deadline int) float64 {
		if deadline == s.steps {
			return 0
		}
		return s.claimKWh(s.neck, b, deadline)
	}
	for b, deadline := range s.deadlines {
		s.held[b] = claim(b, deadline)
	}
	for _, a := range s.committed.queue { // those behind the bottleneck
		early := s.deadlines[a]
		if s.held[a] == 0 {
			continue
		}
		s.work += len(s.deadlines)
		for b, late := range s.deadlines {
			if early >= late || s.batteries[b].earliest > early {
				continue
			}
			if gain := s.held[a] + s.held[b] - claim(b, early); gain > dustEUR {
				gain -= claim(a, late)
				s.exchanges = keepBest(s.exchanges, exchange{a, b, gain}, n)
			}
		}
	}
	return s.exchanges
}

// keepBest adds e, if it gains anything, to a list of at most n by falling gain.
func keepBest(best []exchange, e exchange, n int) []exchange {
	if e.gain <= dustEUR || len(best) == n && e.gain <= best[n-1].gain {
		return best
	}
	i := len(best)
	for i > 0 && best[i-1].gain < e.gain {
		i--
	}
	return slices.Insert(best[:min(len(best), n-1)], i, e)
}

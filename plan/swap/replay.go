package swap

import (
	"container/heap"
	"time"
)

// Planned is one day at one hub, with its plan.
type Planned struct {
	Day  Day
	Size Size
	Plan Plan
}

// KnockOn is what delays add once they are passed on to later flights.
type KnockOn struct {
	Flights  int     `json:"flights"` // that are delayed, beyond the plans' count
	DelayMin float64 `json:"delay_min"`
	CostEUR  float64 `json:"cost_eur"`
}

// Replay flies the network by some plans, and returns how much more delay there
// is than they state. A late aircraft makes up only the time by which its stop
// exceeds the shortest turnaround. Its battery is full when planned, or as soon as
// it can be at full power. Departures take batteries as they come, and where no
// plan is given they wait for none.
func (n *Network) Replay(rules Rules, plans []Planned) KnockOn {
	r := replay{rules: rules, minTurn: n.options.MinTurn, leaving: map[visit]*station{}, landing: map[visit]delivery{}}
	for _, p := range plans {
		r.open(p)
	}
	for _, rotation := range n.flown {
		r.board(rotation, 0)
	}
	for r.events.Len() > 0 {
		heap.Pop(&r.events).(event).happen()
	}
	return KnockOn{max(r.added.Flights, 0), max(r.added.DelayMin, 0), max(r.added.CostEUR, 0)}
}

type replay struct {
	rules   Rules
	minTurn time.Duration
	leaving map[visit]*station
	landing map[visit]delivery
	events  events
	count   int
	added   KnockOn
}

// visit names a departure or an arrival.
type visit struct {
	airport, aircraft string
	unix              int64
}

// station is a hub on one day.
type station struct {
	start, end time.Time
	stock      int
	closed     bool
	waiting    []func(served time.Time)
}

// delivery is a battery that the plan has full at some time.
type delivery struct {
	to    *station
	full  time.Time
	takes time.Duration // at full power
}

func (r *replay) open(p Planned) {
	r.added.Flights -= p.Plan.Delayed
	r.added.DelayMin -= float64(p.Plan.DelayMin)
	r.added.CostEUR -= p.Plan.DelayEUR
	s := &station{start: p.Day.Start, end: p.Day.End, stock: p.Day.Overnight + p.Size.Spares}
	for _, f := range p.Day.Departures {
		r.leaving[visit{p.Day.Hub, f.Aircraft, f.Time.Unix()}] = s
	}
	for b, full := range p.fullTimes(r.rules) {
		if a := p.Day.Arrivals[b]; full.Before(s.end) {
			r.landing[visit{p.Day.Hub, a.Aircraft, a.Time.Unix()}] = delivery{s, full, time.Duration(a.LacksKWh / r.rules.ChargeKW * float64(time.Hour))}
		}
	}
	r.at(s.end, func() {
		s.closed = true
		for _, leave := range s.waiting {
			leave(s.end)
		}
	})
}

// fullTimes is when each arriving battery can leave again: the day's end for one that cannot.
func (p Planned) fullTimes(r Rules) []time.Time {
	full, lacksKWh := make([]time.Time, len(p.Day.Arrivals)), make([]float64, len(p.Day.Arrivals))
	for b, a := range p.Day.Arrivals {
		full[b], lacksKWh[b] = stepAfter(p.Day.Start, a.Time.Add(r.Move()), r), a.LacksKWh
	}
	for _, c := range p.Plan.Charges {
		full[c.Battery] = later(full[c.Battery], p.Day.Start.Add(time.Duration(c.Step+1)*r.Step()))
		lacksKWh[c.Battery] -= c.KWh
	}
	for b, kWh := range lacksKWh {
		if kWh > fullKWh {
			full[b] = p.Day.End
		}
	}
	return full
}

// stepAfter is the first step boundary from t on, and dueAt the last that gets a
// battery to a departure.
func stepAfter(start, t time.Time, r Rules) time.Time {
	return start.Add((t.Sub(start) + r.Step() - time.Millisecond).Truncate(r.Step()))
}

func dueAt(start, departure time.Time, r Rules) time.Time {
	return start.Add(max(departure.Sub(start)-r.Move(), 0).Truncate(r.Step()))
}

func later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}

// board readies the first of some flights, whose aircraft is late by so much.
func (r *replay) board(ahead []Flight, late time.Duration) {
	if len(ahead) == 0 {
		return
	}
	f := &ahead[0]
	s := r.leaving[visit{f.From.Code, f.Tail, f.Departure.Unix()}]
	if s == nil {
		r.fly(ahead, late)
		return
	}
	due := dueAt(s.start, f.Departure, r.rules)
	r.at(due.Add(late), func() {
		if s.stock == 0 && !s.closed {
			s.waiting = append(s.waiting, func(served time.Time) { r.fly(ahead, max(served.Sub(due), late)) })
			return
		}
		s.stock--
		r.fly(ahead, late)
	})
}

func (r *replay) fly(ahead []Flight, late time.Duration) {
	f := &ahead[0]
	if late > 0 {
		r.added.Flights++
		r.added.DelayMin += late.Minutes()
		for _, rate := range r.rules.DelayRates {
			r.added.CostEUR += rate.EURPerMin * max(late.Minutes()-rate.AfterMin, 0)
		}
	}
	if d, ok := r.landing[visit{f.To.Code, f.Tail, f.Arrival.Unix()}]; ok {
		if late > 0 {
			d.full = later(d.full, stepAfter(d.to.start, f.Arrival.Add(late+r.rules.Move()+d.takes), r.rules))
		}
		r.at(d.full, func() { d.to.supply(d.full) })
	}
	if len(ahead) > 1 {
		slack := max(ahead[1].Departure.Sub(f.Arrival)-r.minTurn, 0)
		r.board(ahead[1:], max(late-slack, 0))
	}
}

func (s *station) supply(now time.Time) {
	switch {
	case s.closed:
	case len(s.waiting) == 0:
		s.stock++
	default:
		leave := s.waiting[0]
		s.waiting = s.waiting[1:]
		leave(now)
	}
}

func (r *replay) at(t time.Time, happen func()) {
	r.count++
	heap.Push(&r.events, event{t, r.count, happen})
}

type event struct {
	time   time.Time
	number int // which settles ties
	happen func()
}

// events is a heap, the earliest on top.
type events []event

func (e events) Len() int      { return len(e) }
func (e events) Swap(i, j int) { e[i], e[j] = e[j], e[i] }
func (e *events) Push(x any)   { *e = append(*e, x.(event)) }

func (e events) Less(i, j int) bool {
	return e[i].time.Before(e[j].time) || e[i].time.Equal(e[j].time) && e[i].number < e[j].number
}

func (e *events) Pop() any {
	last := (*e)[len(*e)-1]
	*e = (*e)[:len(*e)-1]
	return last
}

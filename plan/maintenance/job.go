package maintenance

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/voltplan/voltplan/models/life"
)

// Job is a battery's place in a [Schedule].
type Job struct {
	Entry
	// Date is that of its day, or of a pin after the window. Else it is zero.
	Date   time.Time
	Health float64
	// Life is what it has left on the morning before the start, where known.
	Life life.Distribution
	// Grounded is as in [Standing], and Why says why it is.
	Why string
	// Deadline is its first limit. GroundedFrom says if no slot comes by then.
	Deadline Deadline
	// Retest says that a test could clear it.
	Retest          bool
	Grounded, Spent bool
	Suspect         string
	Doubted         bool // it lies outside what the model was trained on
	Landing         life.Landing
	// Risk is the chance that it fails before its date or, with none, before
	// the first day after the window. It is NaN without a distribution of life.
	Risk float64
	// WaitCost is what one more day would cost. It is NaN if postponed.
	WaitCost float64
	// Wanted is the day that it would have had with nothing in its way.
	Wanted int
	// HeldBy is what makes it later than it should be, if anything does.
	HeldBy Hindrance
}

// Hindrance is what keeps a battery from its best day.
type Hindrance string

// The hindrances.
const (
	Shortage Hindrance = "shortage" // of slots or spares
	Away     Hindrance = "away"     // its aircraft cannot come in
	Pinned   Hindrance = "pin"
)

// Exposed tells whether the job is later than it should be.
func (j Job) Exposed() bool { return j.HeldBy != "" }

// explain sets the jobs. wanted has their days with nothing in their way, or is
// nil if each battery's own costs tell.
func (s *Schedule) explain(assets []priced, wanted []int) {
	window, allowed := len(s.Slots), s.Problem().Costs
	for i, p := range assets {
		e := s.Entries[i]
		day, free := e.Day, s.freeCosts(e)
		if wanted != nil {
			day = wanted[i]
		} else if free[choice(e.Day, window)] > slices.Min(free) {
			day = dayOf(favourite(free), window)
		}
		s.Jobs = append(s.Jobs, s.job(e, p, allowed[i], day))
	}
	slices.SortStableFunc(s.Jobs, func(a, b Job) int {
		return cmp.Or(choice(a.GroundedFrom, window)-choice(b.GroundedFrom, window), choice(a.Day, window)-choice(b.Day, window), cmp.Compare(b.Risk, a.Risk))
	})
}

// job explains an entry, given its costs under its closures and pin.
func (s *Schedule) job(e Entry, p priced, allowed []float64, wanted int) Job {
	window := len(s.Slots)
	at := choice(e.Day, window)
	j := Job{
		Entry: e, Health: p.Health, Life: p.Left, Grounded: p.Grounded, Spent: p.Spent, Suspect: p.Suspect, Doubted: p.Doubts != "", Landing: p.Landing,
		Why: p.Why(), Deadline: p.Deadline, Retest: p.Retest != "", Risk: math.NaN(), WaitCost: math.NaN(), Wanted: wanted,
	}
	if e.Day != Postponed {
		j.WaitCost = e.Costs[at+1] - e.Costs[at]
	}
	if e.due() != Postponed {
		j.Date = s.Date(e.due())
	}
	if p.Spent {
		j.Risk = 1
	} else if p.Suspect == "" && (p.Grounded || !p.Left.IsPoint()) {
		until := cmp.Or(e.due(), window+1)
		if !p.Grounded {
			until = cmp.Or(e.GroundedFrom, until)
		}
		j.Risk = p.stakes.FailsBefore(p.Left, until)
	}
	// After the window, a pin is late if its risk alone costs more than the best day would.
	pinnedLate := e.Pin > window && j.Risk*(p.stakes.Failure-p.stakes.Replacement) > slices.Min(e.Costs)
	switch late := choice(j.Wanted, window) < at; {
	case pinnedLate, late && e.Pin != 0:
		j.HeldBy = Pinned
	case late && (allowed[at] == slices.Min(allowed) || s.hasVisits() && slices.Contains(e.Closed, wanted)):
		j.HeldBy = Away
	case late:
		j.HeldBy = Shortage
	}
	return j
}

// Where returns the jobs of which something holds, in their order.
func (s *Schedule) Where(holds func(Job) bool) []Job {
	return slices.DeleteFunc(slices.Clone(s.Jobs), func(j Job) bool { return !holds(j) })
}

// Within returns the jobs of the first days.
func (s *Schedule) Within(days int) []Job {
	return s.Where(func(j Job) bool { return j.Day != Postponed && j.Day <= days })
}

// After returns the jobs with a date after the first days.
func (s *Schedule) After(days int) []Job {
	return s.Where(func(j Job) bool { return j.Day > days || j.Pin > days })
}

// Exposed returns the jobs that are later than they should be.
func (s *Schedule) Exposed() []Job { return s.Where(Job.Exposed) }

// Grounded returns the batteries that must not be flown, now or from a later day.
func (s *Schedule) Grounded() []Job { return s.Where(func(j Job) bool { return j.GroundedFrom != 0 }) }

package features

import (
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

// DefaultHealth is the state of health at which an aircraft's battery retires.
const DefaultHealth = 0.85

// EndOfLife is the rule that says when a cell's life is over.
type EndOfLife struct {
	// Health is the share of the reference capacity at which life ends. For a
	// battery that reports its own health it is on that scale, and may be 0.
	Health float64 `json:"health"`
	// RatedAh is the reference. If it is zero, the reference is the cell's own
	// capacity when new.
	RatedAh float64 `json:"rated_ah,omitempty"`
	// RunToFailure says instead that each training record ends in failure.
	RunToFailure bool `json:"run_to_failure,omitempty"`
}

// Cell is a history with its outcome.
type Cell struct {
	History
	// Life is the cycle at which the cell reached end of life. If it has not
	// Failed it is censored: its life is only known to exceed this.
	Life   float64
	Failed bool
}

// LastCycle is the last whole cycle of the cell's known life.
func (c Cell) LastCycle() int { return int(c.Life) }

// Describe gives the health at which life ends, such as "90% health" or "85% of 3 Ah".
func (e EndOfLife) Describe() string {
	if e.RatedAh > 0 {
		return fmt.Sprintf("%.4g%% of %g Ah", 100*e.Health, e.RatedAh)
	}
	return fmt.Sprintf("%.4g%% health", 100*e.Health)
}

// Validate reports a rule that makes no sense.
func (e EndOfLife) Validate() error {
	if !e.RunToFailure && !(e.Health >= 0 && e.Health < 1) {
		return data.Invalidf("the end-of-life health (`EOL`) is %v: want a fraction between 0 and 1, such as 0.85", e.Health)
	}
	if !(e.RatedAh >= 0) || math.IsInf(e.RatedAh, 0) {
		return data.Invalidf("the rated capacity (`Rated`) is %v: want a positive number of Ah", e.RatedAh)
	}
	return nil
}

// Check reports a battery to which the rule cannot apply, since the two are
// on different scales.
func (e EndOfLife) Check(h History) error {
	readings := h.readings()
	if e.RunToFailure || len(readings) == 0 || h.Reported() {
		return nil
	}
	if e.Health == 0 {
		return data.Invalidf("the end-of-life health (`EOL`) is 0, which suits only a health on its maker's own scale, but %s has measured capacities: want a fraction between 0 and 1, such as 0.85", h.Cell)
	}
	// A rating may be modest, so it has to be further off than a first reading.
	const impossibleRating = 1.3
	given, typicalAh := e.givenAh(h), medianCapacity(readings)
	if given > 0 && typicalAh > impossibleRating*given {
		what := "rated capacity (`Rated`)"
		if e.RatedAh == 0 {
			what = "capacity when new (new_capacity_ah)"
		}
		return data.Invalidf("%s has %.4g Ah, an impossible health of %.0f%% against the %s of %.4g Ah: check that, and the unit of the capacity column", h.Cell, typicalAh, 100*typicalAh/given, what, given)
	}
	return nil
}

// Label finds each cell's life: the cycle at which the running median of its
// capacity first falls to the end-of-life health, interpolated between the two
// readings around it. A cell that never gets there is censored at its last
// reading. The warnings name the readings and cells that were set aside.
func (e EndOfLife) Label(histories []History) (cells []Cell, warnings []string, err error) {
	cells, notices, err := e.LabelWithNotices(histories)
	return cells, notices.Messages(), err
}

// LabelWithNotices is [EndOfLife.Label] with a code and a subject for each warning.
func (e EndOfLife) LabelWithNotices(histories []History) (cells []Cell, notices notice.List, err error) {
	if err := e.Validate(); err != nil {
		return nil, nil, err
	}
	for _, h := range histories {
		if e.RunToFailure && len(h.Cycles) > 0 {
			cells = append(cells, Cell{History: h, Life: float64(h.Age()), Failed: true})
			continue
		}
		if err := e.Check(h); err != nil {
			return nil, nil, err
		}
		whole := e.WithNewCapacity(h)
		if whole.NewCapacityAh != h.NewCapacityAh {
			notices.Addf("new-capacity-estimated", h.Cell, "%s: its record starts in mid-life, so its capacity when new is estimated from its own fade, as %.4g Ah; give `Rated` if the cells had one capacity when new", h.Cell, whole.NewCapacityAh)
		}
		cell, notes, measured := e.assess(whole)
		notices = append(notices, notes...)
		switch {
		case !measured:
			notices.Addf("cell-without-reading", h.Cell, "%s has no capacity reading, so it is left out", h.Cell)
		case cell.Failed && cell.Life <= float64(h.Cycles[0]):
			notices.Addf("cell-starts-spent", h.Cell, "%s is past its end of life from its first reading, so it is left out; check `Rated` and `EOL`", h.Cell)
		default:
			cells = append(cells, cell)
		}
	}
	if len(cells) == 0 {
		return nil, notices, data.Invalidf("no cell has a capacity that starts above its end of life: give a capacity column, check `Rated`, or say `RunToFailure` if each record ends in failure")
	}
	return cells, notices, nil
}

// Assess labels one history by its capacity alone, as is right for a battery
// in service. It reports whether there was any reading to go by.
func (e EndOfLife) Assess(h History) (cell Cell, warnings []string, measured bool) {
	cell, notices, measured := e.assess(h)
	return cell, notices.Messages(), measured
}

func (e EndOfLife) assess(h History) (cell Cell, notices notice.List, measured bool) {
	review := e.Review(h)
	if review.smoothed == nil || e.RunToFailure {
		return Cell{History: h, Life: float64(h.Age())}, nil, false
	}
	cell = Cell{History: h}
	if review.restart > 0 { // a model would take the wrong readings for the reference
		cell.CapacityAh = slices.Concat(review.Sound.CapacityAh[:review.restart], h.CapacityAh[review.restart:])
	}
	cell.Life, cell.Failed = crossing(review.smoothed, e.Health*review.ReferenceAh, e.givenAh(h) == 0)
	return cell, review.Notices, true
}

// CutAt is the cell as it was known before its health first fell below a level.
func (e EndOfLife) CutAt(cell Cell, health float64) Cell {
	level := e
	level.Health = health
	if until, _, _ := level.Assess(cell.History); until.Failed {
		cell, _, _ = e.Assess(cell.Until(max(int(until.Life), cell.Cycles[0])))
	}
	return cell
}

// crossing is the cycle at which the readings fall to a limit, or the last
// one's cycle if they never do. A new cell's capacity may still be rising: with
// afterRise, readings count only once one has been above the limit.
func crossing(readings []reading, limitAh float64, afterRise bool) (cycle float64, crossed bool) {
	for i, r := range readings {
		if r.capacityAh > limitAh {
			afterRise = false
			continue
		}
		if afterRise {
			continue
		}
		if i == 0 {
			return 0, true
		}
		before := readings[i-1]
		share := (before.capacityAh - limitAh) / (before.capacityAh - r.capacityAh)
		return float64(before.cycle) + share*float64(r.cycle-before.cycle), true
	}
	return float64(readings[len(readings)-1].cycle), false
}

// Failures returns the cells that reached end of life.
func Failures(cells []Cell) []Cell {
	var failed []Cell
	for _, cell := range cells {
		if cell.Failed {
			failed = append(failed, cell)
		}
	}
	return failed
}

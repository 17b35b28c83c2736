package maintenance

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/plan"
)

// costTolerance is the relative error allowed in a sum of costs.
const costTolerance = 1e-9

// Check verifies a schedule from its record alone: that it keeps to the slots,
// spares, closures, pins and deadlines, that its costs follow from its forecasts
// (from version 2 on), and, unless it has visits, that no rearrangement costs less.
// A fault wraps [plan.ErrViolation].
func (r *Record) Check() error {
	if err := r.check(); err != nil {
		return fmt.Errorf("%w: %w", plan.ErrViolation, err)
	}
	return nil
}

func (r *Record) check() error {
	window := len(r.Slots)
	if window < 1 || window > life.MaxWindow || r.Deliveries != nil && len(r.Deliveries) != window {
		return fmt.Errorf("it has slots for %d days and deliveries for %d", window, len(r.Deliveries))
	}
	booked, days, seen := make([]int, window+1), make([]int, len(r.Entries)), map[string]bool{}
	jobs, visited, dayOf := make([]int, window+1), map[[2]any]bool{}, map[string]int{}
	var cost, size float64
	for i, e := range r.Entries {
		own, err := r.checkEntry(e)
		if err != nil {
			return fmt.Errorf("%s %w", e.Asset, err)
		}
		if seen[e.Asset] {
			return fmt.Errorf("%s is in it twice", e.Asset)
		}
		seen[e.Asset], days[i] = true, e.Day
		if day, known := dayOf[e.Aircraft]; r.Matched && known && day != e.Day {
			return fmt.Errorf("the matched batteries of %s do not share a day", e.Aircraft)
		}
		visit := [2]any{e.Aircraft, e.Day}
		if !visited[visit] && e.Day != Postponed {
			own += r.VisitCost
		}
		if !visited[visit] || !r.Matched {
			jobs[e.Day]++
		}
		visited[visit], dayOf[e.Aircraft] = true, e.Day
		booked[e.Day]++
		cost, size = cost+own, size+math.Abs(own)
	}
	stock := 0
	for day := 1; day <= window; day++ {
		date := r.Date(day).Format(time.DateOnly)
		if jobs[day] > r.Slots[day-1] {
			return fmt.Errorf("%s has %d replacements and %d slots", date, jobs[day], r.Slots[day-1])
		}
		if r.Deliveries != nil {
			stock += r.Deliveries[day-1] - booked[day]
			if stock < 0 {
				return fmt.Errorf("by %s it uses %d more spares than there are", date, -stock)
			}
		}
	}
	if !(math.Abs(cost-r.Objective) <= costTolerance*(1+size)) {
		return fmt.Errorf("it costs %.6f, not %.6f", cost, r.Objective)
	}
	if !r.hasVisits() && !newExchanges(r.Problem(), days).optimal() {
		return fmt.Errorf("a cheaper schedule keeps the same rules")
	}
	return nil
}

// checkEntry returns what a battery's day costs.
func (r *Record) checkEntry(e Entry) (float64, error) {
	window := len(r.Slots)
	inWindow := func(day int) int {
		if day > window {
			return Postponed
		}
		return day
	}
	switch {
	case len(e.Costs) != window+1 || e.Pin < 0 || e.Previous < 0 || slices.ContainsFunc(e.Closed, func(day int) bool { return day < 1 || day > window }):
		return 0, fmt.Errorf("has costs or days that do not fit a window of %d", window)
	case e.Day < 0 || e.Day > window:
		return 0, fmt.Errorf("is on day %d of %d", e.Day, window)
	case slices.Contains(e.Closed, e.Day):
		return 0, fmt.Errorf("is on %s, when %s cannot come in", r.Date(e.Day).Format(time.DateOnly), e.Aircraft)
	case e.Pin != 0 && e.Day != inWindow(e.Pin):
		return 0, fmt.Errorf("is not on %s, to which it is pinned", r.Date(e.Pin).Format(time.DateOnly))
	}
	if err := r.checkBasis(e); err != nil {
		return 0, err
	}
	cost := e.Costs[window]
	if e.Day != Postponed {
		cost = e.Costs[e.Day-1]
	}
	if e.Previous != 0 && e.Day != inWindow(e.Previous) {
		cost += r.MoveCost
	}
	return cost, nil
}

// checkBasis prices a battery again from its forecast, and holds it to its deadline.
func (r *Record) checkBasis(e Entry) error {
	const repriceTolerance = 1e-6 // processors round differently
	switch {
	case r.Version < 2:
		return nil
	case r.Terms == nil || e.Basis == nil || r.Terms.Stakes.Window != len(r.Slots) || r.Terms.Stakes.Validate() != nil:
		return errors.New("has no forecast to price it by")
	}
	costs, err := r.Terms.price(*e.Basis)
	if err != nil {
		return fmt.Errorf("cannot be priced: %s", err.Error())
	}
	for choice, cost := range costs {
		if !(math.Abs(cost-e.Costs[choice]) <= repriceTolerance*(math.Abs(cost)+cmp.Or(e.Basis.Weight, 1))) {
			return fmt.Errorf("has a cost of %g where its forecast gives %g", e.Costs[choice], cost)
		}
	}
	flownUntil := cmp.Or(e.GroundedFrom, e.Day, max(e.Pin, len(r.Slots)+1)) // the first day on which it does not fly
	if deadline := e.Basis.Deadline; deadline > 0 && flownUntil > deadline || e.Basis.Grounded > 0 && e.GroundedFrom != 1 {
		return errors.New("flies when it must not")
	}
	return nil
}

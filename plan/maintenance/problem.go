// Package maintenance plans battery replacements.
//
// At its heart is the [Problem] of giving each battery one of the next days or
// postponing it. [Plan] poses that problem for a real fleet and hangar, and
// explains the answer. A [Study] poses it every morning of a simulated decade,
// to learn what each [Policy] costs.
package maintenance

import (
	"fmt"
	"math"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan"
)

// Postponed is the day of a battery that is not replaced within the window.
const Postponed = 0

// Problem is the choice of a day, from 1 to len(Slots), for each battery.
type Problem struct {
	// Costs has for each battery the cost of each day, and last that of
	// postponing. A choice that is not allowed costs +Inf.
	Costs [][]float64
	// Slots is the most replacements on each day.
	Slots []int
	// Deliveries is the spare batteries that become available on each day, the
	// first including those in stock. Nil is an unlimited supply.
	Deliveries []int
}

// Assignment answers a [Problem].
type Assignment struct {
	Days []int // of each battery, or Postponed
	Cost float64
}

// choice is the index in a battery's costs of a day, or of postponing.
func choice(day, window int) int {
	if day == Postponed {
		return window
	}
	return day - 1
}

// dayOf is the inverse of choice.
func dayOf(choice, window int) int {
	if choice == window {
		return Postponed
	}
	return choice + 1
}

func (p Problem) validate() error {
	window := len(p.Slots)
	if p.Deliveries != nil && len(p.Deliveries) != window {
		return data.Invalidf("there are slots for %d days but deliveries for %d", window, len(p.Deliveries))
	}
	for day, slots := range p.Slots {
		if slots < 0 || p.Deliveries != nil && p.Deliveries[day] < 0 {
			return data.Invalidf("day %d has a negative number of slots or deliveries", day+1)
		}
	}
	for battery, costs := range p.Costs {
		if len(costs) != window+1 {
			return data.Invalidf("battery %d has %d costs: want one for each of %d days, and one for postponing", battery, len(costs), window)
		}
		for _, cost := range costs {
			if math.IsNaN(cost) || math.IsInf(cost, -1) {
				return data.Invalidf("battery %d has a cost of %v", battery, cost)
			}
		}
	}
	return nil
}

// assignment prices a day for each battery.
func (p Problem) assignment(days []int) Assignment {
	a := Assignment{Days: days}
	for battery, day := range days {
		a.Cost += p.Costs[battery][choice(day, len(p.Slots))]
	}
	return a
}

var errNoRoom = fmt.Errorf("%w: the batteries that may not be postponed need more slots or spares than their days have", plan.ErrInfeasible)

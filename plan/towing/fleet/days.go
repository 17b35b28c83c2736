package fleet

import (
	"slices"

	"github.com/voltplan/voltplan/plan/towing"
)

// Mix is a number of vehicles for each class.
type Mix []int

// Total is the number of all vehicles.
func (m Mix) Total() (vehicles int) {
	for _, n := range m {
		vehicles += n
	}
	return vehicles
}

// Covers tells whether the mix has as many of each class as another.
func (m Mix) Covers(need Mix) bool {
	return slices.EqualFunc(m, need, func(has, needs int) bool { return has >= needs })
}

// Needs are the fleets of one day or more.
type Needs []Mix

// Covered counts the days for which a mix will do.
func (n Needs) Covered(mix Mix) (days int) {
	for _, need := range n {
		if mix.Covers(need) {
			days++
		}
	}
	return days
}

// each calls try with every mix that has, of each class, what some day needs or none.
func (n Needs) each(mix Mix, try func(Mix)) {
	class := len(mix)
	if class == len(n[0]) {
		try(slices.Clone(mix))
		return
	}
	sizes := []int{0}
	for _, need := range n {
		sizes = append(sizes, need[class])
	}
	slices.Sort(sizes)
	for _, size := range slices.Compact(sizes) {
		n.each(append(mix, size), try)
	}
}

// Smallest is the smallest mix that will do for some number of the days, and of
// those the one that does for the most.
func (n Needs) Smallest(days int) (best Mix) {
	n.each(nil, func(mix Mix) {
		if covered := n.Covered(mix); covered >= days && (best == nil || mix.Total() < best.Total() || mix.Total() == best.Total() && covered > n.Covered(best)) {
			best = mix
		}
	})
	return best
}

// Best is the mix of some vehicles that will do for the most days, and of those
// the one of most worth. Each vehicle that is left over goes where it adds the most.
func (n Needs) Best(vehicles int, worth func(Mix) int) Mix {
	byWorth := func(a, b Mix) int { return worth(a) - worth(b) }
	var best []Mix
	n.each(nil, func(mix Mix) {
		switch {
		case mix.Total() > vehicles:
		case best == nil || n.Covered(mix) > n.Covered(best[0]):
			best = []Mix{mix}
		case n.Covered(mix) == n.Covered(best[0]) && !slices.ContainsFunc(best, mix.Covers):
			best = append(best, mix)
		}
	})
	for i := range best {
		for best[i].Total() < vehicles {
			more := make([]Mix, len(best[i]))
			for class := range more {
				more[class] = slices.Clone(best[i])
				more[class][class]++
			}
			best[i] = slices.MaxFunc(more, byWorth)
		}
	}
	return slices.MaxFunc(best, byWorth)
}

// TowsBy is how many of the plan's tows a mix does by taking its longest duties.
func (p *Plan) TowsBy(mix Mix) (tows int) {
	duties := make([][]int, len(mix))
	for _, v := range p.Vehicles {
		count := 0
		for _, step := range v.Steps {
			if step.Activity == towing.Towing {
				count++
			}
		}
		duties[v.Class] = append(duties[v.Class], count)
	}
	for class, counts := range duties {
		slices.Sort(counts)
		tows += Mix(counts[max(len(counts)-mix[class], 0):]).Total()
	}
	return tows
}

package towing

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/voltplan/voltplan/data/airport"
)

// An arrival is taken to turn round into a departure this long after it lands.
const (
	minTurnS = 30 * 60
	maxTurnS = 4 * 3600
)

// apron finds each flight's stand. A flight whose stand is missing or not on
// the map gets the first of these that its runway connects with:
//
//  1. on the pier that its gate's letters name, the stand that is quietest then;
//  2. for an arrival, the stand of the next departure of its airline and type;
//  3. the quietest of the stands that flights of its class use;
//  4. the quietest of the airlines' stands;
//  5. the quietest of all stands.
//
// The quietest stand is the one whose nearest other movement is farthest in time.
type apron struct {
	stands  []airport.Stop
	drafts  []draft     // by scheduled time
	given   []int       // each draft's stand, or -1
	turned  []bool      // whether an arrival has taken the draft's stand
	usedS   [][]float64 // the times of each stand's movements
	byClass map[int][]int
	unknown []string
}

func newApron(network *airport.Network, drafts []draft) *apron {
	a := &apron{
		stands: network.Stands, drafts: drafts, given: slices.Repeat([]int{-1}, len(drafts)),
		turned: make([]bool, len(drafts)), usedS: make([][]float64, len(network.Stands)), byClass: map[int][]int{},
	}
	named := standsByName(network)
	for i, d := range drafts {
		stand, ok := named[airport.Canonical(d.stand)]
		switch {
		case ok:
			a.given[i], a.usedS[stand] = stand, append(a.usedS[stand], d.ScheduledS)
			if !slices.Contains(a.byClass[d.Class], stand) {
				a.byClass[d.Class] = append(a.byClass[d.Class], stand)
			}
		case d.stand != "" && !slices.Contains(a.unknown, d.stand):
			a.unknown = append(a.unknown, d.stand)
		}
	}
	return a
}

// standsByName maps the canonical names of stands and gates to indices of network.Stands.
func standsByName(network *airport.Network) map[string]int {
	named, atNode := map[string]int{}, map[int]int{}
	for i, stand := range network.Stands {
		named[airport.Canonical(stand.Name)], atNode[stand.Node] = i, i
	}
	for _, gate := range network.Gates {
		named[airport.Canonical(gate.Name)] = atNode[gate.Node]
	}
	return named
}

// standFor returns the stand of draft i, or nil if none connects. It is the
// last one that connects was asked about.
func (a *apron) standFor(i int, connects func(airport.Stop) bool) (stand *airport.Stop, assigned bool) {
	if given := a.given[i]; given >= 0 {
		if !connects(a.stands[given]) {
			return nil, false
		}
		return &a.stands[given], false
	}
	d := a.drafts[i]
	rules := []func() []int{
		func() []int { return a.onPier(d.stand) },
		func() []int { return a.turnaround(i) },
		func() []int { return a.byClass[d.Class] },
		func() []int { return a.where(func(stand airport.Stop) bool { return !stand.Reserved }) },
		func() []int { return a.where(func(stand airport.Stop) bool { return stand.Reserved }) },
	}
	for _, rule := range rules {
		for _, choice := range a.quietestFirst(rule(), d.ScheduledS) {
			if connects(a.stands[choice]) {
				a.usedS[choice] = append(a.usedS[choice], d.ScheduledS)
				return &a.stands[choice], true
			}
		}
	}
	return nil, false
}

// candidates are the stands that draft i could have had.
func (a *apron) candidates(i int) []airport.Stop {
	if given := a.given[i]; given >= 0 {
		return a.stands[given : given+1]
	}
	return a.stands
}

func (a *apron) where(wanted func(airport.Stop) bool) (choices []int) {
	for i, stand := range a.stands {
		if wanted(stand) {
			choices = append(choices, i)
		}
	}
	return choices
}

func (a *apron) onPier(gate string) []int {
	pier := func(name string) string { return strings.TrimRightFunc(airport.Canonical(name), unicode.IsDigit) }
	if pier(gate) == "" {
		return nil
	}
	return a.where(func(stand airport.Stop) bool { return pier(stand.Name) == pier(gate) })
}

func (a *apron) turnaround(i int) []int {
	arrival := a.drafts[i]
	for j := i + 1; arrival.Arrival && j < len(a.drafts) && a.drafts[j].ScheduledS <= arrival.ScheduledS+maxTurnS; j++ {
		next := a.drafts[j]
		same := next.Type == arrival.Type && airline(next.Flight) == airline(arrival.Flight)
		if same && !next.Arrival && a.given[j] >= 0 && !a.turned[j] && next.ScheduledS >= arrival.ScheduledS+minTurnS {
			a.turned[j] = true
			return []int{a.given[j]}
		}
	}
	return nil
}

// airline is the code that a flight's name starts with: two characters, or three letters.
func airline(flight string) string {
	if len(flight) > 2 && unicode.IsLetter(rune(flight[2])) {
		return flight[:3]
	}
	return flight[:min(2, len(flight))]
}

func (a *apron) quietestFirst(choices []int, atS float64) []int {
	quietS := make(map[int]float64, len(choices))
	for _, stand := range choices {
		quietS[stand] = math.Inf(1)
		for _, usedS := range a.usedS[stand] {
			quietS[stand] = min(quietS[stand], math.Abs(usedS-atS))
		}
	}
	sorted := slices.Clone(choices)
	slices.SortStableFunc(sorted, func(p, q int) int { return cmp.Compare(quietS[q], quietS[p]) })
	return sorted
}

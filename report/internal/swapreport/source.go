package swapreport

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/plan/swap"
	"github.com/voltplan/voltplan/report/display"
)

// Source shows the timetable behind a result, and what became of it.
type Source struct{ *voltplan.SwapAccount }

func (s Source) section() display.Section {
	n := s.Network
	text := fmt.Sprintf("Of %s in the whole network, %s are dropped and %s are merged into direct flights, because the aircraft could not fly them with its reserve intact.",
		display.Count(n.Legs, "leg"), display.Int(n.Dropped()), display.Int(n.Merged()))
	if len(n.Changes) == 0 {
		text = fmt.Sprintf("The aircraft can fly all %s of the network with its reserve intact.", display.Count(n.Legs, "leg"))
	}
	if n.Rotations > 0 {
		text += fmt.Sprintf(" Legs without a tail number were chained into %s.", display.Count(n.Rotations, "rotation"))
	}
	if skipped := len(s.Timetable.Skipped); skipped > 0 {
		text += fmt.Sprintf(" Before that, %s of the file could not be used: skipped.csv has the reasons.", display.Count(skipped, "row"))
	}
	section := display.Section{Heading: "Legs changed or dropped", Text: strings.TrimSpace(text + " " + s.timesNote())}
	if len(n.Changes) > 0 {
		section.Blocks = []display.Block{s.changesByRoute()}
	}
	return section
}

// dropped stands beside a cost.
func (s Source) dropped() string {
	return fmt.Sprintf("with %s of %s dropped and %s merged", display.Int(s.Legs.Dropped), display.Count(s.Legs.Read, "leg"), display.Int(s.Legs.Merged))
}

// timesNote says which times are used, if there is a choice.
func (s Source) timesNote() string {
	if s.Times == "" {
		return ""
	}
	return fmt.Sprintf("The file has both scheduled and actual times, and the plans use the %s ones.", s.Times)
}

func (s Source) changesByRoute() display.Table {
	type route struct{ from, to, flownAs string }
	count := map[route]int{}
	var examples []swap.Change
	of := func(c swap.Change) route { return route{c.From, c.To, c.FlownAs} }
	for _, c := range s.Network.Changes {
		count[of(c)]++
		if count[of(c)] == 1 {
			examples = append(examples, c)
		}
	}
	slices.SortStableFunc(examples, func(a, b swap.Change) int { return count[of(b)] - count[of(a)] })
	const mostUnfolded = 12
	t := display.Table{Title: "By route; changes.csv has every leg", Header: []string{"route", "legs", "flown as", "the first one's reason"}, Folded: len(examples) > mostUnfolded}
	for _, c := range examples {
		t.Add(c.From+"-"+c.To, display.Int(count[of(c)]), cmp.Or(c.FlownAs, "dropped"), c.Reason)
	}
	return t
}

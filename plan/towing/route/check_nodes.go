package route

import (
	"cmp"
	"slices"

	"github.com/voltplan/voltplan/plan/towing"
)

// passage is one tow going by a node or along a link.
type passage struct {
	tow     int
	firstS  float64 // at the node, or at the link's From
	secondS float64 // when it is clear of the node, or at the link's To
}

// checkNodes verifies the rules of version 1: separation at every shared node,
// and order on every shared link.
func checkNodes(day *towing.Day, timings []towing.Timing) error {
	atNode, onLink := make([][]passage, len(day.Airport.Nodes)), make([][]passage, len(day.Airport.Links))
	for i, tow := range day.Tows {
		timing := timings[i]
		for k, node := range day.Nodes(tow) {
			atNode[node] = append(atNode[node], passage{i, timing[k], timeFurtherOn(day, tow, timing, k)})
			if k == len(tow.Path) {
				break
			}
			along := passage{i, timing[k], timing[k+1]}
			if day.Airport.Links[tow.Path[k]].From != node {
				along.firstS, along.secondS = along.secondS, along.firstS
			}
			onLink[tow.Path[k]] = append(onLink[tow.Path[k]], along)
		}
	}
	return cmp.Or(
		checkOrder(day, atNode, "%s passes a node at %s before %s is clear of it", func(a, b passage) bool { return b.firstS < a.secondS-slackS }),
		checkOrder(day, onLink, "%s, at %s, overtakes or meets %s on a taxiway", func(a, b passage) bool { return b.secondS < a.secondS }))
}

// timeFurtherOn is when a tow is its separation distance past its k-th node.
func timeFurtherOn(day *towing.Day, tow towing.Tow, timing towing.Timing, k int) float64 {
	leftM := day.Settings.Classes[tow.Class].SeparationM
	pace := func(k int) float64 { return (timing[k+1] - timing[k]) / day.Airport.Links[tow.Path[k]].LengthM }
	for ; k < len(tow.Path); k++ {
		lengthM := day.Airport.Links[tow.Path[k]].LengthM
		if leftM <= lengthM {
			return timing[k] + leftM*pace(k)
		}
		leftM -= lengthM
	}
	return timing[k] + leftM*pace(k-1)
}

// checkOrder sorts the passages of each place by their first time, and tests
// each against the one before.
func checkOrder(day *towing.Day, places [][]passage, message string, conflict func(a, b passage) bool) error {
	for _, passages := range places {
		slices.SortStableFunc(passages, func(a, b passage) int { return cmp.Compare(a.firstS, b.firstS) })
		for i := 1; i < len(passages); i++ {
			if a, b := passages[i-1], passages[i]; conflict(a, b) {
				return violation(message, day.Tows[b.tow].Flight, day.Time(b.firstS).Format("15:04:05"), day.Tows[a.tow].Flight)
			}
		}
	}
	return nil
}

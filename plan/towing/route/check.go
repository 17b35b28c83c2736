package route

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/towing"
)

// What the checker forgives, as rounding.
const (
	slackS     = 2e-3
	slackShare = 1e-3 // of a speed or an acceleration
)

// passage is one tow going by a node or along a link.
type passage struct {
	tow     int
	firstS  float64 // at the node, or at the link's From
	secondS float64 // when it is clear of the node, or at the link's To
}

// Check verifies a plan from the day alone: starts, speeds, accelerations,
// separation at every node, order on every link, and the stated delays and holds.
func Check(day *towing.Day, p *Plan) error {
	if err := day.Validate(); err != nil {
		return err
	}
	if len(p.Timings) != len(day.Tows) || len(p.DelaysS) != len(day.Tows) {
		return violation("it times %d tows of %d", min(len(p.Timings), len(p.DelaysS)), len(day.Tows))
	}
	atNode, onLink := make([][]passage, len(day.Airport.Nodes)), make([][]passage, len(day.Airport.Links))
	for i, tow := range day.Tows {
		timing := p.Timings[i]
		if err := checkSpeeds(day, tow, timing); err != nil {
			return err
		}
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
		checkOrder(day, onLink, "%s, at %s, overtakes or meets %s on a taxiway", func(a, b passage) bool { return b.secondS < a.secondS }),
		checkDelays(day, p))
}

func violation(format string, args ...any) error {
	return fmt.Errorf("%w: %s", plan.ErrViolation, fmt.Sprintf(format, args...))
}

func checkSpeeds(day *towing.Day, tow towing.Tow, timing towing.Timing) error {
	if len(timing) != len(tow.Path)+1 || !(timing[0] >= day.ReadyS(tow)-slackS) {
		return violation("%s starts before it is ready, or lacks a time at a node", tow.Flight)
	}
	settings, lastKmh := day.Settings, 0.0
	unhindered := day.Motion(tow).Fastest
	for k, id := range tow.Path {
		link := day.Airport.Links[id]
		kmh := 3.6 * link.LengthM / (timing[k+1] - timing[k])
		highKmh := min(settings.Classes[tow.Class].TopKmh, cmp.Or(link.LimitKmh, math.Inf(1)))
		lowKmh := min(settings.MinKmh, 3.6/unhindered[k]) // a speed limit may be below the minimum
		if !(kmh <= highKmh*(1+slackShare) && kmh >= lowKmh*(1-slackShare)) {
			return violation("%s moves at %.1f km/h, outside %.1f to %.1f", tow.Flight, kmh, lowKmh, highKmh)
		}
		if k > 0 {
			if change := math.Abs(kmh-lastKmh) / 3.6 / ((timing[k+1] - timing[k-1]) / 2); change > settings.AccelerationMPerS2*(1+slackShare) {
				return violation("%s changes speed at %.2f m/s²", tow.Flight, change)
			}
		}
		lastKmh = kmh
	}
	return nil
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

func checkDelays(day *towing.Day, p *Plan) error {
	var found Delay
	for i, unhindered := range day.Unhindered() {
		tow := day.Tows[i]
		delayS := p.Timings[i].EndS() - unhindered.EndS()
		if !(math.Abs(delayS-p.DelaysS[i]) <= slackS) {
			return violation("%s is %.1f s late, not %.1f s", tow.Flight, delayS, p.DelaysS[i])
		}
		found.MeanS += delayS / float64(len(day.Tows))
		found.MaxS = max(found.MaxS, delayS)
		waitS := p.Timings[i].StartS() - day.ReadyS(tow)
		stated := slices.ContainsFunc(p.Holds, func(h Hold) bool { return h.Tow == i && math.Abs(h.WaitS-waitS) <= slackS })
		if tow.Arrival && stated {
			found.Holds++
		} else if tow.Arrival && waitS > slackS {
			return violation("%s holds for %.1f s at its runway exit, which the plan does not report", tow.Flight, waitS)
		}
	}
	if !(math.Abs(found.MeanS-p.Delay.MeanS) <= slackS && math.Abs(found.MaxS-p.Delay.MaxS) <= slackS) || found.Holds != p.Delay.Holds || found.Holds != len(p.Holds) {
		return violation("its delays are %+v, not %+v", found, p.Delay)
	}
	return nil
}

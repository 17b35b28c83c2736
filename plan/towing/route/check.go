package route

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/towing"
)

// What the checker forgives, as rounding.
const (
	slackS     = 2e-3
	slackM     = 0.01
	slackDeg   = 0.01
	slackShare = 1e-3 // of a speed or an acceleration
)

// Check verifies a plan from the day alone: starts, speeds, accelerations, bends,
// the clearance between all moving tows, and the stated delays and holds.
func Check(day *towing.Day, p *Plan) error {
	if err := day.Validate(); err != nil {
		return err
	}
	if len(p.Timings) != len(day.Tows) || len(p.DelaysS) != len(day.Tows) {
		return violation("it times %d tows of %d", min(len(p.Timings), len(p.DelaysS)), len(day.Tows))
	}
	for i, tow := range day.Tows {
		if err := cmp.Or(checkSpeeds(day, tow, p.Timings[i]), checkTurns(day, tow)); err != nil {
			return err
		}
	}
	if !day.Version1 {
		return cmp.Or(checkClearance(day, p.Timings), checkDelays(day, p))
	}
	// A day of version 1 that is planned anew keeps the clearance instead.
	if err := checkNodes(day, p.Timings); err != nil && checkClearance(day, p.Timings) != nil {
		return err
	}
	return checkDelays(day, p)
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
	return checkBends(day, tow, timing)
}

// checkBends verifies the sideways acceleration at each point of a tow's path.
func checkBends(day *towing.Day, tow towing.Tow, timing towing.Timing) error {
	line, nodes := day.Line(tow)
	for k, id := range tow.Path {
		speed := day.Airport.Links[id].LengthM / (timing[k+1] - timing[k])
		for i := nodes[k]; i <= nodes[k+1] && day.Settings.SidewaysMPerS2 > 0; i++ {
			if sideways := speed * speed * 2 * math.Sin(line.Turn(i)/2) / airport.BendM; sideways > day.Settings.SidewaysMPerS2*(1+3*slackShare) {
				return violation("%s takes a bend at %.1f km/h, with %.2f m/s² sideways", tow.Flight, 3.6*speed, sideways)
			}
		}
	}
	return nil
}

func checkTurns(day *towing.Day, tow towing.Tow) error {
	line, _ := day.Line(tow)
	for i := range line {
		if degrees := line.Turn(i) * 180 / math.Pi; degrees > cmp.Or(day.Settings.MaxTurnDeg, 180)+slackDeg {
			return violation("%s turns by %.0f°", tow.Flight, degrees)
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

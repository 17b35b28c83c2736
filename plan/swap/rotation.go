package swap

import (
	"fmt"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data/flights"
)

// dayStartHour is the local hour at which one operating day ends and the next begins.
const dayStartHour = 3

// dateOf is the operating day of a moment at an airport, as midnight UTC.
func dateOf(t time.Time, at flights.Airport) time.Time {
	t = t.In(at.Zone)
	date := time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC)
	if t.Before(dayStart(date, at)) {
		return date.AddDate(0, 0, -1)
	}
	return date
}

func dayStart(date time.Time, at flights.Airport) time.Time {
	return time.Date(date.Year(), date.Month(), date.Day(), dayStartHour, 0, 0, 0, at.Zone)
}

// follows tells whether one aircraft can fly next after last.
func follows(last, next flights.Leg) bool {
	return last.To.Code == next.From.Code && !next.Departure.Before(last.Arrival)
}

// tailsAreTypes tells whether so many of a tail's legs are in the air at once
// that the column must hold something else, such as the aircraft's type.
func tailsAreTypes(legs []flights.Leg) bool {
	landing := map[string]time.Time{}
	named, overlapping := 0, 0
	for _, leg := range legs {
		if leg.Tail == "" {
			continue
		}
		named++
		if leg.Departure.Before(landing[leg.Tail]) {
			overlapping++
		}
		landing[leg.Tail] = leg.Arrival
	}
	return overlapping > 1 && 4*overlapping > named
}

// chain gives a tail to each leg that has none, and returns how many it made up.
//
// A departure takes the aircraft that came in under its flight number, or else
// the one that has waited longest, at least minTurn, since 03:00. Failing that
// it takes a new one. No other choice of waiting aircraft needs fewer new ones.
func chain(legs []flights.Leg, minTurn time.Duration) (made int) {
	inbound := map[string][]flights.Leg{} // by airport, in order of arrival
	for i := range legs {
		leg := &legs[i]
		if leg.Tail != "" {
			continue
		}
		today := dayStart(dateOf(leg.Departure, leg.From), leg.From)
		waiting := slices.DeleteFunc(inbound[leg.From.Code], func(in flights.Leg) bool { return in.Arrival.Before(today) })
		turned := func(in flights.Leg) bool { return !leg.Departure.Before(in.Arrival.Add(minTurn)) }
		pick := slices.IndexFunc(waiting, func(in flights.Leg) bool { return turned(in) && leg.Flight != "" && in.Flight == leg.Flight })
		if pick < 0 {
			pick = slices.IndexFunc(waiting, turned)
		}
		if pick < 0 {
			made++
			leg.Tail = fmt.Sprintf("rotation %d", made)
		} else {
			leg.Tail = waiting[pick].Tail
			waiting = slices.Delete(waiting, pick, pick+1)
		}
		inbound[leg.From.Code] = waiting
		there := inbound[leg.To.Code]
		at, _ := slices.BinarySearchFunc(there, leg.Arrival.Add(1), func(in flights.Leg, t time.Time) int { return in.Arrival.Compare(t) })
		inbound[leg.To.Code] = slices.Insert(there, at, *leg)
	}
	return made
}

// rotations splits legs into runs that one aircraft flies without a break, and
// counts the breaks: where a tail reappears elsewhere, or before it has landed.
func rotations(legs []flights.Leg) (runs [][]flights.Leg, gaps int) {
	current := map[string]int{}
	for _, leg := range legs {
		i, known := current[leg.Tail]
		if known && follows(runs[i][len(runs[i])-1], leg) {
			runs[i] = append(runs[i], leg)
			continue
		}
		if known {
			gaps++
		}
		current[leg.Tail], runs = len(runs), append(runs, []flights.Leg{leg})
	}
	return runs, gaps
}

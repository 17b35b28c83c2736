package flights

import (
	"cmp"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

var movementEstimateColumns = []string{"flight", "seen_at", "estimate", "actual", "direction"}

// MovementEstimate is what a feed said of a flight's time at one moment.
type MovementEstimate struct {
	Flight string
	// Arrival is meaningful only if HasDirection.
	Arrival, HasDirection bool
	SeenAt, Estimate      time.Time
	Actual                time.Time // zero while it is not known
}

// MovementEstimates is the content of a log of estimates.
type MovementEstimates struct {
	List      []MovementEstimate // in the order in which they were seen
	Simulated bool               // the file says so, in a column of that name
	Warnings  []string
	Notices   notice.List // the warnings, with their codes
}

// HasMovementEstimates tells a log of estimates from a table of flights.
func HasMovementEstimates(path string, opt data.Options) (bool, error) {
	if jsonPages(path, opt) != nil {
		return false, nil
	}
	scanner, err := data.Open(path, opt, movementEstimateColumns...)
	if err != nil {
		return false, err
	}
	defer scanner.Close()
	return scanner.Index("seen_at") >= 0, nil
}

// ReadMovementEstimates reads a log with the columns flight, seen_at and
// estimate, and optionally actual and direction. Times without an offset are in
// loc, or in UTC if that is nil.
func ReadMovementEstimates(path string, loc *time.Location, opt data.Options) (*MovementEstimates, error) {
	loc = cmp.Or(loc, time.UTC)
	table, err := data.ReadTable(path, opt, movementEstimateColumns...)
	if err != nil {
		return nil, err
	}
	flight, errFlight := table.Require("flight")
	seenAt, errSeen := table.Require("seen_at")
	estimate, errEstimate := table.Require("estimate")
	if err := cmp.Or(errFlight, errSeen, errEstimate); err != nil {
		return nil, err
	}
	actual, direction := table.Find("actual"), table.Find("direction")
	var log []MovementEstimate
	for row := range table.Len() {
		e := MovementEstimate{Flight: flight.Text(row), HasDirection: !direction.Empty(row)}
		var errs [5]error
		e.SeenAt, errs[0] = seenAt.Time(row, loc)
		e.Estimate, errs[1] = estimate.Time(row, loc)
		if !actual.Empty(row) {
			e.Actual, errs[2] = actual.Time(row, loc)
		}
		if e.HasDirection {
			e.Arrival, errs[3] = movementDirection(direction, row)
		}
		if e.Flight == "" {
			errs[4] = flight.Errorf(row, "the flight has no name")
		}
		if err := cmp.Or(errs[:]...); err != nil {
			return nil, err
		}
		log = append(log, e)
	}
	slices.SortStableFunc(log, func(a, b MovementEstimate) int { return a.SeenAt.Compare(b.SeenAt) })
	return &MovementEstimates{List: log, Simulated: movementsSimulated(table), Warnings: table.Warnings, Notices: table.Notices()}, nil
}

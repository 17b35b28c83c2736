package voltplan

import (
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/flights"
)

// towLogs is the content of the files of History and Estimates.
type towLogs struct {
	past                     flights.Movements
	pastEstimates, estimates flights.MovementEstimates
}

func (l *towLogs) simulated() bool {
	return l.past.Simulated || l.pastEstimates.Simulated || l.estimates.Simulated
}

// readLogs lets the flights' other days stand in for a History that is not given.
func (o TowDispatchOptions) readLogs(days TowAccount) (*towLogs, error) {
	logs, zone := &towLogs{}, days.Day.Start.Location()
	if all := days.Movements.List; len(o.History) == 0 && len(flights.JoinSmallHours(flights.MovementDays(all))) > 1 {
		logs.past.List = all
	}
	history := o.movementOptions(days.Airport, zone)
	for _, path := range o.History {
		if err := logs.addHistory(path, history); err != nil {
			return nil, err
		}
	}
	for _, path := range o.Estimates {
		if err := addEstimates(&logs.estimates, path, zone, o.Tables); err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(logs.estimates.List, func(a, b flights.MovementEstimate) int { return a.SeenAt.Compare(b.SeenAt) })
	return logs, nil
}

// addHistory reads a file of either flights or estimates.
func (l *towLogs) addHistory(path string, o flights.MovementOptions) error {
	isLog, err := flights.HasMovementEstimates(path, o.Tables)
	if err != nil {
		return err
	}
	if isLog {
		return addEstimates(&l.pastEstimates, path, o.Zone, o.Tables)
	}
	more, err := o.Read(path)
	if err != nil {
		return err
	}
	l.past.Join(more)
	return nil
}

func addEstimates(all *flights.MovementEstimates, path string, zone *time.Location, tables data.Options) error {
	more, err := flights.ReadMovementEstimates(path, zone, tables)
	if err != nil {
		return err
	}
	all.List = append(all.List, more.List...)
	all.Notices = append(all.Notices, more.Notices...)
	all.Simulated = all.Simulated || more.Simulated
	return nil
}

package voltplan_test

import (
	"testing"
	"time"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
)

// The flights are those of threeFlights, which need two vehicles.
func TestAJobTakesArrowRecordsForAFile(t *testing.T) {
	at := func(hour, minute int) time.Time { return time.Date(2026, 3, 18, hour, minute, 0, 0, time.UTC) }
	flights := data.Sheet{
		Header: []string{"flight", "direction", "time", "type"},
		Rows:   [][]any{{"A1", "D", at(7, 0), "A320"}, {"A2", "D", at(7, 1), "A320"}, {"A3", "A", at(12, 0), "A320"}},
	}
	o := voltplan.TowSizeOptions{TowOptions: towOptions(t, "")}
	o.Flights, o.Tables.Arrow = []string{"timetable"}, data.ArrowTables{"timetable": {flights.Record()}}
	r, err := voltplan.TowSize(t.Context(), o)
	if err != nil || r.Fleet != 2 || r.Tows != 3 {
		t.Errorf("got %+v, %v", r, err)
	}
}

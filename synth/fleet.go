package synth

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
)

// FleetMonday is the week for which the simulated fleet's sheets are written.
var FleetMonday = time.Date(2027, time.January, 4, 0, 0, 0, 0, time.UTC)

// labCells are cycled to their end, but for the last few, which are censored.
const labCells, censoredLabCells = 18, 2

// inService is the share of its life that each battery of the fleet has flown.
var inService = []float64{0.55, 0.93, 0.3, 1.02, 0.86, 0.7, 0.9, 0.15, 0.81, 0.45, 0.88, 0.62}

// WriteFleet writes a simulated operator's files into dir: the logs of cells
// cycled in a lab (logs/), those of the batteries in service (fleet/), the fleet
// sheet (fleet.xlsx and fleet.csv) and the hangar's calendar (calendar.csv).
func WriteFleet(ctx context.Context, dir string, seed uint64) error {
	logs := make([]CellLog, labCells+len(inService))
	for i := range logs {
		logs[i] = CellLog{Seed: seed<<8 + uint64(i), Coarse: true, Faults: i == 0}
	}
	lab, fleet := logs[:labCells], logs[labCells:]
	for i := labCells - censoredLabCells; i < labCells; i++ {
		lab[i].Missions = int(0.7 * lab[i].Life())
	}
	for i, share := range inService {
		if fleet[i].Missions = int(share * fleet[i].Life()); share > 1 { // a test must have shown it
			fleet[i].Missions = missionsPerTest * int(math.Ceil(share*fleet[i].Life()/missionsPerTest))
		}
	}
	if _, err := WriteCellLogs(ctx, filepath.Join(dir, "logs"), "C", lab); err != nil {
		return err
	}
	if _, err := WriteCellLogs(ctx, filepath.Join(dir, "fleet"), "B", fleet); err != nil {
		return err
	}
	for name, sheet := range map[string]data.Sheet{"fleet.xlsx": fleetSheet(), "fleet.csv": fleetSheet(), "calendar.csv": calendarSheet()} {
		if err := data.WriteSheets(ctx, filepath.Join(dir, name), sheet); err != nil {
			return err
		}
	}
	return nil
}

func batteryName(number int) string  { return fmt.Sprintf("%sB%02d", features.SimulatedPrefix, number) }
func aircraftName(number int) string { return fmt.Sprintf("EV-%d", 100+number) }

// fleetDay is a date some days after [FleetMonday].
func fleetDay(days int) data.Date { return data.Date(FleetMonday.AddDate(0, 0, days)) }

func fleetSheet() data.Sheet {
	const lateReporter = 9
	sheet := data.Sheet{Name: "fleet", Header: []string{"battery", "aircraft", "missions_per_day", "last_data"}}
	for number := 1; number <= len(inService); number++ {
		lastData := fleetDay(-1)
		if number == lateReporter {
			lastData = fleetDay(-4)
		}
		sheet.Rows = append(sheet.Rows, []any{batteryName(number), aircraftName(number), 6 + 2*(number%3), lastData})
	}
	return sheet
}

func calendarSheet() data.Sheet {
	return data.Sheet{Name: "calendar", Header: []string{"kind", "date", "until", "count", "aircraft", "battery"}, Rows: [][]any{
		{"slots", "Mon-Fri", nil, 1},
		{"slots", "Sat-Sun", nil, 0},
		{"slots", fleetDay(0), nil, 2},
		{"unavailable", fleetDay(1), fleetDay(2), nil, aircraftName(11)},
		{"spares", nil, nil, 3},
		{"spares", fleetDay(3), nil, 4},
		{"pin", fleetDay(7), nil, nil, nil, batteryName(6)},
	}}
}

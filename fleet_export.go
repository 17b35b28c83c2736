package voltplan

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/register"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/plan/maintenance"
)

// ExportResult is a register as plain tables: its events, a fleet sheet, and the
// batteries' records as [Features] gives them.
type ExportResult struct {
	*FleetResult
	Sheets []data.Sheet `json:"-"`
}

// FleetExport reads a whole register.
func FleetExport(ctx context.Context, path string) (*ExportResult, error) {
	r := &ExportResult{}
	err := viewRegister(ctx, path, func(tx *register.Tx, state *register.State) (err error) {
		if r.FleetResult, err = showFleet(tx, state, path); err != nil {
			return err
		}
		if rule := keptLimit(state).rule(); rule != (Limit{}).rule() {
			r.notef("end-of-life-not-kept", "", "the tables do not say that life ends at %s: to plan from them, give `EOL` and any `Rated`", rule.Describe())
		}
		fleet := data.Sheet{Name: "fleet", Header: []string{
			"battery", "aircraft", "status", "missions_per_day", "last_data", "cycles", "hours", "hours_per_mission", "new_capacity_ah", "max_cycles", "max_hours", "expiry_date",
		}}
		var records []features.History
		for _, name := range state.Names() {
			b, err := readBattery(tx, state, state.Batteries[name], 0, life.DefaultStakes().PerDay)
			if err != nil {
				return err
			}
			a, status, hours := b.asset, strings.TrimPrefix(b.Status, "unplaced"), math.NaN()
			if a.MaxHours > 0 {
				hours = a.Hours
			}
			if a.Place != maintenance.Unlisted || a.Limits != (maintenance.Limits{}) || a.NewCapacityAh > 0 {
				fleet.Rows = append(fleet.Rows, []any{
					name, b.Aircraft, status, valueOr(a.PerDay, math.NaN()), data.Date(a.LastSeen), a.Cycles, hours,
					orBlank(a.HoursPerMission), orBlank(a.NewCapacityAh), orBlank(float64(a.MaxCycles)), orBlank(a.MaxHours), data.Date(a.Expiry),
				})
			}
			if len(b.record.Cycles) > 0 {
				records = append(records, b.record)
			}
		}
		events, err := tx.Between(1, tx.Last())
		r.Sheets = []data.Sheet{fleet, features.Sheet(records), eventSheet(events)}
		r.Sheets[1].Name = "records"
		return err
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

func orBlank(value float64) float64 {
	if value == 0 {
		return math.NaN()
	}
	return value
}

func eventSheet(events []register.Event) data.Sheet {
	sheet := data.Sheet{Name: "events", Header: []string{"event", "kind", "date", "battery", "aircraft", "cycles", "hours", "capacity_ah", "health", "what", "who", "entered", "undone_by"}}
	for _, e := range events {
		cycles := math.NaN()
		if e.Cycles != nil {
			cycles = float64(*e.Cycles)
		}
		sheet.Rows = append(sheet.Rows, []any{
			int(e.ID), string(e.Kind), e.Date, e.Battery, e.Aircraft, cycles, valueOr(e.Hours, math.NaN()), valueOr(e.CapacityAh, math.NaN()), valueOr(e.Health, math.NaN()),
			eventOf(e).What, e.Who, e.Entered, orBlank(float64(e.UndoneBy)),
		})
	}
	return sheet
}

// FleetBackup copies a register to a new file, even while it is in use.
func FleetBackup(ctx context.Context, path, copyPath string) (*EntryResult, error) {
	if err := inRegister(path, func(r *register.Register) error { return r.Backup(ctx, copyPath) }); err != nil {
		return nil, err
	}
	return &EntryResult{Summary: fmt.Sprintf("%s is a whole copy of %s.", copyPath, path), Events: []Event{}, Remarks: newRemarks(path)}, nil
}

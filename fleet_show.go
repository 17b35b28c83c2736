package voltplan

import (
	"context"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/register"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/plan/maintenance"
)

// FleetResult is a register's batteries and stock.
type FleetResult struct {
	Batteries []Battery `json:"batteries"`
	// Stock is the spares at hand, named or not, and Due those on their way.
	// Stock is nil if spares have never been given.
	Stock     *int  `json:"stock"`
	Due       int   `json:"due"`
	LastEvent int64 `json:"last_event"`
	Remarks
}

// Battery is one of a register's, as of its last data.
type Battery struct {
	Battery  string `json:"battery"`
	Aircraft string `json:"aircraft"`
	// Status is installed, spare, removed, scrapped or unplaced.
	Status   string `json:"status"`
	Cycles   int    `json:"cycles"`
	Health   Number `json:"health"`
	LastData Date   `json:"last_data"`
	Limits   string `json:"limits"`

	asset  maintenance.Asset
	record features.History
}

// readBattery reads one with so many of its latest flights, or 0 for all.
func readBattery(tx *register.Tx, state *register.State, b *register.Battery, flights int, perDay float64) (Battery, error) {
	readings, err := tx.Readings(b.Name, flights)
	h := historyOf(b, readings)
	a := assetOf(b, h, readings, perDay)
	a.Place = placeOf(state, b)
	return Battery{
		Battery: b.Name, Aircraft: b.Aircraft, Status: statusOf(b.Place), Cycles: a.Cycles, Health: Number(math.NaN()), LastData: Date{h.LastSeen},
		Limits: strings.Join(limitPhrases(b.MaxCycles, b.MaxHours, b.Expiry), ", "), asset: a, record: h,
	}, err
}

// placeOf is a battery's place for a plan. One that nothing has placed comes
// after those of a fleet sheet.
func placeOf(state *register.State, b *register.Battery) maintenance.Place {
	if b.By == "" && state.Sheeted {
		return maintenance.Unlisted
	}
	return map[register.Kind]maintenance.Place{register.Delivered: maintenance.Spare, register.Removed: maintenance.Removed, register.Scrapped: maintenance.Scrapped}[b.By]
}

func shownBattery(tx *register.Tx, state *register.State, name string) (Battery, error) {
	b, err := readBattery(tx, state, state.Batteries[name], recentFlights, life.DefaultStakes().PerDay)
	rule := Limit{}.rule()
	if healths := rule.Healths(rule.Review(b.record).Sound); len(healths) > 0 {
		b.Health = Number(healths[len(healths)-1])
	}
	return b, err
}

func viewRegister(ctx context.Context, path string, read func(*register.Tx, *register.State) error) error {
	return inRegister(path, func(r *register.Register) error {
		return r.View(ctx, func(tx *register.Tx) error {
			state, err := tx.State()
			if err != nil {
				return err
			}
			return read(tx, state)
		})
	})
}

// FleetShow lists a register's batteries. It makes no forecast: [Predict] does.
func FleetShow(ctx context.Context, path string) (r *FleetResult, err error) {
	err = viewRegister(ctx, path, func(tx *register.Tx, state *register.State) error {
		r, err = showFleet(tx, state, path)
		return err
	})
	return r, err
}

func showFleet(tx *register.Tx, state *register.State, path string) (*FleetResult, error) {
	r, stock := &FleetResult{Batteries: []Battery{}, LastEvent: tx.Last(), Remarks: newRemarks(path)}, state.Stock
	for _, name := range state.Names() {
		b, err := shownBattery(tx, state, name)
		if err != nil {
			return nil, err
		}
		r.Batteries = append(r.Batteries, b)
		if b.asset.Place == maintenance.Spare {
			stock++
		}
	}
	for _, delivery := range state.Due {
		if delivery.From.After(wallClock(time.Now())) {
			r.Due += delivery.Count
		} else {
			stock += delivery.Count
		}
	}
	if state.Counted {
		r.Stock = &stock
	}
	return r, nil
}

// HistoryResult is one battery's story.
type HistoryResult struct {
	Battery Battery `json:"battery"`
	// Events are in the order of entry. A run of flown ones stands as its last.
	Events []Event `json:"events"`
	Remarks
}

// FleetHistory tells a battery's story, with the events that were undone.
func FleetHistory(ctx context.Context, path, battery string) (*HistoryResult, error) {
	r := &HistoryResult{Events: []Event{}, Remarks: newRemarks(path)}
	err := viewRegister(ctx, path, func(tx *register.Tx, state *register.State) error {
		story, err := tx.Story(battery)
		if err != nil {
			return err
		}
		run := 0
		for i, e := range story {
			run++
			if i+1 < len(story) && e.Kind == register.Flown && story[i+1].Kind == register.Flown && e.UndoneBy == story[i+1].UndoneBy {
				continue
			}
			shown := eventOf(e)
			if run > 1 {
				shown.What += fmt.Sprintf(", the last of %d", run)
			}
			r.Events, run = append(r.Events, shown), 0
		}
		if _, err := findBattery(state, battery); err != nil {
			return err
		}
		r.Battery, err = shownBattery(tx, state, battery)
		return err
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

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
			if a.Place != maintenance.Unlisted {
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

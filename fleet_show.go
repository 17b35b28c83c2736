package voltplan

import (
	"context"
	"fmt"
	"math"
	"strings"
	"time"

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
	// EOL and Rated are the [Limit] that the register keeps.
	EOL   float64 `json:"eol"`
	Rated float64 `json:"rated_ah,omitempty"`

	Pins []maintenance.Pin `json:"-"`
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

	asset    maintenance.Asset
	record   features.History
	readings []register.Event
}

// readBattery reads one with so many of its latest flights, or 0 for all.
func readBattery(tx *register.Tx, state *register.State, b *register.Battery, flights int, perDay float64) (Battery, error) {
	readings, err := tx.Readings(b.Name, flights)
	h := historyOf(b, readings)
	a := assetOf(b, h, readings, perDay)
	a.Place = placeOf(state, b)
	return Battery{
		Battery: b.Name, Aircraft: b.Aircraft, Status: statusOf(b.Place), Cycles: a.Cycles, Health: Number(math.NaN()), LastData: Date{h.LastSeen},
		Limits: strings.Join(limitPhrases(b.MaxCycles, b.MaxHours, b.Expiry), ", "), asset: a, record: h, readings: readings,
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
	rule, judged := keptLimit(state).rule(), []features.History{b.record}
	checkReferences(judged, rule, features.Likes{})
	if healths := rule.Healths(rule.Review(judged[0]).Sound); len(healths) > 0 {
		b.Health = Number(healths[len(healths)-1])
	}
	return b, err
}

func viewLog(ctx context.Context, path string, read func(*register.Tx) error) error {
	return inRegister(path, func(r *register.Register) error { return r.View(ctx, read) })
}

func viewRegister(ctx context.Context, path string, read func(*register.Tx, *register.State) error) error {
	return viewLog(ctx, path, func(tx *register.Tx) error {
		state, err := tx.State()
		if err != nil {
			return err
		}
		return read(tx, state)
	})
}

// LastEvent is the number of a register's last event, which rises with every entry.
func LastEvent(ctx context.Context, path string) (id int64, err error) {
	err = viewLog(ctx, path, func(tx *register.Tx) error {
		id = tx.Last()
		return nil
	})
	return id, err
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
	r.EOL, r.Rated = keptLimit(state).rule().Health, keptLimit(state).Rated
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
	for _, a := range state.Calendar {
		if a.Kind == register.Pin {
			r.Pins = append(r.Pins, maintenance.Pin{Asset: a.Name, Date: a.From})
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
	Events    []Event `json:"events"`
	LastEvent int64   `json:"last_event"`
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
		r.LastEvent = tx.Last()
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

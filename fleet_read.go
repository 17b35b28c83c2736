package voltplan

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"github.com/voltplan/voltplan/data/register"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/maintenance"
)

// inService is a fleet before it is forecast.
type inService struct {
	// assets have a record each, which is empty for one that only a sheet has.
	assets    []maintenance.Asset
	histories []features.History
	// tests are the events of those that a register has.
	tests map[string][]register.Event
	// past are the records of a register's batteries that are out of service, from
	// which a model can still learn.
	past          []features.History
	ofSheet, read notice.List
}

// fromFiles reads the records and the fleet sheet.
func (o FleetOptions) fromFiles(ctx context.Context) (f inService, err error) {
	if f.histories, f.read, err = o.histories(ctx); err != nil {
		return f, err
	}
	f.assets = maintenance.AssetsOf(f.histories)
	for i := range f.assets {
		f.assets[i].PerDay = o.PerDay
	}
	if o.Fleet == "" {
		const mostTables = 4 // more are logs, or alike
		for _, path := range o.Files[:min(len(o.Files), mostTables)] {
			f.ofSheet = append(f.ofSheet, unreadLimits(path, columnsOf(path, o.Tables))...)
		}
		return f, nil
	}
	sheet, err := maintenance.ReadSheet(o.Fleet, o.Tables)
	if err != nil {
		return f, err
	}
	if f.assets, f.ofSheet, err = sheet.Apply(f.assets); err != nil {
		return f, err
	}
	for i := len(f.histories); i < len(f.assets); i++ {
		f.assets[i].PerDay, f.histories = cmp.Or(f.assets[i].PerDay, o.PerDay), append(f.histories, features.History{Cell: f.assets[i].Asset})
	}
	return f, nil
}

// fromRegister reads a register's batteries, with all their flights if the model reads those.
func (o FleetOptions) fromRegister(tx *register.Tx, state *register.State, m *models.Model) (f inService, err error) {
	flights := recentFlights
	if m != nil && len(m.Features) > 0 {
		flights = 0
	}
	var unplaced, unpaced []string
	f.tests = map[string][]register.Event{}
	for _, name := range state.Names() {
		if slices.Contains(o.Exclude, name) || m != nil && placeOf(state, state.Batteries[name]) == maintenance.Scrapped {
			continue
		}
		b, err := readBattery(tx, state, state.Batteries[name], flights, o.over(life.DefaultStakes()).PerDay)
		if err != nil {
			return f, err
		}
		a := b.asset
		a.PerDay = cmp.Or(a.PerDay, o.PerDay)
		switch {
		case a.Place == maintenance.Removed || a.Place == maintenance.Scrapped:
			f.past = append(f.past, b.record)
			continue
		case a.Place == maintenance.Unlisted:
			unplaced = append(unplaced, name)
		case a.Place == maintenance.Fitted && len(b.record.Cycles) == 0:
			a.Suspect = "it has neither a test nor a count of cycles"
		case a.Place == maintenance.Fitted && a.PerDay == nil && a.Pace == 0:
			unpaced = append(unpaced, name)
		}
		if m != nil && hasData(b.record) {
			b.record = withFeatures(b.record, m.Features)
		}
		f.assets, f.histories = append(f.assets, a), append(f.histories, b.record)
		f.tests[name] = slices.Clone(slices.DeleteFunc(b.readings, func(e register.Event) bool { return e.Kind != register.Tested }))
	}
	if len(unplaced) > 0 {
		f.ofSheet.Addf("battery-not-in-sheet", "", "the register does not know where these batteries are, so they are planned after the others (install or remove them): %s", firstNames(unplaced))
	}
	if len(unpaced) > 0 {
		f.ofSheet.Addf("pace-assumed", "", "nothing gives the missions a day of these batteries, so they are planned at `PerDay`: %s", firstNames(unpaced))
	}
	return f, nil
}

// hasData tells whether a record says more than the battery's age.
func hasData(h features.History) bool {
	return len(h.Names) > 0 || Number(h.Latest(features.CapacitySource)).Known()
}

// withFeatures gives a record the columns that it lacks, empty: a battery whose
// tests were typed in has no log yet.
func withFeatures(h features.History, names []string) features.History {
	for _, name := range names {
		if h.Series(name) == nil {
			h.Names = append(h.Names, name)
			for row := range h.Values {
				h.Values[row] = append(h.Values[row], orBlank(0))
			}
		}
	}
	return h
}

// Cache keeps the forecasts of a register's batteries for as long as nothing is
// entered about them. All the calls that share one must have the same [FleetOptions],
// but for Start. The zero value is empty.
type Cache struct {
	mutex sync.Mutex
	event int64
	early []string
	fleet assessed
}

// assessRegister forecasts a register's batteries, and reads its plans. The
// register is not held while the forecasts are made.
func (o FleetOptions) assessRegister(ctx context.Context, model *models.Model, start time.Time, uncapped bool) (f assessed, err error) {
	if len(o.Files) > 0 || o.Fleet != "" {
		return f, notice.Invalidf("a `Register` has its own records and fleet sheet: import these into it, and leave them out here")
	}
	cache := cmp.Or(o.Cache, &Cache{})
	cache.mutex.Lock()
	defer cache.mutex.Unlock()
	var (
		fleet inService
		log   registered
		event int64
		early []string
	)
	err = viewRegister(ctx, o.Register, func(tx *register.Tx, state *register.State) error {
		log, early = registered{state: state, last: tx.Last()}, state.KeepUntilRemoved(dayOf(wallClock(start)))
		if event, err = tx.LastOfBatteries(); err != nil {
			return err
		}
		if log.issues, err = readIssues(tx, 1); err != nil || event == cache.event && slices.Equal(early, cache.early) && cache.fleet.model != nil {
			return err
		}
		cache.fleet = assessed{}
		if model == nil {
			if model, err = o.adopted(tx, &fleet.read); err != nil {
				return err
			}
		}
		if err := o.heldBy(model, state); err != nil {
			return err
		}
		o.Limit = o.or(keptLimit(state))
		own := fleet.read
		if fleet, err = o.fromRegister(tx, state, model); err != nil {
			return err
		}
		fleet.read = own
		if len(early) > 0 {
			fleet.ofSheet.Addf("removal-after-start", "", "the register takes these batteries out only after the start, so they are planned as in their aircraft (if the date is a slip, undo the entry): %s", firstNames(early))
		}
		log.earlier, err = readIssues(tx, trackedPlans)
		return err
	})
	if err == nil && cache.fleet.model == nil {
		cache.event, cache.early = event, early
		if cache.fleet, err = o.forecast(ctx, fleet, model, uncapped); err != nil {
			cache.fleet = assessed{}
		}
		cache.fleet.track = trackRecord(log.earlier, cache.fleet.request.Assets)
	}
	f = cache.fleet
	f.registered = &log
	return f, err
}

// adopted returns the register's model, or nil if it has none.
func (o FleetOptions) adopted(tx *register.Tx, notices *notice.List) (m *models.Model, err error) {
	file, err := adoptedModel(tx)
	if file == nil {
		return nil, err
	}
	if o.Trained, err = models.Decode(file); err != nil {
		return nil, &notice.Error{File: o.Register, Cause: "its model cannot be used: " + err.Error()}
	}
	m, *notices, err = o.model()
	return m, err
}

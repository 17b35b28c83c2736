package maintenance

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/life"
)

// The names of columns in a fleet sheet or a calendar.
var (
	batteryNames  = []string{"battery", "asset", "cell", "battery_id", "serial", "pack", "pack_id"}
	aircraftNames = []string{"aircraft", "tail", "registration", "tail_number", "tail_no", "reg"}
)

// sheetColumns are the names of a fleet sheet's other columns, the usual one first.
// The last three are the limits.
var sheetColumns = [][]string{
	{"missions_per_day", "per_day", "missions_a_day", "cycles_per_day", "flights_per_day"},
	{"last_data", "last_seen", "data_date", "last_data_date"},
	{"new_capacity_ah", "new_capacity", "capacity_when_new", "capacity_when_new_ah"},
	{"new_capacity_mah", "capacity_when_new_mah"},
	{"status", "state"},
	{"cycles", "total_cycles", "cycle_count", "cycles_since_new", "csn"},
	{"hours", "total_hours", "flight_hours", "hours_since_new", "tsn"},
	{"hours_per_mission", "hours_per_flight", "hours_per_cycle"},
	{"max_cycles", "cycle_limit", "cycles_limit", "limit_cycles"},
	{"max_hours", "hour_limit", "hours_limit", "limit_hours"},
	{"expiry_date", "expiry", "expires", "expiration_date", "life_limit_date"},
}

// statuses has the words for each place, as [data.Key] gives them.
var statuses = map[Place][]string{
	Fitted:   {"installed", "inservice", "active", "flying", "fitted", "inuse", "onwing", "parked"},
	Spare:    {"spare", "stock", "instock", "shelf", "onshelf", "shelved", "stored", "storage", "store"},
	Removed:  {"removed", "replaced", "outofservice", "quarantine", "quarantined", "repair", "inrepair"},
	Scrapped: {"scrapped", "scrap", "retired", "sold", "disposed", "recycled"},
}

// IsSheet tells a fleet sheet from a table of records by the names of its columns.
func IsSheet(columns []string) bool {
	return slices.ContainsFunc(columns, among(batteryNames)) && !slices.ContainsFunc(columns, namesReading) &&
		slices.ContainsFunc(columns, among(slices.Concat(aircraftNames, slices.Concat(sheetColumns...))))
}

// LimitColumns are those of a table's that a fleet sheet would have read as [Limits].
func LimitColumns(columns []string) []string {
	isLimit := among(slices.Concat(sheetColumns[len(sheetColumns)-3:]...))
	return slices.DeleteFunc(slices.Clone(columns), func(column string) bool { return !isLimit(column) })
}

func among(names []string) func(column string) bool {
	return func(column string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return data.Key(name) == data.Key(column) })
	}
}

func namesReading(column string) bool {
	key := data.Key(column)
	return !strings.Contains(key, "new") && slices.ContainsFunc([]string{"capacity", "soh", "health", "volt", "current"}, func(word string) bool { return strings.Contains(key, word) })
}

// ReadSheet reads a fleet sheet: a table with the column battery, and any of
// aircraft, status, missions_per_day, last_data, cycles, hours, hours_per_mission,
// new_capacity_ah, max_cycles, max_hours and expiry_date.
func ReadSheet(path string, options data.Options) (*Sheet, error) {
	roles := []string{"battery", "aircraft"}
	for _, names := range sheetColumns {
		roles = append(roles, names[0])
	}
	table, err := data.ReadTable(path, options, roles...)
	if err != nil {
		return nil, err
	}
	table.Spare("cell", "aircraft") // they may be for the records
	batteries, err := table.Require(batteryNames[0], batteryNames[1:]...)
	if err != nil {
		return nil, err
	}
	t := sheetTable{Table: table, columns: map[string]*data.Column{"aircraft": table.Find(aircraftNames...)}}
	read := []*data.Column{batteries, t.columns["aircraft"]}
	for _, names := range sheetColumns {
		t.columns[names[0]] = table.Find(names...)
		read = append(read, t.columns[names[0]])
	}
	for _, column := range table.Columns {
		if key := data.Key(column.Name); namesReading(key) && !strings.Contains(key, "volt") && !slices.Contains(read, column) {
			table.Notef("columns-unread", "a fleet sheet gives no readings, so its column %q grounds no battery: if those are tests, put them in a table of battery, cycle and reading among the records; a capacity when new goes in new_capacity_ah", column.Name)
			read = append(read, column)
		}
	}
	warnOfUnread(table, read...)
	sheet, rows := &Sheet{File: path, paced: t.columns["missions_per_day"] != nil}, map[string]int{}
	for row := range table.Len() {
		name := batteries.Text(row)
		if name == "" {
			return nil, batteries.Errorf(row, "the battery is empty")
		}
		if first, twice := rows[name]; twice {
			return nil, batteries.Errorf(row, "%s is also on line %d", name, table.Line(first))
		}
		rows[name], sheet.Rows = row, append(sheet.Rows, t.listing(name, row))
		if t.err != nil {
			return nil, t.err
		}
	}
	if !slices.ContainsFunc(sheet.Rows, func(row Listing) bool { return row.Aircraft != "" }) {
		for i := range sheet.Rows {
			sheet.Rows[i].unplaced = false
		}
	}
	sheet.Notices = table.Notices()
	return sheet, nil
}

// sheetTable is a fleet sheet that is being read. It keeps the first error.
type sheetTable struct {
	*data.Table
	columns map[string]*data.Column // by their usual names, and nil where absent
	err     error
}

func (t *sheetTable) listing(name string, row int) Listing {
	const tiny, mostHours = 1e-9, 1e7
	l := Listing{Battery: name, Aircraft: t.columns["aircraft"].Text(row), LastData: t.date("last_data", row)}
	l.Expiry = t.date("expiry_date", row)
	l.NewCapacityAh, _ = t.number("new_capacity_ah", row, tiny, math.MaxFloat32)
	if mAh, given := t.number("new_capacity_mah", row, tiny, math.MaxFloat32); given {
		l.NewCapacityAh = mAh / 1000
	}
	if perDay, given := t.number("missions_per_day", row, 0, life.MaxPerDay); given {
		l.PerDay = &perDay
	}
	if cycles, given := t.number("cycles", row, 0, features.MaxCycle); given {
		l.Cycles = new(int(math.Ceil(cycles)))
	}
	maxCycles, _ := t.number("max_cycles", row, 1, features.MaxCycle)
	l.MaxCycles = int(maxCycles)
	l.MaxHours, _ = t.number("max_hours", row, tiny, mostHours)
	l.HoursPerMission, _ = t.number("hours_per_mission", row, tiny, mostHours)
	hours, counted := t.number("hours", row, 0, mostHours)
	l.Hours = hours
	t.place(&l, row)
	if l.MaxHours > 0 && !counted && !l.Place.Off() && t.err == nil {
		t.err = t.columns["max_hours"].Errorf(row, "%s has a limit in hours, but nothing says how many it has flown: give those in a column hours", name)
	}
	return l
}

// place follows the row's status. One that is not known drops no battery.
func (t *sheetTable) place(l *Listing, row int) {
	status := t.columns["status"].Text(row)
	flies := l.PerDay != nil && *l.PerDay > 0
	l.unplaced = status == "" && l.Aircraft == "" && !flies
	if data.Key(status) == "parked" && !flies {
		l.PerDay = new(0.0)
	}
	known := false
	for place, words := range statuses {
		if slices.Contains(words, data.Key(status)) {
			l.Place, known = place, true
		}
	}
	if l.Place == Spare && l.Aircraft != "" && flies {
		t.Notef("status-contradicted", "%s has the status %q, but flies in %s, so it is planned as in service; if it is a spare, clear its aircraft", l.Battery, status, l.Aircraft)
		l.Place = Fitted
	}
	l.flies = l.Place == Fitted && (flies || status != "")
	if status != "" && !known {
		t.Notef("status-unknown", "the status %q of %s is not known, so it is planned as in service; the known ones are installed, parked, spare, removed and scrapped", status, l.Battery)
	}
}

func (t *sheetTable) number(name string, row int, least, most float64) (value float64, given bool) {
	column := t.columns[name]
	if column.Empty(row) || t.err != nil {
		return 0, false
	}
	value, t.err = column.Float(row)
	switch {
	case t.err != nil:
	case least == 0 && (value < 0 || value > most):
		t.err = column.Errorf(row, "it is %v: want 0 to %.0f", value, most)
	case value < least || value > most:
		t.err = column.Errorf(row, "it is %v: want more than 0, or nothing if it is not known", value)
	}
	return value, t.err == nil
}

func (t *sheetTable) date(name string, row int) (date time.Time) {
	if column := t.columns[name]; !column.Empty(row) && t.err == nil {
		date, t.err = column.Time(row, time.UTC)
	}
	return date
}

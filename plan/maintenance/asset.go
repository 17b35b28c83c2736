package maintenance

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models/life"
)

// Asset is a battery in service.
type Asset struct {
	life.Condition
	// Aircraft is the one that it is in. If empty, the battery's name serves.
	Aircraft string
	// PerDay is the missions that it flies a day, or nil for the usual number.
	PerDay *float64
}

// Assets returns batteries of which nothing is known but their condition.
func Assets(conditions []life.Condition) []Asset {
	assets := make([]Asset, len(conditions))
	for i, condition := range conditions {
		assets[i].Condition = condition
	}
	return assets
}

// The names of columns in a fleet sheet or a calendar.
var (
	batteryNames  = []string{"battery", "asset", "cell", "battery_id", "serial"}
	aircraftNames = []string{"aircraft", "tail", "registration", "tail_number", "tail_no", "reg"}
	perDayNames   = []string{"missions_per_day", "per_day", "missions_a_day", "cycles_per_day", "flights_per_day"}
	lastDataNames = []string{"last_data", "last_seen", "data_date", "last_data_date"}
)

// ReadFleet fills in the assets from a fleet sheet: a table with the column
// battery, and any of aircraft, missions_per_day and last_data, the date of the
// battery's last record.
func ReadFleet(path string, options data.Options, assets []Asset) (warnings []string, err error) {
	table, err := data.ReadTable(path, options, "battery", "aircraft", "missions_per_day", "last_data")
	if err != nil {
		return nil, err
	}
	table.Spare("cell", "aircraft") // they may be for the records
	batteries, err := table.Require(batteryNames[0], batteryNames[1:]...)
	if err != nil {
		return nil, err
	}
	sheet := fleetSheet{table, table.Find(aircraftNames...), table.Find(perDayNames...), table.Find(lastDataNames...)}
	warnOfUnread(table, batteries, sheet.aircraft, sheet.perDay, sheet.lastData)
	byName, rows := map[string]*Asset{}, map[string]int{}
	for i := range assets {
		byName[assets[i].Asset] = &assets[i]
	}
	var unknown, unlisted, unpaced []string
	for row := range table.Len() {
		name := batteries.Text(row)
		if name == "" {
			return nil, batteries.Errorf(row, "the battery is empty")
		}
		if first, twice := rows[name]; twice {
			return nil, batteries.Errorf(row, "%s is also on line %d", name, table.Line(first))
		}
		if rows[name] = row; byName[name] == nil {
			unknown = append(unknown, name)
		} else if err := sheet.read(row, byName[name]); err != nil {
			return nil, err
		} else if sheet.perDay != nil && sheet.perDay.Empty(row) {
			unpaced = append(unpaced, name)
		}
	}
	for _, asset := range assets {
		if _, listed := rows[asset.Asset]; !listed {
			unlisted = append(unlisted, asset.Asset)
		}
	}
	if len(unlisted) == len(assets) && len(assets) > 0 {
		return nil, batteries.Errorf(-1, "it names none of the batteries that have data, such as %q", assets[0].Asset)
	}
	if sheet.perDay == nil {
		table.Warnf("it has no column missions_per_day, so --per-day holds for every aircraft")
	}
	warnings = warnOf(table.Warnings, "these batteries of the fleet sheet have no data and are NOT planned", unknown)
	warnings = warnOf(warnings, "the fleet sheet gives these batteries no missions a day, so they are planned at --per-day", unpaced)
	return warnOf(warnings, "these batteries are not in the fleet sheet, and are planned at --per-day (use --exclude for those out of service)", unlisted), nil
}

type fleetSheet struct {
	*data.Table
	aircraft, perDay, lastData *data.Column
}

func (s fleetSheet) read(row int, asset *Asset) (err error) {
	asset.Aircraft = s.aircraft.Text(row)
	if !s.perDay.Empty(row) {
		perDay, err := s.perDay.Float(row)
		if err != nil {
			return err
		}
		if perDay < 0 || perDay > life.MaxPerDay {
			return s.perDay.Errorf(row, "%v missions a day: want 0 to %d", perDay, life.MaxPerDay)
		}
		asset.PerDay = &perDay
	}
	if s.lastData.Empty(row) {
		return nil
	}
	date, err := s.lastData.Time(row, time.UTC)
	if err == nil && !asset.LastSeen.IsZero() && daysBetween(asset.LastSeen, date) > 0 {
		s.Warnf("it dates the last data of %s %s, but that data ends on %s, which is used", asset.Asset, date.Format(time.DateOnly), asset.LastSeen.Format(time.DateOnly))
		return nil
	}
	asset.LastSeen = date
	return err
}

// warnOfUnread names the columns that are not read, since one may be misspelt.
func warnOfUnread(table *data.Table, read ...*data.Column) {
	var unread []string
	for _, column := range table.Columns {
		if !slices.Contains(read, column) && !slices.Contains([]string{"", "note", "notes", "comment", "comments"}, data.Key(column.Name)) {
			unread = append(unread, strconv.Quote(column.Name))
		}
	}
	if len(unread) > 0 {
		table.Warnf("these columns are not read: %s; to have one read, rename it or give --column KNOWN=YOURS", listNames(unread))
	}
}

// warnOf adds a warning that lists some names, if there are any.
func warnOf(warnings []string, what string, names []string) []string {
	if len(names) == 0 {
		return warnings
	}
	return append(warnings, what+": "+listNames(names))
}

func listNames(names []string) string {
	const most = 20
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

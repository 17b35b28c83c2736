package maintenance

import (
	"cmp"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/notice"
)

// The names of columns in a fleet sheet or a calendar.
var (
	batteryNames  = []string{"battery", "asset", "cell", "battery_id", "serial"}
	aircraftNames = []string{"aircraft", "tail", "registration", "tail_number", "tail_no", "reg"}
	perDayNames   = []string{"missions_per_day", "per_day", "missions_a_day", "cycles_per_day", "flights_per_day"}
	lastDataNames = []string{"last_data", "last_seen", "data_date", "last_data_date"}
	newAhNames    = []string{"new_capacity_ah", "new_capacity", "capacity_when_new", "capacity_when_new_ah"}
	newMAhNames   = []string{"new_capacity_mah", "capacity_when_new_mah"}
)

// ReadFleet fills in the assets from a fleet sheet: a table with the column
// battery, and any of aircraft, missions_per_day, new_capacity_ah and last_data,
// the date of the battery's last record.
func ReadFleet(path string, options data.Options, assets []Asset) (warnings []string, err error) {
	notices, err := ReadFleetWithNotices(path, options, assets)
	return notices.Messages(), err
}

// ReadFleetWithNotices is [ReadFleet] with a code and a subject for each warning.
func ReadFleetWithNotices(path string, options data.Options, assets []Asset) (notice.List, error) {
	table, err := data.ReadTable(path, options, "battery", "aircraft", "missions_per_day", "last_data", "new_capacity_ah")
	if err != nil {
		return nil, err
	}
	table.Spare("cell", "aircraft") // they may be for the records
	batteries, err := table.Require(batteryNames[0], batteryNames[1:]...)
	if err != nil {
		return nil, err
	}
	sheet := fleetSheet{table, table.Find(aircraftNames...), table.Find(perDayNames...), table.Find(lastDataNames...), table.Find(newAhNames...), 1}
	if sheet.newCapacity == nil {
		sheet.newCapacity, sheet.unitAh = table.Find(newMAhNames...), 1e-3
	}
	warnOfUnread(table, batteries, sheet.aircraft, sheet.perDay, sheet.lastData, sheet.newCapacity)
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
		rows[name] = row
		if byName[name] == nil {
			unknown = append(unknown, name)
		} else if err := sheet.read(row, byName[name]); err != nil {
			return nil, err
		} else if sheet.perDay != nil && sheet.perDay.Empty(row) && byName[name].Pace == 0 {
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
	if sheet.perDay == nil && slices.ContainsFunc(assets, func(a Asset) bool { return a.Pace == 0 }) {
		table.Notef("pace-assumed", "it has no column missions_per_day, so `PerDay` holds for every aircraft whose dates show no pace")
	}
	return slices.Concat(table.Notices(),
		naming("battery-without-data", "these batteries of the fleet sheet have no data and are NOT planned", unknown),
		naming("pace-assumed", "the fleet sheet gives these batteries no missions a day, so they are planned at `PerDay`", unpaced),
		naming("battery-not-in-sheet", "these batteries are not in the fleet sheet, and are planned at `PerDay` or the pace of their dates (use `Exclude` for those out of service)", unlisted)), nil
}

type fleetSheet struct {
	*data.Table
	aircraft, perDay, lastData, newCapacity *data.Column
	unitAh                                  float64 // of newCapacity
}

func (s fleetSheet) read(row int, asset *Asset) (err error) {
	asset.Aircraft = cmp.Or(s.aircraft.Text(row), asset.Aircraft)
	if !s.newCapacity.Empty(row) {
		capacity, err := s.newCapacity.Float(row)
		if err != nil {
			return err
		}
		if capacity <= 0 {
			return s.newCapacity.Errorf(row, "the capacity when new is %v: want more than 0, or nothing if it is not known", capacity)
		}
		asset.NewCapacityAh = capacity * s.unitAh
	}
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
		s.Notef("last-data-disagrees", "it dates the last data of %s %s, but that data ends on %s, which is used", asset.Asset, date.Format(time.DateOnly), asset.LastSeen.Format(time.DateOnly))
		return nil
	}
	asset.LastSeen = date
	return err
}

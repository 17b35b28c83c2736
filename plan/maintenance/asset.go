package maintenance

import (
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/notice"
)

// Asset is a battery in service.
type Asset struct {
	life.Condition
	// Aircraft is the one that it is in. If empty, the battery's name serves.
	Aircraft string
	// PerDay is the missions that it flies a day, or nil for those of its dates
	// or, without dates, the usual number.
	PerDay *float64
	// NewCapacityAh is its capacity when new, or 0 if that is not given.
	NewCapacityAh float64
	Place         Place
	// Hours were flown by its last data, and HoursPerMission is 0 for its mean so far.
	Hours, HoursPerMission float64
	Limits
}

// Place says where a battery is.
type Place string

// The places. Only the first two are planned.
const (
	Fitted   Place = ""         // in an aircraft
	Unlisted Place = "unlisted" // not known, so it comes after those that are fitted
	Spare    Place = "spare"
	Removed  Place = "removed"
	Scrapped Place = "scrapped"
)

// Off tells whether the place is known to be no aircraft.
func (p Place) Off() bool { return p != Fitted && p != Unlisted }

// Parked tells whether the battery's aircraft is known not to fly.
func (a Asset) Parked() bool { return a.PerDay != nil && *a.PerDay == 0 }

// leastPerDay stands in for an aircraft that is parked.
const leastPerDay = 1e-3

// pace is the missions that the asset is known to fly a day, or 0.
func (a Asset) pace() float64 {
	if a.PerDay != nil {
		return max(*a.PerDay, leastPerDay)
	}
	return min(a.Pace, life.MaxPerDay)
}

// AssetsOf returns batteries as their records name and date them, for
// a [Sheet] to add to before a model assesses them.
func AssetsOf(histories []features.History) []Asset {
	assets := make([]Asset, len(histories))
	for i, h := range histories {
		assets[i] = Asset{Condition: life.Condition{Asset: h.Cell, Cycles: h.Age(), LastSeen: h.LastSeen, Pace: h.Pace()}, Aircraft: h.Aircraft, NewCapacityAh: h.NewCapacityAh}
	}
	return assets
}

// Inform returns the asset's record with what is known beside it, which its
// forecast may depend on.
func (a Asset) Inform(h features.History) features.History {
	if a.Cycles > h.Age() {
		h = flownOn(h, a.Cycles, a.LastSeen)
	}
	h.Aircraft, h.LastSeen, h.NewCapacityAh = a.Aircraft, a.LastSeen, a.NewCapacityAh
	if a.PerDay != nil {
		h.PerDay = a.pace()
	}
	return h
}

// flownOn adds a row to a record that says no more than that a cycle was reached.
func flownOn(h features.History, cycle int, date time.Time) features.History {
	for _, column := range []*[]float64{&h.CapacityAh, &h.Health, &h.ChargeAh, &h.DischargeAh} {
		if *column != nil {
			*column = append(slices.Clip(*column), math.NaN())
		}
	}
	if h.Estimated != nil {
		h.Estimated = append(slices.Clip(h.Estimated), false)
	}
	if h.Dates != nil {
		h.Dates = append(slices.Clip(h.Dates), date)
	}
	h.Cycles = append(slices.Clip(h.Cycles), cycle)
	h.Values = append(slices.Clip(h.Values), slices.Repeat([]float64{math.NaN()}, len(h.Names)))
	return h
}

// Assets returns batteries of which nothing is known but their condition.
func Assets(conditions []life.Condition) []Asset {
	assets := make([]Asset, len(conditions))
	for i, condition := range conditions {
		assets[i].Condition = condition
	}
	return assets
}

// mostNames is how many a warning lists.
const mostNames = 20

// warnOfUnread names the columns that are not read, since one may be misspelt.
func warnOfUnread(table *data.Table, read ...*data.Column) {
	var unread []string
	for _, column := range table.Columns {
		if !slices.Contains(read, column) && !slices.Contains([]string{"", "note", "notes", "comment", "comments"}, data.Key(column.Name)) {
			unread = append(unread, strconv.Quote(column.Name))
		}
	}
	if len(unread) > 0 {
		table.Notef("columns-unread", "these columns are not read: %s; to have one read, rename it or give `Columns` KNOWN=YOURS", words.First(mostNames, unread))
	}
}

// naming is a notice that lists some names, if there are any. One name is its subject.
func naming(code notice.Code, what string, names []string) (notices notice.List) {
	if len(names) == 1 {
		notices.Addf(code, names[0], "%s: %s", what, names[0])
	} else if len(names) > 1 {
		notices.Addf(code, "", "%s: %s", what, words.First(mostNames, names))
	}
	return notices
}

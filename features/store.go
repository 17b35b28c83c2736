package features

import (
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/apache/arrow/go/v17/arrow"

	"github.com/voltplan/voltplan/data"
)

// The version of the feature table, and the property of a Parquet or XLSX file
// that holds it.
const (
	tableVersion    = 2
	versionProperty = "voltplan.features.version"
)

var leadingColumns = []string{"cell", "cycle", "capacity_ah", "charge_ah", "discharge_ah"}

// The columns that version 2 added, under names that no feature is likely to have.
const (
	storedHealth   = "health_share"
	storedGroup    = "fold_group"
	storedCutOff   = "test_cut_off_v"
	storedEstimate = "capacity_is_estimate"
	storedLastSeen = "last_seen"
)

// trailingColumns follow the features. Each gives a row's value, or nil.
var trailingColumns = []struct {
	name  string
	value func(h History, row int) any
}{
	{"date", func(h History, row int) any {
		if row == len(h.Cycles)-1 && h.DateAt(row).IsZero() {
			return unlessZero(h.LastSeen)
		}
		return unlessZero(h.DateAt(row))
	}},
	{storedLastSeen, func(h History, row int) any {
		if row < len(h.Cycles)-1 || h.DateAt(row).IsZero() || h.DateAt(row).Equal(h.LastSeen) {
			return nil
		}
		return unlessZero(h.LastSeen)
	}},
	{storedHealth, func(h History, row int) any {
		if math.IsNaN(valueAt(h.Health, row)) {
			return nil
		}
		return h.Health[row]
	}},
	{"aircraft", func(h History, _ int) any { return unlessZero(h.Aircraft) }},
	{storedGroup, func(h History, _ int) any { return unlessZero(h.Group) }},
	{"new_capacity_ah", func(h History, _ int) any { return unlessZero(h.NewCapacityAh) }},
	{storedCutOff, func(h History, _ int) any { return unlessZero(h.CutOffV) }},
	{storedEstimate, func(h History, row int) any { return unlessZero(h.IsEstimate(row)) }},
}

func unlessZero[T string | float64 | bool | time.Time](value T) any {
	var zero T
	if value == zero {
		return nil
	}
	return value
}

// Sheet is the histories as one table, which [Load] reads back. Its columns
// are cell, cycle, capacity_ah, charge_ah and discharge_ah, then the features,
// and then those that any history has of date, last_seen, health_share,
// aircraft, fold_group, new_capacity_ah, test_cut_off_v and capacity_is_estimate.
func Sheet(histories []History) data.Sheet {
	sheet := StreamedSheet(histories)
	for row := range sheet.Stream {
		sheet.Rows = append(sheet.Rows, slices.Clone(row))
	}
	sheet.Stream = nil
	return sheet
}

// StreamedSheet is [Sheet] with the rows made as they are written, and never held.
func StreamedSheet(histories []History) data.Sheet {
	names := allNames(histories...)
	sheet := data.Sheet{
		Name:   "features",
		Header: slices.Concat(leadingColumns, names),
		Meta:   map[string]string{versionProperty: strconv.Itoa(tableVersion)},
	}
	var trailing []func(History, int) any
	for _, column := range trailingColumns {
		if anyRow(histories, column.value) {
			sheet.Header, trailing = append(sheet.Header, column.name), append(trailing, column.value)
		}
	}
	sheet.Stream = func(yield func([]any) bool) {
		var values []any
		for _, h := range histories {
			var cell any = h.Cell
			h, columns := h.whole(), h.columns(names)
			for i, cycle := range h.Cycles {
				values = append(values[:0], cell, cycle, valueAt(h.CapacityAh, i), valueAt(h.ChargeAh, i), valueAt(h.DischargeAh, i))
				for _, column := range columns {
					values = append(values, h.value(i, column))
				}
				for _, value := range trailing {
					values = append(values, value(h, i))
				}
				if !yield(values) {
					return
				}
			}
		}
	}
	return sheet
}

// Record is the [Sheet] as an Arrow record, which [Load] reads back from
// [data.Options.Arrow]. Its dates are in UTC.
func Record(histories []History) arrow.Record { return StreamedSheet(histories).Record() }

func anyRow(histories []History, value func(History, int) any) bool {
	for _, h := range histories {
		for row := range h.Cycles {
			if value(h, row) != nil {
				return true
			}
		}
	}
	return false
}

// isStored reports whether the table is a [Sheet].
func (t *recordTable) isStored() bool {
	return slices.Equal(head(t.Names, len(leadingColumns)), leadingColumns)
}

// IsSheet reports whether a file starts with the columns of a [Sheet].
func IsSheet(path string) bool {
	scanner, err := data.Open(path, data.Options{}, leadingColumns...)
	if err != nil {
		return false
	}
	defer scanner.Close()
	return slices.Equal(head(scanner.Names, len(leadingColumns)), leadingColumns)
}

func checkVersion(t *data.Table) error {
	text, versioned := t.Meta[versionProperty]
	if version, err := strconv.Atoi(text); versioned && (err != nil || version > tableVersion) {
		return t.Errorf(-1, "the feature table has version %.20q, and this voltplan reads up to %d; upgrade voltplan", text, tableVersion)
	}
	return nil
}

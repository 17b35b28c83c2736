package features

import (
	"slices"
	"strconv"

	"github.com/voltplan/voltplan/data"
)

// The version of the feature table, and the property of a Parquet or XLSX file
// that holds it.
const (
	tableVersion    = 1
	versionProperty = "voltplan.features.version"
)

var leadingColumns = []string{"cell", "cycle", "capacity_ah", "charge_ah", "discharge_ah"}

// Sheet is the histories as one table, which [Load] reads back. Its columns
// are cell, cycle, capacity_ah, charge_ah and discharge_ah, then the features,
// and then date if any history has a LastSeen.
func Sheet(histories []History) data.Sheet {
	names := allNames(histories...)
	sheet := data.Sheet{
		Name:   "features",
		Header: slices.Concat(leadingColumns, names),
		Meta:   map[string]string{versionProperty: strconv.Itoa(tableVersion)},
	}
	if slices.ContainsFunc(histories, func(h History) bool { return !h.LastSeen.IsZero() }) {
		sheet.Header = append(sheet.Header, "date")
	}
	for _, h := range histories {
		var cell any = h.Cell
		for _, row := range h.rows(names) {
			values := append(make([]any, 0, len(sheet.Header)), cell, row.cycle, row.capacityAh, row.chargeAh, row.dischargeAh)
			for _, value := range row.values {
				values = append(values, value)
			}
			if row.cycle == h.Age() && !h.LastSeen.IsZero() {
				values = append(values, h.LastSeen)
			}
			sheet.Rows = append(sheet.Rows, values)
		}
	}
	return sheet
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

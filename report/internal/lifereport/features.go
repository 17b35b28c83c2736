package lifereport

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/voltplan/voltplan"
	report "github.com/voltplan/voltplan/report/display"
)

// Features shows what some logs hold.
type Features struct{ *voltplan.FeaturesResult }

type cellSummary = voltplan.CellSummary

// Tables show the cells, with the columns of service records only where some cell has them.
func (f Features) Tables() []report.Table {
	written := func(format string, value voltplan.Number) string {
		if !value.Known() {
			return ""
		}
		return fmt.Sprintf(format, value)
	}
	type column struct {
		name     string
		optional bool
		text     func(cellSummary) string
	}
	columns := slices.DeleteFunc([]column{
		{"cell", false, func(s cellSummary) string { return s.Cell }},
		{"aircraft", true, func(s cellSummary) string { return s.Aircraft }},
		{"group", true, func(s cellSummary) string { return s.Group }},
		{"cycles", false, func(s cellSummary) string { return report.Int(s.Cycles) }},
		{"capacity tests", false, func(s cellSummary) string { return report.Int(s.CapacityTests) }},
		{"estimates", true, func(s cellSummary) string {
			if s.CapacityEstimates == 0 {
				return ""
			}
			return report.Int(s.CapacityEstimates)
		}},
		{"first (Ah)", false, func(s cellSummary) string { return written("%#.4g", s.FirstAh) }},
		{"last (Ah)", false, func(s cellSummary) string { return written("%#.4g", s.LastAh) }},
		{"first health", true, func(s cellSummary) string { return written("%.1f%%", 100*s.FirstHealth) }},
		{"last health", true, func(s cellSummary) string { return written("%.1f%%", 100*s.LastHealth) }},
		{"features", false, func(s cellSummary) string { return report.Int(s.FeatureColumns) }},
		{"last data", true, func(s cellSummary) string { return dateOrNothing(s.LastData.Time) }},
	}, func(c column) bool {
		return c.optional && !slices.ContainsFunc(f.Cells, func(s cellSummary) bool { return c.text(s) != "" })
	})
	var table report.Table
	for _, c := range columns {
		table.Header = append(table.Header, c.name)
	}
	for _, s := range f.Cells {
		row := make([]string, len(columns))
		for i, c := range columns {
			row[i] = cmp.Or(c.text(s), report.Missing)
		}
		table.Add(row...)
	}
	return []report.Table{table}
}

func dateOrNothing(date time.Time) string {
	if date.IsZero() {
		return ""
	}
	return date.Format(time.DateOnly)
}

// Answer is the result in a sentence.
func (f Features) Answer() string {
	cycles, tests, estimates, healths, noun := 0, 0, 0, 0, "simulated cell"
	for _, s := range f.Cells {
		cycles, tests, healths = cycles+s.Cycles, tests+s.CapacityTests, healths+s.HealthReadings
		estimates += s.CapacityEstimates
		if !s.Simulated {
			noun = "cell"
		}
	}
	readings := report.Count(tests, "capacity test")
	if estimates > 0 && tests > 0 {
		readings = report.Count(tests+estimates, "capacity", "capacities") + " (" + report.Int(estimates) + " estimated)"
	} else if estimates > 0 {
		readings = report.Count(estimates, "estimate") + " of capacity"
	}
	if healths > 0 && tests+estimates > 0 {
		readings += ", with " + report.Count(healths, "health reading") + ","
	} else if healths > 0 {
		readings = report.Count(healths, "health reading")
	}
	return fmt.Sprintf("Found %s and %s in %s.", report.Count(cycles, "cycle"), readings, report.Count(len(f.Cells), noun))
}

// Notes say how to keep the table.
func (f Features) Notes() []string {
	if f.File != "" {
		return nil
	}
	return []string{"Nothing was written: add `Output` FILE to keep the table."}
}

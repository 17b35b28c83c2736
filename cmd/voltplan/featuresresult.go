package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/voltplan/voltplan/features"
	report "github.com/voltplan/voltplan/report/display"
)

type cellSummary struct {
	Cell           string `json:"cell"`
	Cycles         int    `json:"cycles"`
	CapacityTests  int    `json:"capacity_tests"`
	FirstAh        number `json:"first_capacity_ah"`
	LastAh         number `json:"last_capacity_ah"`
	FeatureColumns int    `json:"features"`
	Simulated      bool   `json:"simulated"`
	HealthReadings int    `json:"health_readings"`
	FirstHealth    number `json:"first_health"`
	LastHealth     number `json:"last_health"`
	Aircraft       string `json:"aircraft,omitempty"`
	Group          string `json:"group,omitempty"`
	LastData       string `json:"last_data,omitempty"`
}

func summariseCell(h features.History) cellSummary {
	s := cellSummary{Cell: h.Cell, Cycles: h.Age(), FeatureColumns: len(h.Names), Simulated: h.Simulated, Aircraft: h.Aircraft, Group: h.Group}
	if len(h.Cycles) > 0 && h.Cycles[0] == 0 && len(h.DischargeAh) > 0 && !math.IsNaN(h.DischargeAh[0]) {
		s.Cycles++ // the cycler counts from 0
	}
	s.CapacityTests, s.FirstAh, s.LastAh = readingsIn(h.CapacityAh)
	s.HealthReadings, s.FirstHealth, s.LastHealth = readingsIn(h.Health)
	if !h.LastSeen.IsZero() {
		s.LastData = h.LastSeen.Format(time.DateOnly)
	}
	return s
}

func readingsIn(column []float64) (n int, first, last number) {
	known := slices.DeleteFunc(slices.Clone(column), math.IsNaN)
	if len(known) == 0 {
		return 0, number(math.NaN()), number(math.NaN())
	}
	return len(known), number(known[0]), number(known[len(known)-1])
}

// cellTable shows the cells, with the columns of service records only where some cell has them.
func cellTable(cells []cellSummary) report.Table {
	written := func(format string, value number) string {
		if math.IsNaN(float64(value)) {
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
		{"first (Ah)", false, func(s cellSummary) string { return written("%#.4g", s.FirstAh) }},
		{"last (Ah)", false, func(s cellSummary) string { return written("%#.4g", s.LastAh) }},
		{"first health", true, func(s cellSummary) string { return written("%.1f%%", 100*s.FirstHealth) }},
		{"last health", true, func(s cellSummary) string { return written("%.1f%%", 100*s.LastHealth) }},
		{"features", false, func(s cellSummary) string { return report.Int(s.FeatureColumns) }},
		{"last data", true, func(s cellSummary) string { return s.LastData }},
	}, func(c column) bool {
		return c.optional && !slices.ContainsFunc(cells, func(s cellSummary) bool { return c.text(s) != "" })
	})
	var table report.Table
	for _, c := range columns {
		table.Header = append(table.Header, c.name)
	}
	for _, s := range cells {
		row := make([]string, len(columns))
		for i, c := range columns {
			row[i] = cmp.Or(c.text(s), report.Missing)
		}
		table.Add(row...)
	}
	return table
}

func featuresResult(histories []features.History, warnings []string) result {
	var cells []cellSummary
	cycles, tests, healths, noun := 0, 0, 0, "simulated cell"
	for _, h := range histories {
		s := summariseCell(h)
		cells, cycles, tests = append(cells, s), cycles+s.Cycles, tests+s.CapacityTests
		healths += s.HealthReadings
		if !s.Simulated {
			noun = "cell"
		}
	}
	readings := report.Count(tests, "capacity test")
	if healths > 0 && tests > 0 {
		readings += ", with " + report.Count(healths, "health reading") + ","
	} else if healths > 0 {
		readings = report.Count(healths, "health reading")
	}
	return result{
		answer:   fmt.Sprintf("Found %s and %s in %s.", report.Count(cycles, "cycle"), readings, report.Count(len(cells), noun)),
		tables:   []report.Table{cellTable(cells)},
		warnings: warnings,
		json:     map[string]any{"cells": cells},
	}
}

package towreport

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/report/display"
)

func (f Fleet) date() string { return f.Routes.Start.Format(time.DateOnly) }

// onDay starts a sentence that holds for just the day that is shown.
func (f Fleet) onDay() string {
	if len(f.result.ByDay) == 1 {
		return ""
	}
	return "On " + f.date() + ", "
}

func (f Fleet) coveredDays() (days int) {
	for _, day := range f.result.ByDay {
		if day.Covered {
			days++
		}
	}
	return days
}

// mix lists vehicles from the lightest class to the heaviest.
func (f Fleet) mix(byClass map[string]int) string {
	var parts []string
	for _, class := range f.Routes.Settings.Classes {
		if n := byClass[class.Name]; n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, class.Name))
		}
	}
	return strings.Join(parts, ", ")
}

func (f Fleet) steps() display.Table {
	table := display.Table{Title: "What each further vehicle buys", Header: []string{"vehicles", "classes", "whole days", "of days", "tows, at least", "of tows"}}
	for _, step := range f.result.FurtherVehicles {
		table.Add(display.Int(step.Fleet), f.mix(step.FleetByClass), display.Int(step.Days), display.Percent(float64(step.Days)/float64(len(f.result.ByDay)), 0),
			display.Int(step.Tows), display.Percent(float64(step.Tows)/float64(f.result.Tows), 1))
	}
	return table
}

func (f Fleet) days() display.Table {
	table := display.Table{Title: "Days", Header: []string{"date", "tows", "fleet", "lower bound", "peak (kW)", "plugs", "covered"}}
	if len(f.result.ByDay) == 1 {
		return table
	}
	for _, day := range f.result.ByDay {
		covered := "no"
		if day.Covered {
			covered = "yes"
		}
		table.Add(day.Date, display.Int(day.Tows), display.Int(day.Fleet), display.Int(day.LowerBound), display.Number(math.Ceil(day.SitePeakKW), 0), display.Int(day.Plugs), covered)
	}
	return table
}

func (f Fleet) daySections() []display.Section {
	if len(f.result.ByDay) == 1 {
		return nil
	}
	days := f.days()
	days.Folded = true
	return []display.Section{{
		Heading: "One fleet for all days",
		Text:    "On a day that needs more, a fleet takes that day's longest duties, and the other aircraft taxi. The sections below are of " + f.date() + ".",
		Blocks:  []display.Block{f.steps(), days},
	}}
}

func (f Fleet) daySheets() []data.Sheet {
	if len(f.result.ByDay) == 1 {
		return nil
	}
	days := data.Sheet{Name: "days", Header: []string{"date", "tows", "fleet", "classes", "lower_bound", "site_peak_kw", "plugs", "lowest_charge", "covered"}}
	for i, day := range f.result.ByDay {
		days.Rows = append(days.Rows, []any{data.Date(f.result.Days[i].Start), day.Tows, day.Fleet, f.mix(day.FleetByClass), day.LowerBound,
			display.Rounded(day.SitePeakKW, 1), day.Plugs, display.Rounded(day.LowestCharge, 3), day.Covered})
	}
	steps := data.Sheet{Name: "further_vehicles", Header: []string{"fleet", "classes", "days", "tows"}}
	for _, step := range f.result.FurtherVehicles {
		steps.Rows = append(steps.Rows, []any{step.Fleet, f.mix(step.FleetByClass), step.Days, step.Tows})
	}
	return []data.Sheet{days, steps}
}

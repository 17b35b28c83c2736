// Package wearreport shows the life and the wear of packs, for towing and swapping alike.
package wearreport

import (
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/report/display"
)

// Years is a life with its range.
func Years(l voltplan.PackLife) string {
	return fmt.Sprintf("%.1f (%.1f to %.1f)", l.LifeYears, l.LifeYearsLow, l.LifeYearsHigh)
}

// Summary is the wear in a sentence.
func Summary(w voltplan.Wear) string {
	return fmt.Sprintf("By the ageing of %s, packs fall to %s of their capacity in %s years. The wear of %s, at %s full cycles a year in all, is %s € a day.",
		w.Ageing, display.Percent(w.RetireAt, 0), Years(w.PackLife), display.Count(int(math.Round(w.Packs)), "pack"), display.Number(w.CyclesPerYear, 0), display.Number(w.EURPerDay, 0))
}

// Replacements has a column for each year, or is empty if none has a replacement.
func Replacements(w voltplan.Wear) display.Table {
	const few = 0.05
	if !slices.ContainsFunc(w.Replacements, func(packs float64) bool { return packs >= few }) {
		return display.Table{}
	}
	t, row := display.Table{Title: "Packs to replace, if all start new", Header: []string{"year"}}, []string{"packs"}
	for year, packs := range w.Replacements {
		t.Header, row = append(t.Header, display.Int(year+1)), append(row, display.Number(packs, 1))
	}
	t.Add(row...)
	return t
}

// Blocks keeps the tables that have rows.
func Blocks(tables ...display.Table) (blocks []display.Block) {
	for _, t := range tables {
		if len(t.Rows) > 0 {
			blocks = append(blocks, t)
		}
	}
	return blocks
}

// Sheet has the replacements of each year.
func Sheet(w voltplan.Wear) data.Sheet {
	sheet := data.Sheet{Name: "replacements", Header: []string{"year", "packs"}}
	for year, packs := range w.Replacements {
		sheet.Rows = append(sheet.Rows, []any{year + 1, display.Rounded(packs, 2)})
	}
	return sheet
}

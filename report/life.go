package report

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"maps"

	"github.com/pelletier/go-toml/v2"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/report/internal/lifereport"
)

func weekView(r *voltplan.ScheduleResult) view {
	week := lifereport.Week{Schedule: r.Plan, Track: r.TrackRecord, FollowsOn: r.FollowsOn, Simulated: r.Simulated, Warnings: r.Warnings}
	return wholeView(week,
		File{"schedule.xlsx", func(w io.Writer) error { return data.WriteXLSX(w, week.Sheets()...) }},
		File{"schedule.ics", lifereport.Calendar{Plan: &r.Plan.Record, Jobs: r.Listed(), Simulated: r.Simulated}.Write},
		File{voltplan.PlanFile, func(w io.Writer) error { return writeJSON(w, r.Plan.Record) }})
}

// CalendarFile has the events of a plan that was issued, or none for nil.
func CalendarFile(issue *voltplan.Issue) File {
	issue = cmp.Or(issue, &voltplan.Issue{})
	return File{"schedule.ics", lifereport.Calendar{Plan: &issue.Plan, Jobs: issue.Jobs, Simulated: issue.Simulated}.Write}
}

func exportView(r *voltplan.ExportResult) view {
	fleet := lifereport.Fleet{FleetResult: r.FleetResult}
	return view{text: sentence(fleet.Answer()), compose: func(context.Context) (*Report, error) {
		page := display.Page{Title: "The fleet's register", Answer: fleet.Answer(), Sections: []display.Section{{Heading: "Batteries", Blocks: []display.Block{fleet.Tables()[0]}}}}
		return &Report{Page: page, Sheets: r.Sheets}, nil
	}}
}

func comparisonView(r *voltplan.CompareResult) view {
	c := lifereport.Comparison{Fleets: r.Fleets, CountsTests: r.CountsTests, Saw: r.Saw, Curve: r.ByTrainCells, Grid: r.LossGrid, Simulated: r.Simulated, Warnings: r.Warnings}
	return view{text: c, compose: func(ctx context.Context) (_ *Report, err error) {
		if c.Accuracy.Evaluation, err = r.Accuracy(ctx); err != nil {
			return nil, err
		}
		return &Report{Page: c.Page(), Sheets: c.Sheets()}, nil
	}}
}

// tuningView adds the best settings, as a settings file for the train command.
func tuningView(r *voltplan.TuneResult) view {
	settings := struct {
		Train   voltplan.Settings `toml:"train"`
		Version int               `toml:"version"`
	}{maps.Clone(r.Best), 1}
	for _, term := range r.Terms {
		settings.Train[term.Key] = term.Value
	}
	return wholeView(lifereport.Tuning{Ranked: r.Ranked, Terms: r.Terms, Simulated: r.Simulated, Warnings: r.Warnings},
		File{"best.toml", func(w io.Writer) error { return toml.NewEncoder(w).Encode(settings) }})
}

func writeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

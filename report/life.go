package report

import (
	"context"
	"encoding/json"
	"io"

	"github.com/pelletier/go-toml/v2"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/report/internal/lifereport"
)

func weekView(r *voltplan.ScheduleResult) view {
	week := lifereport.Week{Schedule: r.Plan, Days: r.Days, FollowsOn: r.FollowsOn, Simulated: r.Simulated, Warnings: r.Warnings}
	return wholeView(week,
		File{"schedule.xlsx", func(w io.Writer) error { return data.WriteXLSX(w, week.Sheets()...) }},
		File{"schedule.ics", week.WriteCalendar},
		File{voltplan.PlanFile, func(w io.Writer) error { return writeJSON(w, r.Plan.Record) }})
}

func comparisonView(r *voltplan.CompareResult) view {
	c := lifereport.Comparison{Fleets: r.Fleets, Simulated: r.Simulated, Warnings: r.Warnings}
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
	}{r.Best, 1}
	return wholeView(lifereport.Tuning{Ranked: r.Ranked, Simulated: r.Simulated, Warnings: r.Warnings},
		File{"best.toml", func(w io.Writer) error { return toml.NewEncoder(w).Encode(settings) }})
}

func writeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

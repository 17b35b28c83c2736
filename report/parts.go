package report

import (
	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/report/internal/lifereport"
)

// Text is a result as [WriteText] shows it, for a front end to set in its own way.
func Text(result voltplan.Result) (display.Text, error) {
	v, err := viewOf(result)
	if err != nil {
		return display.Text{}, err
	}
	remarks := result.Remarked()
	return display.Text{Answer: remarks.Spelled(v.Answer()), Tables: v.Tables(), Notes: spelled(remarks, v.Notes())}, nil
}

// Gantt is a week's chart, with up to so many of its jobs.
func Gantt(r *voltplan.ScheduleResult, most int) display.Gantt {
	return lifereport.Week{Schedule: r.Plan}.Gantt(most)
}

// HealthChart has a battery's readings, of which there is at least one, and the fan ahead.
func HealthChart(c life.Condition) display.Chart {
	const few = 40 // readings, which a chart of its own has room to mark boldly
	chart := lifereport.PathChart(c)
	for i, series := range chart.Series {
		if series.Style == display.Dots && len(series.X) <= few {
			chart.Series[i].Style = display.Markers
		}
	}
	return chart
}

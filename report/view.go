package report

import (
	"context"
	"fmt"
	"io"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/towing/saved"
	"github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/report/internal/lifereport"
	"github.com/voltplan/voltplan/report/internal/swapreport"
	"github.com/voltplan/voltplan/report/internal/towreport"
)

// view is how one kind of result is shown.
type view struct {
	text
	// compose makes the page and the sheets. It is nil for a result that has none.
	compose func(context.Context) (*Report, error)
	// before and after are the files that are saved before and after those.
	before, after []File
}

// text is a result on a terminal. Its answer and notes may name options.
type text interface {
	Answer() string
	Tables() []display.Table
	Notes() []string
}

// whole is a result that also has a page and sheets.
type whole interface {
	text
	Page() display.Page
	Sheets() []data.Sheet
}

// viewOf has one case for each kind of result.
func viewOf(result voltplan.Result) (view, error) {
	switch r := result.(type) {
	case *voltplan.FeaturesResult:
		return view{text: lifereport.Features{FeaturesResult: r}}, nil
	case *voltplan.InspectResult:
		return wholeView(lifereport.Inspection{InspectResult: r}), nil
	case *voltplan.TrainResult:
		return view{text: lifereport.Training{TrainResult: r}}, nil
	case *voltplan.PredictResult:
		return wholeView(lifereport.Prediction{Batteries: r.Fleet, Simulated: r.Simulated, Warnings: r.Warnings}), nil
	case *voltplan.ScheduleResult:
		return weekView(r), nil
	case *voltplan.EntryResult:
		return view{text: lifereport.Entered{EntryResult: r}}, nil
	case *voltplan.FleetTrainResult:
		return view{text: sentence(r.Summary)}, nil
	case *voltplan.FleetResult:
		return view{text: lifereport.Fleet{FleetResult: r}}, nil
	case *voltplan.HistoryResult:
		return view{text: lifereport.Story{HistoryResult: r}}, nil
	case *voltplan.ExportResult:
		return exportView(r), nil
	case *voltplan.EvaluateResult:
		return wholeView(lifereport.Evaluation{Evaluation: r.Evaluation, Simulated: r.Simulated, Warnings: r.Warnings}), nil
	case *voltplan.BacktestResult:
		return wholeView(lifereport.Backtest{Backtest: r.Backtest, Simulated: r.Simulated, Warnings: r.Warnings}), nil
	case *voltplan.CompareResult:
		return comparisonView(r), nil
	case *voltplan.ExplainResult:
		return wholeView(lifereport.Explanation{
			Model: string(r.Model), Quantity: r.Quantity, Exact: r.Exact, Ranking: r.Ranking, Battery: r.Explanation, Simulated: r.Simulated, Warnings: r.Warnings,
		}), nil
	case *voltplan.TuneResult:
		return tuningView(r), nil
	case *voltplan.TowRouteResult:
		return wholeView(towreport.NewRoutes(r), towPlan(saved.Plans{Day: r.Days[0], Route: r.Routes})), nil
	case *voltplan.TowSizeResult:
		return wholeView(towreport.NewFleet(r), towPlan(r.Plans...)), nil
	case *voltplan.TowReplayResult:
		return wholeView(towreport.NewDispatch(r), towPlan(r.Plans...)), nil
	case *voltplan.TowAdviseResult:
		return wholeView(towreport.NewAdvice(r)), nil
	case *voltplan.SwapDayResult:
		return swapDayView(r), nil
	case *voltplan.SwapSizeResult:
		return swapSizeView(r), nil
	case *voltplan.CheckResult:
		return view{text: sentence(r.Summary)}, nil
	case *voltplan.SolverResult:
		return view{text: solverSentence(r)}, nil
	case *voltplan.Part:
		return view{text: partSentence(r)}, nil
	}
	return view{}, fmt.Errorf("a %T is no result that can be shown", result)
}

func wholeView(w whole, after ...File) view {
	compose := func(context.Context) (*Report, error) { return &Report{Page: w.Page(), Sheets: w.Sheets()}, nil }
	return view{text: w, compose: compose, after: after}
}

func towPlan(days ...saved.Plans) File {
	return File{voltplan.PlanFile, func(w io.Writer) error { return saved.Write(w, days...) }}
}

func swapDayView(r *voltplan.SwapDayResult) view {
	day := swapreport.NewDay(r)
	v := wholeView(day)
	v.before = []File{{voltplan.PlanFile, day.Saved().Write}}
	return v
}

func swapSizeView(r *voltplan.SwapSizeResult) view {
	sizes := swapreport.Sizes{SwapSizeResult: r}
	compose := func(ctx context.Context) (_ *Report, err error) {
		if sizes.Surfaces, err = r.Surfaces(ctx); err != nil {
			return nil, err
		}
		return &Report{Page: sizes.Page(), Sheets: sizes.Sheets()}, nil
	}
	return view{text: sizes, compose: compose, before: []File{{voltplan.PlanFile, sizes.Saved().Write}}}
}

package main

import (
	"context"
	"time"

	"github.com/voltplan/voltplan/synth"
)

func prepareFleetDemo(ctx context.Context, dir string, seed uint64) ([]demoStep, error) {
	date := func(days int) string { return synth.FleetMonday.AddDate(0, 0, days).Format(time.DateOnly) }
	schedule := "schedule ./fleet --model ./fleet.model --fleet ./fleet.xlsx --calendar ./calendar.csv --start " + date(0)
	return []demoStep{
		{"Read the cycling logs", "features ./logs -o ./cells.parquet"},
		{"Score a life model on unseen cells", "evaluate ./cells.parquet --folds 3 -o ./evaluation"},
		{"Train a life model", "train ./cells.parquet -o ./fleet.model"},
		{"Predict each pack's life", "predict ./fleet --model ./fleet.model -o ./prediction"},
		{"Plan a week's replacements", schedule + " -o ./week"},
		{"Move one job, and plan again", schedule + " --previous ./week --pin SIM-B05=" + date(2) + " -o ./week-revised"},
		{"Check that plan", "check ./week-revised"},
		{"Compare policies by regret", "compare ./cells.parquet --policies age,threshold,risk --folds 3 --slots 1,2,3 --runs 20 -o ./comparison"},
		{"Set two-stage against end-to-end", "compare ./cells.parquet --policies two-stage,end-to-end --folds 3 --runs 10 -o ./verdict"},
	}, synth.WriteFleet(ctx, dir, seed)
}

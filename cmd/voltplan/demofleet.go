package main

import (
	"context"
	"time"

	"github.com/voltplan/voltplan/synth"
)

func prepareFleetDemo(ctx context.Context, dir string, seed uint64) ([]string, error) {
	date := func(days int) string { return synth.FleetMonday.AddDate(0, 0, days).Format(time.DateOnly) }
	schedule := "schedule ./fleet --model ./fleet.model --fleet ./fleet.xlsx --calendar ./calendar.csv --start " + date(0)
	return []string{
		"features ./logs -o ./cells.parquet",
		"train ./cells.parquet -o ./fleet.model",
		"predict ./fleet --model ./fleet.model -o ./prediction",
		schedule + " -o ./week",
		schedule + " --previous ./week --pin SIM-B05=" + date(2) + " -o ./week-revised",
		"check ./week-revised",
		"compare ./cells.parquet --policies age,threshold,risk --folds 3 --slots 1,2,3 --runs 20 -o ./comparison",
	}, synth.WriteFleet(ctx, dir, seed)
}

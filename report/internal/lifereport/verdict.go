package lifereport

import (
	"fmt"
	"math"

	"github.com/voltplan/voltplan/plan/maintenance"
	report "github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/train"
)

// points writes a difference of regrets.
func points(share float64) string { return report.Number(100*share, 1) }

// policyVerdict is a verdict as the end of a sentence.
func policyVerdict(v maintenance.Verdict, cells int) string {
	switch v.Cheaper {
	case "":
		return fmt.Sprintf("%s cannot tell %s from %s: its regret less the other's is %s points (90%% interval %s to %s).",
			report.Count(cells, "cell"), v.Policy, v.Against, points(v.Difference), points(v.Low), points(v.High))
	case v.Against:
		v.Against, v.Difference, v.Low, v.High = v.Policy, -v.Difference, -v.High, -v.Low
	}
	return fmt.Sprintf("%s is cheaper than %s on %s, by %s points of regret (90%% interval %s to %s).",
		v.Cheaper, v.Against, report.Count(cells, "cell"), points(-v.Difference), points(-v.High), points(-v.Low))
}

// modelVerdict is a verdict in a sentence.
func modelVerdict(v train.Verdict) string {
	unit, cells := "cycles of CRPS", report.Count(v.Cells, "unseen cell")
	if v.Measure == "regret" {
		unit = "of regret a morning"
	}
	switch {
	case math.IsNaN(v.Low):
		return fmt.Sprintf("One cell or aircraft cannot tell %s from %s.", v.Model, v.Against)
	case v.Better == "":
		return fmt.Sprintf("%s cannot tell %s from %s: its score less the other's is %.2f %s (90%% interval %.2f to %.2f).", cells, v.Model, v.Against, v.Difference, unit, v.Low, v.High)
	case v.Better == v.Against:
		v.Against, v.Difference, v.Low, v.High = v.Model, -v.Difference, -v.High, -v.Low
	}
	return fmt.Sprintf("On %s, %s is better than %s by %.2f %s (90%% interval %.2f to %.2f).", cells, v.Better, v.Against, -v.Difference, unit, -v.High, -v.Low)
}

// lifeFrom names where the lives and risks come from, if that is not the model that plans.
func lifeFrom(fleet []maintenance.Standing) []string {
	for _, battery := range fleet {
		if battery.LifeFrom != "" {
			return []string{"The life left and the risk come from " + battery.LifeFrom + "."}
		}
	}
	return nil
}

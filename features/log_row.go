package features

import (
	"math"
	"slices"
)

// logRow is a row of a history, with where in the log it came from.
type logRow struct {
	cycleRow
	end     float64 // the place of its last current, or of the test that stands on it
	bottomV float64 // where its capacity test ended, if it has one
}

func newLogRow(cycle, features int) logRow {
	return logRow{cycleRow: emptyRow(cycle, features), bottomV: math.NaN()}
}

func (r *logRow) setTest(capacityAh, bottomV, end float64) {
	r.capacityAh, r.bottomV, r.end = capacityAh, bottomV, end
}

// cutOffV is the voltage at which the rows' tests end, or 0 without a test. A
// cycler logs the sample that passed its limit, so the limit is at the top of
// their last voltages. The test of a mission log ends below [testToV] by rule,
// though a thinned log may not show it, and limits are set in steps of 0.05 V.
func cutOffV(rows []logRow, ofMissions bool) float64 {
	const highShare, stepsPerV, hundredths = 0.95, 20, 100
	var bottomsV []float64
	for _, row := range rows {
		if !math.IsNaN(row.bottomV) {
			bottomsV = append(bottomsV, row.bottomV)
		}
	}
	if len(bottomsV) == 0 {
		return 0
	}
	slices.Sort(bottomsV)
	if ofMissions {
		return math.Round(stepsPerV*min(bottomsV[0], testToV)) / stepsPerV
	}
	return max(math.Round(hundredths*bottomsV[int(highShare*float64(len(bottomsV)))])/hundredths, 0)
}

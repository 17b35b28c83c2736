package fade

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/even"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/notice"
)

// Kind is the name of the family's one kind.
const Kind = "fade"

// Family fits a [Predictor] to cells.
type Family struct{}

// Kinds implements [family.Family].
func (Family) Kinds() []family.Traits {
	return []family.Traits{{Name: Kind, NeedsNoFailure: true, HealthOnly: true, HealthBy: Kind}}
}

// Empty implements [family.Family].
func (Family) Empty(string, int) family.Predictor { return &Predictor{} }

// Fit implements [family.Family].
func (Family) Fit(ctx context.Context, job family.Job) (family.Fitted, error) {
	p, err := fitCells(ctx, job.EndOfLife, job.Cells)
	if err != nil {
		return family.Fitted{}, err
	}
	fitted, lowest := family.Fitted{Predictor: p}, p.Model.Start-p.Model.Deepest
	fitted.Notes = append(fitted.Notes, fmt.Sprintf("fade follows health down to %.0f%%: the loss grows with age to the power %.2f, and a reading is off by about %.1f points.",
		100*lowest, p.Exponent(), 100*p.Model.Noise.Reading))
	if lowest > job.EndOfLife.Health && len(features.Failures(job.Cells)) == 0 {
		fitted.Warnings = append(fitted.Warnings, fmt.Sprintf("no battery has been seen below %.0f%% health, so the way down to %.0f%% is extrapolated; the forecasts allow for a knee on it",
			100*lowest, 100*job.EndOfLife.Health))
	}
	return fitted, nil
}

// fitCells learns from the cells' readings.
func fitCells(ctx context.Context, rule features.EndOfLife, cells []features.Cell) (*Predictor, error) {
	p, perDay, twins := &Predictor{Rule: rule}, fleetPace(cells), map[string]float64{}
	for _, cell := range cells {
		twins[cell.Kin()]++
	}
	read := slices.DeleteFunc(slices.Clone(cells), func(c features.Cell) bool { return math.IsNaN(c.Latest(features.CapacitySource)) })
	var records []Record
	for _, cell := range even.Sample(read, mostRecords) {
		readings := p.readings(rule.Review(cell.History).Sound, perDay)
		if cell.Failed { // how a battery goes on after its end is of no use
			end := slices.IndexFunc(readings, func(r Reading) bool { return r.Cycles > cell.Life })
			readings = readings[:min(uint(end), uint(len(readings)-1))+1]
		}
		if len(readings) > 0 {
			records = append(records, Record{Readings: readings, Weight: 1 / twins[cell.Kin()]})
		}
	}
	if len(records) == 0 {
		return nil, notice.Invalidf("no training cell has a reading of its capacity or health")
	}
	var err error
	p.Model, err = Fit(ctx, records, rule.Health)
	return p, err
}

// fleetPace is the cycles a day over all dated spans of the records, or 0.
func fleetPace(cells []features.Cell) float64 {
	var cycles, days float64
	for _, cell := range cells {
		all := cell.Days(1)
		if first := slices.IndexFunc(all, func(day float64) bool { return !math.IsNaN(day) }); first >= 0 && cell.Pace() > 0 {
			cycles, days = cycles+float64(cell.Age()-cell.Cycles[first]), days+all[len(all)-1]-all[first]
		}
	}
	if days == 0 {
		return 0
	}
	return cycles / days
}

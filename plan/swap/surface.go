package swap

import (
	"context"
	"math"
	"slices"
)

// Surface is the daily cost of a hub at the sizes around one.
type Surface struct {
	PowersKW []float64
	Spares   []int
	// CostEURPerDay is by spares, then power, and NaN for a size that falls short.
	CostEURPerDay [][]float64
}

// NewSurface costs a grid of sizes around a centre, with the built-in method.
func NewSurface(ctx context.Context, days []Day, opt SizeOptions, centre Size) (Surface, error) {
	all, err := newSizer(days, opt, centre)
	if err != nil {
		return Surface{}, err
	}
	var s Surface
	strideKW := opt.PowerStepKW * max(math.Round(centre.PowerKW/10/opt.PowerStepKW), 1)
	for i := -2; i <= 4; i++ {
		s.PowersKW = append(s.PowersKW, max(centre.PowerKW+float64(i)*strideKW, 0))
	}
	for i := -2; i <= 2; i++ {
		s.Spares = append(s.Spares, max(centre.Spares+i*max(centre.Spares/10, 1), 0))
	}
	s.PowersKW, s.Spares = slices.Compact(s.PowersKW), slices.Compact(s.Spares)
	for _, spares := range s.Spares {
		row := slices.Repeat([]float64{math.NaN()}, len(s.PowersKW))
		for j, powerKW := range s.PowersKW {
			size := Size{powerKW, spares}
			outcomes, err := all.costWithin(ctx, thorough, size, nil, math.Inf(1))
			if err != nil {
				return Surface{}, err
			}
			if outcomes != nil {
				row[j] = all.appraisal(size, outcomes).CostEURPerDay
			}
		}
		s.CostEURPerDay = append(s.CostEURPerDay, row)
	}
	return s, nil
}

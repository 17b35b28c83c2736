package auto

import (
	"context"
	"math"
	"slices"

	"github.com/voltplan/voltplan/features"
)

const (
	censoredDraws = 4    // quantiles that stand for a censored cell's life
	mostRounds    = 12   // of expectation–maximisation,
	settledShare  = 0.01 // which ends once lives move by less than this on average
)

// estimateCensored maximises the likelihood of the censored cells by
// expectation–maximisation. It starts from the failed cells alone. Each round
// forecasts every censored cell from its last row, with its fold held out and
// given that it lasted so long, and then refits on those lives. The rounds use
// the kernel candidates only, for which a refit is nearly free.
func (f *autoFit) estimateCensored(ctx context.Context, candidates []*candidate) error {
	if len(features.Failures(f.cells)) == len(f.cells) {
		return nil
	}
	kernels := slices.DeleteFunc(slices.Clone(candidates), func(c *candidate) bool { return c.group.isForest() })
	for round := range mostRounds {
		if err := f.crossFit(ctx, kernels, moreRounds, nil); err != nil {
			return err
		}
		blends := f.blends(f.choose(kernels))
		f.calibrate(blends)
		moved := f.redrawCensored(blends)
		if round == 0 { // the censored rows now have weight
			for _, c := range kernels {
				c.group.solvers = nil
			}
		} else if moved < settledShare {
			break
		}
	}
	return nil
}

// redrawCensored sets the censored cells' lives from their last forecasts. It
// returns how far those moved, as a share of the life, averaged over all cells.
func (f *autoFit) redrawCensored(blends []blend) (moved float64) {
	forecast := f.ensemble.Tracer()
	for i, row := range f.rows {
		cell := f.cells[row.cell]
		if cell.Failed || !row.last {
			continue
		}
		left := forecast(blends[i].mean, blends[i].dissent).Surviving(cell.Life - row.anchor)
		lives := make([]float64, censoredDraws)
		for draw := range lives {
			lives[draw] = cell.Life + left.Quantile((float64(draw)+0.5)/censoredDraws)
			if old := f.lives[row.cell]; old != nil {
				moved += math.Abs(lives[draw]-old[draw]) / (old[draw] + 1) / censoredDraws
			}
		}
		f.lives[row.cell] = lives
	}
	return moved / float64(len(f.cells))
}

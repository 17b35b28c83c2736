package neural

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/models/network"
	"github.com/voltplan/voltplan/models/neural/internal/encode"
)

// objective is what one kind of network learns, and how.
type objective struct {
	loss      network.Loss
	optimiser network.Optimiser
	outputs   int
	// offset and scale are those of Predictor.
	offset, scale float64
	// target is what the loss is given for a cell with some cycles left, or with
	// more than those if it is censored. It is nil if that teaches nothing.
	target func(left float64, censored bool) []float64
	// weight, if not nil, says how often such an example is drawn.
	weight func(left float64) float64
}

func newObjective(job family.Job, components int) objective {
	limit := math.Inf(1)
	if job.Cap > 0 {
		limit = job.Cap
	}
	var lefts []float64
	for _, cell := range job.Cells {
		for _, cycle := range encode.SpreadCycles(cell) {
			lefts = append(lefts, min(cell.Life-float64(cycle), limit))
		}
	}
	mean, spread := stat.PopMeanStdDev(lefts, nil)
	spread = max(spread, 1)
	switch job.Kind {
	case MDN:
		return mixtureObjective(components, mean, spread, limit)
	case SPO:
		return costObjective(job.Stakes, float64(len(lefts))/float64(len(job.Cells)), limit)
	default:
		return pointObjective(mean, spread, limit)
	}
}

// mixtureObjective learns from every cell through the likelihood. A life
// beyond the limit counts as censored there.
func mixtureObjective(components int, offset, scale, limit float64) objective {
	return objective{
		loss: network.MixtureLoss, optimiser: network.RMSprop,
		outputs: components * network.OutputsPerComponent, offset: offset, scale: scale,
		target: func(left float64, censored bool) []float64 {
			return network.MixtureTarget((min(left, limit)-offset)/scale, censored || left >= limit)
		},
	}
}

// pointObjective learns from a censored cell only while it is known to outlast
// the limit.
func pointObjective(offset, scale, limit float64) objective {
	return objective{
		loss: network.SquaredError, optimiser: network.Adam, outputs: 1, offset: offset, scale: scale,
		target: func(left float64, censored bool) []float64 {
			if censored && left < limit {
				return nil
			}
			return []float64{(min(left, limit) - offset) / scale}
		},
	}
}

// costObjective learns from a censored cell while it is known to outlast the
// window, so that postponing is sure to be right.
//
// Drawn evenly, nearly all examples say "postpone", and SPO+ settles on the
// median day, which is too late half of the time. So the last days of a life
// are drawn as often as all the rest, each twice as often as the one before.
func costObjective(stakes life.Stakes, meanLife, limit float64) objective {
	costsAt := func(daysLeft int) []float64 {
		return stakes.Priced(life.Point((float64(daysLeft)+0.5)*stakes.PerDay), meanLife)
	}
	scale := max(floats.Max(costsAt(0)), floats.Max(costsAt(stakes.Window+1)))
	lifeDays := meanLife / stakes.PerDay
	return objective{
		loss: network.SPOPlus, optimiser: network.Adam, outputs: stakes.Window + 1, scale: scale,
		target: func(left float64, censored bool) []float64 {
			if censored && stakes.DaysLeft(left) <= stakes.Window {
				return nil
			}
			costs := costsAt(stakes.DaysLeft(min(left, limit)))
			return floats.ScaleTo(costs, 1/scale, costs)
		},
		weight: func(left float64) float64 { return 1/lifeDays + math.Exp2(-1-float64(stakes.DaysLeft(left))) },
	}
}

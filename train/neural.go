package train

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/encode"
	"github.com/voltplan/voltplan/internal/predictor"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/network"
)

// Early stopping. After each round of steps the network is scored on the
// held-back cells, and the best so far is kept.
const (
	roundSteps   = 100
	heldExamples = 1024
	roundsToSlow = 4  // without a new best, after which the learning rate halves
	roundsToStop = 16 // without a new best
)

// warmUpSteps is how long the learning rate takes to rise to its full value.
// RMSprop's first steps at that can switch off most of a ReLU layer for good.
const warmUpSteps = 100

// networkStream keeps a network's draws apart from others of the same seed.
const networkStream = 0x6e657473

// fitNeural gives m a network, trained on cells that have its features.
func fitNeural(ctx context.Context, m *models.Model, cells []features.Cell, o Options) error {
	o.Network = o.Network.withDefaults(o.Kind)
	rng := rand.New(rand.NewPCG(o.Seed, networkStream))
	window, goal := encode.FitWindow(cells, m.Features, o.EndOfLife, o.Network.Lag), newObjective(cells, o)
	fitted, held := holdBack(cells, rng)
	if len(window.Channels) == 0 {
		return data.Invalidf("nothing varies within the training cells' lives, so a network has nothing to learn from")
	}
	examples, heldOut := newPool(fitted, window, goal), newPool(held, window, goal)
	if len(examples.examples) == 0 || len(heldOut.examples) == 0 {
		return data.Invalidf("too few cells have a row from before their end of life to train a network")
	}
	start, err := network.New(o.Network.shape(o.Kind, len(window.Channels), goal.outputs), rng)
	if err != nil {
		return err
	}
	run := descent{goal: goal, settings: o.Network, examples: examples, held: heldOut.spread(heldExamples), rng: rng}
	if err := run.from(ctx, start, o.Progress); errors.Is(err, network.ErrDiverged) {
		return fmt.Errorf("%w: try a --rate below %g", err, o.Network.Rate)
	} else if err != nil {
		return err
	}
	m.Predictor = &predictor.Neural{Kind: string(o.Kind), Window: window, Network: *run.best, Offset: goal.offset, Scale: goal.scale}
	m.Training.Notes = append(m.Training.Notes, fmt.Sprintf("kept the weights after %d of %d steps, by their loss on the held-back cells %s",
		run.bestStep, run.step, listCells(held)))
	if censored := len(cells) - len(features.Failures(cells)); o.Kind != models.MDN && 2*censored > len(cells) {
		m.Training.Warnings = append(m.Training.Warnings, fmt.Sprintf(
			"%d of the %d training cells are censored, and %s learns little from those, so it may expect lives that are too short; auto and mdn use them in full",
			censored, len(cells), o.Kind))
	}
	return nil
}

func listCells(cells []features.Cell) string {
	const listed = 8
	names := make([]string, len(cells))
	for i, cell := range cells {
		names[i] = cell.Cell
	}
	if slices.Sort(names); len(names) > listed {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:listed], ", "), len(names)-listed)
	}
	return strings.Join(names, ", ")
}

// descent is one run of training with early stopping.
type descent struct {
	goal     objective
	settings NetworkOptions
	examples *pool
	held     []network.Example
	rng      *rand.Rand

	step, bestStep int
	best           *network.Network
}

func (d *descent) from(ctx context.Context, start *network.Network, progress func(done, total int)) error {
	trainer, err := network.NewTrainer(start, d.goal.loss, d.goal.optimiser, d.settings.Batch, d.rng)
	if err != nil {
		return err
	}
	defer progress(d.settings.Steps, d.settings.Steps)
	rate, least := d.settings.Rate, math.Inf(1)
	for stale := 0; stale < roundsToStop && d.step < d.settings.Steps; {
		progress(d.step, d.settings.Steps)
		if err := d.round(ctx, trainer, rate); err != nil {
			return err
		}
		current := trainer.Network()
		if loss := current.MeanLoss(d.goal.loss, d.held); loss < least {
			d.best, d.bestStep, least, stale = current, d.step, loss, 0
		} else if stale++; stale%roundsToSlow == 0 {
			rate /= 2
		}
	}
	if d.best == nil {
		return network.ErrDiverged
	}
	return nil
}

func (d *descent) round(ctx context.Context, trainer *network.Trainer, rate float64) error {
	batch := make([]network.Example, d.settings.Batch)
	for end := min(d.step+roundSteps, d.settings.Steps); d.step < end; d.step++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		d.examples.draw(batch, d.rng)
		if _, err := trainer.Step(batch, rate*min(float64(d.step+1)/warmUpSteps, 1)); err != nil {
			return err
		}
	}
	return nil
}

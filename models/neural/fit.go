package neural

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/network"
	"github.com/voltplan/voltplan/models/neural/internal/encode"
	"github.com/voltplan/voltplan/notice"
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

// listedCells is how many of the held-back cells a note names.
const listedCells = 8

// networkStream keeps a network's draws apart from others of the same seed.
const networkStream = 0x6e657473

// Fit implements [family.Family].
func (Family) Fit(ctx context.Context, job family.Job) (out family.Fitted, err error) {
	cells, n := job.Cells, settings(job.Network).withDefaults(job.Kind)
	rng := rand.New(rand.NewPCG(job.Seed, networkStream))
	window, goal := encode.FitWindow(cells, job.Features, job.EndOfLife, n.Lag), newObjective(job, n.Components)
	fitted, held := holdBack(cells, rng)
	if len(window.Channels) == 0 {
		return out, notice.Invalidf("nothing varies within the training cells' lives, so a network has nothing to learn from")
	}
	examples, heldOut := newPool(fitted, window, goal), newPool(held, window, goal)
	if len(examples.examples) == 0 || len(heldOut.examples) == 0 {
		return out, notice.Invalidf("too few cells have a row from before their end of life to train a network")
	}
	start, err := network.New(n.shape(job.Kind, len(window.Channels), goal.outputs), rng)
	if err != nil {
		return out, err
	}
	run := descent{goal: goal, settings: n, examples: examples, held: heldOut.spread(heldExamples), rng: rng}
	if err := run.from(ctx, start, job.Progress); errors.Is(err, network.ErrDiverged) {
		return out, fmt.Errorf("%w: try a `Rate` below %g", err, n.Rate)
	} else if err != nil {
		return out, err
	}
	out.Predictor = &Predictor{Kind: job.Kind, Window: window, Network: *run.best, Offset: goal.offset, Scale: goal.scale}
	out.Notes = append(out.Notes, fmt.Sprintf("kept the weights after %d of %d steps, by their loss on the held-back cells %s",
		run.bestStep, run.step, words.First(listedCells, slices.Sorted(slices.Values(family.Names(held))))))
	censored := len(cells) - len(features.Failures(cells))
	if job.Kind != MDN && 2*censored > len(cells) {
		out.Warnings = append(out.Warnings, fmt.Sprintf(
			"%d of the %d training cells are censored, and %s learns little from those, so it may expect lives that are too short; auto and mdn use them in full",
			censored, len(cells), job.Kind))
	}
	return out, nil
}

// descent is one run of training with early stopping.
type descent struct {
	goal     objective
	settings settings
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
			continue
		}
		stale++
		if stale%roundsToSlow == 0 {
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
	end := min(d.step+roundSteps, d.settings.Steps)
	for ; d.step < end; d.step++ {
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

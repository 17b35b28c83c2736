// Package train fits life models to labelled cells, and judges them on cells
// that they have not seen: [Fit] trains one, [Evaluate] cross-validates.
//
// Everything that is learned, from scaling and feature selection to early
// stopping and calibration, is learned inside Fit from the cells given to it.
package train

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/models/network"
)

// Options say what to train.
type Options struct {
	Kind models.Kind
	// EndOfLife is the rule by which the cells were labelled.
	EndOfLife features.EndOfLife
	// Features are the columns to read, or nil for all that are usable.
	Features []string
	// Top, if positive, keeps only that many features, those with the highest
	// Shapley importance in the training cells.
	Top int
	// Cap, if positive, limits the life left that is learned and predicted.
	Cap float64
	// Stakes are those that an spo or end-to-end model learns the costs for.
	Stakes life.Stakes
	// Network holds the settings of the neural kinds.
	Network NetworkOptions
	// CustomLoss, unless nil, is the decision loss of an end-to-end model. Its
	// outputs are the predicted costs of some choices, and its targets the true ones.
	CustomLoss network.Expression
	Seed       uint64
	// Progress, if not nil, is told how far training has come.
	Progress func(done, total int)
}

// NetworkOptions shape and train the neural kinds of model. See [family.Network]
// for the fields, each of which takes the kind's default if it is left at zero.
type NetworkOptions family.Network

// settled has the kind's defaults filled in, and nothing that it ignores.
func (n NetworkOptions) settled(kind models.Kind) (NetworkOptions, error) {
	if !kind.IsNeural() {
		return NetworkOptions{}, nil
	}
	settled, err := kind.Traits().Network(family.Network(n))
	return NetworkOptions(settled), err
}

// validate reports settings with which a kind cannot be trained.
func (n NetworkOptions) validate(kind models.Kind) error {
	_, err := n.settled(kind)
	return err
}

// DefaultOptions train an auto model for the usual end of life and stakes.
func DefaultOptions() Options {
	return Options{
		Kind:      models.Auto,
		EndOfLife: features.EndOfLife{Health: features.DefaultHealth},
		Stakes:    life.DefaultStakes(),
		Seed:      1,
	}
}

// Fit trains a model. The same cells, in any order, and the same seed give the
// same model.
func Fit(ctx context.Context, cells []features.Cell, o Options) (*models.Model, error) {
	m, err := fitAlone(ctx, cells, o)
	if err != nil || o.Kind.Traits().Companion == "" {
		return m, err
	}
	o.Kind, o.Features, o.Top, o.Cap = models.Kind(o.Kind.Traits().Companion), m.Features, 0, 0
	if m.Companion, err = fitAlone(ctx, cells, o); err != nil {
		return nil, fmt.Errorf("its companion: %w", err)
	}
	m.Training.Notes = append(m.Training.Notes, fmt.Sprintf("Its companion, an %s model of the same cells, tells each battery's life left and risk.", o.Kind))
	return m, nil
}

// fitAlone is [Fit] without a companion, which scores have no use for.
func fitAlone(ctx context.Context, cells []features.Cell, o Options) (*models.Model, error) {
	if err := o.validate(cells); err != nil {
		return nil, err
	}
	if o.Top > 0 {
		return fitTop(ctx, cells, o)
	}
	if o.Progress == nil {
		o.Progress = func(int, int) {}
	}
	m := &models.Model{Kind: o.Kind, EndOfLife: o.EndOfLife, Cap: o.Cap}
	if o.Kind.Traits().Gives == family.Decision {
		o.Stakes = o.Stakes.OrPriced(life.RealPricing)
	}
	if givesCosts(o.Kind) {
		m.Stakes = &o.Stakes
	}
	cells, err := prepare(m, cells, o)
	if err != nil {
		return nil, err
	}
	record(m, cells, o.Seed)
	fitted, err := o.Kind.Family().Fit(ctx, family.Job{
		Kind: string(o.Kind), Cells: cells, Features: m.Features, EndOfLife: o.EndOfLife, Cap: o.Cap,
		Stakes: o.Stakes, Network: family.Network(o.Network), Loss: o.CustomLoss, Seed: o.Seed, Progress: o.Progress,
	})
	if err != nil {
		return nil, err
	}
	m.Predictor, m.Training.Notes = fitted.Predictor, fitted.Notes
	m.Training.Warnings = append(m.Training.Warnings, fitted.Warnings...)
	return m, nil
}

// givesCosts tells whether a kind predicts costs or a decision instead of a life.
func givesCosts(kind models.Kind) bool { return kind.Traits().Gives.HasStakes() }

// kindsThat offers the kinds that have a trait, as in "auto or fade".
func kindsThat(have func(family.Traits) bool) string {
	var names []string
	for _, kind := range models.Kinds() {
		if have(kind.Traits()) {
			names = append(names, string(kind))
		}
	}
	return strings.Join(names, " or ")
}

// needsFailures tells whether a kind can learn only from cells that reached end of life.
func (o Options) needsFailures(kind models.Kind) bool {
	return !kind.Traits().NeedsNoFailure || o.EndOfLife.RunToFailure
}

func (o Options) validate(cells []features.Cell) error {
	if _, err := models.ParseKind(string(o.Kind)); err != nil {
		return err
	}
	if o.Top < 0 {
		return data.Invalidf("the number of features to keep (`Top`) is %d: want 1 or more, or 0 for all", o.Top)
	}
	if !(o.Cap >= 0) || math.IsInf(o.Cap, 0) {
		return data.Invalidf("the cap (`Cap`) is %v: want a positive number of cycles", o.Cap)
	}
	if o.Kind.Traits().HealthOnly && o.EndOfLife.RunToFailure {
		return data.Invalidf("the %s model follows health to a limit, and with `RunToFailure` lives do not end at one: choose another model", o.Kind)
	}
	if failed := len(features.Failures(cells)); failed < family.LeastFailures && o.needsFailures(o.Kind) {
		advice := "add cells, raise `EOL`, or choose " + kindsThat(func(t family.Traits) bool { return t.NeedsNoFailure }) + ", which need no failure"
		if o.EndOfLife.RunToFailure {
			advice = "add cells"
		}
		return data.Invalidf("%d of the %d training cells reached end of life, and %s needs %d: %s", failed, len(cells), o.Kind, family.LeastFailures, advice)
	}
	if givesCosts(o.Kind) || o.Stakes.Pricing != "" {
		if err := o.Stakes.Validate(); err != nil {
			return err
		}
	}
	if err := o.Network.validate(o.Kind); err != nil {
		return err
	}
	return o.EndOfLife.Validate()
}

// prepare sets the model's features, and returns the cells in order of name
// with just those.
func prepare(m *models.Model, cells []features.Cell, o Options) ([]features.Cell, error) {
	cells = slices.SortedStableFunc(slices.Values(cells), func(a, b features.Cell) int { return strings.Compare(a.Cell, b.Cell) })
	byHealthAlone := o.Kind.Traits().HealthOnly || !o.needsFailures(o.Kind) && family.FailedKin(cells) < family.LeastFailures
	m.Features = o.Features
	if o.Features == nil && !o.Kind.Traits().Baseline && !byHealthAlone {
		var partial []string
		m.Features, partial = features.Usable(cells)
		if len(partial) > 0 {
			m.Training.Warnings = append(m.Training.Warnings, "only some training cells have these features, so they are not used: "+strings.Join(partial, ", "))
		}
	}
	for i := range cells {
		var err error
		if cells[i].History, err = cells[i].Select(m.Features); err != nil {
			return nil, err
		}
	}
	return cells, nil
}

// record notes in the model what it is trained on.
func record(m *models.Model, cells []features.Cell, seed uint64) {
	t := &m.Training
	t.Seed = seed
	var newAh []float64
	for _, cell := range cells {
		t.Cells = append(t.Cells, models.TrainingCell{Cell: cell.Cell, Life: cell.Life, Failed: cell.Failed})
		t.Simulated, t.Reported = t.Simulated || cell.Simulated, t.Reported || cell.Reported()
		if readings := m.EndOfLife.SoundReadings(cell.History); len(readings) > 0 && !cell.Reported() && (cell.NewCapacityAh == 0 || readings[0].Cycle == 0) {
			newAh = append(newAh, readings[len(readings)-1].ReferenceAh)
		}
	}
	if len(newAh) > 0 && m.EndOfLife.RatedAh == 0 && !m.EndOfLife.RunToFailure {
		t.NewCapacity = &models.Range{Name: features.CapacitySource, Low: slices.Min(newAh), High: slices.Max(newAh)}
	}
	for _, name := range append([]string{features.CapacitySource}, m.Features...) {
		if low, high := features.Extent(cells, name); low <= high {
			t.Ranges = append(t.Ranges, models.Range{Name: name, Low: low, High: high})
		}
	}
	if failed := len(features.Failures(cells)); failed < family.TrustedFailures && failed >= family.LeastFailures && !m.Kind.Traits().HealthOnly {
		t.Warnings = append(t.Warnings, fmt.Sprintf("only %d training cells reached end of life, too few to trust the tails: small risks may be far off; add failed cells until there are %d or more", failed, family.TrustedFailures))
	}
}

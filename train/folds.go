package train

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/models"
)

// Fold is one split of the cells into those to train on and those to test on.
type Fold struct {
	Name        string
	Train, Test []features.Cell
	// LastOnly says that a test cell is scored at its last row alone.
	LastOnly bool
	// Models are those trained on Train, which [FitFolds] sets.
	Models map[models.Kind]*models.Model
}

// overlap warns of test cells whose data is also that of a training cell,
// whatever their names: their scores would flatter the model.
func (f Fold) overlap() []string {
	var seen []string
	for _, test := range f.Test {
		if slices.ContainsFunc(f.Train, func(cell features.Cell) bool {
			return len(test.Cycles) > 1 && cell.StartsWith(test.History)
		}) {
			seen = append(seen, test.Cell)
		}
	}
	if len(seen) == 0 {
		return nil
	}
	return []string{"these test cells are also among the training cells, so their scores flatter the models: " + strings.Join(seen, ", ")}
}

// SplitFolds deals the cells into n folds at random. The split depends on their
// names and the seed alone, never on their data.
func SplitFolds(cells []features.Cell, n int, seed uint64) ([]Fold, error) {
	if n < 2 || n > len(cells) {
		return nil, data.Invalidf("%d folds (--folds) cannot be made of %d cells: want from 2 to the number of cells", n, len(cells))
	}
	names := cellNames(cells)
	slices.Sort(names)
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	folds := make([]Fold, n)
	for i := range folds {
		folds[i] = holdOut(strconv.Itoa(i+1), cells, names[i*len(names)/n:(i+1)*len(names)/n])
	}
	return folds, nil
}

func holdOut(name string, cells []features.Cell, tested []string) Fold {
	fold := Fold{Name: name}
	for _, cell := range cells {
		if slices.Contains(tested, cell.Cell) {
			fold.Test = append(fold.Test, cell)
		} else {
			fold.Train = append(fold.Train, cell)
		}
	}
	return fold
}

func cellNames(cells []features.Cell) []string {
	names := make([]string, len(cells))
	for i, cell := range cells {
		names[i] = cell.Cell
	}
	return names
}

// deal gives each cell one of n inner folds at random, spreading the failures evenly.
func deal(cells []features.Cell, n int, rng *rand.Rand) []int {
	folds, next := make([]int, len(cells)), 0
	order := rng.Perm(len(cells))
	for _, failed := range []bool{true, false} {
		for _, i := range order {
			if cells[i].Failed == failed {
				folds[i], next = next%n, next+1
			}
		}
	}
	return folds
}

// FitFolds trains each kind of model on each fold's training cells, on all
// cores, and sets the folds' Models. The options' Kind is not read.
func FitFolds(ctx context.Context, folds []Fold, kinds []models.Kind, o Options) error {
	var fitted []models.Kind
	for _, kind := range kinds {
		if err := o.Network.validate(kind); err != nil {
			return err
		}
		if kind = fittedAs(kind); !slices.Contains(fitted, kind) {
			fitted = append(fitted, kind)
		}
	}
	for _, fold := range folds {
		if failed := len(features.Failures(fold.Train)); failed < leastFailures && failed+len(features.Failures(fold.Test)) > leastFailures && len(folds) > 1 {
			return data.Invalidf("fold %s leaves %d of the cells that reached end of life to train on, and training needs %d: use more --folds", fold.Name, failed, leastFailures)
		}
	}
	var done atomic.Int64
	jobs := len(folds) * len(fitted)
	trained, err := parallel.Map(ctx, jobs, func(job int) (*models.Model, error) {
		fold, options := folds[job%len(folds)], o
		options.Kind, options.Progress = fitted[job/len(folds)], nil
		model, err := Fit(ctx, fold.Train, options)
		if err != nil {
			return nil, fmt.Errorf("fold %s: %w", fold.Name, err)
		}
		if o.Progress != nil {
			o.Progress(int(done.Add(1)), jobs)
		}
		return model, nil
	})
	if err != nil {
		return err
	}
	for i := range folds {
		folds[i].Models = map[models.Kind]*models.Model{}
		for _, kind := range kinds {
			model := trained[slices.Index(fitted, fittedAs(kind))*len(folds)+i]
			if kind != model.Kind {
				model, _ = model.AsKind(kind)
			}
			folds[i].Models[kind] = model
		}
	}
	return nil
}

// fittedAs is the kind whose training a kind shares.
func fittedAs(kind models.Kind) models.Kind {
	if kind == models.LSTMMC {
		return models.LSTM
	}
	return kind
}

// FoldWarnings gathers what the folds' models warn of, each thing once, and
// names test cells that are copies of training cells.
func FoldWarnings(folds []Fold) []string {
	var warnings, seen []string
	for _, fold := range folds {
		for _, warning := range fold.overlap() {
			warnings = append(warnings, fmt.Sprintf("fold %s: %s", fold.Name, warning))
		}
		for _, kind := range models.Kinds() {
			if fold.Models[kind] == nil {
				continue
			}
			for _, warning := range fold.Models[kind].Training.Warnings {
				if !slices.Contains(seen, warning) {
					seen, warnings = append(seen, warning), append(warnings, fmt.Sprintf("fold %s: %s", fold.Name, warning))
				}
			}
		}
	}
	return warnings
}

package train

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/notice"
)

// Fold is one split of the cells into those to train on and those to test on.
type Fold struct {
	Name        string
	Train, Test []features.Cell
	// LastOnly says that a test cell is scored at its last row alone.
	LastOnly bool
	// Whole is Train before [Prepare] cut its records short, or nil.
	Whole []features.Cell
	// Models are those trained on Train, which [FitFolds] sets, and those of [EnterSaved].
	Models map[models.Kind]*models.Model
	// Outside are those from elsewhere, which [Forecasts.Enter] sets.
	Outside map[string]OutsideModel
}

// overlap warns of test cells that have the data of a training cell, or its name
// and life, as its log and its summary do: their scores would flatter the model.
func (f Fold) overlap() (notices notice.List) {
	var seen, twins []string
	namesakes := f.namesakes()
	for _, test := range f.Test {
		if slices.ContainsFunc(f.Train, func(cell features.Cell) bool { return cell.Cell != test.Cell && cell.Kin() == test.Kin() }) {
			twins = append(twins, test.Cell)
		}
		if slices.Contains(namesakes, test.Cell) || slices.ContainsFunc(f.Train, func(cell features.Cell) bool {
			return len(test.Cycles) > 1 && cell.StartsWith(test.History)
		}) {
			seen = append(seen, test.Cell)
		}
	}
	if len(seen) > 0 {
		notices.Addf("test-cells-in-training", sole(seen), "fold %s: these test cells are also among the training cells, so their scores flatter the models: %s", f.Name, strings.Join(seen, ", "))
	}
	if len(twins) > 0 {
		notices.Addf("test-cells-share-group", sole(twins), "fold %s: these test cells share an aircraft or group with a training cell, so their scores flatter the models: %s", f.Name, strings.Join(twins, ", "))
	}
	return notices
}

// namesakes are the test cells with the name and life of a training cell. If most
// that share a name differ in life, two sets just number their cells alike.
func (f Fold) namesakes() (names []string) {
	trained := f.Baseline()
	lead := 0 // of the failed pairs that agree over those that do not
	for _, test := range f.Test {
		switch i := slices.IndexFunc(trained, func(c features.Cell) bool { return c.Cell == test.Cell }); {
		case i < 0:
		case !couldBe(test, trained[i].Life, trained[i].Failed):
			lead--
		case test.Failed && trained[i].Failed:
			names, lead = append(names, test.Cell), lead+1
		}
	}
	if lead <= 0 {
		return nil
	}
	return names
}

// sole is the subject of a notice that lists batteries: the only one, or none.
func sole(names []string) string {
	if len(names) != 1 {
		return ""
	}
	return names[0]
}

// SplitFolds deals the cells into n folds at random. Those of one group or
// aircraft share a fold. The split depends on their names and the seed alone,
// never on their data.
func SplitFolds(cells []features.Cell, n int, seed uint64) ([]Fold, error) {
	kin := slices.Compact(slices.Sorted(slices.Values(family.Kin(cells))))
	switch {
	case len(kin) < len(cells) && (n < 2 || n > len(kin)):
		return nil, data.Invalidf("%d folds (`Folds`) cannot be made: the batteries of one aircraft or group share a fold, and the %d cells make only %d such; `AsOf` needs no folds", n, len(cells), len(kin))
	case n < 2 || n > len(kin):
		return nil, data.Invalidf("%d folds (`Folds`) cannot be made of %d cells: want from 2 to the number of cells", n, len(cells))
	}
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(kin), func(i, j int) { kin[i], kin[j] = kin[j], kin[i] })
	folds := make([]Fold, n)
	for i := range folds {
		tested := kin[i*len(kin)/n : (i+1)*len(kin)/n]
		others := func(c features.Cell) bool { return !slices.Contains(tested, c.Kin()) }
		folds[i] = holdOut(strconv.Itoa(i+1), cells, family.Names(slices.DeleteFunc(slices.Clone(cells), others)))
	}
	return folds, nil
}

// MostFolds is how many folds the cells can make.
func MostFolds(cells []features.Cell) int {
	return len(slices.Compact(slices.Sorted(slices.Values(family.Kin(cells)))))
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

// FoldSheet lists each fold's training and test cells with their labels, for a
// model that is trained elsewhere. [ReadFolds] reads it back.
func FoldSheet(folds []Fold) data.Sheet {
	sheet := data.Sheet{Name: "folds", Header: []string{"fold", "cell", "role", "life", "failed", "first_cycle", "last_cycle"}}
	for _, fold := range folds {
		for i, cell := range slices.Concat(fold.Test, fold.Train) {
			role, first, last := "test", cell.Cycles[0], min(cell.LastCycle(), cell.Age())
			if i >= len(fold.Test) {
				role = "train"
			} else if fold.LastOnly {
				first = last
			}
			sheet.Rows = append(sheet.Rows, []any{fold.Name, cell.Cell, role, cell.Life, cell.Failed, first, last})
		}
	}
	return sheet
}

// FewerFailures returns the folds with only so many of their failed training
// cells, and a like share of the censored ones. A smaller choice is part of a
// larger one. most is the count that every fold can give.
func FewerFailures(folds []Fold, count int, seed uint64) (fewer []Fold, most int) {
	most = math.MaxInt
	for i, fold := range folds {
		cells := slices.SortedFunc(slices.Values(fold.Train), func(a, b features.Cell) int { return strings.Compare(a.Cell, b.Cell) })
		rand.New(rand.NewPCG(seed, uint64(i)+1)).Shuffle(len(cells), func(i, j int) { cells[i], cells[j] = cells[j], cells[i] })
		failed := features.Failures(cells)
		censored := slices.DeleteFunc(slices.Clone(cells), func(c features.Cell) bool { return c.Failed })
		kept := min(count, len(failed))
		fold.Train = slices.Concat(failed[:kept], censored[:len(censored)*kept/max(len(failed), 1)])
		fewer, most = append(fewer, fold), min(most, len(failed))
	}
	return fewer, most
}

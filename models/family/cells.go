package family

import (
	"math/rand/v2"

	"github.com/voltplan/voltplan/features"
)

// Numbers of cells that reached end of life.
const (
	LeastFailures   = 2  // below this there is no spread to learn
	TrustedFailures = 10 // below this the tails are mostly assumption
)

// Names lists the cells' names.
func Names(cells []features.Cell) []string {
	names := make([]string, len(cells))
	for i, cell := range cells {
		names[i] = cell.Cell
	}
	return names
}

// Kin lists the [features.History.Kin] of each cell.
func Kin(cells []features.Cell) []string {
	kin := make([]string, len(cells))
	for i, cell := range cells {
		kin[i] = cell.Kin()
	}
	return kin
}

// FailedKin counts the failures, with those of one group or aircraft as one.
func FailedKin(cells []features.Cell) int {
	kin := map[string]bool{}
	for _, cell := range features.Failures(cells) {
		kin[cell.Kin()] = true
	}
	return len(kin)
}

// Deal gives each cell one of n inner folds at random, spreading the failures
// evenly. Cells of the same kin get the same fold.
func Deal(cells []features.Cell, kin []string, n int, rng *rand.Rand) []int {
	folds, dealt := make([]int, len(cells)), map[string]int{}
	order := rng.Perm(len(cells))
	for _, failed := range []bool{true, false} {
		for _, i := range order {
			if cells[i].Failed != failed {
				continue
			}
			if _, known := dealt[kin[i]]; !known {
				dealt[kin[i]] = len(dealt) % n
			}
			folds[i] = dealt[kin[i]]
		}
	}
	return folds
}

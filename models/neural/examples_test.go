package neural

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/family"
)

func TestHoldBackSplitsTheCells(t *testing.T) {
	for count := 2; count < 30; count++ {
		cells := make([]features.Cell, count)
		for i := range cells {
			cells[i] = features.Cell{History: features.History{Cell: fmt.Sprintf("c%02d", i)}, Life: float64(100 + i*37%50), Failed: true}
		}
		for i := 2; i < count; i += 2 {
			cells[i].Failed = false
		}
		fitted, held := holdBack(cells, rand.New(rand.NewPCG(1, 1)))
		names := slices.Sorted(slices.Values(family.Names(slices.Concat(fitted, held))))
		if !slices.Equal(names, family.Names(cells)) || len(features.Failures(held)) == 0 || len(features.Failures(fitted)) == 0 {
			t.Errorf("%d cells: fitted %v, held back %v", count, family.Names(fitted), family.Names(held))
		}
	}
}

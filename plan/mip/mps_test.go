package mip_test

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/mip"
	"github.com/voltplan/voltplan/plan/mip/miptest"
)

func TestTheHighsProgramReadsOurMPS(t *testing.T) {
	// Each kind of row and bound binds, under a name that MPS cannot hold as it is.
	m := &mip.Model{Name: "every kind", Offset: 0.25}
	m.Between("RHS", -2, 7.5, m.Integer("two words", -1, 0, inf).Times(1))       // -7
	m.Between("objective", -2.5, 7, m.Continuous("Bodø", 1, -inf, inf).Times(1)) // -2.5
	m.Equal("", 3, m.Continuous("name", 1, 0, inf).Times(2))                     // 1.5
	m.AtLeast("", -4, m.Integer("x", 1, -inf, -1).Times(1))                      // -4
	m.AtMost("*", 1e-3, m.Continuous("x", -1000, 0, 1).Times(1))                 // -1
	m.Between("free", -inf, inf, m.Continuous("$", -1, -5, -3).Times(1))         // 3
	m.Integer("in no row", 2, 4, 4)                                              // 8
	models, optima := []*mip.Model{m}, []float64{-1.75}
	for seed := range uint64(3) {
		m, optimum := knapsack(rand.New(rand.NewPCG(seed, 5)), 12)
		models, optima = append(models, m), append(optima, optimum)
	}
	for i, m := range models {
		path := filepath.Join(t.TempDir(), "model.mps")
		if err := data.WriteFile(t.Context(), path, m.WriteMPS); err != nil {
			t.Fatal(err)
		}
		program, library := miptest.SolveMPS(t, path), solve(t, m, mip.Options{}).Objective
		if math.Abs(program-optima[i]) > 1e-6 || math.Abs(library-optima[i]) > 1e-6 {
			t.Errorf("model %d: the program finds %g and the library %g, want %g", i, program, library, optima[i])
		}
	}
}

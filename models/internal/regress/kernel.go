package regress

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Kernel is a straight line in the scores plus a Gaussian bump at each centre.
// With no centres it is plain ridge regression.
type Kernel struct {
	Centres   [][]float64 `json:"centres,omitempty"`
	Sharpness float64     `json:"sharpness,omitempty"` // a bump is exp(−Sharpness · mean squared distance)
	// Coefficients are the constant's, then the scores', then the bumps'.
	Coefficients []float64 `json:"coefficients"`
}

// Predict returns the value at a row of scores.
func (k *Kernel) Predict(scores []float64) float64 {
	return floats.Dot(k.Coefficients, k.terms(make([]float64, len(k.Coefficients)), scores))
}

func (k *Kernel) terms(terms, scores []float64) []float64 {
	terms[0] = 1
	copy(terms[1:], scores)
	for i, centre := range k.Centres {
		terms[1+len(scores)+i] = k.bump(centre, scores)
	}
	return terms
}

func (k *Kernel) bump(a, b []float64) float64 {
	var squared float64
	for i, x := range a {
		squared += (x - b[i]) * (x - b[i])
	}
	return math.Exp(-k.Sharpness * squared / float64(max(len(a), 1)))
}

// Fits tells whether the kernel is sound for a number of scores.
func (k *Kernel) Fits(width int) bool {
	return len(k.Coefficients) == 1+width+len(k.Centres) &&
		!slices.ContainsFunc(k.Centres, func(centre []float64) bool { return len(centre) != width })
}

// KernelBasis is the part of kernel ridge regression that the targets do not
// affect. The centres are a random subset of the rows (Nyström's method), so a
// fit costs O(rows · centres²).
type KernelBasis struct {
	shape   Kernel
	terms   *mat.Dense    // of each row
	penalty *mat.SymDense // the squared norm of a function, in its coefficients
}

// NewKernelBasis prepares at least one row of scores for fitting.
func NewKernelBasis(scores [][]float64, centres int, sharpness float64, rng *rand.Rand) *KernelBasis {
	const jitter = 1e-6 // keeps coinciding centres apart
	b := &KernelBasis{shape: Kernel{Sharpness: sharpness}}
	for _, row := range rng.Perm(len(scores))[:min(centres, len(scores))] {
		b.shape.Centres = append(b.shape.Centres, scores[row])
	}
	width := len(scores[0])
	size := 1 + width + len(b.shape.Centres)
	b.terms, b.penalty = mat.NewDense(len(scores), size, nil), mat.NewSymDense(size, nil)
	for i, row := range scores {
		b.shape.terms(b.terms.RawRowView(i), row)
	}
	b.penalty.SetSym(0, 0, jitter)
	for i := range width {
		b.penalty.SetSym(1+i, 1+i, float64(width))
	}
	for i, a := range b.shape.Centres {
		for j, other := range b.shape.Centres[:i] {
			b.penalty.SetSym(1+width+i, 1+width+j, b.shape.bump(a, other))
		}
		b.penalty.SetSym(1+width+i, 1+width+i, 1+jitter)
	}
	return b
}

// KernelSolver holds the factorised normal equations for one choice of weights,
// folds and penalty, ready for any targets.
type KernelSolver struct {
	basis   *KernelBasis
	factors []mat.Cholesky // without each fold, and last with all
}

// Solvers factorises the problem for each strength of penalty, which is
// relative to the total weight. It does not read the sample's targets.
func (b *KernelBasis) Solvers(s Sample, strengths ...float64) ([]*KernelSolver, error) {
	size := b.penalty.SymmetricDim()
	grams := make([]*mat.SymDense, s.Folds+1)
	whole := mat.NewSymDense(size, nil)
	for fold := range s.Folds {
		grams[fold] = b.gram(s, fold)
		whole.AddSym(whole, grams[fold])
		grams[fold].ScaleSym(-1, grams[fold])
	}
	grams[s.Folds] = mat.NewSymDense(size, nil)
	solvers := make([]*KernelSolver, len(strengths))
	system := mat.NewSymDense(size, nil)
	for i, strength := range strengths {
		solvers[i] = &KernelSolver{b, make([]mat.Cholesky, len(grams))}
		for fold, heldOut := range grams {
			system.ScaleSym(strength*floats.Sum(s.Weights), b.penalty)
			system.AddSym(system, whole)
			system.AddSym(system, heldOut)
			if !solvers[i].factors[fold].Factorize(system) {
				return nil, errors.New("kernel ridge regression: the equations are singular")
			}
		}
	}
	return solvers, nil
}

// gram is the weighted sum of the outer products of a fold's terms.
func (b *KernelBasis) gram(s Sample, fold int) *mat.SymDense {
	size := b.penalty.SymmetricDim()
	var weighted []float64
	for row, weight := range s.Weights {
		if s.Fold[row] == fold && weight > 0 {
			weighted = append(weighted, b.terms.RawRowView(row)...)
			floats.Scale(math.Sqrt(weight), weighted[len(weighted)-size:])
		}
	}
	gram := mat.NewSymDense(size, nil)
	if len(weighted) > 0 {
		gram.SymOuterK(1, mat.NewDense(len(weighted)/size, size, weighted).T())
	}
	return gram
}

// Fit returns the kernel fitted to all rows, and each row's prediction by the
// kernel fitted without its fold. The sample's weights and folds must be those
// that the solver was made with.
func (k *KernelSolver) Fit(s Sample) (kernel *Kernel, heldOut []float64) {
	terms := k.basis.terms
	_, size := terms.Dims()
	sums := mat.NewDense(s.Folds+1, size, nil) // the last stays zero: no fold held out
	whole := make([]float64, size)
	for row, weight := range s.Weights {
		if weight > 0 {
			floats.AddScaled(sums.RawRowView(s.Fold[row]), weight*s.Targets[row], terms.RawRowView(row))
			floats.AddScaled(whole, weight*s.Targets[row], terms.RawRowView(row))
		}
	}
	coefficients := make([]mat.VecDense, s.Folds+1)
	for fold := range coefficients {
		right := floats.SubTo(make([]float64, size), whole, sums.RawRowView(fold))
		// The only error is a warning of ill conditioning, which bumps always
		// bring and which harms the coefficients but not the function.
		_ = k.factors[fold].SolveVecTo(&coefficients[fold], mat.NewVecDense(size, right))
	}
	heldOut = make([]float64, len(s.Fold))
	for row, fold := range s.Fold {
		heldOut[row] = floats.Dot(coefficients[fold].RawVector().Data, terms.RawRowView(row))
	}
	fitted := k.basis.shape
	fitted.Coefficients = coefficients[s.Folds].RawVector().Data
	return &fitted, heldOut
}

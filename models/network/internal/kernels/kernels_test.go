package kernels

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func normals(rng *rand.Rand, n int) []float32 {
	x := make([]float32, n)
	for i := range x {
		x[i] = float32(rng.NormFloat64())
	}
	return x
}

func wantClose(t *testing.T, what string, got, want []float32, tolerance float64) {
	t.Helper()
	for i := range want {
		if diff := math.Abs(float64(got[i] - want[i])); !(diff <= tolerance*(1+math.Abs(float64(want[i])))) {
			t.Fatalf("%s: element %d is %g, want %g", what, i, got[i], want[i])
		}
	}
}

func use(tb testing.TB, set instructionSet) {
	previous := active
	tb.Cleanup(func() { active = previous })
	active = set
}

func inEverySet(t *testing.T, test func(t *testing.T)) {
	for _, set := range supported() {
		t.Run(set.name, func(t *testing.T) {
			use(t, set)
			test(t)
		})
	}
}

// The result is followed by spare values, which a tile at the edge must not touch.
func TestProductEqualsItsDefinition(t *testing.T) {
	inEverySet(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(1, 1))
		for trial := range 600 {
			rows, cols, depth := 1+rng.IntN(20), 1+rng.IntN(70), 1+rng.IntN(30)
			a := Dense{normals(rng, rows*depth), rows, depth}.Plain()
			if trial%2 == 0 {
				a = Dense{a.Data, depth, rows}.T()
			}
			b, c := Dense{normals(rng, depth*cols), depth, cols}, Dense{normals(rng, rows*cols+40), rows, cols}
			start := []Start{{}, {Keep: true}, {Bias: normals(rng, rows)}}[trial%3]
			want := slices.Clone(c.Data)
			for at := range rows * cols {
				i, j, sum := at/cols, at%cols, 0.0
				if start.Keep {
					sum = float64(want[at])
				} else if start.Bias != nil {
					sum = float64(start.Bias[i])
				}
				for k := range depth {
					sum += float64(a.Data[i*a.RowStep+k*a.ColStep]) * float64(b.Data[k*cols+j])
				}
				want[at] = float32(sum)
			}
			Product(c, a, b, start)
			wantClose(t, "product", c.Data, want, 1e-5)
		}
	})
}

func TestTranspose(t *testing.T) {
	inEverySet(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(2, 2))
		for range 200 {
			rows, cols := 1+rng.IntN(20), 4+4*rng.IntN(8)
			m := Dense{normals(rng, rows*cols), rows, cols}
			got := Transpose(make([]float32, rows*cols), m)
			for at, want := range m.Data {
				if got.Data[at%cols*rows+at/cols] != want {
					t.Fatalf("%d×%d: element %d is misplaced", rows, cols, at)
				}
			}
		}
	})
}

func TestEverySetAgreesWithThePortableOne(t *testing.T) {
	const n = 5 * Lanes
	kernels := map[string]func(v [][]float32){
		"tanh":          func(v [][]float32) { Tanh(v[0]) },
		"relu":          func(v [][]float32) { ReLU(v[0]) },
		"tanh slope":    func(v [][]float32) { TanhSlope(v[1], v[2], v[3]) },
		"relu slope":    func(v [][]float32) { ReLUSlope(v[1], v[2], v[3]) },
		"multiply":      func(v [][]float32) { Multiply(v[1], v[2], v[3]) },
		"row sums":      func(v [][]float32) { AddRowSums(v[1], Dense{v[0], 4, n}) },
		"mask":          func(v [][]float32) { DropMask(v[0], []uint32{1, 2, 3, 9: 1 << 31, 15: 77}, 5, 0.3) },
		"cell forward":  func(v [][]float32) { CellForward(v[0], v[1], v[2], v[3], v[4]) },
		"cell backward": func(v [][]float32) { CellBackward(v[0], v[1], v[2], v[3], v[4]) },
		"descend": func(v [][]float32) {
			Multiply(v[4], v[4], v[4])
			Descend(v[1], v[2], v[3], v[4], Descent{Rate: 0.1, MeanDecay: 0.9, SquareDecay: 0.99, Epsilon: 0.01})
		},
	}
	run := func(set instructionSet, kernel func([][]float32)) []float32 {
		use(t, set)
		all := normals(rand.New(rand.NewPCG(3, 3)), 8*n)
		kernel(append([][]float32{all[:4*n]}, slices.Collect(slices.Chunk(all[4*n:], n))...))
		return all
	}
	for name, kernel := range kernels {
		for _, set := range supported() {
			wantClose(t, set.name+" "+name, run(set, kernel), run(portable, kernel), 3e-6)
		}
	}
}

func TestTanhOverItsWholeRange(t *testing.T) {
	inEverySet(t, func(t *testing.T) {
		x := []float32{float32(math.NaN()), float32(math.Inf(1)), float32(math.Inf(-1)), 1e30, -1e30, 1e-30, 0, 100}
		for i := range 4000 {
			x = append(x, float32(i-2000)/100)
		}
		want := slices.Clone(x)
		tanhGo(want)
		Tanh(x)
		wantClose(t, "tanh", x[1:], want[1:], 5e-7)
		if !math.IsNaN(float64(x[0])) {
			t.Errorf("tanh hides a NaN as %g", x[0])
		}
	})
}

// Independent masks of rate 0.2 drop two neighbours together 4% of the time.
func TestDropMaskDropsIndependently(t *testing.T) {
	keys, mask := []uint32{0, 1, 2, 3, 4, 5, 6, 7}, make([]float32, 80000)
	DropMask(mask, keys, 1, 0.2)
	for lag, want := range map[int]float64{0: 0.2, 1: 0.04, len(keys): 0.04} {
		share := 0.0
		for i := range mask[lag:] {
			if mask[i] == 0 && mask[i+lag] == 0 {
				share += 1 / float64(len(mask))
			}
		}
		if math.Abs(share-want) > 0.004 {
			t.Errorf("at lag %d, %.4f are dropped together, want %g", lag, share, want)
		}
	}
	if kept := slices.Max(mask); kept != 1.25 {
		t.Errorf("kept values are scaled by %g, want 1.25", kept)
	}
}

func TestBadShapesPanic(t *testing.T) {
	square := Dense{make([]float32, 64), 8, 8}
	for name, call := range map[string]func(){
		"short factor": func() { Product(square, Strided{square.Data[:63], 8, 1}, square, Start{}) },
		"part vector":  func() { Tanh(square.Data[:7]) },
		"unequal":      func() { Multiply(square.Data, square.Data[:8], square.Data) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			call()
		})
	}
}

// The shape is that of an LSTM layer's gates at batch 256.
func BenchmarkProduct(b *testing.B) {
	const rows, depth, cols = 256, 64, 256
	rng := rand.New(rand.NewPCG(4, 4))
	left, right := Dense{normals(rng, rows*depth), rows, depth}, Dense{normals(rng, depth*cols), depth, cols}
	result := Dense{make([]float32, rows*cols), rows, cols}
	for _, set := range supported() {
		b.Run(set.name, func(b *testing.B) {
			use(b, set)
			for b.Loop() {
				Product(result, left.Plain(), right, Start{})
			}
			b.ReportMetric(2*rows*depth*cols*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOP/s")
		})
	}
}

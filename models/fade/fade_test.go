package fade

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

const testLimit = 0.85

// powerCell loses 15% by its life, as a power of age, and is read every 25 cycles.
func powerCell(rng *rand.Rand, life, exponent, downTo float64) (readings []Reading) {
	for cycles := 0.0; ; cycles += 25 {
		health := 1 - (1-testLimit)*math.Pow(cycles/life, exponent)
		if health < downTo {
			return readings
		}
		readings = append(readings, Reading{Age{cycles, math.NaN()}, health + 0.002*rng.NormFloat64()})
	}
}

func fitTo(t *testing.T, records ...[]Reading) *Model {
	t.Helper()
	var weighed []Record
	for _, readings := range records {
		weighed = append(weighed, Record{readings, 1})
	}
	m, err := Fit(t.Context(), weighed, testLimit)
	if err == nil {
		err = m.Validate()
	}
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func follow(m *Model, readings []Reading) *Tracker {
	tracker := m.Track()
	for _, step := range m.Steps(readings) {
		tracker.Observe(step)
	}
	return tracker
}

var interval = []float64{0.05, 0.5, 0.95}

func TestLifeIsFoundBeforeAnyFailure(t *testing.T) {
	for _, exponent := range []float64{0.6, 1} {
		rng := rand.New(rand.NewPCG(1, 1))
		var records [][]Reading
		for range 12 {
			records = append(records, powerCell(rng, 800*math.Exp(0.2*rng.NormFloat64()), exponent, 0.91))
		}
		m, held, miss := fitTo(t, records...), 0, 0.0
		const cells = 30
		for range cells {
			life := 800 * math.Exp(0.2*rng.NormFloat64())
			readings := powerCell(rng, life, exponent, 0.89)
			left, got := life-readings[len(readings)-1].Cycles, follow(m, readings).Life(0, interval)
			if got[0] <= left && left <= got[2] {
				held++
			}
			miss += math.Abs(got[1]/left-1) / cells
		}
		if held < 26 || miss > 0.2 {
			t.Errorf("exponent %v: %d of %d lives are in the interval, and the median is off by %.0f%%", exponent, held, cells, 100*miss)
		}
	}
}

func TestOneNewBatteryIsNeitherCondemnedNorImmortal(t *testing.T) {
	for _, readings := range [][]Reading{
		{{Age{3, math.NaN()}, 1}},
		{{Age{0, 0}, 1}, {Age{50, 20}, 0.993}, {Age{100, 40}, 0.99}},
	} {
		got := follow(fitTo(t, readings), readings).Life(0, []float64{0.05, 0.5, 0.9999})
		if got[0] < 50 || got[1] < 300 || got[1] > 5000 || got[2] > longestLife {
			t.Errorf("after %v the life is %.0f", readings, got)
		}
	}
}

func TestParkedBatteryAgesByTheCalendar(t *testing.T) {
	// Each loses a point in 30 days, however much it flies.
	var records [][]Reading
	for _, perDay := range []float64{0.5, 1, 2, 4, 0.7, 3} {
		var readings []Reading
		for days := 0.0; days <= 240; days += 20 {
			readings = append(readings, Reading{Age{perDay * days, days}, 1 - days/3000})
		}
		records = append(records, readings)
	}
	got := follow(fitTo(t, records...), records[1]).Health(Age{240, 390}, interval)
	if want := 1 - 390.0/3000; got[0] > want || got[2] < want || math.Abs(got[1]-want) > 0.015 {
		t.Errorf("after 150 days on the ground the health is %.3f, want %.3f", got, want)
	}
}

func TestPathAndItsInverseAgree(t *testing.T) {
	m := widest([]Record{{powerCell(rand.New(rand.NewPCG(1, 1)), 800, 0.7, 0.9), 1}}, testLimit)
	for _, p := range m.paths() {
		for _, loss := range []float64{0.01, 0.1, 0.3} {
			age := p.ageAt(loss)
			if got := p.loss(clock{age, age}); math.Abs(got-loss) > 1e-7 {
				t.Fatalf("%+v loses %v by the age at which it is to lose %v", p, got, loss)
			}
		}
	}
}

// Without a great surprise, the filter is the textbook's, written out.
func TestFilterEqualsTheMatrixForm(t *testing.T) {
	m := &Model{StartSpread: 0.01, Depth: 0.1, Noise: Noise{Reading: 0.004, Season: 0.005, Level: 0.1, Rate: 0.3}}
	f, n := m.newFilter(nil), m.Noise
	state, covariance := mat.NewVecDense(3, nil), mat.NewDense(3, 3, []float64{f.ll, 0, 0, 0, f.rr, 0, 0, 0, f.ss})
	reads := mat.NewVecDense(3, []float64{1, 0, 1})
	const step, lasting = 0.02, 0.7
	for i, surprise := range []float64{0.003, -0.002, 0.004, 0.001} {
		move, q := mat.NewDense(3, 3, []float64{1, step, 0, 0, 1, 0, 0, 0, lasting}), n.Rate*n.Rate/m.Depth
		state.MulVec(move, state)
		var moved mat.Dense
		moved.Product(move, covariance, move.T())
		covariance.Add(&moved, mat.NewDense(3, 3, []float64{
			q*step*step*step/3 + n.Level*n.Level*m.Depth*step, q * step * step / 2, 0,
			q * step * step / 2, q * step, 0,
			0, 0, (1 - lasting*lasting) * n.Season * n.Season,
		}))
		onPath := step * float64(i+1)
		f.advance(m, onPath, lasting)
		f.observe(m, onPath+mat.Dot(reads, state)+surprise)

		var shared mat.VecDense
		shared.MulVec(covariance, reads)
		variance := mat.Dot(reads, &shared) + n.Reading*n.Reading
		state.AddScaledVec(state, surprise/variance, &shared)
		covariance.RankOne(covariance, -1/variance, &shared, &shared)
	}
	if !mat.EqualApprox(state, mat.NewVecDense(3, []float64{f.level, f.rate, f.season}), 1e-12) ||
		!mat.EqualApprox(covariance, mat.NewDense(3, 3, []float64{f.ll, f.lr, f.ls, f.lr, f.rr, f.rs, f.ls, f.rs, f.ss}), 1e-12) {
		t.Errorf("the filter is %+v, want the state %v and the covariance %v", f, state.RawVector().Data, covariance.RawMatrix().Data)
	}
}

func TestNoStepDependsOnALaterReading(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	var readings []Reading
	for cycles := range 300 {
		readings = append(readings, Reading{Age{float64(cycles), float64(cycles)}, 1 - float64(cycles)/3000 + 0.003*rng.NormFloat64()})
	}
	m := widest([]Record{{readings, 1}}, testLimit)
	all := m.Steps(readings)
	for end := range readings {
		if steps := m.Steps(readings[:end+1]); !slices.Equal(steps, all[:len(steps)]) {
			t.Fatalf("the steps up to reading %d change when more arrive", end)
		}
	}
}

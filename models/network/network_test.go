package network

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/voltplan/voltplan/data"
)

func inputsOf(examples []Example) (inputs [][]float32) {
	for _, example := range examples {
		inputs = append(inputs, example.Input)
	}
	return inputs
}

func TestPredictEqualsTheReferenceInAnyBatch(t *testing.T) {
	const draws = 5
	for _, p := range append(small, study...) {
		trainer, examples := p.start(t, Adam, 37)
		n, inputs := trainer.Network(), inputsOf(examples)
		ref := newReference(trainer, p.loss, examples)
		ref.shape.Dropout = 0
		predictions, samples := n.Predict(inputs), n.Sample(inputs, draws)
		for i, input := range inputs {
			if want := ref.outputs(widen(input), 0); !floats.EqualApprox(predictions[i], want, 1e-5) {
				t.Fatalf("%s: example %d gives %v, want %v", p.name, i, predictions[i], want)
			}
			if !slices.Equal(n.Predict(inputs[i : i+1])[0], predictions[i]) ||
				!reflect.DeepEqual(n.Sample(inputs[i:i+1], draws), samples[i*draws:][:draws]) {
				t.Fatalf("%s: example %d gives something else alone", p.name, i)
			}
		}
		if varies := samples[0][0] != samples[1][0]; varies != (p.shape.Dropout > 0) {
			t.Errorf("%s: with dropout %g, two draws are %v and %v", p.name, p.shape.Dropout, samples[0], samples[1])
		}
	}
}

// The steps are those of Kingma and Ba's Algorithm 1, and of Hinton's rule.
func TestOptimisersFollowTheirRules(t *testing.T) {
	const rate = 0.01
	for _, optimiser := range []Optimiser{Adam, RMSprop} {
		trainer, examples := small[1].start(t, optimiser, 8)
		want := widen(trainer.Network().Weights)
		mean, square := make([]float64, len(want)), make([]float64, len(want))
		for step := 1.0; step <= 5; step++ {
			if _, err := trainer.Step(examples, rate); err != nil {
				t.Fatal(err)
			}
			for i, g := range widen(trainer.shards.gradient()[:len(want)]) {
				if optimiser == RMSprop {
					square[i] = 0.9*square[i] + 0.1*g*g
					want[i] -= rate * g / (math.Sqrt(square[i]) + 1e-8)
					continue
				}
				mean[i], square[i] = 0.9*mean[i]+0.1*g, 0.999*square[i]+0.001*g*g
				want[i] -= rate * mean[i] / (1 - math.Pow(0.9, step)) / (math.Sqrt(square[i]/(1-math.Pow(0.999, step))) + 1e-8)
			}
		}
		if got := widen(trainer.Network().Weights); !floats.EqualApprox(got, want, 1e-5) {
			t.Errorf("optimiser %d is off by %g", optimiser, floats.Distance(got, want, math.Inf(1)))
		}
	}
}

func TestTrainersSideBySideAgreeAndLearn(t *testing.T) {
	for _, p := range small[:3] {
		trained := make([]*Network, 4)
		var group sync.WaitGroup
		for i := range trained {
			group.Go(func() {
				trainer, examples := p.start(t, Adam, 8)
				before := trainer.Network().MeanLoss(p.loss, examples)
				for range 300 {
					if _, err := trainer.Step(examples, 0.02); err != nil {
						t.Error(err)
					}
				}
				trained[i] = trainer.Network()
				if after := trained[i].MeanLoss(p.loss, examples); !(after < before/2) {
					t.Errorf("%s: the loss went from %g to %g", p.name, before, after)
				}
			})
		}
		group.Wait()
		for _, other := range trained[1:] {
			if !slices.Equal(other.Weights, trained[0].Weights) {
				t.Errorf("%s: the same seed gave other weights", p.name)
			}
		}
	}
}

func TestAnyNumberOfCoresGivesTheSameBits(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, p := range study[:2] {
		for _, batch := range []int{32, 300} { // the one is whole, and the other in parts
			var want Weights
			for _, cores := range []int{1, 2, 5} {
				runtime.GOMAXPROCS(cores)
				trainer, examples := p.start(t, Adam, batch)
				for range 4 {
					if _, err := trainer.Step(examples, 0.01); err != nil {
						t.Fatal(err)
					}
				}
				if got := trainer.Network().Weights; cores == 1 {
					want = got
				} else if !slices.Equal(got, want) {
					t.Errorf("%s, batch %d: %d cores give other weights than one", p.name, batch, cores)
				}
			}
		}
	}
}

func TestJSONKeepsEveryBit(t *testing.T) {
	trainer, _ := small[0].start(t, Adam, 1)
	text, err := json.Marshal(trainer.Network())
	var read Network
	if err := errors.Join(err, json.Unmarshal(text, &read), read.Validate()); err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(&read, trainer.Network()) {
		t.Error("the network changed")
	}
	if err := read.Weights.UnmarshalText([]byte("AAAA")); err == nil {
		t.Error("three bytes were read as a weight")
	}
}

func TestBadNetworksAreRefused(t *testing.T) {
	for name, damage := range map[string]func(*Network){
		"no layers":      func(n *Network) { n.Shape.Hidden = nil },
		"empty layer":    func(n *Network) { n.Shape.Hidden = []int{0} },
		"too large":      func(n *Network) { n.Shape.Hidden = []int{4096, 4096, 4096} },
		"all dropped":    func(n *Network) { n.Shape.Dropout = 1 },
		"missing weight": func(n *Network) { n.Weights = n.Weights[1:] },
		"NaN weight":     func(n *Network) { n.Weights[3] = float32(math.NaN()) },
	} {
		trainer, _ := small[0].start(t, Adam, 1)
		n := trainer.Network()
		damage(n)
		_, err := NewTrainer(n, MixtureLoss, Adam, 1, rand.New(rand.NewPCG(1, 1)))
		if _, ok := errors.AsType[*data.Error](err); !ok {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestStepReportsDivergence(t *testing.T) {
	trainer, examples := small[1].start(t, Adam, 2)
	examples[1].Input[0] = float32(math.NaN())
	if _, err := trainer.Step(examples, 0.01); !errors.Is(err, ErrDiverged) {
		t.Errorf("got %v", err)
	}
}

func FuzzNetworkJSON(f *testing.F) {
	for _, recurrent := range []bool{false, true} {
		n, err := New(Shape{Recurrent: recurrent, Steps: 2, Inputs: 1, Hidden: []int{1, 2}, Outputs: 1, Dropout: 0.5}, rand.New(rand.NewPCG(1, 1)))
		text, jsonErr := json.Marshal(n)
		if err := errors.Join(err, jsonErr); err != nil {
			f.Fatal(err)
		}
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		var n Network
		if json.Unmarshal(text, &n) != nil || n.Validate() != nil {
			return
		}
		if got := n.Sample([][]float32{make([]float32, n.Shape.exampleSize())}, 2); len(got) != 2 || len(got[0]) != n.Shape.Outputs {
			t.Errorf("%+v gave %v", n.Shape, got)
		}
	})
}

package fade

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/voltplan/voltplan/features"
)

func TestHealthDoesNotDependOnWhatWasForecastBefore(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	m := fitTo(t, powerCell(rng, 700, 1, 0.88), powerCell(rng, 900, 1, 0.88))
	rule := features.EndOfLife{Health: testLimit}
	used := &Predictor{Rule: rule, Model: m}
	for range 3 { // batteries that differ in their health alone
		var whole features.History
		for _, r := range powerCell(rng, 800, 1, 0.9) {
			whole.Cycles, whole.CapacityAh = append(whole.Cycles, int(r.Cycles)), append(whole.CapacityAh, 3*r.Health)
			whole.Values = append(whole.Values, nil)
		}
		for _, h := range []features.History{whole.Until(200), whole} {
			want := (&Predictor{Rule: rule, Model: m}).Health(h, []int{600, 700}, nil, interval)
			for _, cycles := range [][]int{{100}, {h.Age()}, {h.Age(), 50}} {
				used.Encode(h, cycles)
				if got := used.Health(h, []int{600, 700}, nil, interval); !reflect.DeepEqual(got, want) {
					t.Errorf("after the life at %v, the health is %v, want %v", cycles, got, want)
				}
			}
		}
	}
}

package battery_test

import (
	"math"
	"testing"

	"github.com/voltplan/voltplan/models/battery"
)

func TestAnAircraftsRangeUsesAllButItsReserve(t *testing.T) {
	alice, aged := battery.Alice(), battery.Alice()
	aged.Health = 0.8 // 656 kWh, of which 476 are left for the cruise
	for name, c := range map[string][2]float64{
		"range":           {alice.RangeKm(), 610},
		"longest flight":  {alice.FlightKWh(610), 820 - 120},
		"aged range":      {aged.RangeKm(), 610 * 476.0 / 640},
		"twice the range": {alice.WithRange(1220).CapacityKWh, 820 + 640},
	} {
		if math.Abs(c[0]-c[1]) > 1e-9 {
			t.Errorf("%s is %g, want %g", name, c[0], c[1])
		}
	}
}

package life_test

import (
	"fmt"

	"github.com/voltplan/voltplan/models/life"
)

// A battery with 40 to 60 missions left is safe up to day 4, and day 5 is a coin toss.
func ExampleStakes_RiskCosts() {
	left := life.FromQuantiles([]float64{40, 60}, []float64{0, 1})
	stakes := life.Stakes{Replacement: 100, Failure: 1000, Window: 5, PerDay: 10}
	fmt.Printf("%.0f\n", stakes.RiskCosts(left, 500)) // days 1 to 5, then postponing
	// Output: [7 5 3 1 459 927]
}

package mip_test

import (
	"fmt"
	"math"

	"github.com/voltplan/voltplan/plan/mip"
)

// Chargers of 150 and 350 kW must give 600 kW together. A solver from
// [mip.Open] would improve on the start that is costed here.
func Example() {
	var m mip.Model
	small := m.Integer("small", 40, 0, math.Inf(1))
	large := m.Integer("large", 75, 0, math.Inf(1))
	m.AtLeast("power", 600, small.Times(150), large.Times(350))

	fmt.Println(m.Evaluate([]float64{4, 0}))
	_, err := m.Evaluate([]float64{1, 1})
	fmt.Println(err)
	// Output:
	// 160 <nil>
	// mip: row "power" is 500, outside 600 to +Inf
}

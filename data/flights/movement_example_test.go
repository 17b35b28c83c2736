package flights_test

import (
	"fmt"

	"github.com/voltplan/voltplan/data/flights"
)

func ExampleAircraftTable_Find() {
	aircraft, _ := flights.AircraftTypes().Find("73H")
	fmt.Printf("%s: %.0f t at most\n", aircraft.Type, aircraft.TakeOffKg/1000)
	// Output:
	// B738: 79 t at most
}

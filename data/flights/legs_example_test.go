package flights_test

import (
	"fmt"

	"github.com/voltplan/voltplan/data/flights"
)

func ExampleLeg_DistanceKm() {
	leg := flights.Leg{
		From: flights.Airport{Code: "BOO", LatDeg: 67.27, LonDeg: 14.37},
		To:   flights.Airport{Code: "LKN", LatDeg: 68.15, LonDeg: 13.61},
	}
	fmt.Printf("%.0f km\n", leg.DistanceKm())
	// Output: 103 km
}

package fleet_test

import (
	"context"
	"fmt"
	"log"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/fleet"
)

func ExampleSize() {
	layout, err := airport.Read("../testdata/airport", data.Options{})
	if err != nil {
		log.Fatal(err)
	}
	movements, err := flights.ReadMovements("../testdata/airport/flights.csv", nil, data.Options{})
	if err != nil {
		log.Fatal(err)
	}
	day, err := towing.NewDay(layout, movements.List, towing.Rules{}, towing.DefaultSettings())
	if err != nil {
		log.Fatal(err)
	}
	// For timings without conflicts, see package route.
	plan, err := fleet.Size(context.Background(), day, day.Unhindered(), fleet.Options{})
	if err != nil {
		log.Fatal(err)
	}
	total := plan.Total()
	fmt.Printf("%d tows take %d vehicles, and at least %d\n", total.Tows, total.Fleet, total.LowerBound)
	// Output:
	// 5 tows take 3 vehicles, and at least 3
}

package route_test

import (
	"context"
	"fmt"
	"log"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/route"
)

func ExampleSolve() {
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
	plan, err := route.Solve(context.Background(), day, route.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for i, tow := range day.Tows {
		if plan.DelaysS[i] > 0 {
			fmt.Printf("%s is delayed by %.1f s\n", tow.Flight, plan.DelaysS[i])
		}
	}
	// Output:
	// XY303 is delayed by 24.7 s
}

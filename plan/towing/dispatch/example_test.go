package dispatch_test

import (
	"context"
	"fmt"
	"log"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/dispatch"
)

func ExampleScenario_Replay() {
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
	scenario := dispatch.Scenario{Day: day, Terms: dispatch.DefaultTerms()}
	replay, err := scenario.Replay(context.Background(), dispatch.Options{Planner: dispatch.Point, Vehicles: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("one vehicle tows %d of %d flights and saves %.0f €\n", replay.Outcome.Towed(), len(day.Tows), replay.Outcome.SavingEUR)
	// Output:
	// one vehicle tows 3 of 5 flights and saves 241 €
}

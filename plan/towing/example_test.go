package towing_test

import (
	"fmt"
	"log"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/plan/towing"
)

func ExampleNewDay() {
	layout, err := airport.Read("testdata/airport", data.Options{})
	if err != nil {
		log.Fatal(err)
	}
	movements, err := flights.ReadMovements("testdata/airport/flights.csv", nil, data.Options{})
	if err != nil {
		log.Fatal(err)
	}
	day, err := towing.NewDay(layout, movements.List, towing.Rules{}, towing.DefaultSettings())
	if err != nil {
		log.Fatal(err)
	}
	for i, timing := range day.Unhindered()[:2] {
		tow := day.Tows[i]
		fmt.Printf("%s: %s to %s, %.0f m, %.1f kWh\n", tow.Flight, day.Stops[tow.From].Name, day.Stops[tow.To].Name, day.LengthM(tow), day.Task(tow, timing).EnergyKWh)
	}
	// Output:
	// XY101: 27 exit to A3, 1940 m, 13.5 kWh
	// XY202: A1 to 27 entry, 1940 m, 22.0 kWh
}

package airport_test

import (
	"fmt"
	"log"

	"github.com/voltplan/voltplan/data/airport"
)

func ExampleLayout_Network() {
	layout := airport.Layout{ // as Read gives one
		Name:    "Small",
		Nodes:   []airport.Point{{X: 0, Y: 0}, {X: 0, Y: 200}, {X: 900, Y: 200}},
		Links:   []airport.Link{{From: 0, To: 1, LengthM: 200, Taxiway: true}, {From: 1, To: 2, LengthM: 900, Taxiway: true}},
		Stands:  []airport.Stand{{Name: "A1", Line: []airport.Point{{X: 800, Y: 260}}}},
		Runways: []airport.Runway{{Names: [2]string{"09", "27"}, Ends: [2]airport.Point{{X: 0, Y: 0}, {X: 2000, Y: 0}}}},
	}
	network, err := layout.Network([]string{"09"})
	if err != nil {
		log.Fatal(err)
	}
	entry := network.InUse[0].TakeOffEntries()[0]
	fmt.Printf("A1 is %.0f m from runway 09\n", network.TowsFrom(network.Stands[0].Node).LengthM(entry.Node))
	for _, repair := range network.Repairs {
		fmt.Printf("%s: %s\n", repair.Kind, repair.Place)
	}
	// Output:
	// A1 is 1010 m from runway 09
	// entries and exits found: 09
	// stand joined: A1
	// no service roads: Small
}

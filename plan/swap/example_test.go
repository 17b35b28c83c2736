package swap_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/models/battery"
	"github.com/voltplan/voltplan/plan/swap"
)

// One aircraft flies four returns from Bodø to Leknes.
func Example() {
	hub := flights.Airport{Code: "BOO", LatDeg: 67.27, LonDeg: 14.37}
	island := flights.Airport{Code: "LKN", LatDeg: 68.15, LonDeg: 13.61}
	var legs []flights.Leg
	leaves := time.Date(2026, time.May, 4, 7, 0, 0, 0, time.UTC)
	for from, to := hub, island; len(legs) < 8; from, to = to, from {
		legs = append(legs, flights.Leg{From: from, To: to, Departure: leaves, Arrival: leaves.Add(30 * time.Minute)})
		leaves = leaves.Add(time.Hour)
	}

	network, err := swap.NewNetwork(legs, swap.NetworkOptions{Aircraft: battery.Alice(), Hubs: []string{"BOO"}})
	if err != nil {
		log.Fatal(err)
	}
	options := swap.DefaultSizeOptions()
	days, err := network.Days(network.Hubs[0], options.Rules, swap.DefaultTariff())
	if err != nil {
		log.Fatal(err)
	}
	sizing, err := swap.SizeHub(context.Background(), days, options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v, delay %d min\n", sizing.Best.Size, sizing.Plans[0].DelayMin)
	// Output: {PowerKW:160 Spares:1}, delay 0 min
}

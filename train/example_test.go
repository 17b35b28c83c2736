package train_test

import (
	"context"
	"fmt"
	"log"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/train"
)

// fading is a cell that is tested every 50 cycles, and reaches 85% at its life.
func fading(name string, life float64, cycles int) features.History {
	h := features.History{Cell: name}
	for cycle := 0; cycle <= cycles; cycle += 50 {
		h.Cycles, h.Values = append(h.Cycles, cycle), append(h.Values, nil)
		h.CapacityAh = append(h.CapacityAh, 3*(1-0.15*float64(cycle)/life))
	}
	return h
}

// Histories usually come from [features.Load].
func ExampleFit() {
	var histories []features.History
	for life := 400.0; life < 700; life += 25 {
		histories = append(histories, fading(fmt.Sprint("cell", life), life, 750))
	}
	options := train.DefaultOptions()
	cells, _, err := options.EndOfLife.Label(histories)
	if err != nil {
		log.Fatal(err)
	}
	model, err := train.Fit(context.Background(), cells, options)
	if err != nil {
		log.Fatal(err)
	}
	fleet, _, err := model.Assess(context.Background(), []features.History{fading("B1", 510, 400)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("health %.0f%%, about %.0f cycles left\n", 100*fleet[0].Health, fleet[0].Life.Quantile(0.5))
	// Output: health 88%, about 110 cycles left
}

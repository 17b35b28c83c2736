package network_test

import (
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/voltplan/voltplan/models/network"
)

// An LSTM learns how far a value has moved between two steps.
func Example() {
	rng := rand.New(rand.NewPCG(1, 1))
	start, err := network.New(network.Shape{Recurrent: true, Steps: 2, Inputs: 1, Hidden: []int{16}, Outputs: 1}, rng)
	if err != nil {
		log.Fatal(err)
	}
	batch := make([]network.Example, 32)
	trainer, err := network.NewTrainer(start, network.SquaredError, network.Adam, len(batch), rng)
	if err != nil {
		log.Fatal(err)
	}
	for range 500 {
		for i := range batch {
			then, now := rng.Float32(), rng.Float32()
			batch[i] = network.Example{Input: []float32{then, now}, Target: []float64{float64(now - then)}}
		}
		if _, err := trainer.Step(batch, 0.01); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Printf("%.1f\n", trainer.Network().Predict([][]float32{{0.2, 0.7}, {0.6, 0.3}}))
	// Output: [[0.5] [-0.3]]
}

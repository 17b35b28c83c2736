package network

import (
	"fmt"
	"testing"
)

// BenchmarkTrain times whole steps of the study's networks. bench/ sets it
// beside PyTorch and PyEPO, which cycle through as many batches.
func BenchmarkTrain(b *testing.B) {
	const batches = 64
	for _, p := range study {
		optimiser, rate := Adam, 0.005
		if !p.shape.Recurrent {
			optimiser, rate = RMSprop, 0.01
		}
		for _, batchSize := range []int{32, 256} {
			b.Run(fmt.Sprintf("%s/%d", p.name, batchSize), func(b *testing.B) {
				trainer, _ := p.start(b, optimiser, batchSize)
				examples := p.examples(trainer.rng, batches*batchSize)
				b.ReportAllocs()
				for i := 0; b.Loop(); i++ {
					if _, err := trainer.Step(examples[i%batches*batchSize:][:batchSize], rate); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.N*batchSize)/b.Elapsed().Seconds(), "samples/s")
			})
		}
	}
}

func BenchmarkPredict(b *testing.B) {
	for _, p := range study[:2] {
		b.Run(p.name, func(b *testing.B) {
			trainer, examples := p.start(b, Adam, 1024)
			n := trainer.Network()
			for b.Loop() {
				n.MeanLoss(p.loss, examples)
			}
			b.ReportMetric(float64(b.N*len(examples))/b.Elapsed().Seconds(), "samples/s")
		})
	}
}

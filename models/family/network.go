package family

import (
	"math"

	"github.com/voltplan/voltplan/models/network"
	"github.com/voltplan/voltplan/notice"
)

// Validate reports numbers with which no network can be trained, once the
// defaults are filled in. A lag of zero is one that the cells will settle.
func (n Network) Validate() error {
	const mostComponents, mostSteps = 32, 10_000_000
	switch {
	case !(n.Rate > 0 && n.Rate <= 1):
		return notice.Invalidf("the learning rate (`Rate`) is %v: want more than 0, up to 1", n.Rate)
	case n.Components < 1 || n.Components > mostComponents:
		return notice.Invalidf("the mixture has %d normals (`Components`): want 1 to %d", n.Components, mostComponents)
	case n.Lag < 0 || n.Lag > math.MaxInt32:
		return notice.Invalidf("the lag (`Lag`) is %d: want a positive number of cycles", n.Lag)
	case n.Batch < 1 || n.Batch > network.MaxBatch:
		return notice.Invalidf("a batch (`Batch`) has %d examples: want 1 to %d", n.Batch, network.MaxBatch)
	case n.Steps < 1 || n.Steps > mostSteps:
		return notice.Invalidf("training is limited to %d steps (`Steps`): want 1 to %d", n.Steps, mostSteps)
	}
	return nil
}

package paired

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/models/network"
)

// An end-to-end network chooses when to replace a battery from a ladder of
// moments, evenly spaced in level from overdue to a whole life ahead. They
// are cycles and not days, so what it learns holds at any pace.
//
// Its one output is the due point u, and the cost that it predicts for the rung at
// level z is (z − u)²/2τ². Less a constant that is linear in u, so SPO+ stays convex.
const (
	rungs      = 64
	lowestRung = -0.6
	rungStep   = 0.09
)

const (
	tolerance = 0.1 // τ
	pgStep    = 2   // of the perturbation gradient, for costs in shares of a failure
)

func rung(i int) float64 { return lowestRung + rungStep*float64(i) }

// A decision's target is the true cost of each rung, and then the level up to
// which those are known, and the network's origin.
const (
	knownUpTo = rungs + iota
	atOrigin
	targetSize
)

// decisionTarget prices the ladder at a moment, as shares of a failure.
func (p *Predictor) decisionTarget(stakes life.Stakes, m moment) []float64 {
	target, blur := make([]float64, targetSize), rungStep*(m.left+float64(m.unit))
	for i := range rungs {
		miss := m.unit.cycles(rung(i)) - m.left
		if m.censored {
			miss = min(miss, 0)
		}
		target[i] = stakes.CostOfMiss(miss, blur, p.Trends.Life) / stakes.Failure
	}
	target[knownUpTo], target[atOrigin] = math.Inf(1), p.origin(m.row)
	if m.censored {
		target[knownUpTo] = m.level()
	}
	return target
}

// onLadder turns a loss of the rungs' costs into one of the due point. A censored
// cell counts only against a due point that its record shows to be too early.
func onLadder(loss network.BatchLoss, batchSize int) network.BatchLoss {
	room := network.NewScored(batchSize, rungs)
	return func(b network.Scored) error {
		ladder := room.First(len(b.Outputs))
		for e, costs := range ladder.Outputs {
			for i := range costs {
				off := (rung(i) - b.Targets[e][atOrigin] - b.Outputs[e][0]) / tolerance
				costs[i] = off * off / 2
			}
			floats.AddConst(-floats.Min(costs), costs)
			ladder.Targets[e] = b.Targets[e][:rungs]
		}
		if err := loss(ladder); err != nil {
			return err
		}
		for e, slopes := range ladder.Gradients {
			b.Losses[e], b.Gradients[e][0] = 0, 0
			if b.Targets[e][atOrigin]+b.Outputs[e][0] >= b.Targets[e][knownUpTo] {
				continue
			}
			cheapest := floats.MinIdx(ladder.Outputs[e])
			for i, slope := range slopes {
				b.Gradients[e][0] += slope * (rung(cheapest) - rung(i)) / (tolerance * tolerance)
			}
			b.Losses[e] = ladder.Losses[e]
		}
		return nil
	}
}

// decisionLoss returns the loss of a name, or else of an expression, for one goroutine.
func decisionLoss(name string, custom network.Expression, batchSize int) (loss network.BatchLoss, err error) {
	switch {
	case custom != nil:
		loss, err = custom.Compile(batchSize, rungs, rungs)
	case name == ExpectedCost:
		loss, err = network.Expression(network.ExpectedCost).Compile(batchSize, rungs, rungs)
	case name == PG:
		loss = network.PerturbationGradient(pgStep).Batched()
	default:
		loss = network.Loss(network.SPOPlus).Batched()
	}
	return onLadder(loss, batchSize), err
}

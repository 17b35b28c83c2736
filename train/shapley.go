package train

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/combin"
)

// exactPlayers is the most players whose coalitions are all enumerated.
const exactPlayers = 6

// game shares out a model's value among groups of its inputs, the players.
type game struct {
	players  []string
	playerOf []int // of each input
	value    func(inputs [][]float64) []float64
}

// newGame makes a player of each distinct source.
func newGame(sources []string, value func(inputs [][]float64) []float64) game {
	g := game{value: value}
	for _, source := range sources {
		if !slices.Contains(g.players, source) {
			g.players = append(g.players, source)
		}
		g.playerOf = append(g.playerOf, slices.Index(g.players, source))
	}
	return g
}

// shapley returns each player's Shapley value at a point. A coalition is worth
// the mean value of the background rows once its players' inputs are replaced
// by the point's. Exact or sampled, the results sum to the point's value less
// the background's mean.
func (g game) shapley(point []float64, background [][]float64, rng *rand.Rand) []float64 {
	shares := make([]float64, len(g.players))
	for _, row := range background {
		if len(g.players) <= exactPlayers {
			g.addExact(shares, point, row)
		} else {
			g.addSampled(shares, point, row, rng.Perm(len(g.players)))
		}
	}
	for i := range shares {
		shares[i] /= float64(len(background))
	}
	return shares
}

// joined is a copy of row in which one player has the point's inputs.
func (g game) joined(row, point []float64, player int) []float64 {
	row = slices.Clone(row)
	for i, owner := range g.playerOf {
		if owner == player {
			row[i] = point[i]
		}
	}
	return row
}

// addExact weighs what each player adds to every coalition without it. A
// coalition is a set of bits.
func (g game) addExact(shares, point, row []float64) {
	n := len(g.players)
	inputs := [][]float64{row}
	for player := range n {
		for _, input := range inputs[:1<<player] {
			inputs = append(inputs, g.joined(input, point, player))
		}
	}
	values := g.value(inputs)
	for coalition, without := range values {
		for player := range n {
			if with := coalition | 1<<player; with != coalition {
				sameSize := combin.Binomial(n-1, bits.OnesCount(uint(coalition)))
				shares[player] += (values[with] - without) / float64(n*sameSize)
			}
		}
	}
}

// addSampled lets the players join in one order and in its reverse. The pair
// is exact for whatever two players do together, so only larger interactions
// leave any sampling error.
func (g game) addSampled(shares, point, row []float64, order []int) {
	for range 2 {
		inputs := [][]float64{row}
		for i, player := range order {
			inputs = append(inputs, g.joined(inputs[i], point, player))
		}
		values := g.value(inputs)
		for i, player := range order {
			shares[player] += (values[i+1] - values[i]) / 2
		}
		slices.Reverse(order)
	}
}

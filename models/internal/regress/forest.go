package regress

import (
	"math"
	"math/rand/v2"
)

// Forest is the mean of extremely randomised trees (Geurts, Ernst and Wehenkel,
// 2006): each split is the best of a few drawn at random.
type Forest []Tree

// Tree lists its nodes depth first. A split sends a row to the next node if its
// score Input is below Value, and else to node Right. A leaf has Right 0.
type Tree struct {
	Input []int32   `json:"input"`
	Value []float32 `json:"value"`
	Right []int32   `json:"right"`
}

const (
	leafRows      = 3   // the fewest in a leaf
	triedShare    = 0.4 // of the inputs, tried at each split,
	mostTried     = 32  // up to this many
	judgedRows    = 96  // the most on which a split is judged
	leastVariance = 1e-12
)

// Predict returns the value at a row of scores.
func (f Forest) Predict(scores []float64) float64 {
	var sum float64
	for _, tree := range f {
		node := int32(0)
		for tree.Right[node] != 0 {
			if float32(scores[tree.Input[node]]) < tree.Value[node] {
				node++
			} else {
				node = tree.Right[node]
			}
		}
		sum += float64(tree.Value[node])
	}
	return sum / float64(len(f))
}

// Fits tells whether the forest is sound for a number of scores.
func (f Forest) Fits(width int) bool {
	for _, tree := range f {
		nodes := len(tree.Right)
		if nodes == 0 || len(tree.Input) != nodes || len(tree.Value) != nodes {
			return false
		}
		for node, right := range tree.Right {
			if right != 0 && (int(right) <= node || int(right) >= nodes || tree.Input[node] < 0 || int(tree.Input[node]) >= width) {
				return false
			}
		}
	}
	return len(f) > 0
}

// FitForest grows trees on the sample's rows outside a fold, of which at least
// one has weight. A fold of -1 holds nothing out.
func FitForest(scores [][]float64, s Sample, fold, trees int, rng *rand.Rand) Forest {
	g := grower{Sample: s, rng: rng, columns: make([][]float32, len(scores[0]))}
	var rows []int32
	for row := range scores {
		if s.Weights[row] > 0 && s.Fold[row] != fold {
			rows = append(rows, int32(row))
		}
	}
	for input := range g.columns {
		g.order = append(g.order, input)
		g.columns[input] = make([]float32, len(scores))
		for row := range scores {
			g.columns[input][row] = float32(scores[row][input])
		}
	}
	forest := make(Forest, trees)
	for i := range forest {
		g.grow(&forest[i], rows)
	}
	return forest
}

type grower struct {
	Sample
	columns [][]float32 // the scores, by input
	order   []int       // the inputs, reshuffled at each split
	rng     *rand.Rand
}

// grow appends the subtree for some rows, and reorders them.
func (g *grower) grow(tree *Tree, rows []int32) {
	var weight, sum, squares float64
	for _, row := range rows {
		w, y := g.Weights[row], g.Targets[row]
		weight, sum, squares = weight+w, sum+w*y, squares+w*y*y
	}
	node, mean := len(tree.Right), sum/weight
	tree.Input, tree.Value, tree.Right = append(tree.Input, 0), append(tree.Value, float32(mean)), append(tree.Right, 0)
	if len(rows) < 2*leafRows || squares/weight-mean*mean < leastVariance {
		return
	}
	input, cut, found := g.split(rows)
	if !found {
		return
	}
	left := 0
	for i, row := range rows {
		if g.columns[input][row] < cut {
			rows[i], rows[left] = rows[left], row
			left++
		}
	}
	tree.Input[node], tree.Value[node] = int32(input), cut
	g.grow(tree, rows[:left])
	tree.Right[node] = int32(len(tree.Right))
	g.grow(tree, rows[left:])
}

// split draws a cut for each of some inputs, and returns the one that leaves
// the least squared error. A large node is judged by a sample of its rows.
func (g *grower) split(rows []int32) (bestInput int, bestCut float32, found bool) {
	var (
		picked           [judgedRows]int32
		weights, moments [judgedRows]float64
		values           [judgedRows]float32
		weight, sum      float64
	)
	n := min(len(rows), judgedRows)
	for i := range n {
		from, to := i*len(rows)/n, (i+1)*len(rows)/n
		picked[i] = rows[from]
		if to-from > 1 {
			picked[i] = rows[from+g.rng.IntN(to-from)]
		}
		weights[i], moments[i] = g.Weights[picked[i]], g.Weights[picked[i]]*g.Targets[picked[i]]
		weight, sum = weight+weights[i], sum+moments[i]
	}
	bestGain, tried := math.Inf(-1), min(int(math.Ceil(triedShare*float64(len(g.order)))), mostTried)
	for attempt := 0; attempt < tried || !found && attempt < mostTried; attempt++ { // one bad cut must not end a branch
		i := attempt % len(g.order)
		j := i + g.rng.IntN(len(g.order)-i)
		g.order[i], g.order[j] = g.order[j], g.order[i]
		column := g.columns[g.order[i]]
		low, high := column[picked[0]], column[picked[0]]
		for k, row := range picked[:n] {
			values[k] = column[row]
			low, high = min(low, values[k]), max(high, values[k])
		}
		cut := low + g.rng.Float32()*(high-low)
		var left, leftWeight, leftSum float64
		for k, value := range values[:n] {
			below := float64(math.Float32bits(value-cut) >> 31) // a branch here would be a coin toss
			left, leftWeight, leftSum = left+below, leftWeight+below*weights[k], leftSum+below*moments[k]
		}
		if left < leafRows || float64(n)-left < leafRows {
			continue
		}
		if gain := leftSum*leftSum/leftWeight + (sum-leftSum)*(sum-leftSum)/(weight-leftWeight); gain > bestGain {
			bestGain, bestInput, bestCut, found = gain, g.order[i], cut, true
		}
	}
	return bestInput, bestCut, found
}

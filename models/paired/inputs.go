package paired

import (
	"math"
	"slices"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/internal/regress"
	"github.com/voltplan/voltplan/models/internal/trend"
)

// Inputs turn a history into what the networks read: its trends at the last
// row and, for a sequence, at some moments before.
type Inputs struct {
	Trends trend.Trends `json:"trends"`
	// Steps moments are read, Lag cycles apart.
	Steps int `json:"steps"`
	Lag   int `json:"lag"`
	// Scale makes standard scores of a moment's trends, and Gains weigh those.
	Scale regress.Scale `json:"scale"`
	Gains []float64     `json:"gains"`
}

// featureSay is how many inputs of full weight the features are worth together.
const featureSay = 4

// An encoded row has these before its moments.
const (
	atAge    = iota
	atWaited // the cycles since the last news, or NaN if there has been none
	atMoments
)

// Sources implements [family.Predictor].
func (in *Inputs) Sources() []string {
	return append(slices.Repeat([]string{features.AgeSource}, atMoments), slices.Repeat(in.Trends.Sources(), in.Steps)...)
}

// Encode implements [family.Predictor]. A moment before the first row repeats that.
func (in *Inputs) Encode(h features.History, cycles []int) [][]float64 {
	var moments []int
	for _, cycle := range cycles {
		first := cycle
		if row := h.RowAt(cycle); row >= 0 {
			first, cycle = h.Cycles[0], h.Cycles[row]
		}
		for back := in.Steps - 1; back >= 0; back-- {
			moments = append(moments, max(cycle-back*in.Lag, first))
		}
	}
	trends, rows := in.Trends.Encode(h, moments), make([][]float64, len(cycles))
	for i, cycle := range cycles {
		own := trends[i*in.Steps:][:in.Steps]
		rows[i] = append(make([]float64, 0, atMoments+in.Steps*len(own[0])), float64(cycle), float64(cycle)-own[in.Steps-1][trend.Anchor])
		for _, moment := range own {
			rows[i] = append(rows[i], moment...)
		}
	}
	return rows
}

// fit sets the scale by some encoded rows.
//
// A few dozen cells cannot weigh a hundred inputs freely. So the features together
// start with only as much say as a few inputs of age or capacity.
func (in *Inputs) fit(rows [][]float64) {
	sources := in.Trends.Sources()
	latest, read := make([][]float64, len(rows)), []int{}
	for i, row := range rows {
		latest[i] = row[len(row)-len(sources):]
	}
	for input := trend.Waited; input < len(sources); input++ {
		read = append(read, input)
	}
	in.Scale = regress.NewScale(latest, read)
	isFeature := func(input int) bool { return slices.Contains(in.Trends.Columns, sources[input]) }
	count := len(in.Scale.Inputs) - len(slices.DeleteFunc(slices.Clone(in.Scale.Inputs), isFeature))
	for _, input := range in.Scale.Inputs {
		gain := 1.0
		if isFeature(input) {
			gain = min(math.Sqrt(featureSay/float64(count)), 1)
		}
		in.Gains = append(in.Gains, gain)
	}
}

// example is an encoded row as a network reads it.
func (in *Inputs) example(row []float64) []float32 {
	example := make([]float32, 0, in.Steps*len(in.Gains))
	for moment := range slices.Chunk(row[atMoments:], (len(row)-atMoments)/in.Steps) {
		for i, score := range in.Scale.Scores(moment) {
			example = append(example, float32(score*in.Gains[i]))
		}
	}
	return example
}

func (in *Inputs) sound() bool {
	return in.Trends.Life > 0 && in.Steps >= 1 && in.Lag >= 0 && in.Lag <= math.MaxInt32 &&
		in.Scale.Fits(len(in.Trends.Sources())) && len(in.Gains) == len(in.Scale.Inputs)
}

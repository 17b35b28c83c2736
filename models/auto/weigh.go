package auto

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/even"
	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/models/age"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/life"
)

const (
	// looksPerLife is how many moments of a failed cell's life the parts are judged at.
	looksPerLife = 20
	// mostJudged failed cells, evenly spread, are enough to set four weights.
	mostJudged = 100
	// lookLevels is how many evenly spaced quantiles they are judged by.
	lookLevels = 19
	// weightSteps divide a weight.
	weightSteps = 20
	// mostLateAge keeps health in the forecast of a battery that is near its end.
	mostLateAge = 0.5
	// An error of clearGain times that of age alone is trusted in full, and one
	// above smallGain times is warned of.
	clearGain, smallGain = 0.65, 0.85
)

// look is what each part of a blend foresaw at one moment of a held-out cell's life.
type look struct {
	truth, lateness float64
	// quantiles are at each [levelAt], or 0 for a part that the blend lacks.
	quantiles [Parts][lookLevels]float64
	means     [Parts]float64
}

// levelAt is the probability of a look's quantile: 5%, 10%, … 95%.
func levelAt(level int) float64 { return float64(level+1) / (lookLevels + 1) }

// weigh sets the blend's weights to those under which its parts would have done
// best on the failed cells, and says how that compares with age alone.
func (f *autoFit) weigh(ctx context.Context, out *family.Fitted, b *Blend, blends []blend) error {
	var failed []int
	for i, cell := range f.cells {
		if cell.Failed {
			failed = append(failed, i)
		}
	}
	judged, atAnchor := even.Sample(failed, mostJudged), f.ensemble.Tracer()
	perCell, err := parallel.Map(ctx, len(judged), func(i int) ([]look, error) { return f.looks(b, blends, atAnchor, judged[i]), nil })
	if err != nil {
		return err
	}
	looks := slices.Concat(perCell...)
	// The regressions were chosen on these same cells, which flatters them the
	// more, the fewer those are.
	failures := float64(family.FailedKin(f.cells))
	flattery := 1 + 1/failures
	mostRegressions := 1.0
	if b.Fade != nil {
		mostRegressions = min(failures/family.TrustedFailures, 1)
	}
	for i := range looks {
		looks[i].inflate(ByRegressions, flattery)
	}
	chooseWeights(b, looks, mostRegressions)
	noteWeights(out, b, looks)
	return nil
}

// chooseWeights finds the best weights for the looks, and then leans back toward
// age unless they beat it clearly: a small gain on a few cells is mostly chance.
func chooseWeights(b *Blend, looks []look, mostRegressions float64) {
	const passes = 2
	b.Early = ageAlone
	for range passes {
		for _, stage := range []*[Parts]float64{&b.Late, &b.Early} {
			best, least := *stage, math.Inf(1)
			for _, weights := range weightings() {
				*stage = weights
				if b.Late[ByAge] > mostLateAge || stage[ByRegressions] > mostRegressions || b.Fade == nil && stage[ByFade] > 0 {
					continue
				}
				if miss, crps := lookScores(b, looks); miss+crps < least {
					best, least = *stage, miss+crps
				}
			}
			*stage = best
		}
	}
	trust := min(max((1-againstAge(b, looks))/(1-clearGain), 0), 1)
	health := 1 - b.Late[ByAge]
	for part := range Parts {
		cautious := (1 - mostLateAge) * b.Late[part] / health
		if part == ByAge {
			cautious = mostLateAge
		}
		b.Early[part] = trust*b.Early[part] + (1-trust)*ageAlone[part]
		b.Late[part] = trust*b.Late[part] + (1-trust)*cautious
	}
}

var ageAlone = [Parts]float64{ByAge: 1}

// againstAge is the blend's mean error as a share of that of age alone.
func againstAge(b *Blend, looks []look) float64 {
	miss, _ := lookScores(b, looks)
	byAge, _ := lookScores(&Blend{Early: ageAlone, Late: ageAlone}, looks)
	if byAge == 0 {
		return 1
	}
	return miss / byAge
}

// inflate makes a part's error larger by a factor.
func (l *look) inflate(part int, factor float64) {
	shift := (factor - 1) * (l.means[part] - l.truth)
	l.means[part] += shift
	for i := range l.quantiles[part] {
		l.quantiles[part][i] += shift
	}
}

// weightings lists every way of sharing out a weight of one.
func weightings() (all [][Parts]float64) {
	for byAge := range weightSteps + 1 {
		for byFade := range weightSteps + 1 - byAge {
			all = append(all, [Parts]float64{
				ByRegressions: float64(weightSteps-byAge-byFade) / weightSteps,
				ByFade:        float64(byFade) / weightSteps,
				ByAge:         float64(byAge) / weightSteps,
			})
		}
	}
	return all
}

// looks forecasts a failed cell at even steps through its life. The regressions
// and age have not seen its fold. The fade model has, but it has few parameters.
func (f *autoFit) looks(b *Blend, blends []blend, atAnchor func(mean, dissent float64) life.Distribution, index int) []look {
	cell, first := f.cells[index], slices.IndexFunc(f.rows, func(r autoRow) bool { return r.cell == index })
	if first < 0 {
		return nil
	}
	var others []features.Cell
	for i, other := range f.cells {
		if f.cellFold[i] != f.cellFold[index] {
			others = append(others, other)
		}
	}
	cycles, start := make([]int, looksPerLife), f.rows[first].anchor
	for i := range cycles {
		cycles[i] = int(start + (cell.Life-start)*(float64(i)+0.5)/looksPerLife)
	}
	var fades []life.Forecast
	if b.Fade != nil {
		fades = b.Fade.Forecast(b.Fade.Encode(cell.History, cycles))
	}
	byAge, row := age.NewSurvival(others).Life(), first
	looks := make([]look, len(cycles))
	for i, cycle := range cycles {
		for !f.rows[row].last && f.rows[row+1].anchor <= float64(cycle) {
			row++
		}
		var lives [Parts]life.Distribution
		lives[ByRegressions] = atAnchor(blends[row].mean, blends[row].dissent).Surviving(float64(cycle) - f.rows[row].anchor)
		lives[ByAge] = byAge.Surviving(float64(cycle))
		if fades != nil {
			lives[ByFade] = fades[i].Life
		}
		looks[i] = look{truth: cell.Life - float64(cycle), lateness: b.Lateness(lives)}
		for part, left := range lives {
			for level := 0; level < lookLevels && left.Known(); level++ {
				looks[i].quantiles[part][level], looks[i].means[part] = left.Quantile(levelAt(level)), left.Mean()
			}
		}
	}
	return looks
}

// lookScores is the blend's mean absolute error over the looks, and its CRPS by
// the pinball loss of its quantiles.
func lookScores(b *Blend, looks []look) (miss, crps float64) {
	for i := range looks {
		l := &looks[i]
		weights := b.Weights(l.lateness)
		var mean float64
		for part, weight := range weights {
			mean += weight * l.means[part]
		}
		miss += math.Abs(mean - l.truth)
		for level := range lookLevels {
			p, over := levelAt(level), -l.truth
			for part, weight := range weights {
				over += weight * l.quantiles[part][level]
			}
			crps += 2 * max((1-p)*over, -p*over) / lookLevels
		}
	}
	return miss / float64(len(looks)), crps / float64(len(looks))
}

// noteWeights says what the blend rests on, and warns if it is no better than age.
func noteWeights(out *family.Fitted, b *Blend, looks []look) {
	share := againstAge(b, looks)
	out.Notes = append(out.Notes, fmt.Sprintf("On the failed cells the whole forecast has %.0f%% of the error of age alone. The weights of its parts, early and late in life:", 100*share))
	for part, name := range [Parts]string{ByRegressions: "the regressions", ByFade: "the fade model", ByAge: "age alone"} {
		out.Notes = append(out.Notes, fmt.Sprintf("  %3.0f%% %3.0f%%  %s", 100*b.Early[part], 100*b.Late[part], name))
	}
	if share > smallGain {
		out.Warnings = append(out.Warnings, "on its training cells auto cannot clearly beat a forecast from age alone, so it leans on age; more failed cells, or features that tell them apart, would help")
	}
}

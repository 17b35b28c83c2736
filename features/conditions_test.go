package features_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/features"
)

// trial is how one cycle of a toy cell is run. The zero value is its usual cycle.
type trial struct {
	shortV, moreA float64 // above the usual cut-off, and the usual current
	unheld, pulse bool
	staged        bool
}

// trialLog runs a cell of 2 Ah that fades by a share each cycle. Each further ampere costs
// 3% of its capacity, and a charge without its hold 10%. It returns the log of each prefix.
func trialLog(trials []trial, fade float64) (prefixes []string) {
	var text strings.Builder
	text.WriteString("time_s,voltage_v,current_a,cycle,step\n")
	timeS := 0.0
	for i, t := range trials {
		step := func(fromV, toV, fromA, toA, seconds float64) {
			const samples = 12
			for n := range samples + 1 {
				share := float64(n) / samples
				fmt.Fprintf(&text, "%.3f,%.4f,%.4f,%d,1\n", timeS+share*seconds, fromV+share*(toV-fromV), fromA+share*(toA-fromA), i+1)
			}
			timeS += seconds + 0.001
		}
		ah, amps := 2*(1-fade*float64(i))*(1-0.03*t.moreA)*(1-t.shortV/1.4), 1+t.moreA
		step(3.3, 4.2, 2, 2, 1620*ah)
		if t.unheld {
			ah *= 0.9
		} else {
			step(4.2, 4.2, 1.5, 0.1, 900)
		}
		step(4.18, 4.18, 0, 0, 60)
		if t.pulse {
			step(4.3, 4.32, 6, 6, 1)
			step(4.18, 4.18, 0, 0, 60)
		}
		if t.staged {
			step(4, 3.8, -8, -8, 0.4*ah*450)
			step(3.9, 3.7, -2, -2, 0.4*ah*1800)
			step(3.6, 2.8, -5, -5, 0.2*ah*720)
		} else {
			step(4.15, 2.8+t.shortV, -amps, -amps, 3600*ah/amps)
		}
		step(3.2+t.shortV/2, 3.2+t.shortV/2, 0, 0, 60)
		prefixes = append(prefixes, text.String())
	}
	return prefixes
}

func repeated(n int, t trial) []trial { return slices.Repeat([]trial{t}, n) }

func TestOnlyLikeDischargesAreCapacities(t *testing.T) {
	shallow, unheld, nearly := trial{shortV: 0.6}, trial{unheld: true}, trial{shortV: 0.12}
	for want, trials := range map[string][]trial{
		"x----x-": {{}, shallow, shallow, shallow, shallow, {}, shallow},
		"---x-x":  {shallow, shallow, shallow, {}, shallow, {}},
		"xx--x":   {{}, {}, unheld, unheld, {}},
		"xx-xxx":  {{}, {}, nearly, nearly, nearly, nearly}, // formation went deeper
		"xxx":     {{pulse: true}, {}, {}},
		"xxxx":    repeated(4, trial{staged: true}),
	} {
		got := ""
		for _, ah := range loadText(t, trialLog(trials, 0)[len(trials)-1]).one(t).CapacityAh {
			got += map[bool]string{true: "-", false: "x"}[math.IsNaN(ah)]
		}
		if got != want {
			t.Errorf("the capacities are %s, want %s", got, want)
		}
	}
}

func TestAnotherCurrentIsNotWear(t *testing.T) {
	const fade = 0.004 // so life ends 37.5 cycles after the first
	fast := trial{moreA: 4}
	for name, c := range map[string]struct {
		trials []trial
		life   float64
	}{
		"a rate test":     {slices.Concat(repeated(12, trial{}), repeated(3, fast), repeated(4, trial{moreA: 9}), repeated(31, trial{})), 38.5},
		"slow formation":  {slices.Concat(repeated(3, trial{}), repeated(47, fast)), 41},
		"faster for good": {slices.Concat(repeated(25, trial{}), repeated(25, fast)), 39.5},
		"slower for good": {slices.Concat(repeated(25, fast), repeated(25, trial{})), 39.5},
	} {
		h := loadText(t, trialLog(c.trials, fade)[len(c.trials)-1]).one(t)
		rule := features.EndOfLife{Health: features.DefaultHealth}
		cell, _, _ := rule.Assess(h)
		if health := rule.Healths(h)[49]; !cell.Failed || math.Abs(cell.Life-c.life) > 2.5 || health > 0.85 {
			t.Errorf("%s: life %.1f and a last health of %.3f, want %v", name, cell.Life, health, c.life)
		}
	}
}

// A cycle's inputs are the same in every log that holds it, whatever follows.
func TestLaterRowsChangeNoInput(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	kinds := []trial{{}, {}, {shortV: 0.6}, {shortV: 0.12}, {shortV: 0.35}, {moreA: 4}, {unheld: true}, {pulse: true}}
	rule := features.EndOfLife{Health: features.DefaultHealth}
	for range 6 {
		var trials []trial
		for len(trials) < 24 {
			trials = append(trials, repeated(1+random.IntN(4)*random.IntN(5), kinds[random.IntN(len(kinds))])...)
		}
		prefixes := trialLog(trials, 0.003)
		whole := loadText(t, prefixes[len(prefixes)-1]).one(t)
		healths := rule.Healths(whole)
		for i, text := range prefixes {
			if h := loadText(t, text).one(t); !whole.StartsWith(h) || h.Age() != i+1 || slices.Compare(rule.Healths(h), healths[:i+1]) != 0 {
				t.Fatalf("the first %d cycles of %+v read otherwise once more follow", i+1, trials)
			}
		}
	}
}

package maintenance

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// leastCells are needed for a verdict. Of fewer, chance alone has all favour
// one side more than once in ten, and resampling them cannot show it.
const leastCells = 5

// Verdict is how one policy's regret differs from another's on the same cells and runs.
type Verdict struct {
	Policy, Against Policy
	// Difference is the policy's regret less the other's, with its 90% interval.
	Difference, Low, High float64
	// Cheaper is one of the two, or empty if the cells cannot tell.
	Cheaper Policy
}

// judge sets [EndToEnd] against [TwoStage], each later guest against the first,
// and the first guest against the cheapest of our own policies.
func (c *Comparison) judge(guests map[Policy]Policy) {
	var ours, theirs []Outcome
	for _, o := range c.Outcomes[1:] {
		if guests[o.Policy] == "" {
			ours = append(ours, o)
		} else {
			theirs = append(theirs, o)
		}
	}
	find := func(p Policy) int { return slices.IndexFunc(ours, func(o Outcome) bool { return o.Policy == p }) }
	if a, b := find(EndToEnd), find(TwoStage); a >= 0 && b >= 0 {
		c.versus(ours[a], ours[b])
	}
	for i := 1; i < len(theirs); i++ {
		c.versus(theirs[i], theirs[0])
	}
	if len(theirs) > 0 && len(ours) > 0 {
		c.versus(theirs[0], slices.MinFunc(ours, func(a, b Outcome) int { return cmp.Compare(a.Cost, b.Cost) }))
	}
}

func (c *Comparison) versus(a, b Outcome) {
	v := Verdict{Policy: a.Policy, Against: b.Policy, Difference: a.Regret - b.Regret}
	v.Low, v.High = a.less(b)
	switch {
	case c.Cells < leastCells:
	case v.High < 0 && v.Difference < 0:
		v.Cheaper = a.Policy
	case v.Low > 0 && v.Difference > 0:
		v.Cheaper = b.Policy
	}
	c.Verdicts = append(c.Verdicts, v)
}

// less is the 90% interval of the outcome's regret less another's.
func (o Outcome) less(other Outcome) (low, high float64) {
	return interval90(floats.SubTo(make([]float64, len(o.resampled)), o.resampled, other.resampled))
}

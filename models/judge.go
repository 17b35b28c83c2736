package models

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/notice"
)

// judgeHealth sets the health of a battery that has readings, and makes it
// suspect if one that is not trusted could hide its end.
func (m *Model) judgeHealth(c *life.Condition, record features.History, review features.Review, p pasts) {
	rule, h := m.EndOfLife, p.middle()
	likely, _, _ := rule.Assess(h)
	c.Health = rule.Healths(h)[len(h.Cycles)-1]
	if likely.Failed { // the verdict may rest on later readings than the running median
		c.Health = min(c.Health, rule.Health)
	}
	if p.guessed() {
		review.ReferenceAh = h.NewCapacityAh
	}
	c.Path = life.HealthPath{Readings: HealthReadings(record, review), Limit: rule.Health}

	// The latest reading, and any before it back to the last that is trusted.
	readings := c.Path.Readings
	since := len(readings) - 1
	for since > 0 && readings[since].Doubted && readings[since-1].Doubted {
		since--
	}
	latest := readings[len(readings)-1]
	lowest := slices.MinFunc(readings[since:], func(a, b life.HealthReading) int { return cmp.Compare(a.Health, b.Health) })
	switch reported := latestReport(record); {
	case c.Spent:
	case likely.Failed:
		c.Suspect = "past end of life, if it was a typical cell when new"
	case lowest.Doubted && lowest.Health <= rule.Health:
		c.Suspect = fmt.Sprintf("its last test reads %.0f%%", 100*lowest.Health)
	case latest.Doubted && c.Life.Quantile(0.01) == 0:
		c.Suspect = "its last reading is not trusted, and it may have reached its end since the one before"
	case reported <= rule.Health:
		c.Suspect = fmt.Sprintf("it reports a health of %.0f%%", 100*reported)
	}
}

// latestReport is the health that a battery has reported since its last test
// of capacity, or NaN.
func latestReport(h features.History) float64 {
	for row, health := range slices.Backward(h.Health) {
		if row < len(h.CapacityAh) && !math.IsNaN(h.CapacityAh[row]) {
			break
		}
		if !math.IsNaN(health) {
			return health
		}
	}
	return math.NaN()
}

// judgeLanding sets a battery's worst recent landing. One at the cut-off makes
// it suspect, and one near that gives a warning.
func judgeLanding(c *life.Condition, h features.History) (notices notice.List) {
	lowestV, _ := h.WorstLandingV()
	c.Landing = life.Landing{LowestV: lowestV, CutOffV: h.CutOffV}
	if !c.Landing.Thin() || c.Spent {
		return nil
	}
	if lowestV <= h.CutOffV && c.Suspect == "" {
		c.Suspect = fmt.Sprintf("it landed at %.4g V, with a cut-off of %.4g V", lowestV, h.CutOffV)
	}
	notices.Addf("landing-near-cut-off", h.Cell, "%s landed at %.4g V within its last %d flights, against a cut-off of %.4g V: its power may end long before its capacity, which is all that the forecast knows; check it before it flies again",
		h.Cell, lowestV, features.RecentFlights, h.CutOffV)
	return notices
}

// judgeScale warns of a battery that flew on far below the limit by its own
// report, as one does whose maker has a scale and a limit of its own.
func (m *Model) judgeScale(c life.Condition, h features.History) (notices notice.List) {
	const farBelow = 0.1
	if !h.Reported() || !(c.Health < m.EndOfLife.Health-farBelow) {
		return nil
	}
	notices.Addf("health-on-other-scale", h.Cell, "%s reports a health of %.0f%%, far below the end of life at %.0f%%. A BMS has its maker's own scale: if the maker allows less, give that limit as `EOL` (with a model, when training it)",
		h.Cell, 100*c.Health, 100*m.EndOfLife.Health)
	return notices
}

// check reports a battery whose health is on another scale than the model's.
func (m *Model) check(h features.History) error {
	const lowestCapacityLimit = 0.6 // below this a limit can only be meant for a maker's scale
	if m.Training.Reported && m.EndOfLife.Health < lowestCapacityLimit && !h.Reported() && !math.IsNaN(h.Latest(features.CapacitySource)) {
		return data.Invalidf("the end of life, %g, is for batteries that report their health on their maker's scale, but %s has measured capacities: plan it apart, with an `EOL` for capacity", m.EndOfLife.Health, h.Cell)
	}
	return m.EndOfLife.Check(h)
}

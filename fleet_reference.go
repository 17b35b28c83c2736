package voltplan

import (
	"fmt"
	"slices"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/notice"
)

// likesOf is what a fleet's batteries had when new, and the training cells of a model, if there is one.
func likesOf(fleet []features.History, m *models.Model) features.Likes {
	likes := features.Likes{NewAh: []float64{features.TypicalNewAh(fleet)}}
	if m == nil || m.Training.Reported {
		return likes
	}
	likes.Life = m.MeanLife()
	if r := m.Training.NewCapacity; r != nil {
		likes.NewAh = append(likes.NewAh, (r.Low+r.High)/2)
	} else if i := slices.IndexFunc(m.Training.Ranges, func(r models.Range) bool { return r.Name == features.CapacitySource }); i >= 0 {
		likes.NewAh = append(likes.NewAh, m.Training.Ranges[i].High)
	}
	return likes
}

// checkReferences finds the batteries whose reference is too low, which would
// flatter their health, and returns what each had when new by the evidence.
// That takes the place of a capacity when new, but not of a rating.
func checkReferences(fleet []features.History, rule features.EndOfLife, likes features.Likes) (newAh map[string]float64, notices notice.List) {
	const mostTold = 5
	newAh = map[string]float64{}
	var told []string
	for i, h := range fleet {
		evidenceAh, byLikes := rule.Understated(h, likes)
		if evidenceAh == 0 {
			continue
		}
		newAh[h.Cell], told = evidenceAh, append(told, h.Cell)
		if rule.RatedAh > 0 {
			continue
		}
		evidence := "its own tests show"
		if byLikes {
			evidence = "its fade and the other batteries point to"
		}
		if fleet[i].NewCapacityAh = evidenceAh; len(told) <= mostTold {
			notices.Addf("reference-too-low", h.Cell, "%s is given %.4g Ah when new, but %s %.4g Ah, by which it is judged: correct its new_capacity_ah, or the test that is wrong", h.Cell, h.NewCapacityAh, evidence, evidenceAh)
		}
	}
	switch {
	case rule.RatedAh > 0 && len(told) > 0:
		notices.Addf("reference-too-low", "", "the rated capacity of %.4g Ah is far below what these batteries had when new (%s about %.4g Ah), so their health and life are flattered; correct `Rated` (with a model, when training it): %s",
			rule.RatedAh, told[0], newAh[told[0]], firstNames(told))
	case len(told) > mostTold:
		notices.Addf("reference-too-low", "", "the new_capacity_ah of these batteries is too low as well: %s", firstNames(told[mostTold:]))
	}
	return newAh, notices
}

// flatteredEnd says that a battery is spent by what it had when new, if it is.
func flatteredEnd(c life.Condition, rule features.EndOfLife, newAh float64) string {
	if newAh == 0 || rule.RatedAh == 0 || !(c.Health*rule.RatedAh <= rule.Health*newAh) {
		return ""
	}
	return fmt.Sprintf("it has %.1f%% of its %.4g Ah when new, and the rating is in doubt", 100*c.Health*rule.RatedAh/newAh, newAh)
}

// lowLimit warns of an end of life at which no measured battery would still fly.
func lowLimit(rule features.EndOfLife, fleet []features.History) (notices notice.List) {
	const lowest = 0.6
	measured := func(h features.History) bool {
		return !h.Reported() && Number(h.Latest(features.CapacitySource)).Known()
	}
	if !rule.RunToFailure && rule.Health < lowest && slices.ContainsFunc(fleet, measured) {
		notices.Addf("end-of-life-low", "", "batteries are flown down to %.4g%% of their capacity, where 80%% to 90%% is usual: check `EOL` for a slip", 100*rule.Health)
	}
	return notices
}

// queryReferences warns of some batteries' capacities when new as they are entered.
func (e *entering) queryReferences(names []string) error {
	var fleet []features.History
	for _, name := range slices.Compact(slices.Sorted(slices.Values(names))) {
		if b := e.state.Batteries[name]; b != nil {
			readings, err := e.Readings(name, 1)
			if err != nil {
				return err
			}
			fleet = append(fleet, historyOf(b, readings))
		}
	}
	_, notices := checkReferences(fleet, keptLimit(e.state).rule(), likesOf(fleet, nil))
	e.note(notices)
	return nil
}

package models

import (
	"fmt"
	"math"
	"strings"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/age"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/notice"
)

// Training is the record of what a model was trained on.
type Training struct {
	Cells     []TrainingCell `json:"cells"`
	Simulated bool           `json:"simulated"` // some of the cells were
	Seed      uint64         `json:"seed"`
	// Ranges are those of the model's features, and of the capacity if any.
	Ranges []Range `json:"ranges"`
	// NewCapacity is the range of the cells' capacities when new, if their health
	// was measured against those.
	NewCapacity *Range `json:"new_capacity,omitempty"`
	// Reported says that some cells' health was their own report, on their maker's scale.
	Reported bool `json:"reported,omitempty"`
	// Notes say what training chose.
	Notes []string `json:"notes,omitempty"`
	// Warnings say why the model deserves less trust.
	Warnings []string `json:"warnings,omitempty"`
}

// Notices are the model's training warnings. Its file keeps only their
// messages, so they share one code.
func (m *Model) Notices() notice.List { return notice.Of("training", "", m.Training.Warnings) }

// TrainingCell is the outcome of one training cell.
type TrainingCell struct {
	Cell   string  `json:"cell"`
	Life   float64 `json:"life"`
	Failed bool    `json:"failed"`
}

// Range is the span of a column in the training cells.
type Range struct {
	Name string  `json:"name"`
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// rangeSlack is how far beyond a range, as a share of its width, a value may
// lie before it counts as new to the model.
const rangeSlack = 0.1

func (r Range) middle() float64 { return (r.Low + r.High) / 2 }

func (r Range) excludes(value float64) bool {
	slack := rangeSlack * (r.High - r.Low)
	return value < r.Low-slack || value > r.High+slack
}

// NewLife is the life of a new battery: the Kaplan–Meier estimate from the
// training cells or, until most of those have failed, the fade model's forecast.
func (m *Model) NewLife() life.Distribution {
	if m.healthPart() != nil && 2*len(features.Failures(m.outcomes())) <= len(m.Training.Cells) {
		return m.healthPart().NewLife()
	}
	return age.NewSurvival(m.outcomes()).Life()
}

func (m *Model) outcomes() []features.Cell {
	cells := make([]features.Cell, len(m.Training.Cells))
	for i, cell := range m.Training.Cells {
		cells[i] = features.Cell{Life: cell.Life, Failed: cell.Failed}
	}
	return cells
}

// ServiceLife is the cycles that a replacement is taken to buy, which prices
// life that is thrown away. That is the mean life, unless hardly a battery has
// failed: then the next one's end is as unsure as this one's, and a plan that
// forgot it would replace new batteries to be rid of the doubt.
func (m *Model) ServiceLife(stakes life.Stakes) float64 {
	if m.byHealthAlone() && len(features.Failures(m.outcomes())) < 2 {
		return stakes.ServiceLife(m.NewLife())
	}
	return m.MeanLife()
}

// MeanLife is the mean of [Model.NewLife], in cycles.
func (m *Model) MeanLife() float64 { return m.NewLife().Mean() }

// Doubts says how a battery, as last seen, lies outside what the model was
// trained on. It is empty if it does not.
func (m *Model) Doubts(h features.History) string {
	var doubts []string
	var oldest float64
	for _, cell := range m.Training.Cells {
		oldest = max(oldest, cell.Life)
	}
	ranged := !m.byHealthAlone() // a fade model is made to look past its records, and widens as it does
	if ranged && float64(h.Age()) > (1+rangeSlack)*oldest {
		doubts = append(doubts, fmt.Sprintf("its age is %d cycles (trained up to %.0f)", h.Age(), oldest))
	}
	for _, r := range m.Training.Ranges {
		switch value := h.Latest(r.Name); {
		case r.Name == features.CapacitySource && h.Reported():
		case math.IsNaN(value):
			doubts = append(doubts, fmt.Sprintf("it has no value of %s", r.Name))
		case ranged && r.excludes(value):
			doubts = append(doubts, fmt.Sprintf("%s is %.4g (trained on %.4g to %.4g)", r.Name, value, r.Low, r.High))
		}
	}
	const listed = 3
	if len(doubts) > listed {
		doubts = append(doubts[:listed], fmt.Sprintf("and %d more", len(doubts)-listed))
	}
	return strings.Join(doubts, "; ")
}

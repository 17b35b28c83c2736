package models

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/models/life"
)

// mostDoubts is how many batteries outside the training data get a warning each.
const mostDoubts = 10

// Assess returns the condition of each battery in service after its last row.
// One whose capacity has reached end of life has no life left, whatever the
// model would say. The warnings are the model's own, and those about the batteries.
func (m *Model) Assess(ctx context.Context, fleet []features.History) (conditions []life.Condition, warnings []string, err error) {
	notes := make([][]string, len(fleet))
	conditions, err = parallel.Map(ctx, len(fleet), func(i int) (c life.Condition, err error) {
		c, notes[i], err = m.assess(fleet[i])
		return c, err
	})
	if err != nil {
		return nil, nil, err
	}
	warnings = slices.Concat(m.Training.Warnings, slices.Concat(notes...))
	doubted := 0
	for _, c := range conditions {
		if c.Doubts == "" {
			continue
		}
		if doubted++; doubted <= mostDoubts {
			warnings = append(warnings, fmt.Sprintf("%s lies outside what the model was trained on, so trust its forecast less: %s", c.Asset, c.Doubts))
		}
	}
	if doubted > mostDoubts {
		warnings = append(warnings, fmt.Sprintf("%d more batteries lie outside what the model was trained on; train it on cells like them", doubted-mostDoubts))
	}
	return conditions, warnings, nil
}

func (m *Model) assess(record features.History) (life.Condition, []string, error) {
	h, guessed := m.withGuessedPast(record)
	cell, warnings, measured := m.EndOfLife.Assess(h)
	c := life.Condition{Asset: h.Cell, Cycles: record.Age(), LastSeen: h.LastSeen, Health: math.NaN(), Spent: cell.Failed && !guessed}
	tested := h.Age()
	if measured {
		readings := m.EndOfLife.SoundReadings(h)
		last := readings[len(readings)-1]
		c.Health, tested = m.EndOfLife.Healths(h)[len(h.Cycles)-1], last.Cycle
		if cell.Failed { // the verdict may rest on later readings than the running median
			c.Health = min(c.Health, m.EndOfLife.Health)
		}
		if latest := h.Latest(features.CapacitySource); latest != last.CapacityAh && latest <= m.EndOfLife.Health*last.ReferenceAh {
			c.Suspect = fmt.Sprintf("its last test reads %.0f%%", 100*latest/last.ReferenceAh)
		}
	}
	forecasts, err := m.Predict(h, []int{tested, h.Age()})
	if err != nil {
		return life.Condition{}, nil, err
	}
	// A model takes it that the battery has lasted until now, but only a test can show that.
	if c.Forecast = forecasts[1]; c.Life.Known() && m.Kind != LSTM {
		c.Life = c.Life.OrEnded(forecasts[0].Life.Below(float64(h.Age() - tested)))
	}
	switch {
	case c.Spent && c.Life.Known():
		c.Life = life.Point(0)
	case guessed:
		c.Doubts = "its record starts in mid-life, so its health is taken against a typical new training cell"
		if cell.Failed {
			c.Suspect = "past end of life, if it was a typical cell when new"
		}
	case !c.Spent:
		c.Doubts = m.Doubts(h)
	}
	return c, warnings, nil
}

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

func (m *Model) assess(h features.History) (life.Condition, []string, error) {
	forecasts, err := m.Predict(h, []int{h.Age()})
	if err != nil {
		return life.Condition{}, nil, err
	}
	cell, warnings, measured := m.EndOfLife.Assess(h)
	c := life.Condition{Asset: h.Cell, Cycles: h.Age(), LastSeen: h.LastSeen, Health: math.NaN(), Spent: cell.Failed, Forecast: forecasts[0]}
	if measured {
		c.Health = m.EndOfLife.Healths(h)[len(h.Cycles)-1]
	}
	if !c.Spent {
		c.Doubts = m.Doubts(h)
	} else if c.Life.Known() {
		c.Life = life.Point(0)
	}
	return c, warnings, nil
}

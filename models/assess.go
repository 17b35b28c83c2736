package models

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/models/family"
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
	rule := m.EndOfLife
	if err := m.check(record); err != nil {
		return life.Condition{}, nil, err
	}
	review := rule.Review(record)
	p, err := m.pastsOf(review.Sound)
	if err != nil {
		return life.Condition{}, nil, err
	}
	c := life.Condition{Asset: record.Cell, Cycles: record.Age(), LastSeen: record.LastSeen, Pace: record.Pace(), Health: math.NaN()}
	if c.Forecast, err = m.forecastNow(p); err != nil {
		return life.Condition{}, nil, err
	}
	// Against its own first capacity, a record from mid-life can only be flattered.
	own, warnings, measured := rule.Assess(record)
	c.Spent = own.Failed
	if measured {
		m.judgeHealth(&c, record, review, p)
	}
	warnings = slices.Concat(warnings, judgeLanding(&c, record), m.judgeScale(c, record))
	switch {
	case c.Spent && c.Life.Known():
		c.Life = life.Point(0)
	case p.guessed():
		c.Doubts = fmt.Sprintf("its record starts in mid-life, so its capacity when new is a guess (%.4g to %.4g Ah); give its new_capacity_ah in the fleet sheet (--fleet)",
			p.records[0].NewCapacityAh, p.records[guessedPasts-1].NewCapacityAh)
	case !c.Spent:
		c.Doubts = m.Doubts(p.middle())
	}
	c.Path.Fan = m.fan(p, c.Life)
	return c, warnings, nil
}

// forecastNow forecasts a battery after its last row, with each of its pasts.
func (m *Model) forecastNow(p pasts) (life.Forecast, error) {
	each := make([]life.Forecast, len(p.records))
	for i, h := range p.records {
		tested := h.Age()
		cell, _, measured := m.EndOfLife.Assess(h)
		if readings := m.EndOfLife.SoundReadings(h); measured {
			tested = readings[len(readings)-1].Cycle
		}
		forecasts, err := m.predictWhole(h, []int{tested, h.Age()})
		if err != nil {
			return life.Forecast{}, err
		}
		// A model takes it that the battery has lasted until now, but only a test can show that.
		each[i] = forecasts[1]
		switch {
		case cell.Failed && each[i].Life.Known():
			each[i].Life = life.Point(0)
		case m.Kind.Traits().Gives != family.Point:
			each[i].Life = each[i].Life.OrEnded(forecasts[0].Life.Below(float64(h.Age() - tested)))
		}
	}
	return m.mix(each), nil
}

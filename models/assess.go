package models

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/notice"
)

// mostDoubts is how many batteries outside the training data get a warning each.
const mostDoubts = 10

// Assess returns the condition of each battery in service after its last row.
// One whose capacity has reached end of life has no life left, whatever the
// model would say. The warnings are the model's own, and those about the batteries.
func (m *Model) Assess(ctx context.Context, fleet []features.History) (conditions []life.Condition, warnings []string, err error) {
	conditions, notices, err := m.AssessWithNotices(ctx, fleet)
	return conditions, notices.Messages(), err
}

// AssessWithNotices is [Model.Assess] with a code and a subject for each warning.
func (m *Model) AssessWithNotices(ctx context.Context, fleet []features.History) ([]life.Condition, notice.List, error) {
	if m.Kind.Traits().Companion != "" {
		return m.assessWithCompanion(ctx, fleet)
	}
	notes := make([]notice.List, len(fleet))
	conditions, err := parallel.Map(ctx, len(fleet), func(i int) (c life.Condition, err error) {
		c, notes[i], err = m.assess(fleet[i])
		return c, err
	})
	if err != nil {
		return nil, nil, err
	}
	return conditions, slices.Concat(m.Notices(), slices.Concat(notes...), doubtNotices(conditions)), nil
}

// askNewCapacity ends the doubts about a battery whose past is guessed. Those
// are data and name no option, so its notice adds that.
const askNewCapacity = "give its new_capacity_ah in the fleet sheet"

// doubtNotices warns of the batteries that lie outside the training data.
func doubtNotices(conditions []life.Condition) (notices notice.List) {
	doubted := slices.DeleteFunc(slices.Clone(conditions), func(c life.Condition) bool { return c.Doubts == "" })
	for _, c := range doubted[:min(len(doubted), mostDoubts)] {
		if strings.HasSuffix(c.Doubts, askNewCapacity) {
			c.Doubts += " (`Fleet`)"
		}
		notices.Addf("outside-training", c.Asset, "%s lies outside what the model was trained on, so trust its forecast less: %s", c.Asset, c.Doubts)
	}
	if len(doubted) > mostDoubts {
		notices.Addf("outside-training", "", "%d more batteries lie outside what the model was trained on; train it on cells like them", len(doubted)-mostDoubts)
	}
	return notices
}

func (m *Model) assess(record features.History) (life.Condition, notice.List, error) {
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
	own, _, measured := rule.Assess(record)
	c.Spent = own.Failed
	var notices notice.List
	if measured {
		notices = review.Notices
		m.judgeHealth(&c, record, review, p)
	}
	notices = slices.Concat(notices, judgeLanding(&c, record), m.judgeScale(c, record))
	switch {
	case c.Spent && c.Life.Known():
		c.Life = life.Point(0)
	case p.guessed():
		c.Doubts = fmt.Sprintf("its record starts in mid-life, so its capacity when new is a guess (%.4g to %.4g Ah); %s",
			p.records[0].NewCapacityAh, p.records[guessedPasts-1].NewCapacityAh, askNewCapacity)
	case !c.Spent:
		c.Doubts = m.Doubts(p.middle())
	}
	c.Path.Fan = m.fan(p, c.Life)
	return c, notices, nil
}

// forecastNow forecasts a battery after its last row, with each of its pasts.
func (m *Model) forecastNow(p pasts) (life.Forecast, error) {
	each := make([]life.Forecast, len(p.records))
	for i, h := range p.records {
		tested := h.Age()
		cell, _, measured := m.EndOfLife.Assess(h)
		if measured {
			readings := m.EndOfLife.SoundReadings(h)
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

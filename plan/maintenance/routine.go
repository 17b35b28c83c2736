package maintenance

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/even"
	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/models/life"
)

// Routine is how a simulated fleet is tested and planned. The zero value sees
// every reading at no cost, and plans every morning.
type Routine struct {
	// Whole, unless nil, has every cell with all its readings, by name. The policies
	// that price risk then ask for their tests, and see no others.
	Whole map[string]features.History
	// TestCost is that of one test. If it is nil, tests are free, and those that are
	// asked for are rationed to fewer than the folds' own records have.
	TestCost *float64
	// ReplanEvery is the days for which a plan's jobs are fixed; 0 for 1.
	ReplanEvery int
}

// RiskDaily is [Risk] with the prices of a plan that is made every morning. It
// joins a study in which plans are fixed for longer.
const RiskDaily Policy = "risk-daily"

// testsOf counts a record's readings on each day of a life, but for its first.
func testsOf(s life.Stakes, h features.History, days int) []int {
	tests, first := make([]int, days), true
	for row, capacityAh := range h.Series(features.CapacitySource) {
		if day := max(int(math.Ceil(float64(h.Cycles[row])/s.PerDay))-1, 0); !math.IsNaN(capacityAh) && day < days {
			if !first {
				tests[day]++
			}
			first = false
		}
	}
	return tests
}

// serviceLife is the cycles that a replacement buys under a model.
func serviceLife(model Forecaster, s life.Stakes) float64 {
	if m, ok := model.(interface{ ServiceLife(life.Stakes) float64 }); ok {
		return m.ServiceLife(s)
	}
	return model.MeanLife()
}

// ask follows a cell through its life, and tests it wherever that is worth a
// price. It returns what was seen of it, and the ages in days for which tests
// were booked. It may not have lived to see the last.
func (s *Study) ask(model Forecaster, cell features.Cell, price float64) (seen features.History, booked []int, err error) {
	whole, cycles, buys := s.routine.Whole[cell.Cell], mornings(s.stakes, cell), serviceLife(model, s.stakes)
	var asked []int
	first := sort.SearchInts(cycles, whole.Cycles[0]) // the morning that knows its first reading
	for age := min(first, len(cycles)-1); ; {
		seen = whole.Only(asked)
		forecasts, err := model.Predict(seen, cycles[age:age+1])
		if err != nil {
			return seen, nil, err
		}
		day, worth := nextTest(s.stakes, forecasts[0].Life, float64(max(cycles[age]-seen.Age(), 0)), buys, price)
		if age += max(day, 1); worth {
			booked = append(booked, age)
		}
		if !worth || age >= len(cycles) {
			return seen, booked, nil
		}
		asked = append(asked, cycles[age])
	}
}

// daysToNext is the days from an age to the next booked test, or 0 if there is none.
func daysToNext(booked []int, age int) int {
	if next := sort.SearchInts(booked, age+1); next < len(booked) {
		return booked[next] - age
	}
	return 0
}

// testPrice is the cost of a test or, if tests are free, the lowest price at which
// some of a fold's training cells ask for clearly fewer than their records have.
func (s *Study) testPrice(fold Fold, model Forecaster) (float64, error) {
	const sampled, rationed, step, leastShare = 8, 0.85, 1.6, 1e-5
	if s.routine.TestCost != nil {
		return *s.routine.TestCost, nil
	}
	failed := even.Sample(features.Failures(fold.Train), sampled)
	price := s.stakes.Replacement // at which none is asked for
	for ; price > leastShare*s.stakes.Replacement; price /= step {
		var asked, fixed float64
		for _, cell := range failed {
			seen, _, err := s.ask(model, cell, price/step)
			if err != nil {
				return 0, err
			}
			asked, fixed = asked+float64(len(seen.Cycles)-1), fixed+float64(cell.RowAt(cell.LastCycle()))
		}
		if asked > rationed*fixed {
			break
		}
	}
	return price, nil
}

// asker is a model of a fold that asks for its tests.
type asker struct {
	fold int
	kind string
}

// priceTests sets the price at which each model that prices risk asks for a test.
func (s *Study) priceTests(ctx context.Context) error {
	var askers []asker
	for i, fold := range s.folds {
		for _, policy := range s.policies {
			if kind, as := fold.plans(policy); s.routine.Whole != nil && as.pricesRisk(s.stakes) && fold.Models[kind] != nil && !slices.Contains(askers, asker{i, kind}) {
				askers = append(askers, asker{i, kind})
			}
		}
	}
	prices, err := parallel.Map(ctx, len(askers), func(i int) (float64, error) {
		fold := s.folds[askers[i].fold]
		return s.testPrice(fold, fold.Models[askers[i].kind])
	})
	for i, price := range prices {
		s.testPrices[askers[i]] = price
	}
	return err
}

package dispatch

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/towing"
)

// The moves of a plan's search. Only firstMoves holds for any day: the others are
// for one of 1000 flights or more.
const (
	firstMoves  = 500
	oracleMoves = 15_000
	laterMoves  = 60 // five minutes after the last plan
)

// queueReplanS is how often the oracle plans where it cannot foresee the queues for plugs and power.
const queueReplanS = 300

// Replay is how a day went under one planner.
type Replay struct {
	Planner Planner `json:"planner"`
	Fleet   int     `json:"fleet"`
	ReplanS float64 `json:"replan_s"` // zero for the oracle
	Plans   int     `json:"plans"`
	Outcome Outcome `json:"outcome"`
	// UpperBoundEUR is given for the oracle: no plan that keeps to its rules saves more.
	UpperBoundEUR float64          `json:"upper_bound_eur,omitempty"`
	Vehicles      []towing.Vehicle `json:"vehicles"`
	Decisions     []Decision       `json:"decisions"` // by time
	Warnings      []string         `json:"warnings"`
	Notices       notice.List      `json:"-"` // the warnings, with their codes
}

// Outcome is what a day's tows saved.
type Outcome struct {
	// SavingEUR is the fuel and CO2 that taxiing would have cost, less the tows'
	// electricity and the cost of delay.
	SavingEUR  float64 `json:"saving_eur"`
	FuelKg     float64 `json:"fuel_kg"`
	CO2Kg      float64 `json:"co2_kg"`
	Arrivals   int     `json:"arrivals"`
	Departures int     `json:"departures"`
	DelayMin   float64 `json:"delay_min"` // of departures that waited for their vehicle
	// DrivingKWh is used between tows. As in the study, the saving does not count it.
	DrivingKWh float64 `json:"driving_kwh"`
}

// Towed is the number of flights towed.
func (o Outcome) Towed() int { return o.Arrivals + o.Departures }

// Decision is a change of plan on whether a departure is towed.
type Decision struct {
	Tow   int     `json:"tow"`
	AtS   float64 `json:"at_s"`
	Towed bool    `json:"towed"`
}

// Replay plays the day through minute by minute. A flight without an actual time
// is taken to have kept its schedule.
func (s *Scenario) Replay(ctx context.Context, opt Options) (*Replay, error) {
	sh, err := s.newShift(opt)
	if err != nil {
		return nil, err
	}
	boundEUR := 0.0
	if opt.Planner == Oracle {
		boundEUR = sh.startFromBound(ctx)
	}
	r, err := sh.replay(ctx)
	if err != nil {
		return nil, err
	}
	r.UpperBoundEUR = boundEUR
	return r, s.Check(r)
}

func (s *shift) replay(ctx context.Context) (*Replay, error) {
	const overtimeS = 40 * 24 * 3600 // past any flight's actual time
	r := &Replay{Planner: s.opt.Planner, Fleet: len(s.vehicles)}
	if r.Planner != Oracle {
		r.ReplanS = s.opt.Replan.Seconds()
	}
	replanS := r.ReplanS
	if r.Planner == Oracle && s.supply != nil {
		replanS = queueReplanS
	}
	startS, planned := s.scenario.startS(), make([]bool, len(s.flights))
	for nowS := startS; nowS == startS || s.hasWork(); nowS += tickS {
		if nowS > startS+overtimeS {
			return nil, fmt.Errorf("%w: a vehicle cannot reach a departure that it has promised to tow, even on a full battery", plan.ErrInfeasible)
		}
		s.freeze(nowS)
		if nowS == startS || math.Mod(nowS-startS, replanS) == 0 {
			if err := s.plan(ctx, nowS, s.moves()); err != nil {
				return nil, err
			}
			r.Decisions = append(r.Decisions, s.decisions(planned, nowS)...)
		}
		for _, v := range s.byNeed() {
			s.act(v, nowS)
		}
	}
	s.finish(r)
	return r, nil
}

// moves is the effort of the next plan. Later plans start from the one before.
func (s *shift) moves() int {
	share := min(float64(len(s.flights))/1000, 1)
	switch {
	case s.opt.Planner == Oracle && s.plans == 0:
		return max(int(oracleMoves*share), firstMoves)
	case s.plans == 0:
		return firstMoves
	}
	return int(laterMoves * max(share, 0.1) * math.Sqrt(s.opt.Replan.Minutes()/5))
}

func (s *shift) hasWork() bool {
	return slices.ContainsFunc(s.vehicles, func(v vehicle) bool { return len(v.path) > 0 }) ||
		(s.opt.Planner != Oracle || s.supply != nil) && slices.ContainsFunc(s.flights, func(f flight) bool { return !f.closed })
}

// decisions lists the departures whose state differs from planned, and updates that.
func (s *shift) decisions(planned []bool, nowS float64) (changes []Decision) {
	for i, f := range s.flights {
		if towed := s.owner[i] >= 0; !f.missable && !f.frozen && towed != planned[i] {
			planned[i], changes = towed, append(changes, Decision{f.tow, nowS, towed})
		}
	}
	return changes
}

func (s *shift) finish(r *Replay) {
	day, late := s.scenario.Day, 0
	class := day.Tows[0].Class
	s.refillAll()
	for i := range s.vehicles {
		v := &s.vehicles[i]
		if len(v.Steps) > 0 && v.Steps[len(v.Steps)-1].EndS > s.DeadlineS+1 {
			late++
		}
		r.Vehicles = append(r.Vehicles, towing.Vehicle{Name: fmt.Sprintf("%s-%d", day.Settings.Classes[class].Name, i+1), Class: class, Steps: v.Steps, Power: v.Power})
	}
	if late > 0 {
		r.Notices.Addf("vehicles-not-full", string(r.Planner), "under the %s planner, late flights or a lack of plugs or power leave %d of %d vehicles not yet full at %s",
			r.Planner, late, len(s.vehicles), day.Time(s.DeadlineS).Format("15:04"))
	}
	r.Warnings = r.Notices.Messages()
	r.Plans, r.Outcome = s.plans, s.outcome()
}

func (s *shift) outcome() (o Outcome) {
	byTow := make([]*flight, len(s.flights))
	for i := range s.flights {
		byTow[s.flights[i].tow] = &s.flights[i]
	}
	costs := s.scenario.Costs
	for _, v := range s.vehicles {
		for _, step := range v.Steps {
			switch step.Activity {
			case towing.Driving:
				o.DrivingKWh += s.Way(step.From, step.To).DriveKWh
			case towing.Towing:
				f := byTow[step.Tow]
				o.SavingEUR += f.savingEUR - s.delayEURPerS*(step.StartS-f.meanS)
				o.DelayMin += (step.StartS - f.meanS) / 60
				o.FuelKg += f.fuelKg
				if f.arrival {
					o.Arrivals++
				} else {
					o.Departures++
				}
			}
		}
	}
	o.CO2Kg = o.FuelKg * costs.CO2PerFuel
	return o
}

package dispatch

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/towing/internal/duty"
)

// overdueS is how long after its estimate a flight without an actual time is still expected.
const overdueS = 30 * 60

// Advice is a plan for a fleet at work.
type Advice struct {
	Orders []Order // one for each vehicle, as the state lists them
	// SavingEUR is what the rest of the day is expected to save, if this plan were kept.
	SavingEUR float64
	Warnings  []string
	Notices   notice.List // the warnings, with their codes
}

// Order is what a vehicle should do as soon as it is free, and its plan after that.
type Order struct {
	Vehicle string
	Action  Action
	Place   string // where it should be, or where it tows to
	// UntilS is when to stop charging, or when the pick-up is expected. It is NaN
	// where there is no such time.
	UntilS  float64
	Flights []Planned
	// ChargeKW is the most that its battery may take. Together the orders keep the
	// limits on plugs and power.
	ChargeKW float64
}

// Planned is a flight on a vehicle's path.
type Planned struct {
	Tow     int     // an index of Day.Tows
	PickUpS float64 // as expected
	Frozen  bool    // a departure that is now sure to be towed
	LeftKWh float64 // the charge expected afterwards
}

// Advise makes one plan from a fleet's state and from what the feed has said up to
// then. A flight is gone once its actual time has passed or, without one, half an
// hour after its latest estimate unless a vehicle lists it. The fleet in opt is not used.
func (s *Scenario) Advise(ctx context.Context, state *State, opt Options) (*Advice, error) {
	sh, notices, err := s.resume(state, opt)
	if err != nil {
		return nil, err
	}
	sh.freeze(state.NowS)
	if !slices.ContainsFunc(state.Vehicles, func(v VehicleState) bool { return len(v.Flights) > 0 }) && slices.ContainsFunc(sh.flights, func(f flight) bool { return f.frozen }) {
		notices.Addf("state-without-flights", "", "the state lists no flights, so the departures that are already frozen are not towed: list those that were promised a tow")
	}
	if err := sh.plan(ctx, state.NowS, sh.moves()); err != nil {
		return nil, err
	}
	advice := &Advice{Notices: notices}
	for i := range sh.vehicles {
		v := &sh.vehicles[i]
		next := sh.next(v, state.NowS)
		o := Order{Vehicle: state.Vehicles[i].Name, Action: next.action, Place: sh.scenario.Day.Stops[next.stop].Name, UntilS: next.untilS}
		if next.action == GoToCharge || math.IsInf(next.untilS, 1) {
			o.UntilS = math.NaN()
		}
		var savingEUR float64
		o.Flights, savingEUR = sh.expect(v)
		advice.Orders, advice.SavingEUR = append(advice.Orders, o), advice.SavingEUR+savingEUR
		if slices.ContainsFunc(o.Flights, func(p Planned) bool { return p.LeftKWh < sh.ReserveKWh-duty.ToleranceKWh }) {
			advice.Notices.Addf("vehicle-lacks-charge", o.Vehicle, "%s lacks the charge for its frozen departures, which will wait while it charges", o.Vehicle)
		}
		if next.action == GoToCharge { // so that the others see the queue
			v.Stop, v.FreeS = next.stop, v.FreeS+sh.Way(v.Stop, next.stop).DriveS
		}
		v.plugged = next.action == GoToCharge || next.action == KeepCharging
	}
	sh.shareOut(advice.Orders, state.NowS)
	advice.Warnings = advice.Notices.Messages()
	return advice, nil
}

// shareOut gives each vehicle that is to charge a plug and power, or has it queue.
// Those that are there now go first, and otherwise the order is that of a replay.
func (s *shift) shareOut(orders []Order, nowS float64) {
	p := cmp.Or(s.supply, unlimitedSupply())
	waiting, order := s.byNeed(), map[*vehicle]int{}
	for i := range s.vehicles {
		order[&s.vehicles[i]] = i
	}
	slices.SortStableFunc(waiting, func(a, b *vehicle) int {
		return cmp.Compare(max(a.FreeS, nowS+tickS), max(b.FreeS, nowS+tickS))
	})
	for _, v := range waiting {
		if !v.plugged || s.isFull(v) {
			continue
		}
		o := &orders[order[v]]
		if o.ChargeKW = p.give(plugMinute{charger: v.Stop}, s.wantedKW(v)); o.ChargeKW == 0 {
			o.Action = Queue
		}
	}
	for i := range orders {
		if o := &orders[i]; s.supply != nil && o.Action == KeepCharging && o.ChargeKW == 0 {
			o.Action = Wait // a full battery gives up its plug
		}
	}
}

// resume is the shift of a fleet that is in a given state.
func (s *Scenario) resume(state *State, opt Options) (sh *shift, notices notice.List, err error) {
	opt.Vehicles = len(state.Vehicles)
	if opt.Planner == Oracle {
		return nil, nil, data.Invalidf("the oracle plans only days that are over: choose point or stochastic")
	}
	if err := s.validate(); err != nil {
		return nil, nil, err
	}
	day, stops := *s.Day, make([]int, len(state.Vehicles))
	for i, v := range state.Vehicles {
		var fault string
		if stops[i], fault = v.stop(&day, state.Vehicles[:i]); fault != "" {
			return nil, nil, data.Invalidf("%s", fault)
		}
	}
	if sh, err = (&Scenario{Day: &day, Terms: s.Terms, Errors: s.Errors}).newShift(opt); err != nil {
		return nil, nil, err
	}
	sh.live = true
	for i, given := range state.Vehicles {
		v := &sh.vehicles[i]
		v.Stop, v.FreeS, v.KWh, v.plugged = stops[i], max(given.FreeS, state.NowS), given.ChargeKWh-sh.ReserveKWh, given.Charging
		if given.Charging { // it had a plug in the minute before
			v.grant = grant{plugMinute{v.Stop, int(math.Ceil(v.FreeS/tickS)) - 1}, sh.wantedKW(v)}
		}
	}
	return sh, sh.takeOver(state), nil
}

// takeOver gives the vehicles the flights that they list, and closes those that are gone.
func (s *shift) takeOver(state *State) (notices notice.List) {
	tows := s.scenario.Day.Tows
	for i := range s.flights {
		f := &s.flights[i]
		estimateS, known := s.estimate(f, state.NowS)
		f.closed = known && max(estimateS, estimateS+pickUpAfterS(s.scenario.Day, tows[f.tow])) < state.NowS
	}
	var strange []string
	for v, given := range state.Vehicles {
		for _, name := range given.Flights {
			f := s.firstOpen(name)
			if f >= 0 {
				s.owner[f], s.vehicles[v].path = v, append(s.vehicles[v].path, f)
			} else if !slices.ContainsFunc(s.flights, func(f flight) bool { return tows[f.tow].Flight == name }) {
				strange = append(strange, name)
			}
		}
	}
	if len(strange) > 0 {
		notices.Addf("state-unknown-flights", "", "the state lists flights that this class does not have on this day: %s", strings.Join(strange, ", "))
	}
	overdue := 0
	for i := range s.flights {
		f := &s.flights[i]
		if estimateS, _ := s.estimate(f, state.NowS); !tows[f.tow].Actual && s.owner[i] < 0 && estimateS < state.NowS-overdueS {
			f.closed = true
			overdue++
		}
	}
	if overdue > 0 {
		notices.Addf("flights-taken-as-gone", "", "flights without an actual time are taken as gone half an hour after their estimate: %d are", overdue)
	}
	return notices
}

// firstOpen is the first flight of a name that is neither gone nor taken, or -1.
func (s *shift) firstOpen(name string) int {
	for i, f := range s.flights {
		if !f.closed && s.owner[i] < 0 && s.scenario.Day.Tows[f.tow].Flight == name {
			return i
		}
	}
	return -1
}

// expect follows a vehicle's path at the expected times.
func (s *shift) expect(v *vehicle) (planned []Planned, savingEUR float64) {
	at, kWh := -1, v.KWh
	for _, g := range v.path {
		f := &s.flights[g]
		a, gap := s.step(v, at, g)
		kWh, _ = s.After(gap, kWh)
		at, kWh, savingEUR = g, kWh-f.energyKWh, savingEUR+f.savingEUR-float64(a.lossEUR)
		planned = append(planned, Planned{Tow: f.tow, PickUpS: f.meanS, Frozen: f.must, LeftKWh: kWh + s.ReserveKWh})
	}
	return planned, savingEUR
}

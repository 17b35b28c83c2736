package voltplan

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models/battery"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/dispatch"
)

// TowAdviseOptions are those of [TowAdvise]. At and State must be given.
type TowAdviseOptions struct {
	TowDispatchOptions
	// At is the time to plan from, such as "14:05" or "2025-10-29 14:05".
	At string
	// State is the table of the vehicles' places and charge at that time.
	State string
	// Planner is [dispatch.Point], or empty for [dispatch.Stochastic].
	Planner dispatch.Planner
}

// WithDefaults returns the options with every default filled in.
func (o TowAdviseOptions) WithDefaults() TowAdviseOptions {
	o.TowDispatchOptions = o.TowDispatchOptions.WithDefaults()
	orDefault(&o.Notice, 0)
	o.Planner = cmp.Or(o.Planner, dispatch.Stochastic)
	return o
}

// TowAdviseResult is one plan for a fleet at work.
type TowAdviseResult struct {
	At                time.Time        `json:"at"`
	Planner           dispatch.Planner `json:"planner"`
	ExpectedSavingEUR float64          `json:"expected_saving_eur"`
	Orders            []TowOrder       `json:"orders"` // as the state lists the vehicles

	State *dispatch.State  `json:"-"`
	Plan  *dispatch.Advice `json:"-"`
	TowDispatchAccount
}

// TowOrder is what a vehicle should do as soon as it is free, and its plan after that.
type TowOrder struct {
	Vehicle string          `json:"vehicle"`
	Action  dispatch.Action `json:"action"`
	Place   string          `json:"place"`
	Until   *time.Time      `json:"until"` // the end of charging or the pick-up, if there is one
	Flights []TowPlanned    `json:"flights"`
	// ChargeKW is the most that its battery may take until the next plan. It is zero
	// for a vehicle that is not to charge.
	ChargeKW float64 `json:"charge_kw"`
}

// TowPlanned is a flight that a vehicle is to tow.
type TowPlanned struct {
	Flight         string    `json:"flight"`
	Arrival        bool      `json:"arrival"`
	From           string    `json:"from"`
	To             string    `json:"to"`
	PickUp         time.Time `json:"pick_up"` // as expected
	Frozen         bool      `json:"frozen"`  // a departure that is now sure to be towed
	ChargeAfterKWh float64   `json:"charge_after_kwh"`
}

// TowAdvise makes one plan from a fleet's state, and says what each vehicle
// should do next. A saved report may replace the state's file.
func TowAdvise(ctx context.Context, o TowAdviseOptions) (*TowAdviseResult, error) {
	o = o.WithDefaults()
	if o.At == "" || o.State == "" {
		return nil, notice.Invalidf("give the time in `At`, and the vehicles in `State`")
	}
	if err := checkPlanners(o.Planner); err != nil {
		return nil, err
	}
	solver, err := o.Open()
	if err != nil {
		return nil, err
	}
	days, nowS, err := o.readMoment()
	if err != nil {
		return nil, err
	}
	_, packs, err := o.setHealth(ctx, &days, 0)
	if err != nil {
		return nil, err
	}
	r := &TowAdviseResult{Planner: o.Planner}
	if r.TowDispatchAccount, err = o.scenarios(days, nowS); err != nil {
		return nil, err
	}
	scenario := &r.Scenarios[0]
	if r.State, err = dispatch.ReadState(o.State, scenario.Day, nowS, o.Tables); err != nil {
		return nil, err
	}
	if err := o.refuseUnfit(r.State, packs.unfit); err != nil {
		return nil, err
	}
	if packs.usable != nil {
		noteUnlisted(&r.Remarks, len(r.State.Vehicles)-len(packs.usable), "vehicle", packs.usable)
	}
	if r.Plan, err = scenario.Advise(ctx, r.State, dispatch.Options{Planner: o.Planner, Seed: *o.Seed, Solver: solver, TimeLimit: o.TimeLimit}); err != nil {
		return nil, err
	}
	r.note(r.State.Notices, r.Plan.Notices)
	r.At, r.ExpectedSavingEUR = scenario.Day.Time(r.State.NowS), r.Plan.SavingEUR
	for _, order := range r.Plan.Orders {
		r.Orders = append(r.Orders, newTowOrder(scenario.Day, order))
	}
	return r, nil
}

// refuseUnfit finds a vehicle that is listed with one of the packs, or is named as one.
func (o TowAdviseOptions) refuseUnfit(state *dispatch.State, packs []battery.Unit) error {
	for _, v := range state.Vehicles {
		for _, pack := range packs {
			if strings.EqualFold(v.Name, cmp.Or(pack.Aircraft, pack.Name)) {
				return &notice.Error{File: o.State, Cause: fmt.Sprintf("%s has pack %s, which is spent, grounded or of unknown health: leave the vehicle out until %s shows that pack removed",
					v.Name, pack.Name, cmp.Or(o.Register, o.Predictions))}
			}
		}
	}
	return nil
}

// readMoment reads the day that At lies on, and gives its seconds into that day.
func (o TowAdviseOptions) readMoment() (days TowAccount, nowS float64, err error) {
	const earlyS, lateS = -6 * 3600, 36 * 3600
	text := strings.Replace(strings.TrimSpace(o.At), "T", " ", 1)
	date := text[:min(len(text), len(time.DateOnly))]
	if _, err := time.Parse(time.DateOnly, date); err != nil {
		date = ""
	}
	if days, err = o.readDay(date); err != nil {
		return days, 0, err
	}
	day := days.Days[0]
	nowS = math.NaN()
	if clock, ok := data.ParseClock(text); ok {
		nowS = day.ClockS(clock)
	}
	for _, layout := range []string{"2006-01-02 15:04", time.DateTime, "2006-01-02 15:04Z07:00", "2006-01-02 15:04:05Z07:00"} {
		if t, err := time.ParseInLocation(layout, text, day.Start.Location()); err == nil {
			nowS = t.Sub(day.Start).Seconds()
		}
	}
	if !(nowS >= earlyS && nowS <= lateS) {
		return days, 0, notice.Invalidf("`At` %s: want a time on the day of the flights, such as 14:05 or \"%s 14:05\"", o.At, days.Date)
	}
	return days, nowS, nil
}

func newTowOrder(day *towing.Day, o dispatch.Order) TowOrder {
	order := TowOrder{Vehicle: o.Vehicle, Action: o.Action, Place: o.Place, ChargeKW: o.ChargeKW, Flights: []TowPlanned{}}
	if !math.IsNaN(o.UntilS) {
		order.Until = new(day.Time(o.UntilS))
	}
	for _, p := range o.Flights {
		tow := day.Tows[p.Tow]
		order.Flights = append(order.Flights, TowPlanned{
			Flight: tow.Flight, Arrival: tow.Arrival, From: day.Stops[tow.From].Name, To: day.Stops[tow.To].Name,
			PickUp: day.Time(p.PickUpS), Frozen: p.Frozen, ChargeAfterKWh: p.LeftKWh,
		})
	}
	return order
}

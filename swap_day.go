package voltplan

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/models/battery"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/swap"
)

// SwapDayOptions are those of [SwapDay].
type SwapDayOptions struct {
	SwapOptions
	// Size is the hub's charging power and spare batteries.
	Size swap.Size
	// Hub is the airport to plan; empty for the first of Hubs.
	Hub string
	// Date is the day to plan, such as "2025-10-01"; empty for the hub's busiest.
	Date string
	// WriteMPS is a file to which the problem is written as a MILP, before it is solved.
	WriteMPS string
	// PackOptions give each pack its own health, in place of that of Aircraft.
	PackOptions
}

// WithDefaults returns the options with every default filled in.
func (o SwapDayOptions) WithDefaults() SwapDayOptions {
	o.SwapOptions = o.SwapOptions.WithDefaults()
	return o
}

// SwapDayResult is one day's charging at a hub.
type SwapDayResult struct {
	Hub  string `json:"hub"`
	Date string `json:"date"`
	swap.Size
	swap.Outcome
	LowerBoundEUR float64         `json:"lower_bound_eur"` // no plan costs less
	Overnight     int             `json:"overnight"`
	Arrivals      []swap.Arrival  `json:"arrivals"`
	Departures    []SwapDeparture `json:"departures"`
	Charges       []swap.Charge   `json:"charges"`
	// KnockOn is what this hub's delays add further on. It is nil for scaled traffic.
	KnockOn *swap.KnockOn `json:"knock_on"`
	// Health is that for which the itineraries are planned. Packs has one for each
	// departure, if each pack's own health is given.
	Health float64        `json:"health"`
	Packs  []swap.Fitting `json:"packs"`

	HubAssumed bool      `json:"-"` // the first of several was taken, since none was named
	Day        swap.Day  `json:"-"`
	Plan       swap.Plan `json:"-"`
	SwapAccount
}

// SwapDeparture is a flight and the battery that it leaves with.
type SwapDeparture struct {
	swap.Departure
	swap.Swap
}

// SwapDay decides which battery charges when, and on which flight it leaves, at
// the least cost of electricity and delay. A day runs from 03:00 local time to
// the next 03:00.
func SwapDay(ctx context.Context, o SwapDayOptions) (*SwapDayResult, error) {
	o = o.WithDefaults()
	solver, err := o.Open()
	if err != nil {
		return nil, err
	}
	in, err := o.read(o.Hub)
	if err != nil {
		return nil, err
	}
	packs, err := o.packs(ctx, o.Tables, battery.DefaultWear().EndHealth, &in.Remarks)
	if err != nil {
		return nil, err
	}
	r := &SwapDayResult{Size: o.Size, Health: o.Aircraft.Health, Departures: []SwapDeparture{}, Packs: []swap.Fitting{}}
	options := swap.Options{Solver: solver, TimeLimit: o.TimeLimit, Seed: *o.Seed}
	if packs.usable == nil {
		err = r.solve(ctx, in, o, options)
	} else {
		err = r.solveFor(ctx, in, o, options, packs.usable)
	}
	if err != nil {
		return nil, err
	}
	in.adopt(in.Network)
	in.noteStandIns([]swap.Day{r.Day})
	in.note(r.Plan.Notices)
	r.Hub, r.Date, r.Overnight, r.Arrivals = r.Day.Hub, r.Day.Date(), r.Day.Overnight, listOf(r.Day.Arrivals)
	r.Outcome, r.LowerBoundEUR, r.Charges = r.Plan.Outcome, *r.Plan.LowerBoundEUR, listOf(r.Plan.Charges)
	r.HubAssumed, r.SwapAccount = o.Hub == "" && len(in.Network.Hubs) > 1, in.SwapAccount
	for i, departure := range r.Day.Departures {
		r.Departures = append(r.Departures, SwapDeparture{departure, r.Plan.Swaps[i]})
	}
	if *o.Traffic == 1 {
		r.KnockOn = new(in.Network.Replay(in.Rules, []swap.Planned{r.planned()}))
	}
	return r, nil
}

func (r *SwapDayResult) planned() swap.Planned {
	return swap.Planned{Day: r.Day, Size: r.Size, Plan: r.Plan}
}

// solve plans the day of the input's network.
func (r *SwapDayResult) solve(ctx context.Context, in *swapInput, o SwapDayOptions, options swap.Options) (err error) {
	if r.Day, err = in.day(o.Date); err != nil {
		return err
	}
	problem := swap.Problem{Day: r.Day, Size: o.Size, Rules: in.Rules}
	if err := writeMPS(ctx, o.WriteMPS, problem.MILP); err != nil {
		return err
	}
	r.Plan, err = swap.Solve(ctx, problem, options)
	return err
}

// solveFor plans the itineraries for the highest health at which every trip finds a
// pack. At that of the weakest, any pack will do.
func (r *SwapDayResult) solveFor(ctx context.Context, in *swapInput, o SwapDayOptions, options swap.Options, packs []battery.Unit) (err error) {
	if *o.Traffic != 1 || o.Aircraft.Health != 1 {
		return notice.Invalidf("each pack's own health goes with the flights as they are: leave out `Health` and `Traffic`")
	}
	for i, pack := range packs { // one whose aircraft is not in the timetable may be anywhere
		if !slices.ContainsFunc(in.Network.Flights, func(f swap.Flight) bool { return strings.EqualFold(f.Tail, pack.Aircraft) }) {
			packs[i].Aircraft = ""
		}
	}
	for _, r.Health = range healthsToTry(packs) {
		if in.Network, err = in.network(in.hubs, *o.RangeKm, r.Health); err != nil {
			return err
		}
		if err = r.solve(ctx, in, o, options); err == nil {
			r.Plan, r.Packs, err = in.Network.Fit(r.planned(), in.Rules, packs)
		}
		if !errors.Is(err, plan.ErrInfeasible) {
			break
		}
	}
	unlisted := 0
	for _, f := range r.Packs {
		if f.Pack == "" && f.Health > 0 {
			unlisted++
		}
	}
	noteUnlisted(&in.Remarks, unlisted, "departure", packs)
	return err
}

// day is the first hub's traffic on a date, or on its busiest day.
func (in *swapInput) day(dateText string) (swap.Day, error) {
	hub := in.Network.Hubs[0]
	if dateText == "" {
		all, err := in.Network.Days(hub, in.Rules, *in.options.Tariff) // whose prices do not matter yet
		if err != nil {
			return swap.Day{}, err
		}
		dateText = slices.MaxFunc(all, func(a, b swap.Day) int { return len(a.Departures) - len(b.Departures) }).Date()
	}
	date, err := parseDate("`Date`", dateText)
	if err != nil {
		return swap.Day{}, err
	}
	day, err := in.Network.Day(hub, date, in.Rules, in.tariff)
	if err != nil {
		return swap.Day{}, err
	}
	days, err := in.scaled([]swap.Day{day}, *in.options.Traffic)
	if err != nil {
		return swap.Day{}, err
	}
	return days[0], nil
}

package voltplan

import (
	"context"
	"slices"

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
	day, err := in.day(o.Date)
	if err != nil {
		return nil, err
	}
	problem := swap.Problem{Day: day, Size: o.Size, Rules: in.Rules}
	if err := writeMPS(ctx, o.WriteMPS, problem.MILP); err != nil {
		return nil, err
	}
	plan, err := swap.Solve(ctx, problem, swap.Options{Solver: solver, TimeLimit: o.TimeLimit, Seed: *o.Seed})
	if err != nil {
		return nil, err
	}
	in.note(plan.Notices)
	r := &SwapDayResult{
		Hub: day.Hub, Date: day.Date(), Size: o.Size, Outcome: plan.Outcome, LowerBoundEUR: *plan.LowerBoundEUR,
		Overnight: day.Overnight, Arrivals: listOf(day.Arrivals), Departures: []SwapDeparture{}, Charges: listOf(plan.Charges),
		HubAssumed: o.Hub == "" && len(in.Network.Hubs) > 1, Day: day, Plan: plan, SwapAccount: in.SwapAccount,
	}
	for i, departure := range day.Departures {
		r.Departures = append(r.Departures, SwapDeparture{departure, plan.Swaps[i]})
	}
	return r, nil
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
	in.noteStandIns(days)
	return days[0], nil
}

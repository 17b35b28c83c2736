package voltplan

import (
	"context"

	"github.com/voltplan/voltplan/plan/towing/route"
)

// TowRouteResult is a day's tows, timed so that they never conflict.
type TowRouteResult struct {
	MeanDelayS       float64   `json:"mean_delay_s"`
	MaxDelayS        float64   `json:"max_delay_s"`
	DelayOptimal     bool      `json:"delay_optimal"`
	GreedyMeanDelayS float64   `json:"greedy_mean_delay_s"`
	GreedyMaxDelayS  float64   `json:"greedy_max_delay_s"`
	Holds            []TowHold `json:"holds"`
	MeanSpeedKmh     float64   `json:"mean_speed_kmh"` // of the tows while they move

	Routes *route.Plan `json:"-"`
	TowAccount
}

// TowHold is an arrival that waits at its runway exit.
type TowHold struct {
	Flight string  `json:"flight"`
	WaitS  float64 `json:"wait_s"`
}

// TowRoute chooses when each tow passes each node of its path, so that no two
// moving tows come within their clearance. It looks for the lowest
// largest delay, and then the least total delay.
func TowRoute(ctx context.Context, o TowOptions) (*TowRouteResult, error) {
	o = o.WithDefaults()
	solver, err := o.Open()
	if err != nil {
		return nil, err
	}
	account, err := o.readDay("")
	if err != nil {
		return nil, err
	}
	routes, err := route.Solve(ctx, account.Day, route.Options{Seed: *o.Seed, Solver: solver, TimeLimit: o.TimeLimit})
	if err != nil {
		return nil, err
	}
	return newTowRouteResult(account, routes), nil
}

// newTowRouteResult sums up the routes of the account's Day.
func newTowRouteResult(account TowAccount, routes *route.Plan) *TowRouteResult {
	day := account.Day
	r := &TowRouteResult{
		MeanDelayS: routes.Delay.MeanS, MaxDelayS: routes.Delay.MaxS, DelayOptimal: routes.Optimal,
		GreedyMeanDelayS: routes.Greedy.MeanS, GreedyMaxDelayS: routes.Greedy.MaxS,
		Holds: []TowHold{}, Routes: routes, TowAccount: account,
	}
	for _, hold := range routes.Holds {
		r.Holds = append(r.Holds, TowHold{day.Tows[hold.Tow].Flight, hold.WaitS})
	}
	lengthM, movingS := 0.0, 0.0
	for i, timing := range routes.Timings {
		lengthM, movingS = lengthM+day.LengthM(day.Tows[i]), movingS+timing.EndS()-timing.StartS()
	}
	r.MeanSpeedKmh = 3.6 * lengthM / movingS
	return r
}

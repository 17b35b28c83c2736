package main

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// towDispatchResult has the JSON keys that programs may rely on.
type towDispatchResult struct {
	Planners []struct {
		Planner   string   `json:"planner"`
		Vehicles  int      `json:"vehicles"`
		ReplanMin *float64 `json:"replan_min"`
		Saving    float64  `json:"saving_eur"`
		Towed     float64  `json:"towed"`
		DelayMin  *float64 `json:"delay_min"`
		Share     float64  `json:"share_of_oracle"`
		Bound     float64  `json:"upper_bound_eur"`
		Added     float64  `json:"added_vehicle_eur"`
		P10       float64  `json:"saving_p10_eur"`
		P50       float64  `json:"saving_p50_eur"`
	} `json:"planners"`
	Simple []struct{ Vehicles, Tows, Untowed int }
	Orders []struct {
		Vehicle, Action string
		Flights         []struct {
			Flight string
			Frozen bool
		}
	}
	Simulated bool
	Warnings  []string
}

func TestTowDispatchSweepsAndPassesCheck(t *testing.T) {
	inTowFolder(t)
	const line = "tow dispatch @ --history airport/past-flights.csv --vehicles 3,1 --replan 40m,20m --simple"
	towRun(t, line+" --shard 1/2")
	towRun(t, line+" --shard 2/2")
	r := towResult[towDispatchResult](t, line+" --merge 2 -o out")
	if len(r.Planners) != 10 || len(r.Simple) != 2 || r.Simple[0].Vehicles < 2 {
		t.Fatalf("%+v, want an oracle and two planners at two intervals for each fleet", r)
	}
	for i, p := range r.Planners[5:] {
		oracle, smaller := r.Planners[5], r.Planners[i]
		if p.Vehicles != 3 || p.Towed == 0 || p.DelayMin == nil || (p.ReplanMin == nil) != (p.Planner == "oracle") || p.Bound < oracle.Saving-0.01 ||
			math.Abs(p.Share-p.Saving/oracle.Saving) > 1e-9 || math.Abs(p.Added-(p.Saving-smaller.Saving)/2) > 1e-9 {
			t.Errorf("%+v, with the oracle at %+v", p, oracle)
		}
	}
	alone := towResult[towDispatchResult](t, "tow dispatch @ --history airport/past-flights.csv --vehicles 3 --replan 40m --planners stochastic")
	if alone.Planners[0].Saving != r.Planners[9].Saving {
		t.Errorf("alone %+v, and in the sweep %+v", alone.Planners, r.Planners[9])
	}
	if got := towRun(t, "check out"); !strings.Contains(got, "12 replays") {
		t.Error(got)
	}
	editText(t, "out/plan.json", func(text string) string { return strings.Replace(text, `"freeze_s":2700`, `"freeze_s":7200`, 1) })
	refuses(t, exitFailed, "check out", "after it was frozen")
}

func TestTowDispatchGivesPercentilesOfSeveralDays(t *testing.T) {
	inTowFolder(t)
	editText(t, "airport/past-flights.csv", func(text string) string {
		return regexp.MustCompile(`(?m)^[^,]*,[AD],2026-03-(14|15|1.T(09|1|2)).*\n`).ReplaceAllString(text, "")
	})
	const line = "tow dispatch @ --flights airport/past-flights.csv --vehicles 1 --planners point --replan 30m --chargers A1"
	var days []float64
	for _, date := range []string{"16", "17", "18"} {
		days = append(days, towResult[towDispatchResult](t, line+" --date 2026-03-"+date).Planners[0].Saving)
	}
	slices.Sort(days)
	p := towResult[towDispatchResult](t, line+" -o out").Planners[0]
	if math.Abs(p.Saving-(days[0]+days[1]+days[2])/3) > 1e-6 || p.P50 != days[1] || math.Abs(p.P10-(0.8*days[0]+0.2*days[1])) > 1e-6 {
		t.Errorf("%+v from days of %v", p, days)
	}
	towRun(t, "check out")
}

func TestTowDispatchSaysThatALogIsSimulated(t *testing.T) {
	inTowFolder(t)
	editText(t, "airport/flights.csv", func(text string) string { return strings.ReplaceAll(text, ",true", ",false") })
	const line = "tow dispatch @ --vehicles 1 --planners stochastic --replan 20m"
	plain, logged := towResult[towDispatchResult](t, line), towResult[towDispatchResult](t, line+" --history airport/past-estimates.csv --estimates airport/estimates.csv")
	if plain.Simulated || !strings.Contains(strings.Join(plain.Warnings, " "), "no past days of arrivals") || !logged.Simulated || !strings.Contains(logged.Warnings[0], "simulated") {
		t.Errorf("without a log %+v, and with one %+v", plain, logged)
	}
}

// The state that one plan writes carries its promises into the next.
func TestTowDispatchLiveKeepsItsPromises(t *testing.T) {
	inTowFolder(t)
	putText(t, "airport/flights.csv", "flight,direction,time,type,stand\nXY1,D,2026-03-18 13:00,A320,A1\nXY2,D,2026-03-18 12:30,A320,A2\n")
	planned := func(at, state string) (names []string) {
		for _, order := range towResult[towDispatchResult](t, "tow dispatch @ -o out --at "+at+" --state "+state).Orders {
			for _, f := range order.Flights {
				names = append(names, f.Flight+map[bool]string{true: " frozen"}[f.Frozen])
			}
		}
		return names
	}
	first, next, unpromised := planned("12:00", "airport/state.csv"), planned("2026-03-18T12:20", "out/state.csv"), planned("12:20", "airport/state.csv")
	if !slices.Equal(first, []string{"XY1"}) || !slices.Equal(next, []string{"XY1 frozen"}) || unpromised != nil {
		t.Errorf("%q, then %q, and without the promise %q", first, next, unpromised)
	}
}

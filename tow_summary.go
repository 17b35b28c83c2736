package voltplan

import (
	"math"
	"slices"

	"github.com/voltplan/voltplan/plan/towing/dispatch"
	"github.com/voltplan/voltplan/plan/towing/saved"
)

// TowSummary is the mean day of one planner, fleet and time between plans.
type TowSummary struct {
	Planner   dispatch.Planner `json:"planner"`
	Vehicles  int              `json:"vehicles"`
	ReplanMin Number           `json:"replan_min"` // unknown for the oracle

	SavingEUR  float64 `json:"saving_eur"`
	FuelKg     float64 `json:"fuel_kg"`
	CO2Kg      float64 `json:"co2_kg"`
	DelayMin   float64 `json:"delay_min"`
	Towed      float64 `json:"towed"`
	Arrivals   float64 `json:"arrivals"`
	Departures float64 `json:"departures"`

	// Percentiles of the days' savings.
	SavingP10EUR float64 `json:"saving_p10_eur"`
	SavingP50EUR float64 `json:"saving_p50_eur"`
	SavingP90EUR float64 `json:"saving_p90_eur"`

	// These two are unknown unless the oracle is among the planners.
	ShareOfOracle Number `json:"share_of_oracle"`
	UpperBoundEUR Number `json:"upper_bound_eur"` // on the oracle's saving
	// AddedVehicleEUR is the saving gained for each vehicle added since the next
	// smaller fleet, or since none.
	AddedVehicleEUR float64 `json:"added_vehicle_eur"`

	// Wear is not taken off the saving.
	Wear Wear `json:"wear"`
}

// TowCoverage is what a fleet that is sized for the schedule leaves undone on a day.
type TowCoverage struct {
	Date               string  `json:"date"`
	Vehicles           int     `json:"vehicles"`
	ReplanMin          float64 `json:"replan_min"`
	Tows               int     `json:"tows"`
	Untowed            int     `json:"untowed"`
	UntowedShare       float64 `json:"untowed_share"`
	GreedyUntowed      int     `json:"greedy_untowed"`
	GreedyUntowedShare float64 `json:"greedy_untowed_share"`
}

// gather sorts the outcomes by day, and sums them up.
func (r *TowReplayResult) gather(replays []towReplay, outcomes []towOutcome) {
	for i, s := range r.Scenarios {
		r.Dates = append(r.Dates, dateOf(s.Day))
		r.ClassTows += len(s.Day.Tows)
		r.Plans = append(r.Plans, saved.Plans{Day: r.Days[i], Dispatch: &saved.Dispatch{Class: s.Day.Tows[0].Class, Terms: s.Terms}})
	}
	r.Simple = []TowCoverage{}
	for i, outcome := range outcomes {
		day := replays[i].day
		d := r.Plans[day].Dispatch
		if outcome.Replay != nil {
			d.Replays = append(d.Replays, *outcome.Replay)
			r.note(outcome.Replay.Notices)
			continue
		}
		c := *outcome.Coverage
		d.Coverages = append(d.Coverages, c)
		r.Simple = append(r.Simple, TowCoverage{
			Date: r.Dates[day], Vehicles: c.Fleet, ReplanMin: c.ReplanS / 60, Tows: c.Tows,
			Untowed: c.Untowed, UntowedShare: float64(c.Untowed) / float64(c.Tows),
			GreedyUntowed: c.GreedyUntowed, GreedyUntowedShare: float64(c.GreedyUntowed) / float64(c.Tows),
		})
	}
	r.Planners = summarize(r.Plans)
}

// lowestCharge is the least share of its capacity that any replay leaves in a battery.
func (r *TowReplayResult) lowestCharge() float64 {
	lowest := 1.0
	for _, plans := range r.Plans {
		for _, replay := range plans.Dispatch.Replays {
			lowest = min(lowest, plans.Day.LowestCharge(replay.Vehicles))
		}
		for _, coverage := range plans.Dispatch.Coverages {
			lowest = min(lowest, plans.Day.LowestCharge(coverage.Vehicles))
		}
	}
	return lowest
}

func summarize(days []saved.Plans) []TowSummary {
	summaries := make([]TowSummary, len(days[0].Dispatch.Replays))
	for i := range summaries {
		summaries[i] = meanReplay(days, i)
		s, smaller := &summaries[i], TowSummary{}
		for _, other := range summaries[:i+1] {
			if other.Planner == dispatch.Oracle && other.Vehicles == s.Vehicles {
				s.ShareOfOracle, s.UpperBoundEUR = Number(s.SavingEUR/other.SavingEUR), other.UpperBoundEUR
			}
			if other.sameCurve(*s) && other.Vehicles < s.Vehicles {
				smaller = other
			}
		}
		s.AddedVehicleEUR = (s.SavingEUR - smaller.SavingEUR) / float64(s.Vehicles-smaller.Vehicles)
	}
	return summaries
}

func (s TowSummary) sameCurve(other TowSummary) bool {
	return s.Planner == other.Planner && (s.Planner == dispatch.Oracle || s.ReplanMin == other.ReplanMin)
}

// meanReplay averages the i-th replay of each day.
func meanReplay(days []saved.Plans, i int) TowSummary {
	first, n, unknown := days[0].Dispatch.Replays[i], float64(len(days)), Number(math.NaN())
	s := TowSummary{Planner: first.Planner, Vehicles: first.Fleet, ReplanMin: Number(first.ReplanS / 60), ShareOfOracle: unknown}
	var savingsEUR []float64
	for _, day := range days {
		replay := &day.Dispatch.Replays[i]
		o := replay.Outcome
		s.SavingEUR += o.SavingEUR / n
		s.FuelKg += o.FuelKg / n
		s.CO2Kg += o.CO2Kg / n
		s.DelayMin += o.DelayMin / n
		s.Arrivals += float64(o.Arrivals) / n
		s.Departures += float64(o.Departures) / n
		s.UpperBoundEUR += Number(replay.UpperBoundEUR / n)
		savingsEUR = append(savingsEUR, o.SavingEUR)
	}
	s.Towed = s.Arrivals + s.Departures
	if s.Planner == dispatch.Oracle {
		s.ReplanMin = unknown
	} else {
		s.UpperBoundEUR = unknown
	}
	slices.Sort(savingsEUR)
	s.SavingP10EUR, s.SavingP50EUR, s.SavingP90EUR = percentile(savingsEUR, 0.1), percentile(savingsEUR, 0.5), percentile(savingsEUR, 0.9)
	return s
}

// percentile interpolates between sorted values, the least being at share 0 and the greatest at 1.
func percentile(sorted []float64, share float64) float64 {
	rank, part := math.Modf(share * float64(len(sorted)-1))
	below, above := sorted[int(rank)], sorted[min(int(rank)+1, len(sorted)-1)]
	return below + part*(above-below)
}

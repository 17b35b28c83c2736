package towreport

import (
	"math"
	"slices"

	"github.com/voltplan/voltplan/plan/towing/dispatch"
)

// Summary is the mean day of one planner, fleet and time between plans.
type Summary struct {
	Planner   dispatch.Planner
	Fleet     int
	ReplanMin float64 // NaN for the oracle

	SavingEUR, FuelKg, CO2Kg       float64
	Arrivals, Departures, DelayMin float64
	PercentilesEUR                 [3]float64 // of the days' savings: 10th, 50th and 90th

	Share         float64 // of the oracle's saving; NaN without one
	UpperBoundEUR float64 // on the oracle's saving; NaN without one
	// AddedVehicleEUR is the saving gained for each vehicle added since the next
	// smaller fleet, or since none.
	AddedVehicleEUR float64
}

// Summaries are by fleet, then by planner, then by time between plans.
func (d Dispatch) Summaries() []Summary {
	summaries := make([]Summary, len(d.Plans[0].Dispatch.Replays))
	for i := range summaries {
		summaries[i] = d.mean(i)
		s, smaller := &summaries[i], Summary{}
		for _, other := range summaries[:i+1] {
			if other.Planner == dispatch.Oracle && other.Fleet == s.Fleet {
				s.Share, s.UpperBoundEUR = s.SavingEUR/other.SavingEUR, other.UpperBoundEUR
			}
			if other.sameCurve(*s) && other.Fleet < s.Fleet {
				smaller = other
			}
		}
		s.AddedVehicleEUR = (s.SavingEUR - smaller.SavingEUR) / float64(s.Fleet-smaller.Fleet)
	}
	return summaries
}

func (s Summary) sameCurve(other Summary) bool {
	return s.Planner == other.Planner && (s.Planner == dispatch.Oracle || s.ReplanMin == other.ReplanMin)
}

// mean averages the i-th replay of each day.
func (d Dispatch) mean(i int) Summary {
	first := d.Plans[0].Dispatch.Replays[i]
	s := Summary{Planner: first.Planner, Fleet: first.Fleet, ReplanMin: first.ReplanS / 60, Share: math.NaN()}
	var savingsEUR []float64
	for _, plans := range d.Plans {
		r, days := &plans.Dispatch.Replays[i], float64(len(d.Plans))
		o := r.Outcome
		s.SavingEUR, s.FuelKg, s.CO2Kg = s.SavingEUR+o.SavingEUR/days, s.FuelKg+o.FuelKg/days, s.CO2Kg+o.CO2Kg/days
		s.Arrivals, s.Departures, s.DelayMin = s.Arrivals+float64(o.Arrivals)/days, s.Departures+float64(o.Departures)/days, s.DelayMin+o.DelayMin/days
		s.UpperBoundEUR, savingsEUR = s.UpperBoundEUR+r.UpperBoundEUR/days, append(savingsEUR, o.SavingEUR)
	}
	if s.Planner == dispatch.Oracle {
		s.ReplanMin = math.NaN()
	} else {
		s.UpperBoundEUR = math.NaN()
	}
	slices.Sort(savingsEUR)
	for k, share := range []float64{0.1, 0.5, 0.9} {
		rank, part := math.Modf(share * float64(len(savingsEUR)-1))
		below, above := savingsEUR[int(rank)], savingsEUR[min(int(rank)+1, len(savingsEUR)-1)]
		s.PercentilesEUR[k] = below + part*(above-below)
	}
	return s
}

package main

import (
	"context"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/swap"
	"github.com/voltplan/voltplan/report/internal/swapreport"
)

// maxSweepValues bounds one sweep, whose days are all held in memory.
const maxSweepValues = 50

// swapStudy is all the sizings that one "swap size" asks for: of each hub, for
// each season, and at each value of a sweep. They are independent jobs.
type swapStudy struct {
	in   *swapInput
	jobs []swapJob
	view swapreport.Sizes
}

type swapJob struct {
	days  []swap.Day
	brief bool              // only the best size is wanted, by the built-in method
	keep  func(swap.Sizing) // puts the result into the view
}

func newSwapStudy(in *swapInput, o *swapSizeOptions) (*swapStudy, error) {
	s := &swapStudy{in: in, view: swapreport.Sizes{Options: o.sizing, Hubs: make([]swapreport.Hub, len(in.Network.Hubs))}}
	hubs, err := s.days(in.Network, in.traffic)
	if err != nil {
		return nil, err
	}
	in.warnOfStandIns(slices.Concat(hubs...))
	for i, days := range hubs {
		hub := &s.view.Hubs[i]
		hub.Code, hub.Days = in.Network.Hubs[i].Code, days
		s.jobs = append(s.jobs, swapJob{days: days, keep: func(found swap.Sizing) {
			hub.Sizing, in.Warnings = found, append(in.Warnings, found.Warnings...)
		}})
		if o.seasons {
			s.addSeasons(hub)
		}
	}
	if err := s.addSweep("range_km", "range (km)", o.rangesKm, func(km float64) (float64, float64) { return km, in.traffic }); err != nil {
		return nil, err
	}
	return s, s.addSweep("traffic", "traffic factor", o.traffics, func(factor float64) (float64, float64) { return in.rangeKm, factor })
}

// days returns the days of each hub.
func (s *swapStudy) days(network *swap.Network, traffic float64) ([][]swap.Day, error) {
	hubs := make([][]swap.Day, len(network.Hubs))
	for i, hub := range network.Hubs {
		days, err := network.Days(hub, s.in.rules, s.in.tariff)
		if err != nil {
			return nil, err
		}
		if hubs[i], err = s.in.scaled(days, traffic); err != nil {
			return nil, err
		}
	}
	return hubs, nil
}

func (s *swapStudy) addSeasons(hub *swapreport.Hub) {
	for _, season := range swap.Seasons(hub.Days) {
		s.jobs = append(s.jobs, swapJob{days: season.Days, brief: true, keep: func(found swap.Sizing) {
			hub.Seasons = append(hub.Seasons, swapreport.Season{Name: season.Name, Days: len(season.Days), Appraisal: found.Best})
		}})
	}
}

func (s *swapStudy) addSweep(setting, label string, values []float64, scenario func(value float64) (rangeKm, traffic float64)) error {
	if len(values) == 0 {
		return nil
	}
	if len(values) > maxSweepValues {
		return data.Invalidf("a sweep has %d values, more than the limit of %d", len(values), maxSweepValues)
	}
	sweep := swapreport.Sweep{Setting: setting, Label: label}
	for _, value := range slices.Compact(slices.Sorted(slices.Values(values))) {
		rangeKm, traffic := scenario(value)
		network, err := s.in.network(rangeKm)
		if err != nil {
			return err
		}
		hubs, err := s.days(network, traffic)
		if err != nil {
			return err
		}
		point := swapreport.SweepPoint{Value: value, DroppedLegs: network.Dropped(), Hubs: make([]swap.Appraisal, len(hubs))}
		for i, days := range hubs {
			s.jobs = append(s.jobs, swapJob{days: days, brief: true, keep: func(found swap.Sizing) { point.Hubs[i] = found.Best }})
		}
		sweep.Points = append(sweep.Points, point)
	}
	s.view.Sweeps = append(s.view.Sweeps, sweep)
	return nil
}

// run does some of the jobs, one after another, since each uses all cores.
func (s *swapStudy) run(ctx context.Context, jobs []int, progress func(done, total int)) ([]swap.Sizing, error) {
	var sizings []swap.Sizing
	for done, i := range jobs {
		progress(done, len(jobs))
		options := s.view.Options
		if s.jobs[i].brief {
			options.Solver = nil
		}
		found, err := swap.SizeHub(ctx, s.jobs[i].days, options)
		if err != nil {
			return nil, err
		}
		if s.jobs[i].brief {
			found = swap.Sizing{Best: found.Best}
		}
		sizings = append(sizings, found)
	}
	progress(len(jobs), len(jobs))
	return sizings, nil
}

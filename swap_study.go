package voltplan

import (
	"context"
	"slices"

	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/swap"
)

// swapStudy is all the sizings that one [SwapSize] asks for: of each hub, for
// each season, and at each value of a sweep. They are independent tasks.
type swapStudy struct {
	in     *swapInput
	result *SwapSizeResult
	tasks  []swapTask
}

type swapTask struct {
	days  []swap.Day
	brief bool              // only the best size is wanted, by the built-in method
	keep  func(swap.Sizing) // puts it into the result
}

// list lists the tasks, and makes room for them in the result.
func (s *swapStudy) list(o SwapSizeOptions) error {
	if n := max(len(o.SweepRangeKm), len(o.SweepTraffic)); n > maxSweepValues {
		return notice.Invalidf("a sweep has %d values, more than the limit of %d", n, maxSweepValues)
	}
	hubs, err := s.days(s.in.Network, *o.Traffic)
	if err != nil {
		return err
	}
	s.in.noteStandIns(slices.Concat(hubs...))
	s.result.Days, s.result.Hubs = len(hubs[0]), make([]SwapHub, len(hubs))
	for i, days := range hubs {
		hub := &s.result.Hubs[i]
		*hub = SwapHub{Hub: s.in.Network.Hubs[i].Code, Seasons: []SwapSeason{}, Days: days}
		s.addHub(hub)
		if o.Seasons {
			s.addSeasons(hub)
		}
	}
	for _, km := range distinct(o.SweepRangeKm) {
		if err := s.addPoint("range_km", km, km, *o.Traffic); err != nil {
			return err
		}
	}
	for _, factor := range distinct(o.SweepTraffic) {
		if err := s.addPoint("traffic", factor, *o.RangeKm, factor); err != nil {
			return err
		}
	}
	return nil
}

// days returns the days of each hub.
func (s *swapStudy) days(network *swap.Network, traffic float64) ([][]swap.Day, error) {
	hubs := make([][]swap.Day, len(network.Hubs))
	for i, hub := range network.Hubs {
		days, err := network.Days(hub, s.in.Rules, s.in.tariff)
		if err != nil {
			return nil, err
		}
		if hubs[i], err = s.in.scaled(days, traffic); err != nil {
			return nil, err
		}
	}
	return hubs, nil
}

func (s *swapStudy) addHub(hub *SwapHub) {
	departures := 0
	for _, day := range hub.Days {
		departures += len(day.Departures)
	}
	hub.DeparturesPerDay = float64(departures) / float64(len(hub.Days))
	s.tasks = append(s.tasks, swapTask{days: hub.Days, keep: func(found swap.Sizing) {
		hub.Sizing, hub.SwapCost = found, costOf(found.Best)
		hub.PeakDay = SwapBaseline{hub.Days[found.Peak].Date(), costOf(found.PeakDay), found.PeakDay.ShortDays}
		hub.MedianDay = SwapBaseline{hub.Days[found.Median].Date(), costOf(found.MedianDay), found.MedianDay.ShortDays}
		hub.PeakDayCostEURPerDay, hub.MedianDayCostEURPerDay = found.PeakDay.CostEURPerDay, found.MedianDay.CostEURPerDay
		s.result.add(hub.SwapCost)
		s.in.note(found.Notices)
	}})
}

func (s *swapStudy) addSeasons(hub *SwapHub) {
	for _, season := range swap.Seasons(hub.Days) {
		s.tasks = append(s.tasks, swapTask{days: season.Days, brief: true, keep: func(found swap.Sizing) {
			hub.Seasons = append(hub.Seasons, SwapSeason{season.Name, len(season.Days), costOf(found.Best), found.Best.ShortDays})
		}})
	}
}

// addPoint adds one value of a sweep, which stands for a range and a traffic factor.
func (s *swapStudy) addPoint(setting string, value, rangeKm, traffic float64) error {
	network, err := s.in.network(rangeKm)
	if err != nil {
		return err
	}
	hubs, err := s.days(network, traffic)
	if err != nil {
		return err
	}
	at := len(s.result.Sweeps)
	s.result.Sweeps = append(s.result.Sweeps, SwapSweepPoint{Setting: setting, Value: value, DroppedLegs: network.Dropped()})
	for i, days := range hubs {
		s.tasks = append(s.tasks, swapTask{days: days, brief: true, keep: func(found swap.Sizing) {
			point := &s.result.Sweeps[at]
			point.Hubs = append(point.Hubs, SwapHubCost{s.result.Hubs[i].Hub, costOf(found.Best)})
			point.add(costOf(found.Best))
		}})
	}
	return nil
}

// run does some of the tasks, one after another, since each uses all cores.
func (s *swapStudy) run(ctx context.Context, share []int) ([]swap.Sizing, error) {
	var sizings []swap.Sizing
	progress := s.result.progress.of("Sizing hubs")
	for done, i := range share {
		progress(done, len(share))
		task, options := s.tasks[i], s.result.Sizing
		if task.brief {
			options.Solver = nil
		}
		found, err := swap.SizeHub(ctx, task.days, options)
		if err != nil {
			return nil, err
		}
		if task.brief {
			found = swap.Sizing{Best: found.Best}
		}
		sizings = append(sizings, found)
	}
	progress(len(share), len(share))
	return sizings, nil
}

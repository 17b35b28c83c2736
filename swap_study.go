package voltplan

import (
	"context"
	"slices"

	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/swap"
)

// swapStudy is all the sizings that one [SwapSize] asks for: of each hub, for
// each season, for new packs, and at each value of a sweep. They are independent tasks.
type swapStudy struct {
	in          *swapInput
	result      *SwapSizeResult
	tasks       []swapTask
	main, fresh *swapCase
	points      []*swapCase // of the result's sweeps
}

type swapTask struct {
	of    *swapCase
	hub   int
	part  func([]swap.Day) []swap.Day
	brief bool              // only the best size is wanted, by the built-in method
	keep  func(swap.Sizing) // puts it into the result
}

// list lists the tasks, and makes room for them in the result.
func (s *swapStudy) list(o SwapSizeOptions) (err error) {
	if n := max(len(o.SweepRangeKm), len(o.SweepTraffic)); n > maxSweepValues {
		return notice.Invalidf("a sweep has %d values, more than the limit of %d", n, maxSweepValues)
	}
	if s.main, err = s.in.mainCase(s.in.hubs); err != nil {
		return err
	}
	s.in.adopt(s.main.network)
	s.in.noteStandIns(slices.Concat(s.main.days...))
	s.result.Days, s.result.Hubs = swap.CountDays(s.main.days[0]), make([]SwapHub, len(s.main.days))
	s.add(s.main, false)
	for hub := range s.result.Hubs {
		s.result.Hubs[hub].Seasons = []SwapSeason{}
		if o.Seasons {
			s.addSeasons(hub)
		}
	}
	if s.in.ageing.chooses {
		if s.fresh, err = s.in.newCase(s.in.hubs, *o.RangeKm, *o.Traffic, false); err != nil {
			return err
		}
		s.add(s.fresh, true)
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

// add has each hub of a case sized.
func (s *swapStudy) add(c *swapCase, brief bool) {
	for hub := range c.days {
		s.tasks = append(s.tasks, swapTask{c, hub, allDays, brief, func(found swap.Sizing) { c.sizings[hub] = found }})
	}
}

func (s *swapStudy) addSeasons(hub int) {
	for i, season := range swap.Seasons(s.main.days[hub]) {
		part := func(days []swap.Day) []swap.Day { return swap.Seasons(days)[i].Days }
		s.tasks = append(s.tasks, swapTask{s.main, hub, part, true, func(found swap.Sizing) {
			seasons := &s.result.Hubs[hub].Seasons
			*seasons = append(*seasons, SwapSeason{season.Name, swap.CountDays(season.Days), costOf(found.Best), found.Best.ShortDays})
		}})
	}
}

// addPoint adds one value of a sweep, which stands for a range and a traffic factor.
func (s *swapStudy) addPoint(setting string, value, rangeKm, traffic float64) error {
	c, err := s.in.newCase(s.in.hubs, rangeKm, traffic, s.in.ageing.chooses)
	if err != nil {
		return err
	}
	s.result.Sweeps, s.points = append(s.result.Sweeps, SwapSweepPoint{Setting: setting, Value: value}), append(s.points, c)
	s.add(c, true)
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
		found, err := task.of.size(ctx, task.hub, task.part, options)
		if err != nil {
			return nil, err
		}
		if task.brief {
			found = swap.Sizing{Best: found.Best, WaitHours: found.WaitHours, Plans: found.Plans}
			if task.of.traffic != 1 { // which is not replayed
				found.Plans = nil
			}
		}
		sizings = append(sizings, found)
	}
	progress(len(share), len(share))
	return sizings, nil
}

// finish fills in the result once every task is kept.
func (s *swapStudy) finish(ctx context.Context) error {
	r := s.result
	bill, err := s.main.bill(r.Sizing)
	if err != nil {
		return err
	}
	r.SwapCost, r.SwapTotal, r.TopUps, r.KnockOn, r.Wear = bill.hubs, bill.SwapTotal, bill.topUps, bill.knockOn, s.in.ageing.sum(bill.groups)
	for hub := range r.Hubs {
		h, group := &r.Hubs[hub], bill.groups[hub]
		h.fill(s.main.network.Hubs[hub].Code, s.main.days[hub], s.main.sizings[hub])
		h.Packs, h.WearEURPerDay, h.WearInSparesEURPerDay, h.PackLife = group.Packs, group.EURPerDay, bill.inSparesEUR[hub], packLife(group.Years)
		s.in.note(h.Sizing.Notices)
	}
	s.in.ageing.noteLimits(&s.in.Remarks, bill.groups)
	if s.fresh != nil {
		fresh, err := s.fresh.alternative(r.Sizing)
		if err != nil {
			return err
		}
		r.NewPacks = &fresh
	}
	if err := s.finishSweeps(); err != nil {
		return err
	}
	return s.costOtherTimes(ctx)
}

func (h *SwapHub) fill(code string, days []swap.Day, found swap.Sizing) {
	h.Hub, h.Days, h.Sizing, h.SwapCost = code, days, found, costOf(found.Best)
	departures := 0
	for _, day := range days {
		departures += len(day.Departures)
	}
	h.DeparturesPerDay = float64(departures) / float64(swap.CountDays(days))
	h.PeakDay = SwapBaseline{days[found.Peak].Date(), costOf(found.PeakDay), found.PeakDay.ShortDays}
	h.MedianDay = SwapBaseline{days[found.Median].Date(), costOf(found.MedianDay), found.MedianDay.ShortDays}
	h.PeakDayCostEURPerDay, h.MedianDayCostEURPerDay = found.PeakDay.CostEURPerDay, found.MedianDay.CostEURPerDay
}

// finishSweeps also marks the cheapest range that flies as much as the main one.
func (s *swapStudy) finishSweeps() error {
	r := s.result
	var best *SwapSweepPoint
	for i, c := range s.points {
		a, err := c.alternative(r.Sizing)
		if err != nil {
			return err
		}
		p := &r.Sweeps[i]
		p.SwapCost, p.Hubs, p.DroppedLegs, p.MergedLegs, p.TotalEURPerDay, p.Parts = a.SwapCost, a.Hubs, a.DroppedLegs, a.MergedLegs, a.TotalEURPerDay, a.Parts
		fliesAsMuch := p.DroppedLegs <= r.DroppedLegs && p.DroppedLegs+p.MergedLegs <= r.DroppedLegs+r.MergedLegs
		if p.Setting == "range_km" && fliesAsMuch && (best == nil || p.TotalEURPerDay < best.TotalEURPerDay) {
			best = p
		}
	}
	if best != nil {
		best.Best = true
	}
	return nil
}

// costOtherTimes costs the sizes on the file's other times, if it has two kinds.
func (s *swapStudy) costOtherTimes(ctx context.Context) error {
	r, timetable := s.result, s.in.Timetable
	if len(timetable.Other) == 0 {
		return nil
	}
	network, err := s.main.network.Retimed(timetable.Other)
	if err != nil {
		return err
	}
	days, err := s.in.days(network, s.main.traffic)
	if err != nil {
		return err
	}
	r.OtherTimes = &SwapOtherTimes{Times: timetable.OtherTimes, DroppedLegs: network.Dropped()}
	for hub := range r.Hubs {
		h := &r.Hubs[hub]
		a, err := swap.Appraise(ctx, days[hub], r.Sizing, h.Size)
		if err != nil {
			return err
		}
		h.OtherTimes = &SwapOtherTimes{timetable.OtherTimes, a.CostEURPerDay, a.ShortDays, network.Dropped()}
		r.OtherTimes.CostEURPerDay += a.CostEURPerDay
		r.OtherTimes.ShortDays += a.ShortDays
	}
	return nil
}

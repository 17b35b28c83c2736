package voltplan

import (
	"context"
	"strconv"

	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/swap"
)

// SwapSizeOptions are those of [SwapSize].
type SwapSizeOptions struct {
	SwapOptions
	// Capital is what power and spares cost, and PowerStepKW the unit in which
	// power is bought; nil for those of [swap.DefaultSizeOptions].
	Capital     *swap.Capital
	PowerStepKW *float64
	// BestHubs, unless zero, has so many hubs chosen in place of Hubs: the cheapest
	// that drop and merge no more legs than as many of the busiest airports do.
	BestHubs int
	WearOptions
	// Seasons also sizes for the IATA summer and winter seasons apart.
	Seasons bool
	// SweepRangeKm and SweepTraffic also size for each of these ranges and traffic factors.
	SweepRangeKm, SweepTraffic []float64
	// Sharding splits the sizings.
	Sharding `json:"-"`
}

// WithDefaults returns the options with every default filled in.
func (o SwapSizeOptions) WithDefaults() SwapSizeOptions {
	o.SwapOptions = o.SwapOptions.WithDefaults()
	orDefault(&o.Capital, swap.DefaultSizeOptions().Capital)
	orDefault(&o.PowerStepKW, swap.DefaultSizeOptions().PowerStepKW)
	o.setWearDefaults()
	o.defaultShardDir()
	return o
}

// SwapSizeResult is the best size of each hub.
type SwapSizeResult struct {
	SwapCost                  // of all hubs together
	Days     int              `json:"days"`
	Hubs     []SwapHub        `json:"hubs"`
	Sweeps   []SwapSweepPoint `json:"sweeps"` // by setting, then by value

	SwapTotal
	Wear   Wear              `json:"wear"` // of all packs, the spares among them
	TopUps []swap.Outstation `json:"top_ups"`
	// KnockOn is over all days. It is nil for scaled traffic.
	KnockOn *swap.KnockOn `json:"knock_on"`
	// These are nil without Ageing, without two kinds of times, and without BestHubs.
	NewPacks   *SwapAlternative `json:"new_packs"`
	OtherTimes *SwapOtherTimes  `json:"other_times"`
	HubSearch  *SwapHubSearch   `json:"hub_search"`

	Sizing swap.SizeOptions `json:"-"`
	SwapAccount

	progress Progress
}

// SwapCost is a size, and its mean cost of capital, electricity and delay.
type SwapCost struct {
	swap.Size
	CostEURPerDay float64 `json:"cost_eur_per_day"`
}

func costOf(a swap.Appraisal) SwapCost { return SwapCost{a.Size, a.CostEURPerDay} }

func (c *SwapCost) add(other SwapCost) {
	c.PowerKW += other.PowerKW
	c.Spares += other.Spares
	c.CostEURPerDay += other.CostEURPerDay
}

// SwapHub is a hub's best size, beside those that are best for one day alone.
type SwapHub struct {
	Hub string `json:"hub"`
	SwapCost
	DeparturesPerDay       float64      `json:"departures_per_day"`
	PeakDay                SwapBaseline `json:"peak_day"`
	MedianDay              SwapBaseline `json:"median_day"`
	PeakDayCostEURPerDay   float64      `json:"peak_day_cost_eur_per_day"`
	MedianDayCostEURPerDay float64      `json:"median_day_cost_eur_per_day"`
	Seasons                []SwapSeason `json:"seasons"`

	// Packs are its spares and its share of those in aircraft. Of their wear, the
	// spares' own is part of CostEURPerDay.
	Packs                 float64 `json:"packs"`
	WearEURPerDay         float64 `json:"wear_eur_per_day"`
	WearInSparesEURPerDay float64 `json:"wear_in_spares_eur_per_day"`
	PackLife
	OtherTimes *SwapOtherTimes `json:"other_times"`

	Days   []swap.Day  `json:"-"`
	Sizing swap.Sizing `json:"-"`
}

// SwapOtherTimes is what a size costs on the times that it was not chosen for.
type SwapOtherTimes struct {
	Times         string  `json:"times"` // "actual" or "scheduled"
	CostEURPerDay float64 `json:"cost_eur_per_day"`
	ShortDays     int     `json:"short_days"`   // added up over the hubs
	DroppedLegs   int     `json:"dropped_legs"` // in the whole network
}

// SwapBaseline is the size that is best for one date, costed over all days.
type SwapBaseline struct {
	Date string `json:"date"`
	SwapCost
	ShortDays int `json:"short_days"` // on which it falls short
}

// SwapSeason is the best size for part of the days.
type SwapSeason struct {
	Season string `json:"season"`
	Days   int    `json:"days"`
	SwapCost
	ShortDays int `json:"-"`
}

// SwapSweepPoint is all hubs sized anew for one value of a setting.
type SwapSweepPoint struct {
	Setting     string        `json:"setting"` // "range_km" or "traffic"
	Value       float64       `json:"value"`
	DroppedLegs int           `json:"dropped_legs"` // of the timetable, before any scaling
	SwapCost                  // of all hubs together
	Hubs        []SwapHubCost `json:"hubs"`

	MergedLegs     int       `json:"merged_legs"`
	TotalEURPerDay float64   `json:"total_eur_per_day"`
	Parts          SwapParts `json:"parts"`
	// Best marks the range with the least total, of those that fly as many legs as the main result.
	Best bool `json:"best"`
}

// SwapHubCost is one hub's part of a [SwapSweepPoint].
type SwapHubCost struct {
	Hub string `json:"hub"`
	SwapCost
}

// SwapSize finds the charging power and the spare batteries at which each hub
// costs least over all days. It never recommends a size that leaves a departure
// without a battery, or energy uncharged. It then adds the rest of the network's cost.
func SwapSize(ctx context.Context, o SwapSizeOptions) (*SwapSizeResult, error) {
	o = o.WithDefaults()
	solver, err := o.Open()
	if err != nil {
		return nil, err
	}
	if o.BestHubs < 0 {
		return nil, notice.Invalidf("`BestHubs` %d: want a number of hubs", o.BestHubs)
	}
	if o.BestHubs > 0 {
		o.Hubs = []string{strconv.Itoa(o.BestHubs)}
	}
	in, err := o.read("")
	if err != nil {
		return nil, err
	}
	if in.ageing, err = o.open(&in.Remarks); err != nil {
		return nil, err
	}
	r := &SwapSizeResult{Sweeps: []SwapSweepPoint{}, progress: o.Progress, Sizing: swap.SizeOptions{
		Options: swap.Options{Solver: solver, TimeLimit: o.TimeLimit, Seed: *o.Seed},
		Rules:   in.Rules, Capital: *o.Capital, PowerStepKW: *o.PowerStepKW,
	}}
	if o.BestHubs > 0 {
		if r.HubSearch, err = in.chooseHubs(ctx, r.Sizing); err != nil {
			return nil, err
		}
	}
	study := swapStudy{in: in, result: r}
	if err := study.list(o); err != nil {
		return nil, err
	}
	all := tasks{Sharding: o.Sharding, job: "swap-size", options: o, inputs: in.Inputs, arrow: o.Tables.Arrow, count: len(study.tasks)}
	sizings, err := sharded(ctx, all, func(share []int) ([]swap.Sizing, error) { return study.run(ctx, share) })
	if err != nil {
		return nil, err
	}
	for i, task := range study.tasks {
		task.keep(sizings[i])
	}
	if err := study.finish(ctx); err != nil {
		return nil, err
	}
	r.SwapAccount = in.SwapAccount
	return r, nil
}

// Surfaces costs the sizes around each hub's best. That takes a while, so
// it is left until a page or a sheet wants it.
func (r *SwapSizeResult) Surfaces(ctx context.Context) ([]swap.Surface, error) {
	surfaces, progress := make([]swap.Surface, len(r.Hubs)), r.progress.of("Costing nearby sizes")
	for i, hub := range r.Hubs {
		progress(i, len(r.Hubs))
		var err error
		if surfaces[i], err = swap.NewSurface(ctx, hub.Days, r.Sizing, hub.Size); err != nil {
			return nil, err
		}
	}
	progress(len(r.Hubs), len(r.Hubs))
	return surfaces, nil
}

package voltplan

import (
	"context"

	"github.com/voltplan/voltplan/models/battery"
	"github.com/voltplan/voltplan/plan/swap"
)

// SwapTotal is the whole cost of a network's day, beside the legs that it leaves out.
type SwapTotal struct {
	TotalEURPerDay float64   `json:"total_eur_per_day"`
	Parts          SwapParts `json:"parts"`
	DroppedLegs    int       `json:"dropped_legs"` // of the timetable, before any scaling
	MergedLegs     int       `json:"merged_legs"`
}

// SwapParts add up to the whole cost of a day.
type SwapParts struct {
	// Hubs is their power, spares, electricity and delay.
	Hubs float64 `json:"hubs_eur_per_day"`
	// Wear is that of all packs, less what the cost of the spares covers.
	Wear float64 `json:"wear_eur_per_day"`
	// TopUps is the power and the electricity between legs, away from the hubs.
	TopUps float64 `json:"top_ups_eur_per_day"`
	// StartEnergy refills the rotations that end away from the hubs.
	StartEnergy float64 `json:"start_energy_eur_per_day"`
	// KnockOn is the delay that is passed on to later flights.
	KnockOn float64 `json:"knock_on_eur_per_day"`
}

// swapCase is a network at some level of traffic, and its hubs' sizes once found.
type swapCase struct {
	in      *swapInput
	network *swap.Network
	traffic float64
	pools   []swap.Pool
	days    [][]swap.Day
	newDays [][]swap.Day // with new packs, where a size must hold for life
	sizings []swap.Sizing
}

// newCase lays out the days of each hub. For life, the packs are at their end.
func (in *swapInput) newCase(hubs []string, rangeKm, traffic float64, forLife bool) (c *swapCase, err error) {
	c = &swapCase{in: in, traffic: traffic}
	health := in.options.Aircraft.Health
	if forLife {
		fresh, err := in.newCase(hubs, rangeKm, traffic, false)
		if err != nil {
			return nil, err
		}
		c.newDays, health = fresh.days, min(health, in.ageing.EndHealth)
	}
	if c.network, err = in.network(hubs, rangeKm, health); err != nil {
		return nil, err
	}
	c.pools, c.sizings = c.network.Pools(), make([]swap.Sizing, len(c.network.Hubs))
	c.days, err = in.days(c.network, traffic)
	return c, err
}

// days returns the days of each hub.
func (in *swapInput) days(network *swap.Network, traffic float64) ([][]swap.Day, error) {
	hubs := make([][]swap.Day, len(network.Hubs))
	for i, hub := range network.Hubs {
		days, err := network.Days(hub, in.Rules, in.tariff)
		if err != nil {
			return nil, err
		}
		if hubs[i], err = in.scaled(days, traffic); err != nil {
			return nil, err
		}
	}
	return hubs, nil
}

// size sizes one hub for the days that part picks.
func (c *swapCase) size(ctx context.Context, hub int, part func([]swap.Day) []swap.Day, opt swap.SizeOptions) (swap.Sizing, error) {
	if c.newDays == nil {
		return swap.SizeHub(ctx, part(c.days[hub]), opt)
	}
	return swap.SizeHubForLife(ctx, part(c.days[hub]), opt, swap.Lifelong{NewDays: part(c.newDays[hub]), WearEURPerDay: func(spares int, waitHours float64) float64 {
		duty, packs := c.duty(hub, spares, waitHours)
		eachEUR := c.in.ageing.EURPerDay(c.network.CapacityKWh(), c.in.ageing.Years(duty))
		return packs*eachEUR - inSpares(spares, eachEUR, opt.Capital)
	}})
}

func allDays(days []swap.Day) []swap.Day { return days }

// duty is that of each of a hub's packs, and their number.
func (c *swapCase) duty(hub, spares int, waitHours float64) (duty battery.Duty, packs float64) {
	pool := c.pools[hub]
	return pool.Duty(float64(spares)/c.traffic, waitHours), pool.Aircraft*c.traffic + float64(spares)
}

// inSpares is the wear that is counted already: a spare's daily cost includes its own.
func inSpares(spares int, eachEUR float64, capital swap.Capital) float64 {
	return float64(spares) * min(eachEUR, capital.SpareEURPerDay)
}

// swapBill is the whole cost of a case, and what it rests on.
type swapBill struct {
	SwapTotal
	hubs        SwapCost
	groups      []battery.Group // by hub
	inSparesEUR []float64       // likewise
	topUps      []swap.Outstation
	knockOn     *swap.KnockOn // nil for scaled traffic, whose aircraft fly no whole day
}

// bill costs a case whose hubs are sized.
func (c *swapCase) bill(opt swap.SizeOptions) (b swapBill, err error) {
	b.DroppedLegs, b.MergedLegs = c.network.Dropped(), c.network.Merged()
	parts := &b.Parts
	var plans []swap.Planned
	for hub, s := range c.sizings {
		b.hubs.add(costOf(s.Best))
		duty, packs := c.duty(hub, s.Best.Spares, s.WaitHours)
		group := c.in.ageing.Group(duty, packs, c.network.CapacityKWh())
		counted := inSpares(s.Best.Spares, c.in.ageing.EURPerDay(group.CapacityKWh, group.Years.Likely), opt.Capital)
		b.groups, b.inSparesEUR = append(b.groups, group), append(b.inSparesEUR, counted)
		parts.Wear += group.EURPerDay - counted
		for i, p := range s.Plans {
			plans = append(plans, swap.Planned{Day: c.days[hub][i], Size: s.Best.Size, Plan: p})
		}
	}
	if b.topUps, err = c.network.Outstations(c.in.tariff, opt); err != nil {
		return b, err
	}
	for i := range b.topUps {
		o := &b.topUps[i]
		for _, figure := range []*float64{&o.PowerKW, &o.KWhPerDay, &o.CostEURPerDay, &o.StartKWhPerDay, &o.StartEURPerDay} {
			*figure *= c.traffic
		}
		parts.TopUps += o.CostEURPerDay
		parts.StartEnergy += o.StartEURPerDay
	}
	if c.traffic == 1 {
		b.knockOn = new(c.network.Replay(opt.Rules, plans))
		parts.KnockOn = b.knockOn.CostEUR / float64(swap.CountDays(c.days[0]))
	}
	parts.Hubs = b.hubs.CostEURPerDay
	b.TotalEURPerDay = parts.Hubs + parts.Wear + parts.TopUps + parts.StartEnergy + parts.KnockOn
	return b, nil
}

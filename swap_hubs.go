package voltplan

import (
	"context"
	"crypto/sha256"
	"encoding/json"

	"github.com/voltplan/voltplan/plan/swap"
)

// SwapHubSearch says how the hubs were chosen.
type SwapHubSearch struct {
	// Busiest is the network with as many of the busiest airports as its hubs.
	Busiest SwapAlternative `json:"busiest"`
	// Estimated and Costed count the sets of hubs that were looked at, and costed
	// in full. Exhaustive says that none was left out.
	Estimated  int  `json:"estimated"`
	Costed     int  `json:"costed"`
	Exhaustive bool `json:"exhaustive"`
}

// SwapAlternative is another network than the one that is recommended.
type SwapAlternative struct {
	SwapCost // of all hubs together
	SwapTotal
	Hubs []SwapHubCost `json:"hubs"`
}

func (c *swapCase) alternative(opt swap.SizeOptions) (SwapAlternative, error) {
	bill, err := c.bill(opt)
	a := SwapAlternative{SwapCost: bill.hubs, SwapTotal: bill.SwapTotal}
	for i, s := range c.sizings {
		a.Hubs = append(a.Hubs, SwapHubCost{c.network.Hubs[i].Code, costOf(s.Best)})
	}
	return a, err
}

// hubCoster costs sets of hubs. A hub whose days come up again is not sized again.
type hubCoster struct {
	in      *swapInput
	options swap.SizeOptions
	sized   map[[sha256.Size]byte]swap.Sizing
}

// chooseHubs replaces the input's hubs, which are the busiest, by the best.
func (in *swapInput) chooseHubs(ctx context.Context, opt swap.SizeOptions) (*SwapHubSearch, error) {
	opt.Solver = nil
	coster, search := hubCoster{in, opt, map[[sha256.Size]byte]swap.Sizing{}}, &SwapHubSearch{}
	busiest, err := in.mainCase(in.hubs)
	if err != nil {
		return nil, err
	}
	progress := in.options.Progress.of("Choosing hubs")
	progress(0, 1)
	choice, err := busiest.network.BestHubs(ctx, swap.HubSearch{SizeOptions: opt, Tariff: in.tariff, Cost: func(ctx context.Context, hubs []string) (float64, int, error) {
		a, arrivals, err := coster.cost(ctx, hubs)
		return a.TotalEURPerDay, arrivals, err
	}})
	if err != nil {
		return nil, err
	}
	progress(1, 1)
	search.Busiest, _, err = coster.cost(ctx, in.hubs)
	search.Estimated, search.Costed, search.Exhaustive = choice.Estimated, choice.Costed, choice.Exhaustive
	in.hubs = choice.Hubs
	return search, err
}

func (in *swapInput) mainCase(hubs []string) (*swapCase, error) {
	return in.newCase(hubs, *in.options.RangeKm, *in.options.Traffic, in.ageing.chooses)
}

func (h hubCoster) cost(ctx context.Context, hubs []string) (a SwapAlternative, arrivals int, err error) {
	c, err := h.in.mainCase(hubs)
	if err != nil {
		return a, 0, err
	}
	for hub, days := range c.days {
		inputs, effort := []any{days}, 1
		if c.newDays != nil {
			inputs, effort = append(inputs, c.newDays[hub], c.pools[hub]), 2
		}
		content, err := json.Marshal(inputs)
		if err != nil {
			return a, 0, err
		}
		key := sha256.Sum256(content)
		if _, known := h.sized[key]; !known {
			if h.sized[key], err = c.size(ctx, hub, allDays, h.options); err != nil {
				return a, 0, err
			}
			for _, day := range days {
				arrivals += effort * len(day.Arrivals)
			}
		}
		c.sizings[hub] = h.sized[key]
	}
	a, err = c.alternative(h.options)
	return a, arrivals, err
}

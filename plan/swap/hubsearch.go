package swap

import (
	"cmp"
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/internal/parallel"
)

// The effort of the search for hubs. None of it depends on the clock.
const (
	maxCandidates = 60        // airports, the busiest
	estimateWork  = 5_000_000 // legs flown for estimates
	costingWork   = 6000      // arrivals sized for whole costs
	minCosted     = 4         // sets, whatever the work
	maxCosted     = 300
	maxDescents   = 40
	// chargingHours is for how long a day a hub's power is in use, as an estimate.
	chargingHours = 16
)

// HubSearch says how to cost a choice of hubs.
type HubSearch struct {
	SizeOptions
	Tariff Tariff
	// Cost gives the whole cost of a day with some hubs, and the number of
	// arrivals that it had to size for that.
	Cost func(ctx context.Context, hubs []string) (eurPerDay float64, arrivals int, err error)
}

// HubChoice is the cheapest set of hubs that was found.
type HubChoice struct {
	Hubs []string // the busiest first
	// Estimated and Costed count the sets that were looked at, and costed in full.
	Estimated, Costed int
	// Exhaustive says that every set was costed or ruled out.
	Exhaustive bool
}

// BestHubs looks for as many hubs as the network has, that cost less and neither
// drop nor merge more legs. A set that flies less energy is charged for the
// difference at the network's mean cost of a kWh, so that not flying saves nothing.
//
// Sets are ranked by an estimate: all of them if they are few, or else those met
// by exchanging one hub at a time. They are then costed in that order.
func (n *Network) BestHubs(ctx context.Context, s HubSearch) (HubChoice, error) {
	h, err := newHubFinder(ctx, n, s)
	if err != nil {
		return HubChoice{}, err
	}
	all, err := h.explore(ctx)
	if err != nil {
		return HubChoice{}, err
	}
	ranked := slices.DeleteFunc(slices.Collect(maps.Values(h.seen)), func(e estimate) bool { return e.excess > 0 || slices.Equal(e.set, h.own.set) })
	slices.SortFunc(ranked, func(a, b estimate) int { return cmp.Or(cmp.Compare(a.eur, b.eur), slices.Compare(a.set, b.set)) })
	choice := HubChoice{Hubs: h.codes(h.own.set), Estimated: len(h.seen), Costed: 1, Exhaustive: all}
	ownEUR, work, err := s.Cost(ctx, choice.Hubs)
	if err != nil {
		return HubChoice{}, err
	}
	bestEUR := ownEUR
	for _, e := range ranked {
		if choice.Costed >= maxCosted || choice.Costed > minCosted && work > costingWork {
			choice.Exhaustive = false
			break
		}
		eur, arrivals, err := s.Cost(ctx, h.codes(e.set))
		if err != nil {
			return HubChoice{}, err
		}
		choice.Costed++
		work += arrivals
		eur += math.Abs(ownEUR) * h.unflown(e)
		if eur < bestEUR-checkEUR {
			bestEUR, choice.Hubs = eur, h.codes(e.set)
		}
	}
	return choice, nil
}

// hubFinder estimates sets of hubs, which are rising indices of its candidates.
type hubFinder struct {
	HubSearch
	network    *Network
	prices     priceTable
	candidates []candidate
	whole      bool // no airport is left out of the candidates
	own        estimate
	seen       map[string]estimate
}

// candidate is an airport, and what it costs as a hub beside the network's own.
type candidate struct {
	flights.Airport
	eur, kWh, eurPerKWh float64
}

type estimate struct {
	set           []int
	eur, flownKWh float64
	excess        int // legs dropped or merged beyond those of the network's own hubs
}

func newHubFinder(ctx context.Context, n *Network, s HubSearch) (h *hubFinder, err error) {
	h = &hubFinder{HubSearch: s, network: n, seen: map[string]estimate{}}
	if h.prices, err = n.priceTable(s.Tariff); err != nil {
		return nil, err
	}
	legs, airports := slices.Concat(n.timetabled...), map[string]flights.Airport{}
	for _, leg := range legs {
		airports[leg.From.Code] = leg.From
	}
	for _, hub := range n.Hubs {
		airports[hub.Code] = hub
	}
	codes := n.HubCodes()
	codes = append(codes, slices.DeleteFunc(Busiest(legs, maxCandidates), func(code string) bool { return n.hubAt(code) >= 0 })...)
	h.whole = len(codes) == len(airports)
	h.candidates, err = parallel.Map(ctx, len(codes), func(i int) (candidate, error) { return h.appraise(ctx, airports[codes[i]]) })
	if err != nil {
		return nil, err
	}
	h.own = h.estimate(ascending(len(n.Hubs), func(i int) int { return i }))
	return h, nil
}

// with is the network with other hubs. Its flights are not in order.
func (n *Network) with(hubs []flights.Airport) *Network {
	other := *n
	other.Hubs, other.Flights = hubs, nil
	other.flyAll()
	return &other
}

// appraise sizes an airport roughly.
func (h *hubFinder) appraise(ctx context.Context, airport flights.Airport) (candidate, error) {
	c, n := candidate{Airport: airport}, h.network.with(append(slices.Clone(h.network.Hubs), airport))
	n.Flights = slices.Concat(n.flown...)
	days, err := n.Days(airport, h.Rules, h.Tariff)
	if err != nil {
		return c, err
	}
	s, err := newSizer(days, h.SizeOptions, Size{})
	if err != nil {
		return c, err
	}
	best, err := s.branchAndBound(ctx, rough, Appraisal{CostEURPerDay: math.Inf(1)})
	var eur, kWh float64
	for _, o := range best.Days {
		eur += o.ElectricityEUR
		kWh += o.ChargedKWh + o.UnchargedKWh
	}
	c.eur, c.kWh, c.eurPerKWh = best.CostEURPerDay, kWh/float64(CountDays(days)), eur/max(kWh, 1)+h.Capital.PowerEURPerKWDay/chargingHours
	return c, err
}

// estimate flies the network exactly, and corrects each hub's cost for the energy
// that it gets among these others.
func (h *hubFinder) estimate(set []int) estimate {
	e, hubs := estimate{set: set}, make([]flights.Airport, len(set))
	for i, at := range set {
		c := h.candidates[at]
		hubs[i] = c.Airport
		e.eur += c.eur - c.kWh*c.eurPerKWh
	}
	n := h.network.with(hubs)
	e.excess = max(n.Dropped()-h.network.Dropped(), 0) + max(n.Merged()-h.network.Merged(), 0)
	for _, rotation := range n.flown {
		for i := range rotation {
			f := &rotation[i]
			e.flownKWh += f.energyKWh()
			if hub := n.hubAt(f.To.Code); hub >= 0 {
				e.eur += (n.fullKWh - f.LandsKWh) / float64(n.dayCount()) * h.candidates[set[hub]].eurPerKWh
			}
		}
	}
	for _, o := range n.outstations(h.prices, h.SizeOptions) {
		e.eur += o.CostEURPerDay + o.StartEURPerDay
	}
	e.eur += math.Abs(h.own.eur) * h.unflown(e)
	return e
}

// unflown is the share of the network's energy that a set does not fly.
func (h *hubFinder) unflown(e estimate) float64 {
	return max(h.own.flownKWh-e.flownKWh, 0) / max(h.own.flownKWh, 1)
}

func (h *hubFinder) codes(set []int) []string {
	codes := make([]string, len(set))
	for i, at := range set {
		codes[i] = h.candidates[at].Code
	}
	return codes
}

// estimates estimates the sets that are new, and returns all.
func (h *hubFinder) estimates(ctx context.Context, sets [][]int) ([]estimate, error) {
	key := func(set []int) string { return strings.Join(h.codes(set), "\n") }
	found, err := parallel.Map(ctx, len(sets), func(i int) (estimate, error) {
		if e, ok := h.seen[key(sets[i])]; ok {
			return e, nil
		}
		return h.estimate(sets[i]), nil
	})
	if err != nil {
		return nil, err
	}
	for _, e := range found {
		h.seen[key(e.set)] = e
	}
	return found, nil
}

// explore fills seen, and tells whether that holds every set.
func (h *hubFinder) explore(ctx context.Context) (all bool, err error) {
	size, most := len(h.own.set), min(max(estimateWork/h.network.Legs, 200), 20_000)
	if combin.GeneralizedBinomial(float64(len(h.candidates)), float64(size)) <= float64(most) {
		_, err := h.estimates(ctx, combin.Combinations(len(h.candidates), size))
		return h.whole, err
	}
	// The first descent keeps to the limit on legs. Later ones may cross it at a
	// price, since the sets within it need not be neighbours.
	rng, legEUR := rand.New(rand.NewPCG(h.Seed, 0)), math.Abs(h.own.eur)/float64(h.network.Legs)
	best := h.own
	for i := 0; i < maxDescents && len(h.seen) < most; i++ {
		start := best.set
		for range min(i/3, 2) {
			neighbours := h.neighbours(start)
			start = neighbours[rng.IntN(len(neighbours))]
		}
		found, err := h.descend(ctx, start, legEUR*[]float64{1e9, 10, 2}[i%3], most)
		if err == nil {
			found, err = h.descend(ctx, found.set, legEUR*1e9, most)
		}
		if err != nil {
			return false, err
		}
		if found.excess == 0 && found.eur < best.eur {
			best = found
		}
	}
	return false, nil
}

// descend exchanges one hub at a time, at a price for each leg in excess, until
// that gains nothing or the most sets have been seen.
func (h *hubFinder) descend(ctx context.Context, set []int, excessEUR float64, most int) (estimate, error) {
	byScore := func(a, b estimate) int {
		return cmp.Compare(a.eur+excessEUR*float64(a.excess), b.eur+excessEUR*float64(b.excess))
	}
	for {
		sets := [][]int{set}
		if len(h.seen) < most {
			sets = append(sets, h.neighbours(set)...)
		}
		found, err := h.estimates(ctx, sets)
		if err != nil {
			return estimate{}, err
		}
		best := slices.MinFunc(found, byScore)
		if slices.Equal(best.set, set) {
			return best, nil
		}
		set = best.set
	}
}

func (h *hubFinder) neighbours(set []int) (sets [][]int) {
	for in := range h.candidates {
		if slices.Contains(set, in) {
			continue
		}
		for out := range set {
			next := slices.Clone(set)
			next[out] = in
			slices.Sort(next)
			sets = append(sets, next)
		}
	}
	return sets
}

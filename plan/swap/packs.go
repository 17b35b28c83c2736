package swap

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan/models/battery"
	"github.com/voltplan/voltplan/plan"
)

// Fitting is the pack that a departure takes.
type Fitting struct {
	Pack   string  `json:"pack"` // empty if it is none of those listed, or if there is none
	Health float64 `json:"health"`
	// NeedsHealth is the least at which the aircraft keeps its reserve until its next hub.
	NeedsHealth float64 `json:"needs_health"`
}

// Fit hands a planned day's batteries out anew, so that each departure leaves no
// later than planned, with the weakest pack that can fly its trip. What a pack
// lacks does not depend on its health, so the charging stays as it is.
//
// An aircraft brings back the pack that it took here. Otherwise it has the one
// that is listed for it, or the weakest free one that will do. The spares are the
// best of those in no aircraft. A pack beyond the list counts as the weakest.
// If some trip finds no pack, the error wraps [plan.ErrInfeasible].
func (n *Network) Fit(p Planned, rules Rules, packs []battery.Unit) (Plan, []Fitting, error) {
	f := newFitter(n, p, rules, packs)
	fitted, fittings := p.Plan, make([]Fitting, len(p.Day.Departures))
	fitted.Swaps = slices.Clone(fitted.Swaps)
	leaves := func(j int) time.Time {
		return dueAt(p.Day.Start, p.Day.Departures[j].Time, rules).Add(time.Duration(p.Plan.Swaps[j].DelayMin) * time.Minute)
	}
	for _, j := range ascending(len(fittings), func(j int) int64 { return leaves(j).Unix() }) {
		departure := p.Day.Departures[j]
		trip := f.leaving[visit{p.Day.Hub, departure.Aircraft, departure.Time.Unix()}]
		fittings[j].NeedsHealth = trip.health
		if fitted.Swaps[j].Battery == Unserved {
			continue
		}
		b, err := f.take(leaves(j), trip.health)
		if err != nil {
			return Plan{}, nil, fmt.Errorf("%w: at %s %w", plan.ErrInfeasible, departure.Time.Format("15:04"), err)
		}
		fitted.Swaps[j].Battery, f.away[trip.ends] = b, *f.packOf[b]
		fittings[j].Pack, fittings[j].Health = f.packOf[b].Name, f.packOf[b].Health
	}
	if err := f.admit(p.Day.End, true); err != nil {
		return Plan{}, nil, fmt.Errorf("%w: %w", plan.ErrInfeasible, err)
	}
	return fitted, fittings, Check(Problem{p.Day, p.Size, rules}, fitted)
}

// demand is what a trip asks of its pack, and where it ends.
type demand struct {
	health float64
	ends   visit
}

type fitter struct {
	day              Day
	leaving, landing map[visit]demand
	free             []battery.Unit // the weakest first
	weakest          float64
	away             map[visit]battery.Unit // by the end of their trips
	// By battery: when it is full, its pack once known, and whether it has left.
	full   []time.Time
	packOf []*battery.Unit
	gone   []bool
}

func newFitter(n *Network, p Planned, rules Rules, packs []battery.Unit) *fitter {
	f := &fitter{day: p.Day, leaving: map[visit]demand{}, landing: map[visit]demand{}, away: map[visit]battery.Unit{}, full: p.fullTimes(rules)}
	f.free = slices.SortedStableFunc(slices.Values(packs), func(a, b battery.Unit) int { return cmp.Compare(a.Health, b.Health) })
	if len(packs) > 0 {
		f.weakest = f.free[0].Health
	}
	aircraft := n.options.Aircraft
	for _, trip := range n.trips() {
		first, last := trip[0], trip[len(trip)-1]
		lowest := slices.MinFunc(trip, func(a, b Flight) int { return cmp.Compare(a.LandsKWh, b.LandsKWh) })
		d := demand{(n.fullKWh - lowest.LandsKWh + aircraft.ReserveKWh) / aircraft.CapacityKWh, visit{last.To.Code, last.Tail, last.Arrival.Unix()}}
		f.leaving[visit{first.From.Code, first.Tail, first.Departure.Unix()}], f.landing[d.ends] = d, d
	}
	f.packOf = make([]*battery.Unit, len(f.full))
	for _, departure := range p.Day.firstDepartures() {
		f.stock(f.draw(departure.Aircraft, f.leaving[visit{p.Day.Hub, departure.Aircraft, departure.Time.Unix()}].health))
	}
	for range p.Size.Spares {
		spare := battery.Unit{Health: f.weakest}
		for i, pack := range slices.Backward(f.free) {
			if pack.Aircraft == "" {
				spare, f.free = pack, slices.Delete(f.free, i, i+1)
				break
			}
		}
		f.stock(spare)
	}
	f.gone = make([]bool, len(f.full))
	return f
}

func (f *fitter) stock(pack battery.Unit) {
	f.full, f.packOf = append(f.full, f.day.Start), append(f.packOf, &pack)
}

// draw takes an aircraft's pack off the list.
func (f *fitter) draw(aircraft string, needs float64) battery.Unit {
	i := slices.IndexFunc(f.free, func(pack battery.Unit) bool { return strings.EqualFold(pack.Aircraft, aircraft) })
	if i < 0 {
		i = slices.IndexFunc(f.free, func(pack battery.Unit) bool { return pack.Aircraft == "" && pack.Suffices(needs) })
	}
	if i < 0 {
		return battery.Unit{Health: f.weakest}
	}
	pack := f.free[i]
	f.free = slices.Delete(f.free, i, i+1)
	return pack
}

// admit names the packs of the arrivals that are full by some time, or of all.
func (f *fitter) admit(by time.Time, all bool) error {
	for b, a := range f.day.Arrivals {
		if f.packOf[b] != nil || f.full[b].After(by) && !all {
			continue
		}
		trip := f.landing[visit{f.day.Hub, a.Aircraft, a.Time.Unix()}]
		pack, tookHere := f.away[trip.ends]
		if !tookHere {
			pack = f.draw(a.Aircraft, trip.health)
		}
		if !pack.Suffices(trip.health) {
			return fmt.Errorf("the pack of %s cannot fly in from %s", a.Aircraft, a.From)
		}
		f.packOf[b] = &pack
	}
	return nil
}

// take finds the weakest battery that is full in time, and will do.
func (f *fitter) take(by time.Time, needs float64) (int, error) {
	if err := f.admit(by, false); err != nil {
		return 0, err
	}
	best := -1
	for b, pack := range f.packOf {
		if pack != nil && !f.gone[b] && pack.Suffices(needs) && (best < 0 || pack.Health < f.packOf[best].Health) {
			best = b
		}
	}
	if best < 0 {
		return 0, fmt.Errorf("no full pack has a health of %.3f", needs)
	}
	f.gone[best] = true
	return best, nil
}

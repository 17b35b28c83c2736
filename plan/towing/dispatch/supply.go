package dispatch

import (
	"cmp"
	"math"
	"slices"

	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/internal/duty"
)

// pluggedShare is the share of a fleet that plans expect to want power at once.
const pluggedShare = 0.6

// supply hands out the plugs and the site's power, a minute at a time.
type supply struct {
	plugs   int     // at each charger
	siteKW  float64 // into batteries
	taken   map[plugMinute]int
	givenKW map[int]float64 // by minute
}

type plugMinute struct{ charger, minute int }

// grant is what a vehicle was last given.
type grant struct {
	plugMinute
	kW float64
}

// newSupply is nil where neither plugs nor power are limited.
func newSupply(s towing.Settings) *supply {
	if s.Plugs == 0 && s.SiteKW == 0 {
		return nil
	}
	p := unlimitedSupply()
	p.plugs, p.siteKW = cmp.Or(s.Plugs, p.plugs), cmp.Or(s.SiteKW, p.siteKW)/s.FromGrid(1)
	return p
}

func unlimitedSupply() *supply {
	return &supply{MaxVehicles, math.Inf(1), map[plugMinute]int{}, map[int]float64{}}
}

// give books a plug and what is left of the wanted power, and returns that. It is
// zero where there is no plug or no power.
func (p *supply) give(at plugMinute, wantedKW float64) float64 {
	const leastKW = 1e-3
	kW := min(wantedKW, p.siteKW-p.givenKW[at.minute])
	if kW <= leastKW || p.taken[at] >= p.plugs {
		return 0
	}
	p.taken[at]++
	p.givenKW[at.minute] += kW
	return kW
}

// expected is the model by which plans are made: a vehicle counts on no more than
// its share of the plugs and the power.
func (p *supply) expected(model *duty.Model, chargers, vehicles int) *duty.Model {
	if p == nil {
		return model
	}
	shared, pack := *model, model.Pack
	shared.Pack.ChargeKW = min(pack.ChargeKW, min(p.siteKW, float64(p.plugs*chargers)*pack.ChargeKW)/max(pluggedShare*float64(vehicles), 1))
	shared.Pack.TaperPower = min(pack.TaperPower*pack.ChargeKW/shared.Pack.ChargeKW, 1)
	return &shared
}

func (s *shift) isFull(v *vehicle) bool { return v.KWh >= s.Pack.CapacityKWh-duty.ToleranceKWh }

// wantedKW is the power on a battery's charging curve.
func (s *shift) wantedKW(v *vehicle) float64 {
	pack := s.actual.Pack
	if v.KWh >= pack.TaperKWh() {
		return pack.ChargeKW * pack.TaperPower
	}
	return pack.ChargeKW
}

// draw charges a vehicle until a time, in the minutes in which it gets a plug and power.
func (s *shift) draw(v *vehicle, untilS float64) {
	for v.FreeS < untilS && !s.isFull(v) {
		at := plugMinute{v.Stop, int(math.Floor(v.FreeS / tickS))}
		if v.grant.plugMinute != at || v.grant.kW == 0 {
			v.grant = grant{at, s.supply.give(at, s.wantedKW(v))}
		}
		endS := min(untilS, float64(at.minute+1)*tickS)
		if v.grant.kW > 0 {
			v.Draw(endS, v.grant.kW)
		}
		v.FreeS = endS
	}
}

// byNeed lists the vehicles in the order in which they get plugs and power: those
// that charge at full power before those that top up, then those that have a
// plug, and then the emptiest.
func (s *shift) byNeed() []*vehicle {
	vehicles := make([]*vehicle, len(s.vehicles))
	for i := range vehicles {
		vehicles[i] = &s.vehicles[i]
	}
	if s.supply == nil {
		return vehicles
	}
	rank := func(v *vehicle) (rank int) {
		if v.KWh >= s.Pack.TaperKWh() {
			rank += 2
		}
		if v.grant.kW == 0 || v.grant.charger != v.Stop || float64(v.grant.minute+1)*tickS < v.FreeS {
			rank++
		}
		return rank
	}
	slices.SortStableFunc(vehicles, func(a, b *vehicle) int { return cmp.Or(rank(a)-rank(b), cmp.Compare(a.KWh, b.KWh)) })
	return vehicles
}

// withPlug is the wanted charger if it has a plug to spare. Otherwise it is the
// nearest with the shortest queue, of those that the vehicle reaches and that fit.
func (s *shift) withPlug(v *vehicle, wanted int, fits func(charger int) bool) int {
	if s.supply == nil || v.plugged {
		return wanted
	}
	queue := func(charger int) int {
		there := 1
		for i := range s.vehicles {
			if u := &s.vehicles[i]; u.plugged && u.Stop == charger && !s.isFull(u) {
				there++
			}
		}
		return max(there-s.supply.plugs, 0)
	}
	best := wanted
	for _, charger := range s.scenario.Day.Chargers {
		way := s.Way(v.Stop, charger)
		nearer := best != wanted && queue(charger) == queue(best) && way.DriveS < s.Way(v.Stop, best).DriveS
		if (queue(charger) < queue(best) || nearer) && way.DriveKWh <= v.KWh && fits(charger) {
			best = charger
		}
	}
	return best
}

// home is where a vehicle without flights charges.
func (s *shift) home(v *vehicle) int {
	return s.withPlug(v, s.Home(v.Stop), func(charger int) bool { return slices.Contains(s.scenario.Day.Homes(), charger) })
}

// refillAll ends the day, with every vehicle full at a charger.
func (s *shift) refillAll() {
	nowS := math.Inf(1)
	for i := range s.vehicles {
		v := &s.vehicles[i]
		if s.supply == nil {
			v.Close()
			continue
		}
		v.Drive(s.home(v))
		v.plugged, nowS = true, min(nowS, math.Floor(v.FreeS/tickS)*tickS)
	}
	for s.supply != nil && slices.ContainsFunc(s.byNeed(), func(v *vehicle) bool { return !s.isFull(v) }) {
		nowS += tickS
		for _, v := range s.byNeed() {
			s.draw(v, nowS)
		}
	}
}

package swap

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"time"
)

// longestCharge is the most time over which charging away from the hubs is spread.
const longestCharge = 8 * time.Hour

// Outstation is an airport that is no hub, and the charging that it must offer.
type Outstation struct {
	Airport string  `json:"airport"`
	PowerKW float64 `json:"power_kw"`
	// KWhPerDay tops aircraft up between two legs. CostEURPerDay is that
	// electricity and the power.
	KWhPerDay     float64 `json:"kwh_per_day"`
	CostEURPerDay float64 `json:"cost_eur_per_day"`
	// StartKWhPerDay refills the batteries of the rotations that end here, which
	// is what lets rotations start full. StartEURPerDay is its price.
	StartKWhPerDay float64 `json:"start_kwh_per_day"`
	StartEURPerDay float64 `json:"start_eur_per_day"`
}

// Outstations lists where energy is charged away from the hubs, the dearest
// first. With what the hubs' arrivals lack, that is all the energy that is flown.
//
// An aircraft draws evenly while it stands, for up to eight hours, and an airport
// buys the highest power that this adds up to.
func (n *Network) Outstations(tariff Tariff, opt SizeOptions) ([]Outstation, error) {
	prices, err := n.priceTable(tariff)
	if err != nil {
		return nil, err
	}
	return n.outstations(prices, opt), nil
}

// after says what follows flight i of a rotation, if it lands away from the hubs:
// the energy charged, the time taken, and whether the aircraft flies on with it.
func (n *Network) after(rotation []Flight, i int) (kWh float64, takes time.Duration, goesOn bool) {
	f := &rotation[i]
	if i+1 < len(rotation) && follows(f.Leg, rotation[i+1].Leg) {
		return rotation[i+1].LeavesKWh - f.LandsKWh, min(rotation[i+1].Departure.Sub(f.Arrival), longestCharge), true
	}
	return n.fullKWh - f.LandsKWh, longestCharge, false
}

// drawStep is a change in an airport's load.
type drawStep struct {
	unix int64
	kW   float64
}

func (n *Network) outstations(prices priceTable, opt SizeOptions) []Outstation {
	days := float64(n.dayCount())
	found, draws := map[string]*Outstation{}, map[string][]drawStep{}
	for _, rotation := range n.flown {
		for i := range rotation {
			f := &rotation[i]
			code := f.To.Code
			kWh, takes, goesOn := n.after(rotation, i)
			if kWh <= dustKWh || n.hubAt(code) >= 0 {
				continue
			}
			if found[code] == nil {
				found[code] = &Outstation{Airport: code}
			}
			o, until, kW := found[code], f.Arrival.Add(takes), kWh/takes.Hours()
			eur := kWh * prices.mean(f.To.Zone, f.Arrival, until)
			if goesOn {
				o.KWhPerDay += kWh / days
				o.CostEURPerDay += eur / days
			} else {
				o.StartKWhPerDay += kWh / days
				o.StartEURPerDay += eur / days
			}
			draws[code] = append(draws[code], drawStep{f.Arrival.Unix(), kW}, drawStep{until.Unix(), -kW})
		}
	}
	list := []Outstation{}
	for _, code := range slices.Sorted(maps.Keys(found)) {
		o, stepKW := *found[code], max(opt.PowerStepKW, 1)
		o.PowerKW = stepKW * math.Ceil(peakKW(draws[code])/stepKW-dustKWh)
		o.CostEURPerDay += o.PowerKW * opt.Capital.PowerEURPerKWDay
		list = append(list, o)
	}
	slices.SortStableFunc(list, func(a, b Outstation) int { return cmp.Compare(b.CostEURPerDay, a.CostEURPerDay) })
	return list
}

func peakKW(steps []drawStep) (peak float64) {
	slices.SortFunc(steps, func(a, b drawStep) int { return cmp.Or(cmp.Compare(a.unix, b.unix), cmp.Compare(a.kW, b.kW)) })
	kW := 0.0
	for _, step := range steps {
		kW += step.kW
		peak = max(peak, kW)
	}
	return peak
}

// priceStep is the step of a priceTable.
const priceStep = 15 * time.Minute

// priceTable has the prices of a network's days as running sums, for each time zone.
type priceTable struct {
	start time.Time
	sums  map[string][]float64
}

func (n *Network) priceTable(tariff Tariff) (priceTable, error) {
	hub := n.Hubs[0]
	table, end := priceTable{dayStart(n.first, hub), map[string][]float64{}}, dayStart(n.last.AddDate(0, 0, 1), hub)
	for _, rotation := range n.timetabled {
		for _, leg := range rotation {
			zone := leg.To.Zone
			if table.sums[zone.String()] != nil {
				continue
			}
			sums := []float64{0}
			for t := table.start; t.Before(end); t = t.Add(priceStep) {
				price, err := tariff.Mean(t.In(zone), t.Add(priceStep).In(zone))
				if err != nil { // a shift by whole days may leave a series in one zone and not in another
					if price, err = tariff.Mean(t, t.Add(priceStep)); err != nil {
						return table, err
					}
				}
				sums = append(sums, sums[len(sums)-1]+price)
			}
			table.sums[zone.String()] = sums
		}
	}
	return table, nil
}

// mean is the price over the steps that a span touches, within the network's days.
func (p priceTable) mean(zone *time.Location, from, to time.Time) float64 {
	sums := p.sums[zone.String()]
	first := min(max(int(from.Sub(p.start)/priceStep), 0), len(sums)-2)
	last := min(max(int((to.Sub(p.start)+priceStep-1)/priceStep), first+1), len(sums)-1)
	return (sums[last] - sums[first]) / float64(last-first)
}

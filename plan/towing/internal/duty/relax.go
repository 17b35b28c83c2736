package duty

import (
	"math"
	"slices"

	"github.com/voltplan/voltplan/plan/towing"
)

// slotS is the time for which a price of energy holds.
const slotS = 900

// Relaxation replaces each battery's limits by a price on energy that varies over
// the day, which leaves a [Cover].
//
// A battery's charge stays between empty and full. So over any span of time a
// vehicle uses at most one battery more than it charges. Weighting such spans
// gives prices, under which the net energy of any feasible day costs at most
// [Relaxation.Allowance]. That holds whatever the prices, so any prices give a
// valid bound.
type Relaxation struct {
	*Cover
	model   *Model
	tasks   []towing.Task
	originS float64
	prices  []float64 // by slot
	area    []float64 // their integral up to each slot, in hours
	highest float64
}

// NewRelaxation starts with a price of 1 all day. The tasks are sorted by start.
func NewRelaxation(model *Model, tasks []towing.Task) *Relaxation {
	endS := tasks[0].EndS
	for _, task := range tasks {
		endS = max(endS, task.EndS)
	}
	slots := int((endS-tasks[0].StartS)/slotS) + 1
	return &Relaxation{Cover: NewCover(len(tasks)), model: model, tasks: tasks, originS: tasks[0].StartS, prices: slices.Repeat([]float64{1}, slots)}
}

// Allowance is the most that one vehicle's net energy can cost: a full battery
// for each rise of the price.
func (r *Relaxation) Allowance() float64 {
	rises, last := 0.0, 0.0
	for _, price := range r.prices {
		rises, last = rises+max(price-last, 0), price
	}
	return rises * r.model.Pack.CapacityKWh
}

// Scale multiplies all prices.
func (r *Relaxation) Scale(factor float64) {
	for slot := range r.prices {
		r.prices[slot] *= factor
	}
}

// Restart sets the cover's costs from the prices, and takes its vehicles away.
// skip is the cost of leaving a task out.
func (r *Relaxation) Restart(skip func(task int) float64) {
	r.area, r.highest = make([]float64, len(r.prices)+1), slices.Max(r.prices)
	for slot, price := range r.prices {
		r.area[slot+1] = r.area[slot] + price*slotS/hourS
	}
	for i := range r.tasks {
		a := &r.tasks[i]
		r.First[i] = r.at(a.StartS) * (r.model.OutKWh(a.From) + a.EnergyKWh)
		r.Last[i] = r.at(a.EndS) * r.model.LastKWh(a.To, a.EndS)
		r.Next[i][0] = skip(i)
		for j := i + 1; j < len(r.tasks); j++ {
			b := &r.tasks[j]
			r.Next[i][j-i] = unreachable
			if gap, inTime := r.model.Between(a, b); inTime {
				cost, _ := r.gapCost(gap, a, b)
				r.Next[i][j-i] = cost + r.at(b.StartS)*b.EnergyKWh
			}
		}
	}
	r.Reset()
}

func (r *Relaxation) slot(atS float64) int { return int((atS - r.originS) / slotS) }

func (r *Relaxation) at(atS float64) float64 { return r.prices[r.slot(atS)] }

func (r *Relaxation) areaTo(atS float64) float64 {
	slot := r.slot(atS)
	return r.area[slot] + r.prices[slot]*(atS-r.originS-float64(slot)*slotS)/hourS
}

// gapCost is the least that a gap's net energy can cost, and the share of the
// charger's power that it draws for that.
func (r *Relaxation) gapCost(gap Gap, a, b *towing.Task) (cost, drawn float64) {
	cost = r.at(b.StartS) * gap.DriveKWh
	if gap.ChargeS == 0 {
		return cost, 0
	}
	pluggedS := a.EndS + gap.ToS
	offered := r.model.Pack.ChargeKW * (r.areaTo(pluggedS+gap.ChargeS) - r.areaTo(pluggedS))
	gain := min(offered, r.highest*r.model.Pack.CapacityKWh)
	if charging := r.at(a.EndS)*gap.ToKWh + r.at(b.StartS)*gap.FromKWh - gain; charging <= cost {
		if gain == offered {
			return charging, 1
		}
		return charging, gain / offered
	}
	return cost, 0
}

// Reprice moves a share of the prices to the span of time in which the paths
// use the most net energy, and returns that energy.
func (r *Relaxation) Reprice(paths [][]int, share float64) (worstKWh float64) {
	from, to, start, sumKWh := 0, 0, 0, 0.0
	worstKWh = math.Inf(-1)
	for slot, kWh := range r.netBySlot(paths) {
		if sumKWh <= 0 {
			start, sumKWh = slot, 0
		}
		sumKWh += kWh
		if sumKWh > worstKWh {
			from, to, worstKWh = start, slot, sumKWh
		}
	}
	weight := share * r.Allowance() / r.model.Pack.CapacityKWh
	r.Scale(1 - share)
	for slot := from; slot <= to; slot++ {
		r.prices[slot] += weight
	}
	return worstKWh
}

func (r *Relaxation) netBySlot(paths [][]int) []float64 {
	netKWh := make([]float64, len(r.prices))
	for _, path := range paths {
		first, last := &r.tasks[path[0]], &r.tasks[path[len(path)-1]]
		netKWh[r.slot(first.StartS)] += r.model.OutKWh(first.From) + first.EnergyKWh
		netKWh[r.slot(last.EndS)] += r.model.LastKWh(last.To, last.EndS)
		for k := 1; k < len(path); k++ {
			r.addGap(netKWh, &r.tasks[path[k-1]], &r.tasks[path[k]])
		}
	}
	return netKWh
}

func (r *Relaxation) addGap(netKWh []float64, a, b *towing.Task) {
	gap, _ := r.model.Between(a, b)
	_, drawn := r.gapCost(gap, a, b)
	if drawn == 0 {
		netKWh[r.slot(b.StartS)] += gap.DriveKWh + b.EnergyKWh
		return
	}
	netKWh[r.slot(a.EndS)] += gap.ToKWh
	netKWh[r.slot(b.StartS)] += gap.FromKWh + b.EnergyKWh
	fromS, toS := a.EndS+gap.ToS, b.StartS-gap.FromS
	for slot := r.slot(fromS); slot <= r.slot(toS); slot++ {
		slotStartS := r.originS + float64(slot)*slotS
		netKWh[slot] -= drawn * r.model.Pack.ChargeKW * (min(toS, slotStartS+slotS) - max(fromS, slotStartS)) / hourS
	}
}

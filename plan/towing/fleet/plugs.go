package fleet

import (
	"cmp"
	"slices"

	"github.com/voltplan/voltplan/plan/towing"
)

// bookings are the times for which each charger's plugs are taken.
type bookings struct {
	day   *towing.Day
	plugs int
	// fairKW is the power by which a thrifty rota reckons its night.
	fairKW  float64
	changes map[int][]plugChange // by charger, and then by time
}

type plugChange struct {
	atS   float64
	taken int
}

func (b *bookings) take(s stay) {
	changes := append(b.changes[s.charger], plugChange{s.fromS, 1}, plugChange{s.toS, -1})
	slices.SortFunc(changes, func(p, q plugChange) int { return cmp.Or(cmp.Compare(p.atS, q.atS), p.taken-q.taken) })
	b.changes[s.charger] = changes
}

// free cuts a stay down to its longest part in which a plug is free.
func (b *bookings) free(s stay) stay {
	best, sinceS, taken := s, s.fromS, 0
	best.toS = best.fromS
	offer := func(untilS float64) {
		if untilS-sinceS > best.toS-best.fromS {
			best.fromS, best.toS = sinceS, untilS
		}
	}
	for _, change := range b.changes[s.charger] {
		if taken >= b.plugs {
			sinceS = max(change.atS, s.fromS)
		} else if taken+change.taken >= b.plugs {
			offer(min(change.atS, s.toS))
		}
		taken += change.taken
	}
	offer(s.toS)
	return best
}

// book gives a rota the stays that leave it the most charge, and tells whether it
// lasts on them. A thrifty one then keeps no plug that it can do without.
func (b *bookings) book(r *rota, thrifty bool) bool {
	r.stays = nil
	kWh, last := r.FirstKWh(r.task(0).From), len(r.tasks)-1
	for k := range last {
		kWh = b.bookGap(r, k, kWh-r.task(k).EnergyKWh)
	}
	if !b.bookNight(r) {
		return false
	}
	if thrifty {
		for i := len(r.stays) - 2; i >= 0; i-- {
			r.drop(i)
		}
		eveningKWh, _ := r.lasts()
		night := &r.stays[len(r.stays)-1]
		fullS := r.Pack.ChargeTime(eveningKWh, r.Pack.CapacityKWh).Seconds()
		night.toS = min(night.toS, night.fromS+max(fullS, (r.Pack.CapacityKWh-eveningKWh)/b.fairKW*3600))
	}
	for _, s := range r.stays {
		b.take(s)
	}
	return true
}

// widen lets a rota book again from all that is free, which leaves more room to spread its charging.
func (b *bookings) widen(r *rota) {
	old := r.stays
	for _, s := range old {
		for _, change := range []plugChange{{s.fromS, 1}, {s.toS, -1}} {
			i := slices.Index(b.changes[s.charger], change)
			b.changes[s.charger] = slices.Delete(b.changes[s.charger], i, i+1)
		}
	}
	if !b.book(r, false) {
		r.stays = old
		for _, s := range old {
			b.take(s)
		}
	}
}

// bookGap adds the best stay after the k-th task, if one beats driving straight
// on. It gives the charge at the start of the next task.
func (b *bookings) bookGap(r *rota, k int, kWh float64) float64 {
	done, next := r.task(k), r.task(k+1)
	var best []stay
	bestKWh := kWh - r.Way(done.To, next.From).DriveKWh
	for _, charger := range b.day.Chargers {
		to, from := r.Way(done.To, charger), r.Way(charger, next.From)
		s := stay{after: k, charger: charger, fromS: done.EndS + to.DriveS, toS: next.StartS - from.DriveS}
		if s.toS-s.fromS < r.MinChargeS-slackS/2 || kWh < to.DriveKWh-shortKWh {
			continue
		}
		s = b.free(s)
		afterKWh := r.Pack.Charged(kWh-to.DriveKWh, towing.Duration(s.toS-s.fromS)) - from.DriveKWh
		if s.toS > s.fromS && s.toS-s.fromS >= r.MinChargeS-slackS/2 && afterKWh > bestKWh {
			best, bestKWh = []stay{s}, afterKWh
		}
	}
	r.stays = append(r.stays, best...)
	return bestKWh
}

// bookNight adds the longest stay that fills the battery by morning.
func (b *bookings) bookNight(r *rota) bool {
	last, byDay := r.task(len(r.tasks)-1), slices.Clip(r.stays)
	var nights []stay
	for _, home := range b.day.Homes() {
		nights = append(nights, b.free(stay{after: len(r.tasks) - 1, charger: home, fromS: last.EndS + r.Way(last.To, home).DriveS, toS: r.DeadlineS}))
	}
	slices.SortStableFunc(nights, func(p, q stay) int { return cmp.Compare(q.toS-q.fromS, p.toS-p.fromS) })
	for _, night := range nights {
		r.stays = append(byDay, night)
		if _, ok := r.lasts(); ok {
			return true
		}
	}
	return false
}

package dispatch

import (
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/plan/towing"
)

const (
	// enoughSamples is how many a bin gathers from its neighbours.
	enoughSamples = 100
	// A day with under this share of the busiest day's flights is stray rows.
	strayShare = 0.1
)

// History is what is known of past days.
type History struct {
	Movements []flights.Movement         // with scheduled and actual times
	Estimates []flights.MovementEstimate // with directions and actual times; they take precedence
}

// Learn learns from the history, less what that holds of the day itself. Where it
// has nothing on a direction, Learn falls back on the day's own flights that have an
// actual time before untilS, and each of those is then judged by the others alone.
func Learn(history History, day *towing.Day, untilS float64) (*Errors, error) {
	l := learner{day: day, toS: hours * 3600, own: map[bin][]sample{}, Errors: &Errors{bins: map[bin][]sample{}, all: map[bool][]sample{}}}
	for _, tow := range day.Tows {
		l.fromS, l.toS = min(l.fromS, tow.ScheduledS), max(l.toS, tow.ScheduledS)
	}
	if err := l.addEstimates(history.Estimates); err != nil {
		return nil, err
	}
	past := l.wholeDays(history.Movements)
	for _, arrival := range []bool{true, false} {
		l.addMovements(past, arrival)
		l.addToday(arrival, untilS)
		slices.SortStableFunc(l.all[arrival], bySize)
		for hour := range hours {
			for lead := range leads {
				l.borrow(bin{arrival, hour, lead})
			}
		}
	}
	l.Arrivals, l.Departures = len(l.all[true]), len(l.all[false])
	l.Warnings = l.Notices.Messages()
	return l.Errors, nil
}

type learner struct {
	*Errors
	day        *towing.Day
	fromS, toS float64          // the span of the day
	own        map[bin][]sample // before borrowing
}

func (l *learner) add(arrival bool, estimate time.Time, lead int, s sample) {
	b := bin{arrival, estimate.In(l.day.Start.Location()).Hour(), lead}
	l.own[b], l.all[arrival] = append(l.own[b], s), append(l.all[arrival], s)
}

// elsewhen tells whether a flight was both due and done outside the day to be planned.
func (l *learner) elsewhen(due, actual time.Time) bool {
	within := func(t time.Time) bool {
		atS := t.Sub(l.day.Start).Seconds()
		return atS >= l.fromS && atS <= l.toS
	}
	return !within(due) && !within(actual)
}

func (l *learner) addEstimates(log []flights.MovementEstimate) error {
	arrives := map[string]bool{}
	for _, tow := range l.day.Tows {
		arrives[tow.Flight] = tow.Arrival
	}
	unknown := 0
	for _, e := range log {
		arrival, known := arrives[e.Flight]
		if e.HasDirection {
			arrival, known = e.Arrival, true
		}
		switch {
		case e.Actual.IsZero() || !e.SeenAt.Before(e.Actual) || !l.elsewhen(e.Estimate, e.Actual):
		case !known:
			unknown++
		default:
			l.add(arrival, e.Estimate, leadBin(e.Estimate.Sub(e.SeenAt).Seconds()), sample{errorS: e.Actual.Sub(e.Estimate).Seconds()})
		}
	}
	if unknown > 0 && len(l.all) == 0 {
		return data.Invalidf("the log of estimates has none of the day's flights, so it needs a direction column")
	} else if unknown > 0 {
		l.Notices.Addf("estimates-without-direction", "", "%d past estimates are left out, as their direction is not known: add a direction column", unknown)
	}
	return nil
}

// wholeDays leaves out days of which there are only stray rows. Those tend to be
// the flights that slipped into a day that was exported, and so are far too late.
func (l *learner) wholeDays(movements []flights.Movement) (whole []flights.Movement) {
	days, busiest := flights.JoinSmallHours(flights.MovementDays(movements)), 0
	for _, day := range days {
		busiest = max(busiest, len(day))
	}
	for _, day := range days {
		if float64(len(day)) >= strayShare*float64(busiest) {
			whole = append(whole, day...)
		}
	}
	if stray := len(movements) - len(whole); stray > 0 {
		l.Notices.Addf("history-stray-flights", "", "the history is used without %s, on days with under a tenth of the busiest day's flights", words.Count(stray, "stray flight"))
	}
	return whole
}

func (l *learner) addMovements(movements []flights.Movement, arrival bool) {
	if len(l.all[arrival]) > 0 {
		return
	}
	for _, m := range movements {
		m = l.day.Settings.Landed(m)
		if m.Arrival == arrival && !m.Actual.IsZero() && l.elsewhen(m.Scheduled, m.Actual) {
			l.add(arrival, m.Scheduled, anyLead, sample{errorS: m.Actual.Sub(m.Scheduled).Seconds()})
		}
	}
}

func (l *learner) addToday(arrival bool, untilS float64) {
	if len(l.all[arrival]) > 0 || !slices.ContainsFunc(l.day.Tows, func(tow towing.Tow) bool { return tow.Arrival == arrival }) {
		return
	}
	for _, tow := range l.day.Tows {
		if tow.Arrival == arrival && tow.Actual && tow.TimeS <= untilS {
			l.add(arrival, l.day.Time(tow.ScheduledS), anyLead, sample{tow.TimeS - tow.ScheduledS, tow.Flight})
		}
	}
	name, source := "departures", "their errors are learned from the day's other flights"
	if arrival {
		name = "arrivals"
	}
	if len(l.all[arrival]) == 0 {
		source = "their estimates are taken as exact"
	}
	l.Notices.Addf("history-missing", name, "there are no past days of %s, so %s: give some with `History`", name, source)
}

// borrow fills a bin from ever farther neighbours until it has enough. The next
// bin of time left is as far away as three hours of the day.
func (l *learner) borrow(b bin) {
	const hoursPerLead = 3
	var pool []sample
	for distance := 0; distance <= hours/2+hoursPerLead*leads && len(pool) < enoughSamples; distance++ {
		for hour := range hours {
			for lead := anyLead; lead < leads; lead++ {
				apart := min((hour-b.hour+hours)%hours, (b.hour-hour+hours)%hours)
				if lead != anyLead {
					apart += hoursPerLead * max(lead-b.lead, b.lead-lead)
				}
				if apart == distance {
					pool = append(pool, l.own[bin{b.arrival, hour, lead}]...)
				}
			}
		}
	}
	slices.SortStableFunc(pool, bySize)
	l.bins[b] = pool
}

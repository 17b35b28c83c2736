package swap

import (
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/flights"
)

// Days returns every day of the network's span at a hub, with or without flights.
func (n *Network) Days(hub flights.Airport, rules Rules, tariff Tariff) ([]Day, error) {
	return n.days(hub, n.first, n.spanDays(), rules, tariff)
}

// Day returns the operating day that begins at a hub on the date that date shows.
func (n *Network) Day(hub flights.Airport, date time.Time, rules Rules, tariff Tariff) (Day, error) {
	date = time.Date(date.Year(), date.Month(), date.Day(), 0, 0, 0, 0, time.UTC)
	if date.Before(n.first) || date.After(n.last) {
		return Day{}, data.Invalidf("%s lies outside the flights, which run from %s to %s",
			date.Format(time.DateOnly), n.first.Format(time.DateOnly), n.last.Format(time.DateOnly))
	}
	days, err := n.days(hub, date, 1, rules, tariff)
	if err != nil {
		return Day{}, err
	}
	return days[0], nil
}

func (n *Network) days(hub flights.Airport, first time.Time, count int, rules Rules, tariff Tariff) ([]Day, error) {
	if err := rules.validate(); err != nil {
		return nil, err
	}
	if !slices.Contains(n.Hubs, hub) {
		return nil, data.Invalidf("%s is not a hub of this network", hub.Code)
	}
	days := make([]Day, count)
	for i := range days {
		d := &days[i]
		d.Hub, d.Start, d.End = hub.Code, dayStart(first.AddDate(0, 0, i), hub), dayStart(first.AddDate(0, 0, i+1), hub)
		d.Fragment = slices.ContainsFunc(n.fragments, first.AddDate(0, 0, i).Equal)
		for t := d.Start; t.Before(d.End); t = t.Add(rules.Step()) {
			price, err := tariff.Mean(t, t.Add(rules.Step()))
			if err != nil {
				return nil, err
			}
			d.PricesEURPerKWh = append(d.PricesEURPerKWh, price)
		}
	}
	dayAt := func(t time.Time, at flights.Airport) *Day {
		if i := n.index(dateOf(t, at)) - n.index(first); at.Code == hub.Code && i >= 0 && i < count {
			return &days[i]
		}
		return nil
	}
	for _, f := range n.Flights {
		if d := dayAt(f.Departure, f.From); d != nil {
			d.Departures = append(d.Departures, Departure{f.Flight, f.Tail, f.To.Code, f.Departure.In(hub.Zone)})
		}
		if d := dayAt(f.Arrival, f.To); d != nil {
			d.Arrivals = append(d.Arrivals, Arrival{f.Flight, f.Tail, f.From.Code, f.Arrival.In(hub.Zone), n.fullKWh - f.LandsKWh})
		}
	}
	for i := range days {
		days[i].settle()
	}
	return days, nil
}

// settle sorts a day's flights and counts its overnight aircraft.
func (d *Day) settle() {
	slices.SortStableFunc(d.Arrivals, func(a, b Arrival) int { return a.Time.Compare(b.Time) })
	slices.SortStableFunc(d.Departures, func(a, b Departure) int { return a.Time.Compare(b.Time) })
	d.Overnight = len(d.firstDepartures())
}

// firstDepartures are those of the aircraft that have not come in that day.
func (d *Day) firstDepartures() (first []Departure) {
	present, coming := map[string]bool{}, d.Arrivals
	for _, f := range d.Departures {
		for ; len(coming) > 0 && !coming[0].Time.After(f.Time); coming = coming[1:] {
			present[coming[0].Aircraft] = true
		}
		if !present[f.Aircraft] {
			first = append(first, f)
		}
		present[f.Aircraft] = false
	}
	return first
}

// Season is the days of one IATA timetable season, of any year.
type Season struct {
	Name string // "summer" or "winter"
	Days []Day
}

// Seasons splits days into the northern summer season, from the last Sunday of
// March to the Saturday before the last Sunday of October, and the winter
// season. A season without days is left out, and a fragment goes with the day beside it.
func Seasons(days []Day) []Season {
	seasons := []Season{{Name: "summer"}, {Name: "winter"}}
	for at, d := range days {
		start := d.Start
		if d.Fragment && at > 0 {
			start = days[at-1].Start
		} else if d.Fragment && len(days) > 1 {
			start = days[1].Start
		}
		i, year, day := 1, start.Year(), start.YearDay()
		if day >= lastSunday(year, time.March) && day < lastSunday(year, time.October) {
			i = 0
		}
		seasons[i].Days = append(seasons[i].Days, d)
	}
	return slices.DeleteFunc(seasons, func(s Season) bool { return len(s.Days) == 0 })
}

// lastSunday is a day of the year.
func lastSunday(year int, month time.Month) int {
	last := time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC)
	return last.YearDay() - int(last.Weekday())
}

package synth

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/flights"
)

// regionalAirports are made up. HBN and HBS are the hubs, and FAR is too far
// for a return flight on one battery.
var regionalAirports = map[string]flights.Airport{
	"HBN": {LatDeg: 66.0, LonDeg: 13.0}, "HBS": {LatDeg: 63.2, LonDeg: 10.0},
	"ISL": {LatDeg: 66.9, LonDeg: 12.2}, "CAP": {LatDeg: 67.2, LonDeg: 14.6},
	"FJD": {LatDeg: 65.1, LonDeg: 12.1}, "BAY": {LatDeg: 64.2, LonDeg: 10.6},
	"VAL": {LatDeg: 62.3, LonDeg: 8.4}, "FAR": {LatDeg: 64.9, LonDeg: 18.5},
}

// regionalLines are the daily rotations of the aircraft.
var regionalLines = []string{
	"HBN ISL HBN CAP HBN ISL HBN CAP HBN ISL HBN",
	"CAP HBN ISL CAP HBN FJD HBN ISL HBN CAP",
	"HBN FJD BAY HBS BAY FJD HBN FJD HBS FJD HBN",
	"HBS BAY HBN CAP HBN FAR HBS VAL HBS",
	"VAL HBS BAY HBS VAL HBS BAY HBS VAL",
	"ISL HBN FJD HBN CAP ISL HBN FJD HBN ISL",
}

// RegionalNetwork is the input of the swap planner for a simulated airline.
type RegionalNetwork struct{ Flights, Airports, Prices data.Sheet }

// NewRegionalNetwork simulates six aircraft that serve eight airports for four
// weeks from Monday 16 March 2026, across a clock change. Fewer fly at weekends.
func NewRegionalNetwork(rng *rand.Rand) (RegionalNetwork, error) {
	const days = 28
	zone, err := time.LoadLocation("Europe/Oslo")
	if err != nil {
		return RegionalNetwork{}, err
	}
	first := time.Date(2026, time.March, 16, 0, 0, 0, 0, zone)
	n := RegionalNetwork{
		Flights:  data.Sheet{Name: "flights", Header: []string{"flight", "tail", "from", "to", "departure", "arrival", "simulated"}},
		Airports: data.Sheet{Name: "airports", Header: []string{"code", "lat", "lon", "tz"}},
		Prices:   hourlyPrices(rng, first, days+1),
	}
	for _, code := range strings.Fields("HBN HBS ISL CAP FJD BAY VAL FAR") {
		n.Airports.Rows = append(n.Airports.Rows, []any{code, regionalAirports[code].LatDeg, regionalAirports[code].LonDeg, zone.String()})
	}
	for day := range days {
		morning := time.Date(first.Year(), first.Month(), first.Day()+day, 6, 0, 0, 0, zone)
		share := 0.9
		if weekday := morning.Weekday(); weekday == time.Saturday || weekday == time.Sunday {
			share = 0.5
		}
		for line := range regionalLines {
			if line == 0 || rng.Float64() < share {
				n.Flights.Rows = append(n.Flights.Rows, lineFlights(rng, line, morning)...)
			}
		}
	}
	return n, nil
}

func lineFlights(rng *rand.Rand, line int, morning time.Time) (rows [][]any) {
	const taxiMin, cruiseKmPerMin = 15, 6
	stops := strings.Fields(regionalLines[line])
	leaves := morning.Add(time.Duration(15*line+5*rng.IntN(6)) * time.Minute)
	for i, to := range stops[1:] {
		km := regionalAirports[stops[i]].DistanceKm(regionalAirports[to])
		lands := leaves.Add(time.Duration(taxiMin+km/cruiseKmPerMin) * time.Minute).Round(5 * time.Minute)
		rows = append(rows, []any{fmt.Sprintf("SIM%d%02d", line+1, i), fmt.Sprintf("SIM-%c", 'A'+line), stops[i], to,
			leaves.Format(time.RFC3339), lands.Format(time.RFC3339), true})
		turnMin := 15 + 5*rng.IntN(3)
		if strings.HasPrefix(to, "HB") {
			turnMin = 35 + 10*rng.IntN(6)
		}
		leaves = lands.Add(time.Duration(turnMin) * time.Minute)
	}
	return rows
}

// hourlyPrices peak in the morning and the evening.
func hourlyPrices(rng *rand.Rand, first time.Time, days int) data.Sheet {
	sheet := data.Sheet{Name: "prices", Header: []string{"time", "price_eur_per_mwh"}}
	for t := first; t.Before(first.AddDate(0, 0, days)); t = t.Add(time.Hour) {
		peak := func(hour float64) float64 { return math.Exp(-math.Pow(float64(t.Hour())-hour, 2) / 8) }
		sheet.Rows = append(sheet.Rows, []any{t.Format(time.RFC3339), math.Round(55 + 70*peak(8) + 95*peak(18) + 8*rng.NormFloat64())})
	}
	return sheet
}

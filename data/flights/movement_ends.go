package flights

import (
	"maps"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
)

// The names of the columns of a table that lists each flight with both its ends.
var (
	originNames      = []string{"origin", "from", "adep", "estDepartureAirport", "departure_airport", "origin_airport", "dep_airport", "dep_iata", "dep_icao"}
	destinationNames = []string{"destination", "dest", "to", "ades", "estArrivalAirport", "arrival_airport", "destination_airport", "arr_airport", "arr_iata", "arr_icao"}
	dueOutNames      = []string{"crs_dep_time", "sched_dep_time", "scheduled_departure", "std", "sobt"}
	dueInNames       = []string{"crs_arr_time", "sched_arr_time", "scheduled_arrival", "sta", "sibt"}
	leftNames        = []string{"actualOffBlockTime", "actual_departure", "atd", "aobt", "dep_time", "departure_time", "departure", "firstseen"}
	landedNames      = []string{"actualLandingTime", "wheels_on", "aldt", "actual_arrival", "ata", "aibt", "arr_time", "arrival_time", "arrival", "lastseen"}
	// inBlockNames are the times of arrival that are known to be those at the stand.
	inBlockNames = []string{"crs_arr_time", "sched_arr_time", "arr_time", "sibt", "aibt"}
)

func isInBlock(column *data.Column) bool {
	return column != nil && slices.ContainsFunc(inBlockNames, func(name string) bool { return data.Key(name) == data.Key(column.Name) })
}

// findHome settles which airport's movements a table of origins and destinations
// is read for: that of the given codes, or of the map, or the one in every row.
func (c *movementColumns) findHome(table *data.Table, o MovementOptions) error {
	rows := map[string]int{}
	for row := range table.Len() {
		from, to := c.ends(row)
		rows[from]++
		if to != from {
			rows[to]++
		}
	}
	delete(rows, "")
	inTable := func(codes ...string) (found []string) {
		for _, code := range codes {
			code = strings.ToUpper(strings.TrimSpace(code))
			if len(code) == 4 && strings.ContainsRune("KC", rune(code[0])) && rows[code] == 0 {
				code = code[1:] // in North America, the ICAO code holds the IATA one
			}
			if rows[code] > 0 {
				found = append(found, code)
			}
		}
		return found
	}
	busiest := slices.SortedStableFunc(slices.Values(slices.Sorted(maps.Keys(rows))), func(a, b string) int { return rows[b] - rows[a] })
	everywhere := slices.DeleteFunc(slices.Clone(busiest), func(code string) bool { return rows[code] < table.Len() })
	if c.home = inTable(o.AirportCodes...); c.home == nil && len(o.AirportCodes) == 0 {
		if c.home = inTable(o.MapName); c.home == nil && len(everywhere) == 1 {
			c.home = everywhere
		}
	}
	if c.home == nil && table.Len() > 0 {
		return table.Errorf(-1, "it has origins and destinations in place of a direction, so name the airport as it does with `AirportCodes`; the busiest are %s",
			strings.Join(busiest[:min(len(busiest), 5)], ", "))
	}
	return nil
}

func (c *movementColumns) ends(row int) (from, to string) {
	return strings.ToUpper(optionalText(c.origin, row)), strings.ToUpper(optionalText(c.destination, row))
}

// directions lists a row's movements, true for an arrival. A flight between other
// airports has none, and one that comes back has two.
func (c *movementColumns) directions(row int) (arrivals []bool, err error) {
	if c.direction != nil {
		arrival, err := movementDirection(c.direction, row)
		return []bool{arrival}, err
	}
	from, to := c.ends(row)
	if slices.Contains(c.home, from) {
		arrivals = append(arrivals, false)
	}
	if slices.Contains(c.home, to) {
		arrivals = append(arrivals, true)
	}
	return arrivals, nil
}

package flights

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

// Airport is a place that legs begin and end at.
type Airport struct {
	Code           string // as the legs name it
	LatDeg, LonDeg float64
	Zone           *time.Location // nil where it is not known
}

const earthRadiusKm = 6371.0088

// DistanceKm is the great-circle distance to another airport.
func (a Airport) DistanceKm(b Airport) float64 {
	const radians = math.Pi / 180
	north, east := math.Sin((b.LatDeg-a.LatDeg)*radians/2), math.Sin((b.LonDeg-a.LonDeg)*radians/2)
	haversine := north*north + math.Cos(a.LatDeg*radians)*math.Cos(b.LatDeg*radians)*east*east
	return 2 * earthRadiusKm * math.Asin(math.Sqrt(min(haversine, 1)))
}

var (
	airportCodeColumns = []string{"iata", "iata_code", "icao", "icao_code", "code", "airport_code", "ident", "airport", "faa", "gps_code"}
	airportLatColumns  = []string{"lat", "latitude", "latitude_deg", "lat_deg"}
	airportLonColumns  = []string{"lon", "longitude", "longitude_deg", "lon_deg", "lng", "long"}
	airportZoneColumns = []string{"tz", "time_zone", "tz_database_time_zone", "tzone", "tz_database_timezone", "zone"}
)

// Airports is a directory of airports. It is not safe for concurrent use.
type Airports struct {
	Warnings []string
	Notices  notice.List // the warnings, with their codes

	lat, lon, zone *data.Column
	kind           *data.Column
	added          int              // lines above the file's first
	rows           map[string][]int // by code
	found          map[int]Airport  // by row
}

// ReadAirports reads a table with an IATA, ICAO or other code, a latitude and a
// longitude in degrees, and if possible an IANA time zone; or OpenFlights'
// airports.dat, which has no header. A row is judged only when
// it is asked for, so a world directory may have faults elsewhere.
func ReadAirports(path string, options data.Options) (*Airports, error) {
	table, added, err := airportTable(path, options)
	if err != nil {
		return nil, err
	}
	a := &Airports{Warnings: table.Warnings, Notices: table.Notices(), zone: zoneColumn(table), kind: table.Find("type"), added: added,
		rows: map[string][]int{}, found: map[int]Airport{}}
	if _, err = table.Require(airportCodeColumns[0], airportCodeColumns[1:]...); err != nil {
		return nil, err
	}
	if a.lat, err = table.Require(airportLatColumns[0], airportLatColumns[1:]...); err != nil {
		return nil, err
	}
	if a.lon, err = table.Require(airportLonColumns[0], airportLonColumns[1:]...); err != nil {
		return nil, err
	}
	for _, name := range slices.Backward(airportCodeColumns) { // so that IATA codes win
		column, rows := table.Find(name), map[string][]int{}
		for row := range table.Len() {
			if code := strings.ToUpper(column.Text(row)); code != "" && code != `\N` {
				rows[code] = append(rows[code], row)
				a.rows[code] = rows[code]
			}
		}
	}
	if a.zone != nil && !namesZones(table, a.zone) && hasOffsets(table, a.zone) {
		a.Notices.Aboutf("airport-zone-assumed", path, "time zones are given as hours from UTC, and taken to hold all year; names such as Europe/Oslo follow the clock changes")
		a.Warnings = a.Notices.Messages()
	}
	return a, nil
}

// samePlaceKm is how far apart two entries for one airport may lie.
const samePlaceKm = 10

// Find looks an airport up by any of its codes, in any letter case. It keeps
// the code by which it was first found.
func (a *Airports) Find(code string) (airport Airport, ok bool, err error) {
	code = strings.ToUpper(code)
	rows := a.likeliest(a.rows[code])
	if len(rows) == 0 {
		return Airport{}, false, nil
	}
	if airport, ok := a.found[rows[0]]; ok {
		return airport, true, nil
	}
	if airport, err = a.parse(code, rows[0]); err != nil {
		return Airport{}, false, a.inFile(err)
	}
	for _, row := range rows[1:] {
		if twin, err := a.parse(code, row); err != nil || twin.DistanceKm(airport) > samePlaceKm {
			return Airport{}, false, a.inFile(a.lat.Errorf(row, "%s is listed earlier at another place", code))
		}
	}
	a.found[rows[0]] = airport
	return airport, true, nil
}

func (a *Airports) parse(code string, row int) (airport Airport, err error) {
	airport.Code = code
	if airport.LatDeg, err = degreesWithin(a.lat, row, 90); err != nil {
		return airport, err
	}
	if airport.LonDeg, err = degreesWithin(a.lon, row, 180); err != nil {
		return airport, err
	}
	if !blank(a.zone, row) {
		airport.Zone = cmp.Or(zoneNamed(a.zone.Text(row)), offsetZone(a.zone, row))
		if airport.Zone == nil {
			return airport, a.zone.Errorf(row, "%q is not a time zone such as Europe/Oslo", a.zone.Text(row))
		}
	}
	return airport, nil
}

func degreesWithin(column *data.Column, row int, limit float64) (float64, error) {
	degrees, err := column.Float(row)
	if err == nil && math.Abs(degrees) > limit {
		err = column.Errorf(row, "%g is not within ±%g degrees", degrees, limit)
	}
	return degrees, err
}

// zoneNamed returns an IANA zone or nil, and never this computer's own zone.
func zoneNamed(name string) *time.Location {
	if strings.EqualFold(name, "UTC") {
		return time.UTC
	}
	zone, err := time.LoadLocation(name)
	if err != nil || name == "" || zone == time.Local {
		return nil
	}
	return zone
}

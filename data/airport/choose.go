package airport

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/internal/words"
)

// chooseAirport is the index of the airport that one of the codes names. A file
// with just one needs none. An airport's own codes have slashes between them.
func chooseAirport(airports, codes []string) (int, error) {
	if len(airports) <= 1 {
		return 0, nil
	}
	for i, names := range airports {
		for name := range strings.SplitSeq(names, "/") {
			if slices.ContainsFunc(codes, func(code string) bool { return strings.EqualFold(code, name) }) {
				return i, nil
			}
		}
	}
	if len(codes) > 0 {
		return 0, fmt.Errorf("`AirportCodes` %s: the map has no such airport, but %s", strings.Join(codes, ","), words.FirstFew(airports))
	}
	return 0, fmt.Errorf("the map has %d airports, %s: choose one with `AirportCodes`", len(airports), words.FirstFew(airports))
}

// ofOneAirport keeps the features that are nearest to the chosen aerodrome, where
// a map has several with runways.
func ofOneAirport(features []feature, codes []string) ([]feature, error) {
	var names []string
	var centres []position
	for _, f := range features {
		name := cmp.Or(strings.Trim(f.tags["icao"]+"/"+f.tags["iata"], "/"), f.tags["name"])
		if f.tags["aeroway"] == "aerodrome" && len(f.line) > 0 && name != "" && !slices.Contains(names, name) && f.closedBy() == "" {
			names, centres = append(names, name), append(centres, f.centre())
		}
	}
	if len(names) <= 1 {
		return features, nil
	}
	byAirport := make([][]feature, len(names))
	for _, f := range features {
		if len(f.line) == 0 {
			continue
		}
		at, nearest := f.centre(), 0
		for i, centre := range centres {
			if at.apart(centre) < at.apart(centres[nearest]) {
				nearest = i
			}
		}
		byAirport[nearest] = append(byAirport[nearest], f)
	}
	for i := len(names) - 1; i >= 0; i-- {
		if !slices.ContainsFunc(byAirport[i], func(f feature) bool { return f.kind() == "runway" || f.kind() == "outline" }) {
			names, byAirport = slices.Delete(names, i, i+1), slices.Delete(byAirport, i, i+1)
		}
	}
	if len(names) <= 1 {
		return features, nil
	}
	chosen, err := chooseAirport(names, codes)
	return byAirport[chosen], err
}

func (f feature) centre() (mean position) {
	for _, p := range f.line {
		mean.Lat += p.Lat / float64(len(f.line))
		mean.Lon += p.Lon / float64(len(f.line))
	}
	return mean
}

// apart is the distance between two positions, in degrees of latitude.
func (p position) apart(q position) float64 {
	return math.Hypot(p.Lat-q.Lat, math.Remainder(p.Lon-q.Lon, 360)*math.Cos(p.Lat*math.Pi/180))
}

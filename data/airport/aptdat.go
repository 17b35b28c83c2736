package airport

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/voltplan/voltplan/data"
)

// aptHeader matches the start of an apt.dat: I or A, then the version.
var aptHeader = regexp.MustCompile(`^[IA]\s+\d{3,4}\b`)

// aptFields is how many fields each row that we use must have, by its code.
var aptFields = map[string]int{"1": 5, "100": 20, "1201": 5, "1202": 5, "1206": 4, "1300": 6, "15": 4}

// aptReader reads the runways, the taxi and truck routes and the start
// locations of X-Plane's apt.dat.
type aptReader struct {
	Layout
	projection
	nodeOf map[string]int
}

// aptAirports lists the codes of a file's airports, seaplane bases and heliports.
func aptAirports(content string) (codes []string) {
	for line := range strings.Lines(content) {
		if code, starts := aptStart(line); starts {
			codes = append(codes, code)
		}
	}
	return codes
}

func aptStart(line string) (code string, starts bool) {
	if first, _, _ := strings.Cut(strings.Replace(strings.TrimSpace(line), "\t", " ", 1), " "); first != "1" && first != "16" && first != "17" {
		return "", false
	}
	fields := strings.Fields(line)
	if len(fields) < aptFields["1"] {
		return "", false
	}
	return fields[4], true
}

func parseAptDat(content []byte, codes []string) (*Layout, error) {
	all := aptAirports(string(content))
	chosen, err := chooseAirport(all, codes)
	if err != nil {
		return nil, err
	}
	r := aptReader{nodeOf: map[string]int{}}
	number, skipping := 0, false
	for line := range strings.Lines(string(content)) {
		number++
		if code, starts := aptStart(line); starts {
			skipping = code != all[chosen]
		}
		if skipping {
			continue
		}
		fields := strings.Fields(line)
		if len(fields) == 0 {
			continue
		}
		if err := r.row(fields); err != nil {
			return nil, &data.Error{Line: number, Cause: err.Error()}
		}
	}
	if len(r.nodeOf) == 0 {
		return nil, errors.New("the airport has no taxi route network (rows 1201 and 1202)")
	}
	return &r.Layout, nil
}

func (r *aptReader) row(fields []string) error {
	code := fields[0]
	if len(fields) < aptFields[code] {
		return fmt.Errorf("row %s needs %d fields, and has %d", code, aptFields[code], len(fields))
	}
	switch code {
	case "1":
		if r.Name != "" {
			return fmt.Errorf("the airport %s is listed twice", r.Name)
		}
		r.Name = fields[4]
	case "100":
		return r.runway(fields)
	case "1201":
		if _, twice := r.nodeOf[fields[4]]; twice {
			return fmt.Errorf("node %s is listed twice", fields[4])
		}
		p, err := r.position(fields[1:])
		r.nodeOf[fields[4]] = len(r.Nodes)
		r.Nodes = append(r.Nodes, p)
		return err
	case "1202":
		return r.edge(fields, Link{Taxiway: true, OneWay: fields[3] == "oneway", Runway: fields[4] == "runway", MaxSpanM: codeSpanM[strings.TrimPrefix(fields[4], "taxiway_")]})
	case "1206":
		return r.edge(fields, Link{Road: true, OneWayRoad: fields[3] == "oneway"})
	case "1300", "15":
		p, err := r.position(fields[1:])
		r.Stands = append(r.Stands, Stand{Name: strings.Join(fields[aptFields[code]:], " "), Line: []Point{p}})
		return err
	case "1301": // says who uses the start location before it
		if len(r.Stands) > 0 && len(fields) > 2 {
			r.Stands[len(r.Stands)-1].Reserved = slices.Contains([]string{"military", "general_aviation", "cargo"}, fields[2])
		}
	}
	return nil
}

func (r *aptReader) position(fields []string) (Point, error) {
	lat, latErr := strconv.ParseFloat(fields[0], 64)
	lon, lonErr := strconv.ParseFloat(fields[1], 64)
	if latErr != nil || lonErr != nil || !onEarth(lat, lon) {
		return Point{}, fmt.Errorf("%q and %q are not a latitude and a longitude", fields[0], fields[1])
	}
	return r.point(lat, lon), nil
}

func (r *aptReader) runway(fields []string) error {
	var runway Runway
	for end, at := range []int{8, 17} {
		p, err := r.position(fields[at+1:])
		if err != nil {
			return err
		}
		runway.Names[end], runway.Ends[end] = fields[at], p
	}
	if runway.Ends[0] == runway.Ends[1] {
		return fmt.Errorf("runway %s has no length", runway.Names[0])
	}
	r.Runways = append(r.Runways, runway)
	return nil
}

func (r *aptReader) edge(fields []string, link Link) error {
	from, fromOK := r.nodeOf[fields[1]]
	to, toOK := r.nodeOf[fields[2]]
	if !fromOK || !toOK {
		return fmt.Errorf("the edge from node %s to %s has an end that no row 1201 lists", fields[1], fields[2])
	}
	link.From, link.To = from, to
	r.link(link)
	return nil
}

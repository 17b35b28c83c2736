package airport

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/voltplan/voltplan/data"
)

// closedWay is the kind of repair that leaves out what a map marks as closed.
const closedWay = "closed way left out"

// position is a latitude and a longitude.
type position struct {
	Lat float64 `json:"lat" xml:"lat,attr"`
	Lon float64 `json:"lon" xml:"lon,attr"`
}

// feature is an OpenStreetMap node or way, from any of its three formats.
type feature struct {
	tags map[string]string
	line []position
}

func (f feature) name() string { return cmp.Or(f.tags["ref"], f.tags["name"]) }

// kind is what the feature is to us, or empty for nothing.
func (f feature) kind() string {
	area := f.tags["area"] == "yes"
	switch aeroway := f.tags["aeroway"]; {
	case len(f.line) == 0:
		return ""
	case aeroway == "parking_position", aeroway == "gate":
		return aeroway
	case aeroway == "runway" && f.tags["runway"] != "stopway" && f.tags["runway"] != "blast_pad" && len(f.line) > 1:
		if area || f.line[0] == f.line[len(f.line)-1] {
			return "outline"
		}
		return aeroway
	case area || len(f.line) == 1:
		return ""
	case aeroway == "taxiway", aeroway == "taxilane":
		return aeroway
	case f.tags["highway"] == "service":
		return "road"
	}
	return ""
}

// closedBy is the tag that takes the feature out of use, or empty for none.
func (f feature) closedBy() string {
	for _, key := range []string{"disused", "abandoned", "closed", "construction", "proposed", "demolished", "razed", "removed"} {
		if value := f.tags[key]; !slices.Contains([]string{"", "no", "false", "0", "minor"}, strings.ToLower(value)) {
			return key + "=" + value
		}
	}
	for _, key := range []string{"status", "operational_status"} {
		if value := strings.ToLower(f.tags[key]); value == "closed" || value == "disused" || value == "abandoned" {
			return key + "=" + value
		}
	}
	return ""
}

// oneWay tells whether a way has one direction, and turns its line into that.
func (f feature) oneWay(line []Point) bool {
	switch f.tags["oneway"] {
	case "-1", "reverse":
		slices.Reverse(line)
		return true
	case "yes", "true", "1":
		return true
	}
	return f.tags["oneway"] == "" && f.tags["junction"] == "roundabout"
}

// osmBuilder gathers features into a layout. Ways meet where they share a position.
type osmBuilder struct {
	Layout
	projection
	nodeAt   map[Point]int
	pieces   []Stand // of runways, with their ref as name
	outlines []Stand // the centre lines of runways that are drawn as areas
}

func fromFeatures(features []feature, codes []string) (*Layout, error) {
	features, err := ofOneAirport(features, codes)
	if err != nil {
		return nil, err
	}
	b := osmBuilder{nodeAt: map[Point]int{}}
	for _, f := range features {
		if f.tags["aeroway"] == "aerodrome" {
			b.Name = cmp.Or(f.tags["icao"], f.tags["name"])
		}
		if err := b.add(f); err != nil {
			return nil, err
		}
	}
	if len(b.pieces)+len(b.outlines) > maxRunways {
		return nil, data.Invalidf("more than %d pieces of runway: give one airport", maxRunways)
	}
	b.joinRunways()
	b.Warnings = b.Notices.Messages()
	return &b.Layout, nil
}

func (b *osmBuilder) add(f feature) error {
	kind := f.kind()
	if kind == "" {
		return nil
	}
	if tag := f.closedBy(); tag != "" {
		b.Repairs = append(b.Repairs, Repair{closedWay, strings.TrimSpace(kind + " " + f.name()), "it is tagged " + tag})
		return nil
	}
	line := make([]Point, len(f.line))
	for i, p := range f.line {
		if !onEarth(p.Lat, p.Lon) {
			return data.Invalidf("%s %q: latitude %v, longitude %v is not on the earth", kind, f.name(), p.Lat, p.Lon)
		}
		line[i] = b.point(p.Lat, p.Lon)
	}
	switch kind {
	case "parking_position":
		b.Stands = append(b.Stands, Stand{Name: f.name(), Line: line})
	case "gate":
		for name := range strings.SplitSeq(f.name(), ";") {
			b.Gates = append(b.Gates, Place{name, line[0]})
		}
	case "runway", "outline":
		ref := f.name()
		if !strings.ContainsAny(ref, "0123456789") {
			ref = "" // a name such as Polderbaan
		}
		if kind == "outline" {
			b.outlines = append(b.outlines, Stand{Name: ref, Line: centreLine(line)})
			break
		}
		b.pieces = append(b.pieces, Stand{Name: ref, Line: line})
		b.way(line, Link{Taxiway: true, Runway: true})
	case "road":
		b.way(line, Link{Road: true, OneWayRoad: f.oneWay(line)})
	default:
		b.taxiway(f, line)
	}
	return nil
}

func (b *osmBuilder) taxiway(f feature, line []Point) {
	link := Link{Taxiway: true}
	if f.tags["aeroway"] == "taxilane" {
		link.LimitKmh = apronKmh
	}
	if text := f.tags["maxspeed"]; text != "" {
		if kmh, ok := parseSpeed(text); ok {
			link.LimitKmh = kmh
		} else {
			b.Repairs = append(b.Repairs, Repair{"speed limit ignored", f.name(), fmt.Sprintf("%q is not a speed", text)})
		}
	}
	link.OneWay, link.MaxSpanM = f.oneWay(line), b.maxSpanM(f)
	b.way(line, link)
}

// parseSpeed reads "30", "20 mph" or "15 knots".
func parseSpeed(text string) (kmh float64, ok bool) {
	number := strings.TrimRight(text, "abcdefghijklmnopqrstuvwxyz/ ")
	factor := map[string]float64{"": 1, "km/h": 1, "mph": 1.609344, "knots": 1.852, "kt": 1.852}[strings.TrimSpace(text[len(number):])]
	value, err := strconv.ParseFloat(number, 64)
	return value * factor, err == nil && value*factor > 0 && !math.IsInf(value*factor, 0)
}

func (b *osmBuilder) way(line []Point, link Link) {
	for i := 1; i < len(line); i++ {
		link.From, link.To = b.node(line[i-1]), b.node(line[i])
		b.link(link)
	}
}

func (b *osmBuilder) node(p Point) int {
	node, ok := b.nodeAt[p]
	if !ok {
		node = len(b.Nodes)
		b.nodeAt[p] = node
		b.Nodes = append(b.Nodes, p)
	}
	return node
}

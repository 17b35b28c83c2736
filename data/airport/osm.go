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

// Pieces of a runway, such as a displaced threshold, are drawn as separate and
// often nameless ways. They belong to it if they lie this near its line and end.
const runwayPieceM = 15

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
	case area || len(f.line) == 1:
		return ""
	case aeroway == "taxiway", aeroway == "taxilane":
		return aeroway
	case aeroway == "runway" && f.tags["runway"] != "stopway" && f.tags["runway"] != "blast_pad" && f.line[0] != f.line[len(f.line)-1]:
		return aeroway
	case f.tags["highway"] == "service":
		return "road"
	}
	return ""
}

// osmBuilder gathers features into a layout. Ways meet where they share a position.
type osmBuilder struct {
	Layout
	projection
	nodeAt map[Point]int
	pieces []Stand // of runways, with their ref as name
}

func fromFeatures(features []feature) (*Layout, error) {
	b := osmBuilder{nodeAt: map[Point]int{}}
	for _, f := range features {
		if f.tags["aeroway"] == "aerodrome" {
			b.Name = cmp.Or(f.tags["icao"], f.tags["name"])
		}
		if err := b.add(f); err != nil {
			return nil, err
		}
	}
	if len(b.pieces) > maxRunways {
		return nil, data.Invalidf("more than %d pieces of runway: give one airport", maxRunways)
	}
	b.joinRunways()
	return &b.Layout, nil
}

func (b *osmBuilder) add(f feature) error {
	kind := f.kind()
	if kind == "" {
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
		b.Stands = append(b.Stands, Stand{f.name(), line})
	case "gate":
		for name := range strings.SplitSeq(f.name(), ";") {
			b.Gates = append(b.Gates, Place{name, line[0]})
		}
	case "runway":
		ref := f.name()
		if !strings.ContainsAny(ref, "0123456789") {
			ref = "" // a name such as Polderbaan
		}
		b.pieces = append(b.pieces, Stand{ref, line})
		b.way(line, Link{Taxiway: true, Runway: true})
	case "road":
		b.way(line, Link{Road: true})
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
	switch f.tags["oneway"] {
	case "-1", "reverse":
		slices.Reverse(line)
		link.OneWay = true
	case "yes", "true", "1":
		link.OneWay = true
	}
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

// joinRunways makes a runway of each ref, from its longest piece outwards.
func (b *osmBuilder) joinRunways() {
	span := func(s Stand) float64 { return s.Line[0].To(s.Line[len(s.Line)-1]) }
	slices.SortStableFunc(b.pieces, func(p, q Stand) int { return cmp.Compare(span(q), span(p)) })
	seen := map[string]bool{"": true}
	for _, piece := range b.pieces {
		if seen[piece.Name] {
			continue
		}
		seen[piece.Name] = true
		runway, ok := newRunway(piece.Name, piece.Line[0], piece.Line[len(piece.Line)-1])
		if !ok {
			b.Repairs = append(b.Repairs, Repair{"runway left out", piece.Name, "its name is not two headings, such as 06/24"})
			continue
		}
		for b.extend(&runway, piece.Name) {
		}
		b.Runways = append(b.Runways, runway)
	}
}

// extend lengthens a runway by one piece, and tells whether it found one.
func (b *osmBuilder) extend(runway *Runway, ref string) bool {
	line := newAxis(runway.Ends[0], runway.Ends[1])
	for _, piece := range b.pieces {
		near, far := piece.Line[0], piece.Line[len(piece.Line)-1]
		if !line.covers(near, runwayPieceM) {
			near, far = far, near
		}
		inLine := piece.Name == ref || piece.Name == "" && math.Abs(line.across(far)) < runwayPieceM
		switch {
		case !inLine || !line.covers(near, runwayPieceM):
		case line.along(far) < -1:
			runway.Ends[0] = far
			return true
		case line.along(far) > line.lengthM+1:
			runway.Ends[1] = far
			return true
		}
	}
	return false
}

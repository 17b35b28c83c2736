// Package airport reads airport layouts, and turns them into the graph on which
// aircraft are towed and vehicles drive.
//
// [Read] gives a [Layout], which is the map as its file draws it. Public maps
// are drawn for the eye: stands float beside the taxiways, and nothing marks a
// runway's exits. [Layout.Network] mends that for the runways in use, and lists
// each repair.
package airport

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

// Limits on a layout, far above the largest airport.
const (
	maxFileBytes = 256 << 20
	maxLinks     = 500_000
	maxPlaces    = 20_000
	maxRunways   = 200
	maxRadiusM   = 30_000
	maxTotalM    = 20_000_000 // of all links together
)

// apronKmh is the speed limit on taxilanes and on the way into a stand: 10 knots.
const apronKmh = 18.5

// Layout is an airport as its file describes it.
type Layout struct {
	Name     string
	Nodes    []Point
	Links    []Link
	Stands   []Stand
	Gates    []Place // passenger gates, each served from the stand nearest to it
	Chargers []Place // the first is the depot
	Entries  []Place // named for their runway; where there are none, Network finds them
	Exits    []Place // likewise
	Runways  []Runway
	Repairs  []Repair    // what reading had to leave out
	Warnings []string    // what reading had to assume
	Notices  notice.List // the warnings, with their codes
}

// Link is a stretch of taxiway, runway or service road between two nodes.
type Link struct {
	From     int     `json:"from"`
	To       int     `json:"to"`
	LengthM  float64 `json:"length_m"`
	LimitKmh float64 `json:"limit_kmh,omitempty"` // zero for none
	Taxiway  bool    `json:"taxiway,omitempty"`   // aircraft may be towed here
	Road     bool    `json:"road,omitempty"`      // vehicles drive here alone
	OneWay   bool    `json:"one_way,omitempty"`   // aircraft go only from From to To
	Runway   bool    `json:"runway,omitempty"`    // on an idle runway, which is a last resort
	Via      []Point `json:"via,omitempty"`       // the bends between its ends

	OneWayRoad bool    `json:"one_way_road,omitempty"` // vehicles drive only from From to To
	MaxSpanM   float64 `json:"max_span_m,omitempty"`   // the widest aircraft that fits; zero for any
}

// Other is the end of the link that is not node.
func (l Link) Other(node int) int { return l.From + l.To - node }

// Place is a named point.
type Place struct {
	Name string
	At   Point
}

// Stand is where an aircraft parks.
type Stand struct {
	Name string
	// Line is the lead-in line, drawn in either direction, or just one point.
	Line []Point
	// Reserved says that it is for the military, general aviation or cargo.
	Reserved bool
}

// Runway is a strip with a name at each end, such as 06 and 24.
type Runway struct {
	Names [2]string `json:"names"`
	Ends  [2]Point  `json:"ends"` // where the run in the direction of each name begins
}

// Repair is one change that was made to a layout so that it can be used.
type Repair struct {
	Kind   string `json:"kind"`
	Place  string `json:"place"`
	Detail string `json:"detail"`
}

// link adds a straight link, and measures it unless it has a length.
func (l *Layout) link(link Link) {
	if link.From == link.To {
		return
	}
	if link.LengthM == 0 {
		link.LengthM = l.Nodes[link.From].To(l.Nodes[link.To])
	}
	l.Links = append(l.Links, link)
}

// validate refuses a layout that is empty, too large, or not one airport.
func (l *Layout) validate() error {
	taxiways, totalM := 0, 0.0
	for _, link := range l.Links {
		if min(link.From, link.To) < 0 || max(link.From, link.To) >= len(l.Nodes) || !(link.LengthM >= 0 && link.LimitKmh >= 0) {
			return data.Invalidf("a link has an unknown node, or a negative length or speed limit")
		}
		totalM += max(link.LengthM, l.Nodes[link.From].To(l.Nodes[link.To]))
		if link.Taxiway && !link.Runway {
			taxiways++
		}
	}
	switch {
	case taxiways == 0:
		return data.Invalidf("the layout has no taxiways")
	case len(l.Stands) == 0:
		return data.Invalidf("the layout has no stands")
	case !l.within(maxRadiusM):
		return data.Invalidf("the layout reaches over more than %d km: give one airport", maxRadiusM/1000)
	case len(l.Links) > maxLinks || len(l.Stands)+len(l.Gates)+len(l.Chargers) > maxPlaces || len(l.Runways) > maxRunways || totalM > maxTotalM:
		return data.Invalidf("the layout is too large: the limits are %d links, %d km, %d stands and gates, and %d runways",
			maxLinks, maxTotalM/1000, maxPlaces, maxRunways)
	}
	return nil
}

func (l *Layout) within(radiusM float64) bool {
	points := append([]Point{}, l.Nodes...)
	for _, stand := range l.Stands {
		points = append(points, stand.Line...)
	}
	for _, runway := range l.Runways {
		points = append(points, runway.Ends[:]...)
	}
	for _, places := range [][]Place{l.Gates, l.Chargers, l.Entries, l.Exits} {
		for _, place := range places {
			points = append(points, place.At)
		}
	}
	for _, p := range points {
		if !(p.To(points[0]) <= radiusM) {
			return false
		}
	}
	return true
}

// Canonical is the spelling by which stands and runways are matched: upper
// case, without spaces or leading zeros. "d 07" is "D7", and "06" is "6". So is
// "6.0", which is how a table with blanks in a column of numbers is often saved.
func Canonical(name string) string {
	name = norm.NFKC.String(name)
	if whole, zeros, ok := strings.Cut(name, "."); ok && strings.Trim(whole, "0123456789") == "" && strings.Trim(zeros, "0") == "" {
		name = whole
	}
	var out []rune
	for _, r := range strings.ToUpper(name) {
		if unicode.IsSpace(r) {
			continue
		}
		n := len(out)
		if unicode.IsDigit(r) && n > 0 && out[n-1] == '0' && (n == 1 || !unicode.IsDigit(out[n-2])) {
			out = out[:n-1]
		}
		out = append(out, r)
	}
	return string(out)
}

var (
	runwayWord = regexp.MustCompile(`^(?:RUNWAY|RWY|RW|R/W|RNWY|PISTE|BAAN)[.:#_-]?`)
	runwaySide = strings.NewReplacer("LEFT", "L", "RIGHT", "R", "CENTRE", "C", "CENTER", "C", "-", "", "_", "")
)

// runwayKey is [Canonical] for runways as people type them: "RWY 09" is "9",
// and "18 Right" is "18R".
func runwayKey(name string) string {
	return Canonical(runwaySide.Replace(runwayWord.ReplaceAllString(Canonical(name), "")))
}

// newRunway makes the runway that ref, such as "18L/36R", names between two
// points. The numbers are headings, which tell which name belongs to which end.
func newRunway(ref string, a, b Point) (Runway, bool) {
	ref = runwayWord.ReplaceAllString(strings.ToUpper(ref), "")
	names := strings.FieldsFunc(ref, func(r rune) bool { return strings.ContainsRune("/-; ", r) })
	if len(names) != 2 || a.To(b) == 0 {
		return Runway{}, false
	}
	number, err := strconv.Atoi(strings.TrimRightFunc(names[0], unicode.IsLetter))
	if err != nil || number < 1 || number > 36 {
		return Runway{}, false
	}
	east, north := math.Sincos(float64(number) * math.Pi / 18)
	if b.minus(a).dot(Point{east, north}) < 0 {
		a, b = b, a
	}
	return Runway{Names: [2]string(names), Ends: [2]Point{a, b}}, true
}

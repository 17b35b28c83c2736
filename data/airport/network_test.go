package airport

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/fixture"
)

func network(t *testing.T, layout *Layout, inUse ...string) *Network {
	t.Helper()
	n, err := layout.Network(inUse)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func repairKinds(n *Network) string {
	var kinds []string
	for _, repair := range n.Repairs {
		kinds = append(kinds, repair.Kind)
	}
	return strings.Join(slices.Compact(kinds), "; ")
}

// checkAnyNetwork verifies what planners rely on, with all runways in use: links
// have a length, and a vehicle can drive to every stop.
func checkAnyNetwork(t *testing.T, layout *Layout) {
	t.Helper()
	n, err := layout.Network(layout.runwayNames())
	if err != nil {
		return
	}
	for _, link := range n.Links {
		if !(link.LengthM > 0 && link.LengthM <= maxTotalM) || link.From == link.To || max(link.From, link.To) >= len(n.Nodes) {
			t.Fatalf("link %+v", link)
		}
	}
	tree := n.DrivesFrom(n.Stands[0].Node)
	for _, node := range n.stops() {
		if math.IsInf(tree.LengthM(*node), 1) {
			t.Fatalf("no road leads to the stop at %v", n.Nodes[*node])
		}
	}
}

// drawn is a layout of taxiways along some lines, which meet where they share a point.
func drawn(stands []Stand, lines ...[]Point) *Layout {
	b := osmBuilder{nodeAt: map[Point]int{}}
	for _, line := range lines {
		b.way(line, Link{Taxiway: true})
	}
	b.Stands = stands
	return &b.Layout
}

func TestRepairsAreMadeAndListed(t *testing.T) {
	layout := drawn(
		[]Stand{{Name: "A1", Line: []Point{{100, 60}, {100, 10}}}, {Name: "B1", Line: []Point{{503, 400}}}, {Name: "far", Line: []Point{{0, -900}}}, {Name: "a01", Line: []Point{{200, 30}}}},
		[]Point{{0, 0}, {1000, 0}}, []Point{{500, 3}, {500, 400}}, []Point{{800, 300}, {900, 300}})
	layout.Gates, layout.Chargers = []Place{{"G7", Point{90, 90}}}, []Place{{"yard", Point{700, -40}}}
	n := network(t, layout)
	if kinds := repairKinds(n); kinds != "taxiway gap closed; taxiway left out; stand joined; stand left out; stand joined; no service roads; charger joined" {
		t.Errorf("repairs: %s", kinds)
	}
	if len(n.Stands) != 3 || n.Stands[2].Name != "a01#4" || n.Gates[0].Node != n.Stands[0].Node {
		t.Fatalf("stands %v, gates %v", n.Stands, n.Gates)
	}
	// From A1: its line of 50 m, 10 m to the taxiway, and then along it.
	from := n.Stands[0].Node
	if toStand, toYard := n.TowsFrom(from).LengthM(n.Stands[1].Node), n.DrivesFrom(from).LengthM(n.Chargers[0].Node); toStand != 60+400+400+3 || toYard != 60+600+40 {
		t.Errorf("%v m to B1 and %v m to the yard", toStand, toYard)
	}
}

// Two stands lie on either side of the middle of a runway, which is the short way between them.
func TestARunwayIsUsedOnlyWhileIdleAndAsALastResort(t *testing.T) {
	layout := drawn([]Stand{{Name: "N", Line: []Point{{500, 200}}}, {Name: "S", Line: []Point{{700, -200}}}},
		[]Point{{500, 200}, {500, 0}}, []Point{{700, 0}, {700, -200}}, []Point{{500, 0}, {700, 0}})
	layout.Links[2].Runway, layout.Runways = true, []Runway{{[2]string{"09", "27"}, [2]Point{{0, 0}, {1200, 0}}}}
	between := func(inUse ...string) float64 {
		n := network(t, layout, inUse...)
		return n.TowsFrom(n.Stands[0].Node).LengthM(n.Stands[1].Node)
	}
	if got := between(); got != 600 {
		t.Errorf("%v m along the idle runway", got)
	}
	layout.Nodes = append(layout.Nodes, Point{1000, 200}, Point{1000, -200})
	for _, ends := range [][2]int{{0, 4}, {4, 5}, {5, 3}} {
		layout.link(Link{From: ends[0], To: ends[1], Taxiway: true})
	}
	if idle, used := between(), between("27"); idle != 1200 || used != 1200 {
		t.Errorf("%v m and %v m, want the 1200 m that only cross the runway", idle, used)
	}
	if _, err := layout.Network([]string{"18"}); err == nil || !strings.Contains(err.Error(), "[09, 27]") {
		t.Errorf("an unknown runway: %v", err)
	}
}

func TestShortestWaysEqualGonums(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	n, g := &Network{Nodes: make([]Point, 30)}, simple.NewWeightedDirectedGraph(0, math.Inf(1))
	for range 60 {
		link := Link{From: rng.IntN(30), To: rng.IntN(30), LengthM: float64(1 + rng.IntN(99)), Taxiway: true, OneWay: rng.IntN(2) == 0}
		if from, to := simple.Node(link.From), simple.Node(link.To); from != to && !g.HasEdgeBetween(from.ID(), to.ID()) {
			n.Links = append(n.Links, link)
			g.SetWeightedEdge(g.NewWeightedEdge(from, to, link.LengthM))
			if !link.OneWay {
				g.SetWeightedEdge(g.NewWeightedEdge(to, from, link.LengthM))
			}
		}
	}
	want, _ := path.FloydWarshall(g)
	for from := range n.Nodes {
		for to := range n.Nodes {
			links, ok := n.TowsFrom(from).Path(to)
			sumM := map[bool]float64{false: math.Inf(1)}[ok]
			for _, link := range links {
				sumM += n.Links[link].LengthM
			}
			if wantM := want.Weight(int64(from), int64(to)); from != to && (sumM != wantM || n.TowsFrom(from).LengthM(to) != wantM) {
				t.Fatalf("from %d to %d: %v m, want %v", from, to, sumM, wantM)
			}
		}
	}
}

func TestNamesAndSpeeds(t *testing.T) {
	for name, want := range map[string]string{"d 07": "D7", "06": "6", "100": "100", "A00": "A0", "18 r": "18R", "27.0": "27", "２７": "27", "4.1": "4.1"} {
		if got := Canonical(name); got != want {
			t.Errorf("%q is %q, want %q", name, got, want)
		}
	}
	for text, want := range map[string]float64{"30": 30, "10 knots": 18.52, "10 mph": 16.09344, "walk": 0, "-5": 0, "10 furlongs": 0} {
		if got, ok := parseSpeed(text); ok != (want > 0) || ok && math.Abs(got-want) > 1e-9 {
			t.Errorf("%q is %v km/h, %t", text, got, ok)
		}
	}
}

// The lengths are the runways' published ones.
func TestRealAirports(t *testing.T) {
	for _, c := range []struct {
		file, runway string
		lengthM      float64
		roads        bool
	}{{"EHAM.overpass.json", "18R", 3800, false}, {"LSZH.overpass.json", "16", 3700, false}, {"EDDB.apt.dat", "25L", 4000, true}} {
		layout, err := Read(fixture.Real(t, "airports/"+c.file), data.Options{})
		if err != nil {
			t.Fatal(err)
		}
		checkAnyNetwork(t, layout)
		n := network(t, layout, c.runway)
		runway := n.InUse[0]
		if math.Abs(runway.line.lengthM/c.lengthM-1) > 0.03 || len(runway.Exits) < 2 || len(n.Stands) != len(layout.Stands) || strings.Contains(repairKinds(n), "no service roads") == c.roads {
			t.Errorf("%s: a runway of %.0f m with %d exits, %d of %d stands, repairs %s", c.file, runway.line.lengthM, len(runway.Exits), len(n.Stands), len(layout.Stands), repairKinds(n))
		}
	}
}

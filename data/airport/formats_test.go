package airport

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/voltplan/voltplan/data"
)

// way is a piece of the tests' airport, in metres east and north.
type way struct {
	kind, ref string
	oneWay    bool
	points    []Point
}

// The runway lies along y = 0, and a taxiway along y = 200 meets it at both ends and,
// one-way off it, at x = 400. Stand A1 floats 80 m from the taxiway, with a road behind it.
var ways = []way{
	{"runway", "09/27", false, []Point{{0, 0}, {400, 0}, {2000, 0}}},
	{"taxiway", "", false, []Point{{0, 0}, {0, 200}, {400, 200}, {2000, 200}, {2000, 0}}},
	{"taxiway", "", true, []Point{{400, 0}, {400, 200}}},
	{"parking_position", "A1", false, []Point{{1000, 280}}},
	{"service", "", false, []Point{{900, 300}, {1100, 300}}},
}

// degrees places a point near 52° N, where a degree is 111 267 m north and 68 678 m east.
func degrees(p Point) (lat, lon float64) { return 52 + p.Y/111_267, 4 + p.X/68_678 }

func (w way) tags(format, between string) string {
	key := map[bool]string{true: "highway", false: "aeroway"}[w.kind == "service"]
	tags := []string{fmt.Sprintf(format, key, w.kind), fmt.Sprintf(format, "ref", w.ref)}
	if w.oneWay {
		tags = append(tags, fmt.Sprintf(format, "oneway", "yes"))
	}
	return strings.Join(tags, between)
}

// positions formats each point's latitude, longitude and id.
func (w way) positions(format, between string) string {
	var texts []string
	for _, p := range w.points {
		lat, lon := degrees(p)
		texts = append(texts, fmt.Sprintf(format, lat, lon, id(p)))
	}
	return strings.Join(texts, between)
}

func id(p Point) int { return int(p.X*1000+p.Y) + 1 }

func overpass() string {
	var elements []string
	for _, w := range ways {
		shape := `"type":"way","geometry":[` + w.positions(`{"lat":%.7[1]f,"lon":%.7[2]f}`, ",") + "]"
		if len(w.points) == 1 {
			shape = w.positions(`"type":"node","lat":%.7f,"lon":%.7f,"id":%d`, "")
		}
		elements = append(elements, "{"+shape+`,"tags":{`+w.tags("%q:%q", ",")+"}}")
	}
	return `{"elements":[` + strings.Join(elements, ",") + "]}"
}

func osmXML() string {
	text := `<?xml version="1.0"?><osm><way action="delete"><nd ref="5"/><tag k="aeroway" v="taxiway"/></way>`
	for _, w := range ways {
		if tags := w.tags("<tag k=%q v=%q/>", ""); len(w.points) == 1 {
			text += w.positions(`<node lat="%.7f" lon="%.7f" id="%d">`, "") + tags + "</node>"
		} else {
			text += w.positions(`<node lat="%.7f" lon="%.7f" id="%d"/>`, "") + "<way>" + w.positions(`<nd ref="%[3]d"/>`, "") + tags + "</way>"
		}
	}
	return text + "</osm>"
}

func geoJSON() string {
	var features []string
	for _, w := range ways {
		positions := w.positions("[%.7[2]f,%.7[1]f]", ",")
		shape := `"LineString","coordinates":[` + positions + "]"
		if len(w.points) == 1 {
			shape = `"Point","coordinates":` + positions
		}
		features = append(features, `{"geometry":{"type":`+shape+`},"properties":{`+w.tags("%q:%q", ",")+"}}")
	}
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",") + "]}"
}

func aptDat() string {
	text := "I\n1100 made up\n\n1 0 0 0 XXXX Test\n"
	text += "100 45 1 0 0 0 0 0 09 " + way{points: []Point{{0, 0}, {2000, 0}}}.positions("%.7[1]f %.7[2]f 0 0 0 0 0 0", " 27 ") + "\n"
	seen := map[Point]bool{}
	for _, w := range ways {
		for i, p := range w.points {
			lat, lon := degrees(p)
			if len(w.points) == 1 {
				text += fmt.Sprintf("1300 %.7f %.7f 0 gate jets %s\n", lat, lon, w.ref)
			} else if !seen[p] {
				seen[p], text = true, text+fmt.Sprintf("1201 %.7f %.7f both %d\n", lat, lon, id(p))
			}
			if code := map[bool]string{true: "1206", false: "1202"}[w.kind == "service"]; i > 0 {
				text += fmt.Sprintf("%s %d %d %s %s\n", code, id(w.points[i-1]), id(p), map[bool]string{true: "oneway", false: "twoway"}[w.oneWay], w.kind)
			}
		}
	}
	return text + "99\n"
}

func tables() (nodes, edges string) {
	nodes, edges = "id,lat,lon,kind,name\n", "from,to,kind,one_way,name\n"
	seen := map[Point]bool{}
	for _, w := range ways {
		for i, p := range w.points {
			if lat, lon := degrees(p); !seen[p] {
				seen[p], nodes = true, nodes+fmt.Sprintf("%d,%.7f,%.7f,%s\n", id(p), lat, lon, map[bool]string{true: "stand," + w.ref, false: ","}[len(w.points) == 1])
			}
			if i > 0 {
				edges += fmt.Sprintf("%d,%d,%s,%t,%s\n", id(w.points[i-1]), id(p), strings.Replace(w.kind, "service", "road", 1), w.oneWay, w.ref)
			}
		}
	}
	return nodes, edges
}

func write(tb testing.TB, dir, name, content string) string {
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

func folder(tb testing.TB, nodes, edges string) string {
	dir := tb.TempDir()
	write(tb, dir, "nodes.csv", nodes)
	write(tb, dir, "edges.csv", edges)
	return dir
}

func TestEveryFormatGivesTheSameNetwork(t *testing.T) {
	dir, wide := t.TempDir(), []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(strings.ReplaceAll(aptDat(), "\n", "\r\n"))) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	nodes, edges := tables()
	for _, path := range []string{
		write(t, dir, "overpass.json", overpass()), write(t, dir, "map.osm", osmXML()), write(t, dir, "map.geojson", "\ufeff"+geoJSON()),
		write(t, dir, "apt.dat", aptDat()), write(t, dir, "utf16.dat", string(wide)), folder(t, nodes, edges),
	} {
		layout, err := Read(path, data.Options{})
		if err != nil {
			t.Fatal(err)
		}
		n := network(t, layout, "27")
		runway, stand := n.InUse[0], n.Stands[0].Node
		if len(runway.Entries) != 2 || len(runway.Exits) != 3 {
			t.Fatalf("%s: %+v, want no entry by the one-way exit", path, runway)
		}
		// Entries and exits lie 50 m from the centre line, so 150 m from the taxiway.
		entry, exit := runway.TakeOffEntries()[0].Node, runway.LandingExits(1500)[0].Node
		got := []float64{n.TowsFrom(stand).LengthM(entry), n.TowsFrom(exit).LengthM(stand), n.DrivesFrom(stand).LengthM(exit), n.TowsFrom(stand).LengthM(exit)}
		// The one-way exit cannot be reached: the only way round runs along the runway.
		want := []float64{80 + 1000 + 150, 150 + 600 + 80, 80 + 600 + 150, math.Inf(1)}
		if !slices.EqualFunc(got, want, func(a, b float64) bool { return a == b || math.Abs(a-b) < 0.5 }) {
			t.Errorf("%s: ways of %v m, want %v", path, got, want)
		}
		if kinds := repairKinds(n); kinds != "runway closed to tows; entries and exits found; stand joined; service roads fall short" {
			t.Errorf("%s: repairs %s", path, kinds)
		}
	}
}

func TestAptDatSaysWhichStandsAreNotTheAirlines(t *testing.T) {
	for use, want := range map[string]bool{"airline dal": false, "none": false, "military": true, "general_aviation": true, "cargo fdx": true} {
		text := strings.TrimSuffix(aptDat(), "99\n") + "1300 52.002 4.002 0 gate jets Z\n1301 C " + use + "\n99\n"
		layout, err := Read(write(t, t.TempDir(), "apt.dat", text), data.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if stands := network(t, layout).Stands; stands[len(stands)-1].Name != "Z" || stands[len(stands)-1].Reserved != want || stands[0].Reserved {
			t.Errorf("%s: got %+v", use, stands)
		}
	}
}

func TestBadLayoutsNameTheirFault(t *testing.T) {
	nodes, edges := tables()
	file := func(content, old, replacement string) string {
		return write(t, t.TempDir(), "layout", strings.Replace(content, old, replacement, 1))
	}
	for _, c := range [][2]string{
		{file("", "", ""), "not a layout"},
		{file(overpass()[:99], "", ""), "damaged JSON"},
		{file(`{"type":"Feature"}`, "", ""), "neither"},
		{file(overpass(), `"geometry"`, `"nodes":[7,8],"x"`), "out geom"},
		{file(overpass(), `"lat":52.0`, `"lat":152.0`), "not on the earth"},
		{file(overpass(), `"lat":52.0`, `"lat":53.0`), "give one airport"},
		{file(overpass(), "parking_position", "windsock"), "no stands"},
		{file(osmXML(), "</osm>", ""), "not OpenStreetMap XML"},
		{file(geoJSON(), "[4.0000000,52.0000000]", "[4]"), "feature 1"},
		{file(aptDat(), "99\n", "1 0 0 0 YYYY Other\n"), "choose one with `AirportCodes`"},
		{file(aptDat(), "99\n", "1202 1 77 twoway taxiway\n"), "no row 1201 lists"},
		{file(aptDat(), "99\n", "1201 52 4 both 1\n"), "listed twice"},
		{file(aptDat(), "1300 52", "1300 x52"), "not a latitude"},
		{file(aptDat(), "99\n", "1202 1\n"), "needs 5 fields"},
		{t.TempDir(), "nodes.csv and edges.csv"},
		{folder(t, nodes+"1,52,4,,\n", edges), "empty or taken"},
		{folder(t, nodes+"7,52,4,hangar,\n", edges), "hangar"},
		{folder(t, nodes, edges+"1,8,,,\n"), `has no "8"`},
		{folder(t, nodes, strings.ReplaceAll(edges, "09/27", "main")), "two headings"},
	} {
		if _, err := Read(c[0], data.Options{}); !errors.As(err, new(*data.Error)) || !strings.Contains(err.Error(), c[1]) || !strings.Contains(err.Error(), c[0]) {
			t.Errorf("got %v, want the file and %q", err, c[1])
		}
	}
}

func fuzzLayout(f *testing.F, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		if layout, err := parse([]layer{{"map", content}}, nil); err == nil {
			checkAnyNetwork(t, layout)
		}
	})
}

func FuzzOverpass(f *testing.F) {
	fuzzLayout(f, overpass(), strings.ReplaceAll(overpass(), `"oneway":"yes"`, `"oneway":"-1","maxspeed":"15 knots"`))
}

func FuzzOSMXML(f *testing.F)  { fuzzLayout(f, osmXML()) }
func FuzzGeoJSON(f *testing.F) { fuzzLayout(f, geoJSON()) }
func FuzzAptDat(f *testing.F)  { fuzzLayout(f, aptDat()) }

func FuzzTables(f *testing.F) {
	nodes, edges := tables()
	f.Add(nodes, edges)
	f.Add("id,x,y,kind,name\na,0,0,exit,9\nb,90,0,entry,9\nc,40,30,stand,\nd,5,9,depot,\ne,44,33,gate,G\n", "from,to,length_m,speed_kmh\na,b,120,20\n")
	f.Fuzz(func(t *testing.T, nodes, edges string) {
		if layout, err := Read(folder(t, nodes, edges), data.Options{}); err == nil {
			checkAnyNetwork(t, layout)
		}
	})
}

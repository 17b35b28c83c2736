package airport

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/data"
)

// geoFeatureOf writes a feature, given its tags as "key=value" and its points as x, y, x, y and so on.
func geoFeatureOf(geometry, tags string, xy ...float64) string {
	var properties, points []string
	for tag := range strings.FieldsSeq(tags) {
		key, value, _ := strings.Cut(tag, "=")
		properties = append(properties, fmt.Sprintf("%q:%q", key, value))
	}
	for p := range slices.Chunk(xy, 2) {
		lat, lon := degrees(Point{p[0], p[1]})
		points = append(points, fmt.Sprintf("[%v,%v]", lon, lat))
	}
	format := map[string]string{"Point": "%s", "LineString": "[%s]", "Polygon": "[[%s]]"}[geometry]
	return fmt.Sprintf(`{"properties":{%s},"geometry":{"type":%q,"coordinates":%s}}`, strings.Join(properties, ","), geometry, fmt.Sprintf(format, strings.Join(points, ",")))
}

// readLayers writes each feature as a layer of its own, and reads their folder.
func readLayers(t *testing.T, codes []string, features ...string) (*Layout, error) {
	dir := t.TempDir()
	for i, f := range features {
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprintf("%02d.geojson", i)), []byte(`{"features":[`+f+`]}`), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return ReadLayers([]string{dir}, codes, data.Options{})
}

var (
	runwayLayer = geoFeatureOf("LineString", "aeroway=runway ref=09/27", 0, 0, 2000, 0)
	// The way round from the stand to the entry is 900 + 100 + 900 + 350 m.
	taxiwayLayer = geoFeatureOf("LineString", "aeroway=taxiway", 0, 0, 0, 400, 0, 500, 900, 500, 900, 600, 0, 600)
	standLayer   = geoFeatureOf("Point", "aeroway=parking_position ref=1", 0, 600)
)

// towM is the length of the way from the only stand to a runway.
func towM(t *testing.T, runway string, spanM float64, features ...string) float64 {
	t.Helper()
	layout, err := readLayers(t, nil, append(features, taxiwayLayer, standLayer)...)
	if err != nil {
		t.Fatal(err)
	}
	n, err := layout.Network([]string{runway})
	if err != nil {
		t.Fatal(err)
	}
	_, lengthM := n.Taxiways(Passage{Node: n.InUse[0].Entries[0].Node, Towards: true, SpanM: spanM, MaxTurnDeg: 120}).Path(n.Stands[0].Node)
	return math.Round(lengthM/10) * 10
}

func TestAShortCutIsTakenOnlyIfOpenAndWideEnough(t *testing.T) {
	for tags, want := range map[string]float64{
		"": 550, "disused=no": 550, "maxspan=65": 550, "width=23": 550, "oneway=yes": 550, "maxspan=220ft": 550,
		"disused=yes": 2350, "abandoned=yes": 2350, "construction=yes": 2350, "oneway=-1": 2350, "maxspan=36": 2350, "maxspan=D": 2350, "maxspan=118'": 2350, "width=15": 2350,
	} {
		if got := towM(t, "09", 64.8, runwayLayer, geoFeatureOf("LineString", "aeroway=taxiway "+tags, 0, 600, 0, 500)); got != want {
			t.Errorf("%s: %v m, want %v", tags, got, want)
		}
	}
}

func TestRunwaysAsTheyAreDrawnAndTyped(t *testing.T) {
	outline := geoFeatureOf("Polygon", "aeroway=runway ref=09/27", 0, -22, 2000, -22, 2000, 22, 0, 22, 0, -22)
	for _, layers := range [][]string{{outline}, {outline, runwayLayer}, {geoFeatureOf("LineString", "aeroway=runway", 2000, 0, 0, 0)}} {
		for _, name := range []string{"9", "RWY 09", "rw09", "Runway 9"} {
			if got := towM(t, name, 36, layers...); got != 2350 {
				t.Errorf("%s on %s: %v m", name, layers, got)
			}
		}
	}
	if runwayKey("RWY 18 Right") != "18R" || runwayKey("06-l") != "6L" {
		t.Error("a runway's side is misread")
	}
}

func TestVehiclesKeepToOneWayRoads(t *testing.T) {
	layout, err := readLayers(t, nil, runwayLayer, taxiwayLayer, standLayer,
		geoFeatureOf("LineString", "highway=service oneway=yes", -20, 600, -20, 50, -520, 50, -520, 600, -20, 600),
		geoFeatureOf("LineString", "highway=service oneway=yes", -20, 600, -5, 600)) // a dead end, though nearer to the stand
	if err != nil {
		t.Fatal(err)
	}
	n, err := layout.Network([]string{"09"})
	if err != nil {
		t.Fatal(err)
	}
	stand, entry := n.Stands[0].Node, n.InUse[0].Entries[0].Node
	if there, back := n.DrivesFrom(stand).LengthM(entry), n.DrivesFrom(entry).LengthM(stand); math.Abs(there-590) > 3 || math.Abs(back-1590) > 3 {
		t.Errorf("%v m there and %v m back, want 590 and 1590", there, back)
	}
}

func TestOneAirportOfSeveralIsChosen(t *testing.T) {
	features := []string{
		runwayLayer, taxiwayLayer, standLayer, geoFeatureOf("Point", "aeroway=aerodrome icao=XAAA iata=XAA", 900, 0),
		geoFeatureOf("Point", "aeroway=aerodrome icao=XBBB", 0, 9000), geoFeatureOf("LineString", "aeroway=runway ref=09/27", 0, 9000, 2000, 9000),
	}
	if _, err := readLayers(t, nil, features...); err == nil || !strings.Contains(err.Error(), "XAAA/XAA, XBBB") {
		t.Errorf("without a code: %v", err)
	}
	if layout, err := readLayers(t, []string{"xaa"}, features...); err != nil || layout.Name != "XAAA" || len(layout.Runways) != 1 {
		t.Errorf("%+v: %v", layout, err)
	}
	both := strings.Replace(aptDat(), "99\n", "", 1) + "1 0 0 0 YYYY Other\n1201 1 1 both 0\n1201 1 1.01 both 1\n1202 0 1 twoway taxiway_C\n1206 0 1 oneway\n1300 1 1 0 gate jets G\n99\n"
	layout, err := parse([]layer{{"apt.dat", []byte(both)}}, []string{"YYYY"})
	if err != nil || layout.Name != "YYYY" || len(layout.Links) != 2 || layout.Links[0].MaxSpanM != 36 || !layout.Links[1].OneWayRoad {
		t.Errorf("%+v: %v", layout, err)
	}
}

func TestAnAnswerThatOverpassCutShortIsRefused(t *testing.T) {
	const remark = "runtime error: Query timed out in query at line 4 after 26 seconds."
	for _, content := range []string{strings.Replace(overpass(), "{", `{"remark":"`+remark+`",`, 1), "<osm><remark>" + remark + "</remark></osm>"} {
		if _, err := parse([]layer{{"map", []byte(content)}}, nil); err == nil || !strings.Contains(err.Error(), "incomplete") {
			t.Errorf("got %v", err)
		}
	}
}

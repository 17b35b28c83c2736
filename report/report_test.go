package report_test

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/report"
	"github.com/voltplan/voltplan/synth"
)

// routed is the result for two flights, whose table has the given path in a fresh working folder.
func routed(t *testing.T, flights string) *voltplan.TowRouteResult {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := synth.WriteAirport(t.Context(), "airport", 1); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(flights, []byte("flight,direction,time,type\n<b>1,D,07:00,A320\n<i>2,A,09:00,ZZ99\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	r, err := voltplan.TowRoute(t.Context(), voltplan.TowOptions{Airport: "airport", Flights: []string{flights}, Land: []string{"27R"}, TakeOff: []string{"27L"}})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func textOf(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestASavedReportIsWholeAndPassesCheck(t *testing.T) {
	names, err := report.Save(t.Context(), "out", routed(t, "day.csv"))
	if want := strings.Fields("report.html tows.csv timings.csv untowed.csv repairs.csv plan.json"); err != nil || !slices.Equal(names, want) {
		t.Fatalf("saved %v with the error %v, want %v", names, err, want)
	}
	if _, err := voltplan.Check("out"); err != nil {
		t.Error(err)
	}
	if page := textOf(t, "out/report.html"); !strings.Contains(page, "&lt;i&gt;2") || strings.Contains(page, "<i>2") || !strings.Contains(page, "it has no dates") {
		t.Error("the page does not show the untowed flight as text, and the warning")
	}
	if got := textOf(t, "out/untowed.csv"); !strings.Contains(got, "<i>2,its type ZZ99 is unknown") {
		t.Errorf("untowed.csv is %q", got)
	}
}

func TestSaveWritesNothingOverAnInput(t *testing.T) {
	r := routed(t, "tows.csv")
	before := textOf(t, "tows.csv")
	_, err := report.Save(t.Context(), "airport/..", r)
	if _, badInput := errors.AsType[*notice.Error](err); !badInput || textOf(t, "tows.csv") != before {
		t.Errorf("saving over the flights ends with %v", err)
	}
	if _, err := os.Stat("report.html"); err == nil {
		t.Error("part of the report was written")
	}
}

func TestEveryFormSpellsOptionsAsAsked(t *testing.T) {
	r := routed(t, "day.csv")
	r.Spell(func(option string) string { return "the " + option + " box" })
	full, err := report.New(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	var text, page, encoded strings.Builder
	if err := errors.Join(report.WriteText(&text, r), full.Page.Write(&page), report.WriteJSON(&encoded, r)); err != nil {
		t.Fatal(err)
	}
	for _, c := range [][2]string{
		{text.String(), "With the report.Save box"}, {page.String(), "With the report.Save box"},
		{page.String(), "the Columns box"}, {encoded.String(), "the Columns box"},
	} {
		if !strings.Contains(c[0], c[1]) || strings.Contains(c[0], "`") {
			t.Errorf("%.60q lacks %q, or has an option that is not spelled", c[0], c[1])
		}
	}
}

func TestASentenceHasNoPage(t *testing.T) {
	checked := &voltplan.CheckResult{Summary: "It holds."}
	var text strings.Builder
	if err := report.WriteText(&text, checked); err != nil || text.String() != "It holds.\n" {
		t.Errorf("got %q, %v", &text, err)
	}
	if _, err := report.Save(t.Context(), t.TempDir(), checked); err == nil {
		t.Error("a check was saved")
	}
}

func TestSwapSizesHaveASurfaceAroundTheBest(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := synth.WriteNetwork(t.Context(), ".", 1); err != nil {
		t.Fatal(err)
	}
	o := voltplan.SwapSizeOptions{SweepTraffic: []float64{0.2}}
	o.Flights, o.Airports, o.Hubs, o.Traffic = "flights.csv", "airports.csv", []string{"HBS"}, new(0.2)
	r, err := voltplan.SwapSize(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	if r.Sweeps[0].SwapCost != r.SwapCost {
		t.Errorf("the sweep gives %+v for the same traffic as %+v", r.Sweeps[0].SwapCost, r.SwapCost)
	}
	if _, err := report.Save(t.Context(), "out", r); err != nil {
		t.Fatal(err)
	}
	if best := fmt.Sprintf("HBS,%g,%d,", r.PowerKW, r.Spares); !strings.Contains(textOf(t, "out/surface.csv"), best) {
		t.Errorf("surface.csv lacks %s", best)
	}
}

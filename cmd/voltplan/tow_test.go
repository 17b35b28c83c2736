package main

import (
	"math"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/internal/fixture"
	"github.com/voltplan/voltplan/plan/mip/miptest"
)

// inTowFolder moves into a folder with the demo's airport and its first 22 flights,
// and two more that get in each other's way.
func inTowFolder(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	if _, err := prepareTowDemo(t.Context(), ".", 1); err != nil {
		t.Fatal(err)
	}
	editText(t, "airport/flights.csv", func(text string) string {
		return strings.Join(strings.SplitAfter(text, "\n")[:23], "") + "ZZ1,D,2026-03-18 08:00,2026-03-18 08:01,A320,A1,,true\nZZ2,D,2026-03-18 08:00,2026-03-18 08:01,A320,A2,,true\n"
	})
}

// atAirport puts the airport's files in place of a command line's @.
func atAirport(line string) string { return strings.Replace(line, "@", towExampleInputs, 1) }

func towRun(t *testing.T, line string) string {
	t.Helper()
	stdout, _ := voltplan(t, exitDone, atAirport(line))
	return stdout
}

func towResult[T any](t *testing.T, line string) T {
	t.Helper()
	return answerOf[T](t, atAirport(line))
}

// towSizeResult has the JSON keys that programs may rely on.
type towSizeResult struct {
	Tows       int      `json:"tows"`
	Fleet      int      `json:"fleet"`
	Bound      int      `json:"lower_bound"`
	Greedy     int      `json:"greedy_fleet"`
	MeanS      float64  `json:"mean_delay_s"`
	MaxS       float64  `json:"max_delay_s"`
	GreedyS    float64  `json:"greedy_mean_delay_s"`
	Warnings   []string `json:"warnings"`
	Untowed    []struct{ Flight, Reason string }
	Vehicles   []struct{ Tows, Cycles float64 }
	Sweep      []struct{ Fleet *int }
	ChargerUse []struct {
		KWh float64 `json:"energy_kwh"`
	} `json:"chargers"`
}

func TestTowSizeAddsUpAndPassesCheck(t *testing.T) {
	inTowFolder(t)
	editText(t, "airport/flights.csv", func(text string) string {
		return strings.NewReplacer("A333", "A320", "B789", "A320").Replace(text) + "XY1,D,2026-03-18 07:00,,ZZ99,A1,,true\n"
	})
	r := towResult[towSizeResult](t, "tow size @ --battery narrow=100 --health 0.8 -o out")
	var tows, usedKWh, drawnKWh float64
	for _, v := range r.Vehicles {
		tows, usedKWh = tows+v.Tows, usedKWh+80*v.Cycles
	}
	for _, charger := range r.ChargerUse {
		drawnKWh += charger.KWh
	}
	if r.Tows != 24 || tows != 24 || len(r.Vehicles) != r.Fleet || r.Bound < 1 || r.Bound > r.Fleet || r.Fleet > r.Greedy || math.Abs(usedKWh/0.95-drawnKWh) > 0.01 {
		t.Errorf("%+v: used %v kWh, and drew %v", r, usedKWh, drawnKWh)
	}
	if len(r.Untowed) != 1 || !strings.Contains(textOf(t, "out/untowed.csv"), "XY1,its type ZZ99 is unknown") {
		t.Errorf("untowed: %v", r.Untowed)
	}
	if fresh := towResult[towSizeResult](t, "tow size @"); fresh.Fleet >= r.Fleet {
		t.Errorf("large batteries take %d vehicles, and small ones %d", fresh.Fleet, r.Fleet)
	}
	if routes := towResult[towSizeResult](t, "tow route @ -o routes"); routes.MeanS != r.MeanS || routes.MaxS <= routes.MeanS || routes.GreedyS == 0 {
		t.Errorf("routes: %+v", routes)
	}
	towRun(t, "check routes")
	towRun(t, "check out")
	editText(t, "out/plan.json", func(text string) string { return strings.Replace(text, `"separation_m":40`, `"separation_m":90`, 1) })
	refuses(t, exitFailed, "check out", "their clearance is 90.0 m")
}

func TestTowSweepInShardsEqualsTheWhole(t *testing.T) {
	inTowFolder(t)
	const line = "tow size @ --sweep-kwh 5,80 --effort 0.2"
	towRun(t, line+" --shard 1/2")
	towRun(t, line+" --shard 2/2")
	if whole := towRun(t, line); whole != towRun(t, line+" --merge 2") {
		t.Error("the merged sweep differs")
	}
	if sweep := towResult[towSizeResult](t, line+" --merge 2 -o out").Sweep; len(sweep) != 6 || sweep[0].Fleet != nil || *sweep[1].Fleet < *sweep[5].Fleet {
		t.Errorf("%+v, want no fleet with 5 kWh, and no fewer at night than under partial", sweep)
	}
}

func TestTowSizeWithHighs(t *testing.T) {
	miptest.Solver(t)
	inTowFolder(t)
	own, solved := towResult[towSizeResult](t, "tow size @"), towResult[towSizeResult](t, "tow size @ --solver highs")
	if solved.Fleet != solved.Bound || solved.MaxS > own.MaxS+0.01 {
		t.Errorf("%+v, and without HiGHS %+v", solved, own)
	}
}

func TestTowRefusesWithAReason(t *testing.T) {
	inTowFolder(t)
	refuses(t, exitInfeasible, atAirport("tow size @ --battery narrow=5"), "no feasible plan: ZZ")
	putText(t, "other.csv", "flight,seen_at,estimate\nZZ1,2026-03-17 07:00,2026-03-17 08:00\n")
	const live = "tow dispatch @ --state airport/state.csv"
	for line, want := range map[string]string{
		"tow route --airport airport --flights airport/flights.csv": "--land",
		"tow route @ --land 18":                             `no runway "18"`,
		"tow route @ --flights airport/past-flights.csv":    "choose one with --date",
		"tow route @ --date 2020-01-01":                     "none is on that date",
		"tow route @ --chargers Z9":                         `"Z9"`,
		"tow route @ --chargers 8":                          "it has A8, B8, C8",
		"tow size @ --charging sometimes":                   "night, full or partial",
		"tow size @ --health 85":                            "health is 85",
		"tow size @ --battery tiny=1":                       "no class",
		"tow size @ --shard 1/2":                            "--sweep",
		"tow dispatch @":                                    "--vehicles N",
		"tow dispatch @ --vehicles 0":                       "from 1 to 500",
		"tow dispatch @ --vehicles 1 --replan 90s":          "whole minutes",
		"tow dispatch @ --vehicles 1 --planners lucky":      "lucky",
		"tow dispatch @ --vehicles 1 --class heavy":         "no heavy flight",
		"tow dispatch @ --vehicles 1 --delay-cost -1":       "prices must be",
		"tow dispatch @ --vehicles 1 --estimates other.csv": "has no narrow flight",
		live:                                   "at",
		live + " --at noon":                    "such as 14:05",
		live + " --at 2026-04-18T12:00":        "on the day of the flights",
		live + " --at 12:00 --vehicles 2":      "leave out --vehicles",
		live + " --at 12:00 --planners oracle": "days that are over",
	} {
		refuses(t, exitBadInput, atAirport(line), want)
	}
}

func TestTowReportsShowNamesAsText(t *testing.T) {
	inTowFolder(t)
	hostile := strings.NewReplacer("ZZ", "<img>\x1b=", "A1,", "<b>1,", "tug", "=<i>")
	for _, name := range []string{"flights", "nodes", "state"} {
		editText(t, "airport/"+name+".csv", hostile.Replace)
	}
	editText(t, "airport/flights.csv", func(text string) string { return text + "<img>,D,2026-03-18 07:00,,<i>,,,true\n" })
	editText(t, "airport/state.csv", func(text string) string { return strings.Replace(text, "12:04", "", 1) })
	for _, command := range []string{"size", "dispatch --vehicles 1 --planners point", "dispatch --at 05:00 --state airport/state.csv"} {
		printed, page := towRun(t, "tow "+command+" @ --chargers <b>1 -o out"), textOf(t, "out/report.html")
		for _, raw := range []string{"<img>", "<b>1", "<i>"} {
			if strings.Contains(page, raw) || !strings.Contains(page, "&lt;b&gt;1") || strings.Contains(printed, "\x1b") {
				t.Errorf("%s: %q is not shown as text", command, raw)
			}
		}
	}
}

func TestStoredTowingPlansPassCheck(t *testing.T) {
	for name, want := range map[string]string{"towing-plan-v1.json": "a fleet of 3", "towing-dispatch-v1.json": "in 4 replays"} {
		if stdout, _ := voltplan(t, exitDone, "check", fixture.Format(t, name)); !strings.Contains(stdout, want) {
			t.Errorf("%s: %s", name, stdout)
		}
	}
}

func TestTowTablesAsPeopleTypeThem(t *testing.T) {
	inTowFolder(t)
	type answer struct {
		Tows, Cancelled int
		Date            string
		Warnings        []string
	}
	putText(t, "airport/flights.csv", "flight,direction,time,type,flight_date,cancelled\nZZ1,D,07:00,A320,2026-05-04,no\nZZ1,D,07:00,A320,2026-05-05,\nZZ2,D,08:00,A320,2026-05-05,yes\nZZ3,,,,,yes\n")
	if got := towResult[answer](t, "tow route @ --date 2026-05-05"); got.Tows != 1 || got.Cancelled != 2 || got.Date != "2026-05-05" {
		t.Errorf("the second of two days is %+v, want one tow", got)
	}
	putText(t, "airport/flights.csv", "flight,direction,time,type\nZZ1,D,07:00,A320\n")
	got := strings.Join(towResult[answer](t, "tow dispatch @ --vehicles 1 --battery narrow=1 --planners point").Warnings, "\n")
	if !strings.Contains(got, "it has no dates") || !strings.Contains(got, "such as ZZ1, take more than the battery") {
		t.Errorf("warnings %q, want one of the dates and one of the battery", got)
	}
}

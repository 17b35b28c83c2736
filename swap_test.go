package voltplan_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/plan/swap"
)

// meridianKm is the length of a degree of latitude, on which these airports lie.
const meridianKm = 6371.0088 * math.Pi / 180

func scratchFile(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "table.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// airline flies each line, such as "A 6 HUB NEA HUB", from that hour on. A leg takes
// an hour, and a stop half an hour.
func airline(t *testing.T, hubs string, lines ...string) voltplan.SwapOptions {
	legs := "tail,from,to,date,departure,arrival\n"
	for _, line := range lines {
		var tail string
		var hour int
		if _, err := fmt.Sscan(line, &tail, &hour); err != nil {
			t.Fatal(err)
		}
		stops := strings.Fields(line)[2:]
		for i, to := range stops[1:] {
			at := 60*hour + 90*i
			legs += fmt.Sprintf("%s,%s,%s,2025-06-02,%d:%02d,%d:%02d\n", tail, stops[i], to, at/60, at%60, at/60+1, at%60)
		}
	}
	return voltplan.SwapOptions{
		Flights: scratchFile(t, legs), Hubs: strings.Fields(hubs), Tariff: &swap.TwoRate{DayEURPerKWh: 0.1, NightEURPerKWh: 0.1},
		Airports: scratchFile(t, "code,lat,lon,tz\nHUB,0,0,UTC\nNEA,1,0,UTC\nMID,2,0,UTC\nFAR,5,0,UTC\nSOU,-1.5,0,UTC\n"),
	}
}

func sizedNetwork(t *testing.T, o voltplan.SwapSizeOptions) *voltplan.SwapSizeResult {
	t.Helper()
	r, err := voltplan.SwapSize(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func legKWh(degrees float64) float64 { return 60 + degrees*meridianKm*640/610 }

func TestANetworksCostInClosedForm(t *testing.T) {
	r := sizedNetwork(t, voltplan.SwapSizeOptions{SwapOptions: airline(t, "HUB", "A 6 HUB NEA HUB MID")})
	// NEA gives 200 kW for half an hour. MID refills a flight of two degrees in eight hours, at 40 kW.
	hub, packs := r.Hubs[0], float64(1+r.Spares)
	wearEUR := packs * 820 * 300 / (365.25 * hub.LifeYears)
	for name, pair := range map[string][2]float64{
		"top-ups":      {r.Parts.TopUps, 100*0.1 + (200+40)*0.4},
		"start energy": {r.Parts.StartEnergy, legKWh(2) * 0.1},
		"hub's energy": {hub.Sizing.Plans[0].ChargedKWh, 2*legKWh(1) - 100},
		"cycles":       {r.Wear.CyclesPerYear, 365.25 * (2*legKWh(1) + legKWh(2)) / 820},
		"wear":         {hub.WearEURPerDay, wearEUR},
		"total":        {r.TotalEURPerDay, r.CostEURPerDay + wearEUR/packs + 106 + legKWh(2)*0.1},
	} {
		if math.Abs(pair[0]-pair[1]) > 1e-3 {
			t.Errorf("%s: got %g, want %g", name, pair[0], pair[1])
		}
	}
	if r.Spares != 1 || !(hub.LifeYearsLow < hub.LifeYears && hub.LifeYears < hub.LifeYearsHigh) {
		t.Errorf("got %d spares and %+v", r.Spares, hub.PackLife)
	}
}

func TestADelayIsPassedAlongTheDay(t *testing.T) {
	r, err := voltplan.SwapDay(t.Context(), voltplan.SwapDayOptions{SwapOptions: airline(t, "HUB", "A 6 NEA HUB NEA MID NEA"), Size: swap.Size{PowerKW: 200}})
	if err != nil {
		t.Fatal(err)
	}
	// Its own battery is in at 07:30 and full at 08:30, for a departure that needs it
	// at 07:00. Each later stop makes up 20 minutes.
	want := swap.KnockOn{Flights: 2, DelayMin: 70 + 50, CostEUR: 120*9.05 + 30*10.9}
	if k := *r.KnockOn; r.DelayMin != 90 || k.Flights != want.Flights || k.DelayMin != want.DelayMin || math.Abs(k.CostEUR-want.CostEUR) > 1e-6 {
		t.Errorf("got %d min and %+v, want %+v", r.DelayMin, k, want)
	}
}

func TestASizeHoldsForNewAndForSpentPacks(t *testing.T) {
	o := voltplan.SwapSizeOptions{SwapOptions: airline(t, "HUB FAR", "A 6 HUB FAR HUB NEA", "B 7 HUB NEA HUB")}
	plain := sizedNetwork(t, o)
	o.Ageing = "lfp"
	aged := sizedNetwork(t, o)
	if plain.DroppedLegs != 0 || aged.DroppedLegs != 2 || aged.NewPacks.Size != plain.Size || aged.Wear.LifeYears <= plain.Wear.LifeYears {
		t.Errorf("new %+v, aged %+v and %+v", plain.SwapTotal, aged.SwapTotal, aged.NewPacks)
	}
	for i, hub := range aged.Hubs {
		if a, err := swap.Appraise(t.Context(), plain.Hubs[i].Days, plain.Sizing, hub.Size); err != nil || a.ShortDays > 0 {
			t.Errorf("%s falls short with new packs (%v)", hub.Hub, err)
		}
	}
}

func TestTheBestHubsMatchAnEnumeration(t *testing.T) {
	lines := []string{"A 6 HUB NEA HUB SOU HUB NEA HUB", "B 7 FAR MID HUB MID HUB SOU HUB MID", "C 8 SOU HUB MID NEA MID", "D 9 HUB NEA HUB NEA"}
	busiest := sizedNetwork(t, voltplan.SwapSizeOptions{SwapOptions: airline(t, "2", lines...)})
	codes, wantEUR, ruledOut := strings.Fields("HUB NEA MID FAR SOU"), math.Inf(1), 0
	for i, first := range codes {
		for _, second := range codes[:i] {
			r := sizedNetwork(t, voltplan.SwapSizeOptions{SwapOptions: airline(t, first+" "+second, lines...)})
			if r.DroppedLegs <= busiest.DroppedLegs && r.MergedLegs <= busiest.MergedLegs {
				wantEUR = min(wantEUR, r.TotalEURPerDay)
			} else {
				ruledOut++
			}
		}
	}
	got := sizedNetwork(t, voltplan.SwapSizeOptions{SwapOptions: airline(t, "", lines...), BestHubs: 2})
	if math.Abs(got.TotalEURPerDay-wantEUR) > 0.01 || wantEUR >= busiest.TotalEURPerDay || ruledOut == 0 || !got.HubSearch.Exhaustive {
		t.Errorf("got %g, want %g; the busiest cost %g, and %d sets fly less", got.TotalEURPerDay, wantEUR, busiest.TotalEURPerDay, ruledOut)
	}
}

func TestEachTripTakesAPackThatCanFlyIt(t *testing.T) {
	o := voltplan.SwapDayOptions{SwapOptions: airline(t, "HUB FAR", "A 6 HUB NEA", "B 7 HUB FAR"), Size: swap.Size{PowerKW: 200}}
	for list, want := range map[string][]string{
		"weak,0.7,false\nstrong,0.95,false":                {"weak", "strong"}, // FAR needs 93%
		"weak,0.7,false\nstrong,0.95,true\nfair,0.9,false": {"weak"},
	} {
		o.Predictions = scratchFile(t, "asset,health,do_not_fly\n"+list)
		r, err := voltplan.SwapDay(t.Context(), o)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, f := range r.Packs {
			got = append(got, f.Pack)
		}
		if !slices.Equal(got, want) || r.Legs.Dropped != 2-len(want) {
			t.Errorf("%q: got %+v, with %d legs dropped", list, r.Packs, r.Legs.Dropped)
		}
	}
}

func TestATrainedModelSetsThePacksLife(t *testing.T) {
	o := voltplan.SwapSizeOptions{SwapOptions: airline(t, "HUB", "A 6 HUB NEA HUB MID HUB NEA HUB")}
	o.Ageing = "testdata/formats/age-v1.model"
	model, err := models.Load(o.Ageing)
	if err != nil {
		t.Fatal(err)
	}
	r := sizedNetwork(t, o)
	cycles := r.Wear.LifeYears * r.Wear.CyclesPerYear / r.Wear.Packs
	if want := model.NewLife().Quantile(0.5); math.Abs(cycles-want) > 1e-6 || r.Wear.RetireAt != model.EndOfLife.Health || !strings.Contains(strings.Join(r.Warnings, ""), "cannot know") {
		t.Errorf("packs last %g cycles, want %g; %+v", cycles, want, r.Wear)
	}
}

func TestASizeIsCostedOnTheActualTimesToo(t *testing.T) {
	o := voltplan.SwapSizeOptions{SwapOptions: airline(t, "HUB")}
	o.Flights = scratchFile(t, "tail,from,to,date,std,sta,atd,ata\nA,NEA,HUB,2025-06-02,6:00,7:00,19:00,20:00\nA,HUB,NEA,2025-06-02,21:00,22:00,21:00,22:00\n")
	r := sizedNetwork(t, o)
	o.Tables.Columns = map[string]string{"departure": "atd", "arrival": "ata"}
	day, err := voltplan.SwapDay(t.Context(), voltplan.SwapDayOptions{SwapOptions: o.SwapOptions, Size: r.Size})
	if err != nil {
		t.Fatal(err)
	}
	if want := day.CostEUR + r.Sizing.Capital.EURPerDay(r.Size); r.Times != "scheduled" || day.Times != "actual" || math.Abs(r.OtherTimes.CostEURPerDay-want) > 1e-6 || want <= r.CostEURPerDay {
		t.Errorf("got %+v beside %g €, want %g €", r.OtherTimes, r.CostEURPerDay, want)
	}
}

// One leaves at 01:00 and one lands at 04:00, so the one date touches three operating days.
func TestATimetablesNightHoursAreNoDaysOfTheirOwn(t *testing.T) {
	o := voltplan.SwapSizeOptions{SwapOptions: airline(t, "HUB")}
	o.Flights = scratchFile(t, "tail,from,to,date,std,sta\nA,HUB,NEA,2025-06-02,1:00,2:00\nB,NEA,HUB,2025-06-02,12:00,13:00\nC,MID,HUB,2025-06-02,23:30,4:00\n")
	r := sizedNetwork(t, o)
	for name, pair := range map[string][2]float64{
		"days":         {float64(r.Days), 1},
		"departures":   {r.Hubs[0].DeparturesPerDay, 1},
		"hub":          {r.CostEURPerDay, r.Sizing.Capital.EURPerDay(r.Size) + 0.1*(legKWh(1)+legKWh(2))},
		"start energy": {r.Parts.StartEnergy, 0.1 * legKWh(1)},
		"cycles":       {r.Wear.CyclesPerYear, 365.25 * (2*legKWh(1) + legKWh(2)) / 820},
	} {
		if math.Abs(pair[0]-pair[1]) > 1e-3 {
			t.Errorf("%s: got %g, want %g", name, pair[0], pair[1])
		}
	}
	if hub := r.Hubs[0]; hub.PeakDay.Date != "2025-06-02" || hub.MedianDay.Date != "2025-06-02" {
		t.Errorf("the baselines are %+v and %+v", hub.PeakDay, hub.MedianDay)
	}
}

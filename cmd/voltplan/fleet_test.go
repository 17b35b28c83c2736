package main

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/internal/fixture"
)

// pack is the truth about one battery of a played fleet.
type pack struct {
	name, aircraft      string
	life                float64
	cycles, from, limit int // its record begins at from
	shownDead           bool
}

func (p *pack) capacity() float64 { return 3.06 * (1 - 0.15*math.Pow(float64(p.cycles)/p.life, 0.7)) }

// hangar plays an operator of 12 aircraft with two packs each, which fly 6
// missions a day, and are tested every 50.
type hangar struct {
	*testing.T
	packs []*pack
	tests string
	today time.Time
}

const dailyMissions = 6

func (h *hangar) date() string { return h.today.Format(time.DateOnly) }

func (h *hangar) fleet(line string, args ...any) lib.EntryResult {
	return answerOf[lib.EntryResult](h.T, "fleet "+fmt.Sprintf(line, args...)+" --register fleet.db --on "+h.date())
}

func (h *hangar) find(name string) *pack {
	return h.packs[slices.IndexFunc(h.packs, func(p *pack) bool { return p.name == name })]
}

func (h *hangar) log(p *pack, capacityAh float64) {
	h.tests += fmt.Sprintf("%s,%d,%.4f\n", p.name, p.cycles, capacityAh)
	p.shownDead = p.shownDead || float64(p.cycles) >= p.life
}

// importAll hands in all tests so far, those of old packs too, and the counters.
func (h *hangar) importAll() lib.EntryResult {
	sheet := "battery,aircraft,missions_per_day,cycles,last_data,max_cycles\n"
	for _, p := range h.packs {
		if p.aircraft != "" {
			sheet += fmt.Sprintf("%s,%s,%d,%d,%s,%s\n", p.name, p.aircraft, dailyMissions, p.cycles, h.today.AddDate(0, 0, -1).Format(time.DateOnly), strings.TrimPrefix(fmt.Sprint(p.limit), "0"))
		}
	}
	putText(h.T, "sheet.csv", sheet)
	putText(h.T, "tests.csv", testsHeader+h.tests)
	return h.fleet("import tests.csv sheet.csv calendar.csv m.model")
}

// day does the plan's work of today, and flies what it lets fly.
func (h *hangar) day(week *lib.ScheduleResult, cleared map[string]bool) {
	down := map[string]bool{}
	for _, test := range week.Tests {
		if p := h.find(test.Asset); test.Date.Equal(h.today) {
			h.fleet("test %s %.4f --cycles %d", p.name, p.capacity(), p.cycles)
			p.shownDead, cleared[p.name] = float64(p.cycles) >= p.life, float64(p.cycles+7*dailyMissions) < p.life
		}
	}
	for _, job := range week.Replacements {
		if old := h.find(job.Asset); job.Date.Equal(h.today) {
			if left := min(old.life, float64(max(old.limit, 0))+1e6*float64(1-min(old.limit, 1))) - float64(old.cycles); left > 150 {
				h.Errorf("%s is replaced with %.0f cycles left: %s", old.name, left, job.Note)
			}
			fresh := &pack{name: "N" + old.name, aircraft: old.aircraft, life: 600, limit: old.limit}
			h.fleet("replace %s %s", old.name, fresh.name)
			h.packs, old.aircraft, down[fresh.aircraft] = append(h.packs, fresh), "", true
			h.log(fresh, fresh.capacity())
		}
	}
	for _, job := range week.DoNotFly {
		if p := h.find(job.Asset); !h.today.Before(job.GroundedFrom.Time) && !cleared[p.name] {
			down[p.aircraft] = true
		}
	}
	for _, p := range h.packs {
		if p.aircraft == "" || down[p.aircraft] {
			continue
		}
		if p.shownDead || p.limit > 0 && p.cycles+dailyMissions > p.limit {
			h.Errorf("%s flies on %s with %d cycles, a life of %v and a limit of %d", p.name, h.date(), p.cycles, p.life, p.limit)
		}
		for range dailyMissions {
			p.cycles++
			if p.cycles%50 == 0 {
				h.log(p, p.capacity())
			}
		}
	}
	h.today = h.today.AddDate(0, 0, 1)
}

func TestSixMondays(t *testing.T) {
	t.Chdir(t.TempDir())
	cells := testsHeader
	for i := range 12 {
		cells += testsOf(fmt.Sprint("T", i), 3.03+0.006*float64(i*7%10), 480+22*float64(i), 0, 800)
	}
	putText(t, "lab.csv", cells)
	voltplan(t, exitDone, "train lab.csv -o m.model")
	putText(t, "calendar.csv", "kind,date,count\nslots,Mon-Fri,2\nslots,weekend,0\nspares,,20\n")
	h := &hangar{T: t, today: time.Date(2027, 1, 4, 0, 0, 0, 0, time.UTC)}
	for i := range 24 {
		h.packs = append(h.packs, &pack{name: fmt.Sprintf("P%02d", i), aircraft: fmt.Sprint("E", i/2), life: 520 + 8*float64(i*5%24)})
	}
	limited, midLife, mistyped, moved, shelved := h.packs[10], h.packs[13], h.packs[3], h.packs[1], h.packs[4]
	limited.limit, midLife.from = 400, 200
	for i, p := range h.packs {
		age := 25 * i
		for p.cycles = p.from; p.cycles <= age; p.cycles += 50 {
			h.log(p, p.capacity())
		}
		p.cycles = age
	}
	var week lib.ScheduleResult
	for monday := range 6 {
		if monday == 1 {
			h.fleet("remove %s --keep", shelved.name)
			h.fleet("install %s %s", moved.name, shelved.aircraft)
			moved.aircraft, shelved.aircraft = shelved.aircraft, ""
		}
		if monday == 2 {
			h.log(mistyped, mistyped.capacity()-0.4)
		}
		if queried := strings.Contains(fmt.Sprint(h.importAll().Warnings), mistyped.name+": the test at cycle"); queried != (monday == 2) {
			t.Errorf("on Monday %d the slip is queried: %v", monday, queried)
		}
		if again := h.importAll(); again.Entered > 0 {
			t.Errorf("a repeated import enters %+v", again)
		}
		week = answerOf[lib.ScheduleResult](t, "schedule --register fleet.db --replan-every 7 -o week --start "+h.date())
		voltplan(t, exitDone, "check week")
		if tested := slices.ContainsFunc(week.Tests, func(x lib.Test) bool { return x.Asset == mistyped.name }); tested != (monday == 2) {
			t.Errorf("on Monday %d the slip books a test: %v", monday, tested)
		}
		cleared := map[string]bool{}
		for range 7 {
			h.day(&week, cleared)
		}
	}
	if limited.aircraft != "" || mistyped.aircraft == "" || len(h.packs) < 32 || week.TrackRecord == nil || week.TrackRecord.MAE > 0.01 {
		t.Errorf("%d packs were used, the limited one is in %q, the mistyped one in %q, and the record is %+v", len(h.packs), limited.aircraft, mistyped.aircraft, week.TrackRecord)
	}
	h.importAll()
	shown := answerOf[lib.FleetResult](t, "fleet show --register fleet.db")
	for _, b := range shown.Batteries {
		if p := h.find(b.Battery); b.Aircraft != p.aircraft || p.aircraft != "" && b.Cycles != p.cycles {
			t.Errorf("the register has %+v for %+v", b, p)
		}
	}
	if want := 20 - (len(h.packs) - 24) + 1; *shown.Stock != want {
		t.Errorf("the stock is %d, want %d", *shown.Stock, want)
	}
}

func batteriesOf(t *testing.T, register string) (all string) {
	for _, b := range answerOf[lib.FleetResult](t, "fleet show --register "+register).Batteries {
		all += fmt.Sprintf("%s %s %s %d %.3f; ", b.Battery, b.Aircraft, b.Status, b.Cycles, b.Health)
	}
	return all
}

func TestOldFilesAndUndoneRowsBringNothingBack(t *testing.T) {
	t.Chdir(t.TempDir())
	const at = " --register r.db --on 2027-01-04"
	refuses(t, exitBadInput, "fleet show --register r.db", "an import starts one")
	putText(t, "tests.csv", testsHeader+"A,0,3\nA,50,2.94\nA,100,2.91\nA,150,2.19\n")
	putText(t, "sheet.csv", "battery,aircraft,max_cycles\nA,E1,400\n")
	warning := answerOf[lib.EntryResult](t, "fleet import tests.csv sheet.csv"+at).Warnings[0]
	_, advice, _ := strings.Cut(warning, "undo event ")
	voltplan(t, exitDone, "fleet undo "+strings.Fields(advice)[0]+at)
	voltplan(t, exitDone, "fleet test A 2880mAh --cycles 150"+at)
	voltplan(t, exitDone, "fleet replace A B"+at)
	putText(t, "later.csv", "battery,aircraft,max_cycles,missions_per_day\nA,E1,400,3\n")
	_, warned := voltplan(t, exitDone, "fleet import tests.csv sheet.csv later.csv"+at)
	if got := batteriesOf(t, "r.db"); got != "A  removed 150 0.960; B E1 installed 0 NaN; " || !strings.Contains(warned, "A (removed)") {
		t.Errorf("the register has %q after %s", got, warned)
	}
	if story, _ := voltplan(t, exitDone, "fleet history B --register r.db"); !strings.Contains(story, "at most 400 cycles") {
		t.Errorf("the limit is lost in\n%s", story)
	}
	if slots := answerOf[lib.ScheduleResult](t, "schedule --register r.db --draft --start 2027-01-04").Slots; slots[0].Slots != 0 || slots[1].Slots != 1 {
		t.Errorf("after a replacement on the first day the slots are %v", slots)
	}
	voltplan(t, exitDone, "fleet remove B --scrap"+at)
	refuses(t, exitBadInput, "fleet install B E1"+at, "scrapped")
	voltplan(t, exitDone, "fleet undo"+at)
	voltplan(t, exitDone, "fleet backup copy.db --register r.db")
	refuses(t, exitBadInput, "fleet backup copy.db --register r.db", "exists")
	voltplan(t, exitDone, "fleet export -o tables --register r.db")
	voltplan(t, exitDone, "fleet import tables/records.csv tables/fleet.csv --register again.db")
	for _, other := range []string{"copy.db", "again.db"} {
		if got, want := batteriesOf(t, other), batteriesOf(t, "r.db"); got != want || !strings.Contains(got, "B E1 installed") {
			t.Errorf("%s has %q, want %q", other, got, want)
		}
	}
	refuses(t, exitBadInput, "fleet show --register tests.csv", "no voltplan register")
}

func TestEachWeeksFileGoesOnFromTheLast(t *testing.T) {
	t.Chdir(t.TempDir())
	flights := func(from, until int) string {
		rows := "battery,date,soh\n"
		for day := from; day <= until; day++ {
			rows += fmt.Sprintf("A,2027-01-%02d 09:30,%d\n", day, 100-day/4)
		}
		return rows
	}
	for _, c := range [][3]int{{1, 7, 7}, {8, 14, 14}, {8, 14, 14}, {8, 16, 16}, {12, 20, 20}, {1, 7, 20}} {
		putText(t, "week.csv", flights(c[0], c[1]))
		voltplan(t, exitDone, "fleet import week.csv --register r.db")
		if got := answerOf[lib.FleetResult](t, "fleet show --register r.db").Batteries[0].Cycles; got != c[2] {
			t.Errorf("after the days %d to %d it has %d cycles, want %d", c[0], c[1], got, c[2])
		}
	}
}

func TestStoredRegisterOpensWhole(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("r.db", []byte(textOf(t, fixture.Format(t, "register-v1.db"))), 0o600); err != nil {
		t.Fatal(err)
	}
	if got := batteriesOf(t, "r.db"); got != "A  removed 560 0.848; B E2 installed 200 0.930; C E1 installed 0 NaN; " {
		t.Errorf("it has %q", got)
	}
	week := answerOf[lib.ScheduleResult](t, "schedule --register r.db --start 2027-01-05")
	if len(week.Replacements) != 1 || !week.Replacements[0].Pinned || len(week.Changes) != 1 || week.Changes[0].Change != "gone" || week.Orders[0].Supplied != 2 {
		t.Errorf("its next week is %+v", week)
	}
}

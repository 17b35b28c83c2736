package features_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/tableforms"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/fixture"
)

// loadWith reads files under flags as the command line spells them.
func loadWith(t *testing.T, flags string, paths ...string) loaded {
	options := features.LoadOptions{Table: data.Options{Columns: map[string]string{}}}
	for flag := range slices.Chunk(strings.Fields(flags), 2) {
		switch flag[0] {
		case "`Where`":
			options.Table.Where = append(options.Table.Where, flag[1])
		case "`Ignore`":
			options.Table.Ignore = append(options.Table.Ignore, flag[1])
		case "`Group`":
			options.Group = flag[1]
		case "`Columns`":
			for pair := range strings.SplitSeq(flag[1], ",") {
				known, yours, _ := strings.Cut(pair, "=")
				options.Table.Columns[known] = yours
			}
		}
	}
	cells, warnings, err := features.Load(t.Context(), paths, options)
	return loaded{cells, strings.Join(warnings, "\n"), err}
}

// outline has each cell's name, aircraft, cycles and healths.
func (l loaded) outline() string {
	if l.err != nil {
		return l.err.Error()
	}
	var cells []string
	for _, h := range l.cells {
		cells = append(cells, fmt.Sprintf("%s@%s%v%v", h.Cell, h.Aircraft, h.Cycles, h.Health))
	}
	return strings.Join(cells, " ")
}

func (l loaded) want(t *testing.T, outline string, warned ...string) {
	t.Helper()
	if got := l.outline(); got != outline {
		t.Errorf("got  %s\nwant %s", got, outline)
	}
	if len(warned) == 0 && l.warnings != "" || slices.ContainsFunc(warned, func(part string) bool { return !strings.Contains(l.warnings, part) }) {
		t.Errorf("the warnings are %q, want %q", l.warnings, warned)
	}
}

const eventTable = `ship,slot,log_id,began,what,gauge,heat,site
7,1,4002,2025-03-14 09:00,flight,96.5,31,north
7,2,4002,2025-03-14 09:00,flight,95,30,north
7,1,4001,2025-03-13 10:00,charge,98,22,north
7,1,4000,2025-03-13 08:00,flight,97,29.5,north
8,1,4003,2025-03-15 08:00,flight,60,33,south
`

func TestServiceRecordsInEveryForm(t *testing.T) {
	tableforms.Each(t, eventTable, func(t *testing.T, path string) {
		l := loadWith(t, "`Where` what=flight `Group` site `Columns` cell=ship+slot,aircraft=ship,health=gauge", path)
		l.want(t, "7-1@7[1 2][0.97 0.965] 7-2@7[1][0.95] 8-1@8[1][0.6]", `1 "charge"`)
		if l.err != nil {
			return
		}
		h := l.cells[0]
		got := fmt.Sprintln(len(h.Names), h.Values, h.CapacityAh, h.Group, h.Dates[0].Format(time.DateTime), h.LastSeen.Format(time.DateTime))
		if want := "1 [[29.5] [31]] [NaN NaN] north 2025-03-13 08:00:00 2025-03-14 09:00:00\n"; got != want {
			t.Errorf("got %swant %s", got, want)
		}
	})
}

func TestChoosingRowsAndColumns(t *testing.T) {
	const named = "`Columns` cell=ship+slot,health=gauge "
	events := folder(t, "events.csv", eventTable)
	loadWith(t, named+"`Where` what=FLIGHT `Where` what=charge `Where` slot=1.0 `Where` site=north", events).
		want(t, "7-1@[1 2 3][0.97 0.98 0.965]", `"slot": 1 "2"`, `"site": 1 "south"`)
	loadWith(t, named+"`Where` what=flihgt", events).refused(t, "keeps no row", `4 "flight", 1 "charge"`)
	loadWith(t, named+"`Where` wat=flight", events).refused(t, `no column "wat"`, `"what"`)
	loadWith(t, named+"`Where` what=flight `Where` base=x", events).refused(t, "no file has such a column", `"site"`)
	loadWith(t, named+"`Where` what=charge `Where` site=south", events).refused(t, "at once")
	loadWith(t, named+"`Where` flight", events).refused(t, "COLUMN=VALUE")
	loadWith(t, named+"`Where` what=flight `Group` base", events).refused(t, "`Group` base", `"site"`)
	loadWith(t, "`Where` what=flight `Columns` cell=shop+slot,health=gauge", events).refused(t, `needs the column "shop"`)
	l := loadWith(t, named+"`Where` what=flight `Ignore` heat `Ignore` what `Ignore` cold", events)
	l.want(t, "7-1@[1 2][0.97 0.965] 7-2@[1][0.95] 8-1@[1][0.6]", "`Ignore` cold")
	if len(l.cells[0].Names) > 0 {
		t.Errorf("the features are %q", l.cells[0].Names)
	}

	mixed := folder(t, "a.csv", "cell,cycle,soh,kind\nA,1,90,x\n", "b.csv", "cell,cycle,soh,kind\nB,1,80,y\n", "c.csv", "cell,cycle,soh\nC,1,70\n")
	loadWith(t, "`Where` kind=x", mixed).want(t, "A@[1][0.9] C@[1][0.7]", `1 "y"`, `c.csv: there is no column "kind"`)
	exact := folder(t, "a.csv", "a,b,a+b,x=y,cycle,soh\n1,2,own,z,1,90\n1,2,own,w,2,80\n")
	loadWith(t, "`Columns` cell=a+b `Where` x=y=z", exact).want(t, "own@[1][0.9]", `1 "w"`)
}

func TestWhereChoosesTheRowsOfARawLog(t *testing.T) {
	var text strings.Builder
	text.WriteString("time_s,voltage_v,current_a,rig\n")
	for _, r := range protocol(3) {
		fmt.Fprintf(&text, "%v,%v,%v,1\n%[1]v,3.7,0,2\n", r.timeS, r.volts, r.amps)
	}
	got := loadWith(t, "`Where` rig=1", folder(t, "cell.csv", text.String())).one(t, `"2"`)
	wantValues(t, "capacity", got.CapacityAh, 0, loadText(t, plainLog(protocol(3))).one(t).CapacityAh...)
}

func TestAnIDIsNoFeatureAndNoCycle(t *testing.T) {
	table := "battery,date,flightID,Serial No.,log #,row_number,ticket,cell_voltage,n_rows,soh\n"
	for i := range 12 {
		table += fmt.Sprintf("A,2025-01-%02d,%d,77,%[2]d,%d,%d,%g,%d,%d\n", i+1, 4000+3*i, i, 90000+i*i, 3.5+float64(i%3)/10, 900+i%2, 99-i)
	}
	dir := folder(t, "a.csv", table)
	if h := loadWith(t, "", dir).one(t, `"ticket" only numbers`); h.Age() != 12 || !slices.Equal(h.Names, []string{"cell_voltage", "n_rows"}) {
		t.Errorf("%d cycles, and the features %q", h.Age(), h.Names)
	}
	loadWith(t, "`Columns` cycle=flightID", dir).refused(t, "looks like an id")
	const numbered = "battery,date,flight,soh\nA,2025-01-01,4575,99\nA,2025-01-02,4580,98\n"
	loadText(t, numbered).refused(t, "looks like an id", "`Ignore` flight")
	loadWith(t, "`Ignore` flight", folder(t, "a.csv", numbered)).want(t, "A@[1 2][0.99 0.98]", "each row is taken as one cycle")
	loadWith(t, "`Columns` cycle=flight", folder(t, "a.csv", numbered)).want(t, "A@[4575 4580][0.99 0.98]")
	loadText(t, "battery,flight,soh\nA,VE-7,99\nA,VE-9,98\n").want(t, "A@[1 2][0.99 0.98]", "each row")
}

func TestEventsAreCountedInDateOrderOverFiles(t *testing.T) {
	const head = "pack,aircraft,date,time,soh\n"
	late := head + "SN104,E2,2025-02-01,08:00,96\nSN104,E1,2025-01-20,15:00,97\nSN104,E1,2025-01-20,09:00,98\n"
	early := head + "SN104,E1,2025-01-20,09:00,98\nSN104,E1,2025-01-05,09:00,99\nSN104,E1,2025-01-05,09:00,99\n"
	for _, names := range [][2]string{{"a.csv", "b.csv"}, {"b.csv", "a.csv"}, {"x_part1.csv", "x_part2.csv"}} {
		l := loadWith(t, "", folder(t, names[0], late, names[1], early))
		l.want(t, "SN104@E2[1 2 3 4][0.99 0.98 0.97 0.96]", "an earlier file has too", "another repeats")
	}
	loadText(t, "date,soh\n2025-01-03,96\n2025-01-02,97\n2025-01-02,98\n2025-01-01,99\n").want(t, "cell@[1 2 3 4][0.99 0.98 0.97 0.96]", "each row")
	tests := "cell,cycle,soh,date\nA,100,95,2025-01-01\n"
	loadWith(t, "", folder(t, "a.csv", tests, "b.csv", "cell,soh,date\nA,94,2025-01-02\n")).want(t, "A@[100 101][0.95 0.94]", "each row")
	loadWith(t, "", folder(t, "a.csv", tests, "b.csv", "cell,soh,date\nA,94,2024-01-02\n")).refused(t, "add a cycle column")
}

func TestACounterUnderAnotherName(t *testing.T) {
	table := func(name string, counts ...int) string {
		text := "battery," + name + ",soh\n"
		for i, n := range counts {
			text += fmt.Sprintf("A,%d,%d\n", n, 99-i)
		}
		return text
	}
	for _, name := range []string{"total_cycles", "Cycles since new", "flight count", "TotalFlights"} {
		loadText(t, table(name, 0, 50, 90)).want(t, "A@[0 50 90][0.99 0.98 0.97]", "is read as the cycle")
	}
	loadText(t, table("total_cycles", 3, 3, 3)).want(t, "A@[1 2 3][0.99 0.98 0.97]", "give the answer away")
	loadText(t, table("total_cycles", 600, 600, 600)).refused(t, "`Columns` cycle=total_cycles", "`Ignore` total_cycles")
	loadText(t, table("total_cycles", 50, 20, 90)).refused(t, "not plain")
	for _, name := range []string{"Zyklen", "flight_no"} {
		loadText(t, table(name, 0, 50, 100, 150)).refused(t, "`Columns` cycle="+name)
	}
}

func TestTheLaterOfTwoTestsIsKept(t *testing.T) {
	const head, want = "cell,cycle,soh,date\n", "A@[0 50 100][1 0.98 0.96]"
	for _, rows := range []string{
		"A,0,100,\nA,50,98,\nA,100,70,\nA,100,96,\n",
		"A,100,96,\nA,100,70,\nA,50,98,\nA,0,100,\n",
		"A,0,100,\nA,50,70,\nA,100,96,\nA,50,98,\n",
		"A,0,100,\nA,50,98,\nA,100,96,2025-01-02\nA,100,99,2025-01-01\n",
	} {
		loadText(t, head+rows).want(t, want, "tested again")
	}
	first := head + "A,0,100,\nA,50,98,\nA,100,70,2025-01-01\n"
	loadWith(t, "", folder(t, "b.csv", first, "a.csv", head+"A,100,96,2025-01-02\n")).want(t, want, "tested again")
	loadWith(t, "", folder(t, "b.csv", first, "a.csv", head+"A,100,96,\n")).refused(t, "date both tests")
	// Two cells under one name are no retests, even if they meet at one cycle only.
	loadText(t, head+"A,0,100,\nA,50,98,\nA,100,96,\nA,0,99,\nA,48,90,\nA,97,80,\n").refused(t, "also on line 2")
	loadText(t, "rig,cycle,soh\nx,0,100\nx,50,98\ny,0,99\ny,50,90\n").refused(t, "`Columns` cell=rig")
}

func TestCapacityFromPartialCharges(t *testing.T) {
	// The pack holds 30 Ah.
	const spans = "battery,date,soc_start,soc_end,Ah in\nA,2025-01-01,20,100,24\nA,2025-01-02,50,100,15\nA,2025-01-03,90,100,2\nA,2025-01-04,30,90,18\n" +
		"A,2025-01-05,60,100,12\nA,2025-01-06,10,100,27\n"
	dir := folder(t, "a.csv", spans)
	wantValues(t, "spans", loadWith(t, "`Columns` delivered=Ahin", dir).one(t, "estimated", "1 row").CapacityAh, 1e-9, 30, 30, unknown, 30, 30, 30)
	loadWith(t, "`Columns` capacity=Ahin", dir).refused(t, "not a capacity", "`Columns` delivered=")
	const windows = "battery,soc_span,soc_window,delivered_ah\nA,71,40-90,15\nA,55,50-90,12\n"
	wantValues(t, "windows", loadText(t, windows).one(t, "soc_window").CapacityAh, 1e-9, 30, 30)
}

func TestRealServiceTables(t *testing.T) {
	velis := fixture.Real(t, "service/velis")
	events, _ := filepath.Glob(filepath.Join(velis, "*_event_observation_table.csv"))
	l := loadWith(t, "`Where` event_type=flight `Columns` cell=plane_id+battery_id,aircraft=plane_id,health=observed_soh_pct", events...)
	var got []string
	for _, h := range l.cells {
		got = append(got, fmt.Sprint(h.Cell, " ", h.Aircraft, " ", h.Age(), len(h.Dates), h.Health[0], slices.Contains(h.Names, "flight_id")))
	}
	if want := []string{"166-1 166 189 189 0.97 false", "166-2 166 189 189 0.97 false", "192-1 192 20 20 1 false", "192-2 192 20 20 1 false"}; !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, l.err)
	}
	if followed := followAdvice(t, "", events...); followed.outline() != l.outline() {
		t.Errorf("the errors lead to %s", followed.outline())
	}

	// The tables' authors made their own estimate from the same charges.
	charges, _ := filepath.Glob(filepath.Join(velis, "*_capacity_summary.csv"))
	ours, theirs := followAdvice(t, "", charges...), followAdvice(t, "`Columns` capacity=capacity_est_ah", charges...)
	if len(ours.cells) != 4 || len(theirs.cells) != 4 {
		t.Fatalf("got %d and %d packs, want 4", len(ours.cells), len(theirs.cells))
	}
	for i, h := range ours.cells {
		wantValues(t, h.Cell, h.CapacityAh, 1e-9, theirs.cells[i].CapacityAh...)
	}

	nasa := loadWith(t, "", fixture.Real(t, "cells/nasa/cycle_summary.csv"))
	if len(nasa.cells) != 34 {
		t.Fatalf("got %d NASA cells, %v", len(nasa.cells), nasa.err)
	}
	if h := nasa.cells[0]; h.CapacityAh[0] != 1.8564874208181572 || h.Dates[0].Year() != 2008 || !slices.Equal(h.Names[:2], []string{"ambient_temperature", "mean_current"}) {
		t.Errorf("%s starts with %v Ah on %v, and has %q", h.Cell, h.CapacityAh[0], h.Dates[0], h.Names)
	}
}

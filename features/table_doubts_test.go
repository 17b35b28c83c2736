package features_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"
)

var advice = regexp.MustCompile("Give (`\\w+` \\S+)")

// followAdvice adds the flags that the errors give, until the files are read.
func followAdvice(t *testing.T, flags string, paths ...string) loaded {
	t.Helper()
	const mostSteps = 5
	for range mostSteps {
		l := loadWith(t, flags, paths...)
		if l.err == nil {
			return l
		}
		for _, flag := range advice.FindAllStringSubmatch(l.err.Error(), -1) {
			flags += " " + strings.Replace(flag[1], "=VALUE", "=Einsatz", 1)
		}
	}
	t.Fatalf("%s still gives %v", flags, loadWith(t, flags, paths...).err)
	return loaded{}
}

// operatorRows has 12 flights and charges of an aircraft's two packs.
func operatorRows(aircraft int, start time.Time, health float64, kinds [2]string) string {
	var text strings.Builder
	for event := range 24 {
		for slot := 1; slot <= 2; slot++ {
			when := start.Add(time.Duration(event) * 31 * time.Hour).Format(time.DateTime)
			fmt.Fprintf(&text, "%d,%d,%d,%s,%s,%.1f,%.1f\n", aircraft, slot, 100*aircraft+event, when, kinds[event%2], health-0.3*float64(event)-float64(slot), 20+float64(event%5)/2)
		}
	}
	return text.String()
}

// Whatever the columns are called, and whichever flags are given at first, the
// errors lead to four packs of 12 flights.
func TestErrorsLeadToTheRightFlags(t *testing.T) {
	start := time.Date(2025, time.January, 1, 8, 10, 0, 0, time.UTC)
	for _, c := range []struct {
		header string
		kinds  [2]string
	}{
		{"tail,pack,sortie_id,started,activity,bms_soh,heat", [2]string{"Flight", "Charging"}},
		{"ship_no,battery,ticket,utc,what,SOH est,heat", [2]string{"mission", "ground run"}},
		{"maschine,platz,vorgang,beginn,art,zustand,waerme", [2]string{"Einsatz", "Strom"}},
	} {
		names := strings.Split(strings.ReplaceAll(c.header, " ", ""), ",")
		head := strings.Join(names, ",") + "\n"
		first, second := operatorRows(41, start, 99, c.kinds), operatorRows(52, start.Add(100*time.Minute), 92, c.kinds)
		flags := []string{
			"`Where` " + names[4] + "=" + c.kinds[0], "`Columns` cell=" + names[0] + "+" + names[1],
			"`Columns` aircraft=" + names[0], "`Columns` health=" + names[5],
		}
		for layout, dir := range []string{folder(t, "a.csv", head+first, "b.csv", head+second), folder(t, "all.csv", head+first+second)} {
			for chosen := range 1 << len(flags) {
				given := ""
				for i, flag := range flags {
					if chosen>>i&1 == 1 {
						given += flag + " "
					}
				}
				l := followAdvice(t, given, dir)
				for _, h := range l.cells {
					if len(l.cells) != 4 || h.Age() != 12 || len(h.Health) != 12 {
						t.Errorf("%s, layout %d, %s: got %s", names[0], layout, given, l.outline())
						break
					}
				}
			}
		}
	}
}

func TestABatteryMayMoveButANameMayNotBeShared(t *testing.T) {
	const head = "battery,aircraft,date,soh\n"
	loadText(t, head+"SN104,E1,2025-01-01,99\nSN104,E2,2025-01-02,98\nSN104,E1,2025-01-03,97\n").want(t, "SN104@E1[1 2 3][0.99 0.98 0.97]", "each row")
	for _, rows := range []string{
		"SN104,E1,2025-01-01 10:00,99\nSN104,E2,2025-01-01 10:00,98\n",
		"SN104,E1,2025-01-01,70\nSN104,E2,2025-01-02,98\n",
		"1,E1,2025-01-01,99\n2,E1,2025-01-01,99\n1,E2,2025-01-02,98\n2,E2,2025-01-02,98\n",
	} {
		loadText(t, head+rows).refused(t, "`Columns` cell=aircraft+battery")
	}
	loadText(t, "pack,marks,date,soh\nL,PH-AAA,2025-01-01,99\nL,PH-BBB,2025-01-02,99\nL,PH-AAA,2025-01-03,98\nL,PH-BBB,2025-01-04,98\n").refused(t, "`Columns` cell=marks+pack")
	files := folder(t, "a.csv", "pack,date,soh\n1,2025-01-01,99\n1,2025-01-09,98\n", "b.csv", "pack,date,soh\n1,2025-01-05,97\n")
	loadWith(t, "", files).refused(t, "`Columns` cell=file+pack")
	loadWith(t, "`Columns` cell=file+pack", files).want(t, "a-1@[1 2][0.99 0.98] b-1@[1][0.97]", "each row")
}

func TestWhatWouldBeMisreadIsRefused(t *testing.T) {
	for table, want := range map[string]string{
		"batt_no,date,soh\n1,2025-01-01,99\n2,2025-01-02,99\n1,2025-01-03,98\n":                                      "`Columns` cell=batt_no",
		"battery,pack_sn,date,soh\nA,x7,2025-01-01,80\nA,x7,2025-01-02,79\nA,y9,2025-01-03,82\n":                     "`Columns` cell=pack_sn+battery",
		"battery,date,is_charge,soh\nA,2025-01-01,1,99\nA,2025-01-02,0,99\n":                                         "`Where` is_charge=0",
		"battery,date,soh\nA,2025-01-01 9:10,99\nA,2025-01-01 9:10,90\nA,2025-01-02 9:10,99\nA,2025-01-02 9:10,89\n": "`Columns` cell=NAME",
	} {
		loadText(t, table).refused(t, want)
	}
	loadWith(t, "`Columns` health=soh_1", folder(t, "a.csv", "date,soh_1,soh_2\n2025-01-01,99,70\n")).refused(t, `"soh_2"`, "second battery")
	flights, charges := "pack,date,soh,heat\nP,2025-01-01,99,3\nP,2025-01-09,98,4\n", "pack,date,capacity\nP,2025-01-05,30\n"
	loadWith(t, "", folder(t, "a.csv", flights, "b.csv", charges)).refused(t, "one kind of table at a time")
}

func TestEventsWithAVoltageAndACurrentAreNoLog(t *testing.T) {
	const table = "battery,date,voltage,current,soh\nA,2025-01-01 10:00,380,50,99\nA,2025-01-01 12:00,381,52,98\nA,2025-01-03 09:00,379,51,97\n"
	loadText(t, table).want(t, "A@[1 2 3][0.99 0.98 0.97]", "each row")
}

func TestOrdinaryFlightsAreNotDoubted(t *testing.T) {
	table := "battery,date,pilot,purpose,landings_made,soh\n"
	for i := range 30 {
		table += fmt.Sprintf("A,2025-01-%02d,%s,%s,%d,%d\n", 1+i/3, []string{"Ann", "Bo", "Cy"}[i%3], []string{"training", "ferry"}[i/20], 1+i%4, 99-i/4)
	}
	if h := loadText(t, table).one(t); h.Age() != 30 {
		t.Errorf("got %d flights, want 30", h.Age())
	}
}

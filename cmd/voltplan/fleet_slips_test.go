package main

import (
	"strings"
	"testing"

	lib "github.com/voltplan/voltplan"
)

const (
	healthyTests = testsHeader + "A-1,0,3.06\nA-1,50,2.99\nA-1,100,2.95\nA-1,150,2.915\nA-1,200,2.885\nA-1,250,2.855\nA-1,300,2.828\n"
	flyingSheet  = "battery,aircraft,missions_per_day\nA-1,E1,5\n"
)

// slipFiles are what an engineer might hand in about one pack, whose life ends at 2.601 Ah.
var slipFiles = map[string]string{
	"tests.csv":     healthyTests,
	"sheet.csv":     flyingSheet,
	"week3.csv":     flyingSheet,
	"parked.csv":    "battery,aircraft,missions_per_day\nA-1,E1,0\n",
	"hangared.csv":  "battery,aircraft,status\nA-1,E1,parked\n",
	"back.csv":      "battery,aircraft,status\nA-1,E1,installed\n",
	"hours.csv":     "battery,hours,max_hours\nA-1,399,400\n",
	"fewer.csv":     "battery,hours,max_hours\nA-1,39,400\n",
	"raised.csv":    "battery,max_cycles\nA-1,3200\n",
	"limit.csv":     "battery,max_cycles\nA-1,320\n",
	"summer.csv":    "battery,aircraft,missions_per_day,last_data\nA-1,E1,5,2026-06-01\n",
	"shelved.csv":   "battery,aircraft,status,missions_per_day\nA-1,E1,spare,5\n",
	"dated.csv":     "battery,date,capacity_ah\nA-1,2027-01-04,2.55\n",
	"undated.csv":   "battery,capacity_ah\nA-1,2.55\n",
	"own-count.csv": testsHeader + "A-1,40,2.55\n",
	"soon.csv":      testsHeader + "A-1,303,2.55\n",
	"misspelt.csv":  testsHeader + "a 01,350,2.55\n",
	"both.csv":      "battery,aircraft,cycles,capacity_ah,max_cycles\nA-1,E1,320,2.82,310\n",
}

// playSlips enters lines such as "01-03 test A-1 2.5" in a new register, each on its day of the winter.
func playSlips(t *testing.T, lines string) {
	t.Chdir(t.TempDir())
	for name, content := range slipFiles {
		putText(t, name, content)
	}
	for line := range strings.SplitSeq(lines, "; ") {
		day, entry, _ := strings.Cut(line, " ")
		year := "2027-"
		if day > "06" {
			year = "2026-"
		}
		voltplan(t, exitDone, "fleet "+entry+" --register r.db --on "+year+day)
	}
}

func TestNoSlipInTheRegisterClearsASpentPack(t *testing.T) {
	const begun = "01-03 import tests.csv sheet.csv; "
	for name, c := range map[string]struct{ lines, want string }{
		"a slip in the counter":     {begun + "01-04 test A-1 2.55 --cycles 35", "reads 83%"},
		"and then a sound test":     {begun + "01-04 test A-1 2.55 --cycles 35; 01-04 test A-1 2.82 --cycles 298", ""},
		"a health, not a capacity":  {begun + "01-04 test A-1 80%", "reads 80%"},
		"a mistyped repeat":         {begun + "01-03 test A-1 2.55 --cycles 350; 01-04 test A-1 2.95 --cycles 350", "until tested: past end of life"},
		"a sound repeat":            {begun + "01-03 test A-1 2.55 --cycles 350; 01-04 test A-1 2.80 --cycles 350", ""},
		"a dated row with no cycle": {begun + "01-04 import dated.csv", "reads 83%"},
		"a row with neither":        {begun + "01-04 import undated.csv", "reads 83%"},
		"a file's own count":        {begun + "01-04 import own-count.csv", "reads 83%"},
		"soon after a good test":    {begun + "01-04 import soon.csv", "reads 83%"},
		"an old test, entered late": {"12-01 import tests.csv sheet.csv; 01-03 test A-1 2.55 --cycles 450; 12-05 test A-1 2.81", "past end of life"},
		"a replacement ahead":       {begun + "01-03 test A-1 2.55 --cycles 350; 01-15 replace A-1 B", "DO NOT FLY"},
		"flying again":              {"07-01 import tests.csv sheet.csv; 07-02 import parked.csv; 07-09 import week3.csv", "probably past"},
		"no longer parked":          {"07-01 import tests.csv hangared.csv; 07-09 import back.csv", "probably past"},
		"a parking undone":          {"07-01 import tests.csv sheet.csv; 07-02 import parked.csv; 07-09 undo 11", "probably past"},
		"hours that fall":           {begun + "01-03 import hours.csv; 01-04 import fewer.csv", "400 hours"},
		"an old file":               {"07-01 import tests.csv sheet.csv; 07-02 import parked.csv; 07-09 import sheet.csv", ""},
		"the sheet after the tests": {"01-03 import tests.csv; 01-03 import summer.csv", "probably past"},
		"a stale status":            {"01-03 import tests.csv shelved.csv; 01-03 test A-1 2.55 --cycles 450", "past end of life"},
		"a test every day": {
			"12-30 import tests.csv sheet.csv limit.csv; 12-31 test A-1 2.826; 01-01 test A-1 2.824; 01-02 test A-1 2.821; 01-03 test A-1 2.819; 01-04 test A-1 2.816",
			"DO NOT FLY: at its limit of 320 cycles",
		},
	} {
		t.Run(name, func(t *testing.T) {
			playSlips(t, c.lines)
			grounded := answerOf[lib.ScheduleResult](t, "schedule --register r.db --start 2027-01-05").DoNotFly
			if c.want == "" && len(grounded) > 0 || c.want != "" && (len(grounded) != 1 || grounded[0].Aircraft != "E1" || !strings.Contains(grounded[0].Note, c.want)) {
				t.Errorf("grounded are %+v, want %q", grounded, c.want)
			}
		})
	}
}

func TestSlipsThatTheRegisterRefuses(t *testing.T) {
	playSlips(t, "01-03 import tests.csv sheet.csv; 01-03 replace A-1 B; 01-03 import limit.csv")
	for line, want := range map[string]string{
		"import misspelt.csv": `nearly the name of the battery "A-1"`,
		"replace B a1":        `nearly the name of the battery "A-1"`,
		"deliver A_001":       `nearly the name of the battery "A-1"`,
		"install C e-1":       `nearly the name of the aircraft "E1"`,
		"test A-1 2550":       "give the unit",
		"test A-1 80":         "give the unit",
		"import both.csv":     "limits (max_cycles)",
	} {
		refuses(t, exitBadInput, "fleet "+line+" --register r.db", want)
	}
	if _, warned := voltplan(t, exitDone, "fleet import raised.csv --register r.db"); !strings.Contains(warned, "raises the limits") {
		t.Errorf("a raised limit warns %q", warned)
	}
	voltplan(t, exitDone, "fleet deliver 1-11 11-1 A-10 A+1 --register r.db")
	if got := batteriesOf(t, "r.db"); !strings.Contains(got, "A-1  removed 300 0.924; A-10  spare 0 NaN; B E1 installed") {
		t.Errorf("the register has %q", got)
	}
}

func TestSlipsInFilesAreNotPassedOver(t *testing.T) {
	playSlips(t, "01-03 import tests.csv")
	const plan = "schedule --start 2027-01-05 "
	if week := answerOf[lib.ScheduleResult](t, plan+"tests.csv soon.csv"); len(week.DoNotFly) != 1 {
		t.Errorf("a spent test soon after a good one grounds %+v", week.DoNotFly)
	}
	putText(t, "high.csv", healthyTests+"A-1,350,2.98\n")
	if week := answerOf[lib.ScheduleResult](t, plan+"high.csv"); len(week.Tests) != 1 || len(week.Replacements) > 0 {
		t.Errorf("a test that is too high books %+v and %+v", week.Tests, week.Replacements)
	}
	const dated = "battery,cycle,capacity_ah,date\nA-1,0,3.06,2026-09-01\nA-1,100,2.95,2026-10-01\nA-1,200,2.885,2026-11-01\nA-1,300,2.828,2027-01-02\n"
	for row, want := range map[string]bool{"35,2.55,2027-01-04": true, "100,2.55,2027-01-04": true, "35,2.55,2026-09-10": false, "350,2550,2027-01-04": true, "350,25.5,2027-01-04": true} {
		putText(t, "slip.csv", dated+"A-1,"+row+"\n")
		if groundedIn(t, "slip.csv") != want {
			t.Errorf("after the row %s it is grounded: %v", row, !want)
		}
	}
	for files, want := range map[string]string{"tests.csv --eol 0.58": "check --eol for a slip", "tests.csv both.csv": "limits are NOT kept", "tests.csv --fleet both.csv": `"capacity_ah" grounds no battery`} {
		if _, warned := voltplan(t, exitDone, plan+files); !strings.Contains(warned, want) {
			t.Errorf("%s warns %q, want %q", files, warned, want)
		}
	}
}

func TestABlankRowOfTheSheetHidesNoSpentPack(t *testing.T) {
	playSlips(t, "01-03 import tests.csv sheet.csv; 01-03 test A-1 2.589 --cycles 600")
	putText(t, "two.csv", wornTests+"A-1,550,2.589\nB,0,3.06\nB,200,2.84\nB,400,2.68\nB,550,2.58\n")
	putText(t, "blank.csv", "battery,aircraft,missions_per_day\nA-1,,\nB,E2,5\n")
	voltplan(t, exitDone, "fleet import two.csv blank.csv --on 2027-01-04 --register first.db")
	for _, source := range []string{"two.csv --fleet blank.csv", "--register first.db"} {
		week := answerOf[lib.ScheduleResult](t, "schedule --start 2027-01-05 --spares 1 "+source)
		if len(week.DoNotFly) != 2 || len(week.Replacements) != 1 || week.Replacements[0].Asset != "B" {
			t.Errorf("%s grounds %+v and replaces %+v, want both grounded and the spare for B", source, week.DoNotFly, week.Replacements)
		}
	}
	voltplan(t, exitDone, "fleet import blank.csv --on 2027-01-04 --register r.db")
	if got := batteriesOf(t, "r.db"); !strings.Contains(got, "A-1 E1 installed") {
		t.Errorf("after a blank row the register has %q", got)
	}
}

func TestPredictTellsOfLimits(t *testing.T) {
	playSlips(t, "01-03 import tests.csv")
	for limit, c := range map[string]struct {
		date, says string
		barred     bool
	}{
		"expiry_date\nA-1,5,2027-01-05": {"2027-01-05", "1 must not fly from Tue 2027-01-05", true},
		"max_cycles\nA-1,5,307":         {"2027-01-05", "do not fly from Tue 2027-01-05: at its limit of 307 cycles", true},
		"max_cycles\nA-1,5,320":         {"2027-01-08", "A-1 ends next, at its limit of 320 cycles, and must not fly from Fri 2027-01-08", false},
	} {
		putText(t, "limited.csv", "battery,missions_per_day,"+limit+"\n")
		const line = "predict tests.csv --fleet limited.csv --start 2027-01-05"
		said, _ := voltplan(t, exitDone, line)
		if a := answerOf[lib.PredictResult](t, line).Assets[0]; a.DoNotFly != c.barred || a.LimitDate.Format("2006-01-02") != c.date || !strings.Contains(said, c.says) {
			t.Errorf("%q gives %+v, and says %q", limit, a, said)
		}
	}
}

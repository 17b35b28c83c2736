package main

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/internal/fixture"
	"github.com/voltplan/voltplan/plan/mip/miptest"
)

var awkwardNames = []string{"<img src=x onerror=alert(1)>", "=SUM(A1:A9)", `Zoë; 7,\n END:VEVENT`}

// putAwkwardFleet writes tests.csv, ten cells that last 400 to 580 cycles, and
// service.csv, three batteries near their end with awkward names and a young one.
func putAwkwardFleet(t *testing.T) {
	table := func(names []string, until func(cell int) int) string {
		rows := "cell,cycle,capacity_ah\n"
		for cell, name := range names {
			for cycle := 0; cycle <= until(cell); cycle += 25 {
				rows += fmt.Sprintf("\"%s\",%d,%.4f\n", name, cycle, 1-0.15*float64(cycle)/float64(400+20*cell)+0.002*math.Sin(float64(cycle*(cell+1))))
			}
		}
		return rows
	}
	putText(t, "tests.csv", table(strings.Fields("a b c d e f g h i j"), func(int) int { return 650 }))
	putText(t, "service.csv", table(append(awkwardNames[:3:3], "young"), func(cell int) int { return []int{350, 350, 375, 50}[cell] }))
}

type scheduleAnswer struct {
	Objective    float64
	Replacements []struct {
		Asset, Date string
		Risk        *float64
	}
	Changes  []struct{ Asset, Change string }
	Warnings []string
}

type weekFiles struct {
	Formulas int
	Rows     []struct{ Date, Battery string }
	Events   []struct {
		UID, Summary, Status, Date string
		Sequence                   int
	}
}

const awkwardWeek = "schedule service.csv --model tests.model --start 2027-01-04 --days 10"

func inAwkwardFolder(t *testing.T, trainFlags string) {
	t.Chdir(t.TempDir())
	putAwkwardFleet(t)
	voltplan(t, exitDone, "train tests.csv -o tests.model "+trainFlags)
}

func TestIndependentReadersOpenTheWeek(t *testing.T) {
	inAwkwardFolder(t, "")
	answer := answerOf[scheduleAnswer](t, awkwardWeek+" -o week")
	files := python[weekFiles](t, "read_week.py", "week")
	if len(answer.Replacements) != 3 || len(files.Rows) != 3 || len(files.Events) != 3 || files.Formulas > 0 {
		t.Fatalf("the plan is %+v and its files hold %+v, want three jobs and no formula", answer, files)
	}
	for i, job := range answer.Replacements {
		row, event := files.Rows[i], files.Events[i]
		if !slices.Contains(awkwardNames, job.Asset) || row.Battery != job.Asset || row.Date != job.Date || event.Date != job.Date || event.Summary != "Replace battery "+job.Asset {
			t.Errorf("the job %+v is written as %+v and %+v", job, row, event)
		}
	}
	if csv := textOf(t, "week/schedule.csv"); strings.Contains(csv, ",=SUM") {
		t.Errorf("a spreadsheet would run the formula in\n%s", csv)
	}

	// Its aircraft goes away, so the first event is cancelled under the same id.
	putText(t, "away.csv", fmt.Sprintf("kind,date,aircraft\nunavailable,,\"%s\"\n", answer.Replacements[0].Asset))
	revised := answerOf[scheduleAnswer](t, awkwardWeek+" --previous week -o week --calendar away.csv")
	events := python[weekFiles](t, "read_week.py", "week").Events
	if last, old := events[len(events)-1], files.Events[0]; last.UID != old.UID || last.Status != "CANCELLED" || last.Sequence <= old.Sequence {
		t.Errorf("the event %+v became %+v after the changes %+v", old, last, revised.Changes)
	}
}

func TestScheduleIsCheckedAndConfirmedByHiGHS(t *testing.T) {
	inAwkwardFolder(t, "")
	want := answerOf[scheduleAnswer](t, awkwardWeek+" --spares 2 -o week --write-mps week.mps").Objective
	voltplan(t, exitDone, "check week")
	putText(t, "bent.json", strings.Replace(textOf(t, "week/plan.json"), `"day": 0`, `"day": 10`, 1))
	refuses(t, exitFailed, "check bent.json", "more spares than there are")
	refuses(t, exitInfeasible, awkwardWeek+" --pin young=2027-01-05 --pin young=2027-01-06", "young is pinned to both")

	dir, _ := os.Getwd()
	for _, got := range []float64{miptest.SolveMPS(t, dir+"/week.mps"), answerOf[scheduleAnswer](t, awkwardWeek+" --spares 2 --solver highs").Objective} {
		if math.Abs(got-want) > 1e-4 {
			t.Errorf("HiGHS finds %v, the built-in method %v", got, want)
		}
	}
}

func TestEveryKindOfModelSchedulesAndLeavesOutWhatItLacks(t *testing.T) {
	type prediction struct {
		Assets []struct {
			Mean *float64 `json:"rul_mean"`
			Low  *float64 `json:"rul_p05"`
		}
	}
	for _, kind := range []string{"auto", "age", "mdn", "lstm", "lstm-mc", "spo"} {
		inAwkwardFolder(t, "--hidden 8,8 --steps 30 --model "+kind)
		hasLife, hasSpread := kind != "spo", kind != "spo" && kind != "lstm"
		if a := answerOf[prediction](t, "predict service.csv --model tests.model").Assets[3]; (a.Mean != nil) != hasLife || (a.Low != nil) != hasSpread {
			t.Errorf("%s predicts %+v", kind, a)
		}
		jobs := answerOf[scheduleAnswer](t, awkwardWeek+" --pin young=2027-01-04").Replacements
		if jobs[0].Asset != "young" || (jobs[0].Risk != nil) != hasSpread {
			t.Errorf("%s schedules %+v", kind, jobs)
		}
		if kind == "spo" {
			refuses(t, exitBadInput, awkwardWeek+" --window 14", "fixed window")
		}
	}
}

func TestStrangeBatteriesAreWarnedOf(t *testing.T) {
	inAwkwardFolder(t, "--model age")
	putText(t, "service.csv", "cell,cycle,capacity_ah\nbig,0,5\nbig,900,4.9\nusual,0,1\nusual,100,0.97\n")
	warnings := answerOf[scheduleAnswer](t, awkwardWeek).Warnings
	if len(warnings) != 1 || !strings.HasPrefix(warnings[0], "big lies outside") || !strings.Contains(warnings[0], "age is 900") {
		t.Errorf("warnings %q, want one of big's age and capacity", warnings)
	}
}

func TestSettingsFileFillsFlagsThatAreNotGiven(t *testing.T) {
	inAwkwardFolder(t, "--model age")
	type shown struct{ Days, Window int }
	stored := fixture.Format(t, "settings-v1.toml")
	for flags, want := range map[string]shown{"": {5, 14}, "--days 3": {3, 14}} {
		if got := answerOf[shown](t, "schedule service.csv "+flags, "--config", stored); got != want {
			t.Errorf("with the flags %q the plan is %+v, want %+v", flags, got, want)
		}
	}
	for text, want := range map[string]string{"windw = 3": `"windw" is no flag`, "version = 2": "version 2", "[schedule]\ndays = 'x'": "days", "days = \n": "line 1", "[shed]": "no command"} {
		putText(t, "bad.toml", text)
		refuses(t, exitBadInput, "schedule service.csv --model tests.model --config bad.toml", want)
	}
}

func TestOutputNeverReplacesAnInput(t *testing.T) {
	inAwkwardFolder(t, "--model age")
	putText(t, "batteries.csv", "battery,aircraft\nyoung,EV-1\n")
	refuses(t, exitBadInput, "train tests.csv -o tests.csv", "one of the inputs")
	refuses(t, exitBadInput, awkwardWeek+" --fleet batteries.csv -o .", "one of the inputs")
}

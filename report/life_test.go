package report_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/report"
)

// twoPacks are options for a healthy pack and a dead one, handed in as an Arrow record.
func twoPacks() (o voltplan.ScheduleOptions) {
	tests := data.Sheet{Header: []string{"cell", "cycle", "capacity_ah"}}
	for cycle := 0; cycle <= 600; cycle += 50 {
		tests.Rows = append(tests.Rows, []any{"<dead>", cycle, 3 - 0.0008*float64(cycle)}, []any{"well", cycle / 5, 3 - 0.00016*float64(cycle)})
	}
	o.Files, o.Tables.Arrow, o.Start = []string{"tests"}, data.ArrowTables{"tests": {tests.Record()}}, "2027-01-04"
	return o
}

func TestEveryFormOfAWeekGroundsTheDeadPack(t *testing.T) {
	t.Chdir(t.TempDir())
	week, err := voltplan.Schedule(t.Context(), twoPacks())
	if err != nil {
		t.Fatal(err)
	}
	if _, err := report.Save(t.Context(), "week", week); err != nil {
		t.Fatal(err)
	}
	var text, encoded strings.Builder
	var decoded voltplan.ScheduleResult
	if report.WriteText(&text, week) != nil || report.WriteJSON(&encoded, week) != nil || json.Unmarshal([]byte(encoded.String()), &decoded) != nil {
		t.Fatalf("the week does not survive JSON: %s", &encoded)
	}
	if len(decoded.DoNotFly) != 1 || decoded.DoNotFly[0].Date != week.Start || decoded.DoNotFly[0].LandingMarginV.Known() {
		t.Errorf("the JSON grounds %+v", decoded.DoNotFly)
	}
	for _, c := range [][2]string{
		{text.String(), "Do not fly <dead>"}, {textOf(t, "week/report.html"), "Do not fly &lt;dead&gt;"},
		{textOf(t, "week/schedule.csv"), "DO NOT FLY"}, {textOf(t, "week/schedule.ics"), "<dead>"},
	} {
		if !strings.Contains(c[0], c[1]) {
			t.Errorf("%.80q lacks %q", c[0], c[1])
		}
	}
}

func TestAWeekSavedOverAnotherIsALaterRevision(t *testing.T) {
	t.Chdir(t.TempDir())
	var revisions []int
	for _, start := range []string{"2027-01-05", "2027-01-04"} {
		o := twoPacks()
		o.Start = start
		week, err := voltplan.Schedule(t.Context(), o)
		if err == nil {
			_, err = report.Save(t.Context(), "week", week)
		}
		if err != nil {
			t.Fatal(err)
		}
		revisions = append(revisions, week.Plan.Revision)
	}
	if revisions[1] <= revisions[0] {
		t.Errorf("the revisions are %v", revisions)
	}
}

func TestFeaturesComeBackAsARecord(t *testing.T) {
	table, err := voltplan.Features(t.Context(), voltplan.FeaturesOptions{Records: twoPacks().Records})
	if err != nil {
		t.Fatal(err)
	}
	record := table.Record()
	defer record.Release()
	if record.NumRows() != 26 || !slices.Equal(record.Schema().FieldIndices("cell"), []int{0}) {
		t.Errorf("the record is %v", record)
	}
}

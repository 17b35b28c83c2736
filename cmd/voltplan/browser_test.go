package main

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

// browsed is what testdata/browse.py finds in a report.
type browsed struct {
	Answer, Text          string
	Errors, Requests      []string
	Active, Charts, Pages int
	Smallest              float64
	PhoneOverflow         int `json:"phone_overflow"`
	PaperOverflow         int `json:"paper_overflow"`
}

func TestReportsInABrowser(t *testing.T) {
	chromium := tool(t, "VOLTPLAN_CHROMIUM")
	inDemoFolder(t)
	putAwkwardFleet(t)
	voltplan(t, exitDone, "train tests.csv -o tests.model")
	voltplan(t, exitDone, "evaluate tests.csv --folds 2 -o evaluation")
	voltplan(t, exitDone, "explain tests.csv -o explanation")
	voltplan(t, exitDone, "schedule service.csv --model tests.model --start 2027-01-04 -o week-awkward")
	crowd := "cell,cycle,capacity_ah\n"
	for i := range 60 {
		crowd += fmt.Sprintf("B%d,0,1\nB%d,200,0.93\nB%d,%d,0.86\n", i, i, i, 400+i)
	}
	putText(t, "crowd.csv", crowd)
	voltplan(t, exitDone, "schedule crowd.csv --model tests.model --start 2027-01-04 --slots 3 --previous week -o week-crowded")

	shallow, _ := filepath.Glob("*/report.html")
	deep, _ := filepath.Glob("*/*/report.html")
	reports := python[map[string]browsed](t, "browse.py", append(append([]string{chromium}, shallow...), deep...)...)
	if len(reports) < 12 {
		t.Errorf("only %d reports were opened", len(reports))
	}
	for path, r := range reports {
		if len(r.Errors)+len(r.Requests)+r.Active > 0 {
			t.Errorf("%s has the errors %q, the requests %q and %d active elements", path, r.Errors, r.Requests, r.Active)
		}
		if r.PhoneOverflow > 0 || r.PaperOverflow > 0 || r.Smallest < 12 {
			t.Errorf("%s is %d px too wide for a phone and %d for paper, with text of %v px", path, r.PhoneOverflow, r.PaperOverflow, r.Smallest)
		}
		if !strings.HasSuffix(r.Answer, ".") || r.Charts == 0 {
			t.Errorf("%s has %d charts and leads with %q", path, r.Charts, r.Answer)
		}
		if strings.HasPrefix(path, "week") && r.Pages != 1 {
			t.Errorf("%s prints on %d pages", path, r.Pages)
		}
	}
	if !strings.Contains(reports[filepath.Join("week-awkward", "report.html")].Text, awkwardNames[0]) {
		t.Errorf("the name %s is not shown as text", awkwardNames[0])
	}
}

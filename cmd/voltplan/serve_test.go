package main

import (
	"bufio"
	"context"
	"io"
	"strings"
	"testing"
)

// serving runs the command until the test ends, and returns its address.
func serving(t *testing.T, line string) string {
	t.Helper()
	ctx, stop := context.WithCancel(t.Context())
	said, stdout := io.Pipe()
	ended := make(chan int)
	go func() {
		code := run(ctx, strings.Fields(line+" --listen 127.0.0.1:0"), stdout, stdout)
		stdout.Close()
		ended <- code
	}()
	t.Cleanup(func() {
		stop()
		if code := <-ended; code != exitDone {
			t.Errorf("the server ends with exit code %d", code)
		}
	})
	first, _ := bufio.NewReader(said).ReadString('\n')
	if !strings.HasPrefix(first, "Open ") {
		t.Fatal(first)
	}
	return strings.Fields(first)[1]
}

func TestAWeekInTheBrowser(t *testing.T) {
	chromium := tool(t, "VOLTPLAN_CHROMIUM")
	for _, width := range []string{"1200", "390"} {
		t.Chdir(t.TempDir())
		putText(t, "tests.csv", testsHeader+testsOf("A", 3.06, 580, 0, 600)+testsOf("B", 3.06, 600, 0, 150)+"B,200,2.48\n"+
			testsOf("C", 3.06, 560, 0, 500)+testsOf("D", 3.06, 620, 0, 300)+testsOf("E", 3.06, 590, 0, 100))
		putText(t, "sheet.csv", "battery,aircraft,missions_per_day,max_cycles\nA,EV-1,6,\nB,EV-2,6,\nC,EV-3,6,\nD,EV-4,6,330\nE,EV-5,6,\n")
		putText(t, "calendar.csv", "kind,date,count\nslots,Mon-Fri,2\nslots,weekend,0\nspares,,4\n")
		seen := python[struct {
			Errors []string
			Pages  map[string]string
		}](t, "hangar.py", chromium, serving(t, "serve --register fleet.db --start 2027-01-04"), width, "tests.csv", "sheet.csv", "calendar.csv")
		if len(seen.Errors) > 0 {
			t.Errorf("at %s px the errors are %q", width, seen.Errors)
		}
		for page, want := range map[string]string{
			"preview": "B: the test at cycle 200", "today": "Do not fly EV-1, EV-2", "tested": "Do not fly EV-1;", "replaced": "No aircraft is grounded",
			"fleet": "N1", "pack": "It is to be replaced on", "scored": "The new model did", "adopted": "In use since", "trial": "C pinned to 2027-01-05: not entered yet",
			"accepted": "pinned", "issued": "Issued by", "workbook": "schedule.xlsx", "calendar": "DTSTART;VALUE=DATE:20270105",
		} {
			if !strings.Contains(seen.Pages[page], want) {
				t.Errorf("at %s px the page %q lacks %q:\n%s", width, page, want, seen.Pages[page])
			}
		}
	}
}

package main

import (
	"fmt"
	"strings"
	"testing"

	lib "github.com/voltplan/voltplan"
)

// wornTests are those of a pack whose life ends at 2.601 Ah, and which is due to have 2.59 Ah at cycle 550.
const wornTests = testsHeader + "A-1,0,3.06\nA-1,100,2.93\nA-1,200,2.84\nA-1,300,2.76\nA-1,400,2.685\nA-1,450,2.651\nA-1,500,2.619\n"

func groundedIn(t *testing.T, source string) bool {
	t.Helper()
	return len(answerOf[lib.ScheduleResult](t, "schedule --start 2027-01-05 "+source).DoNotFly) > 0
}

func TestARepeatClearsAPackOnlyIfItShowsTheFirstTestWrong(t *testing.T) {
	for name, c := range map[string]struct {
		before   string
		cycle    int
		tests    []string
		grounded bool
	}{
		"far too high":           {healthyTests, 350, []string{"2.55", "2.95"}, true},
		"two digits swapped":     {wornTests, 550, []string{"2.589", "2.859"}, true},
		"a little too high":      {wornTests, 550, []string{"2.589", "2.648"}, true},
		"until it passes":        {wornTests, 550, []string{"2.595", "2.625"}, true},
		"the repeat is spent":    {healthyTests, 350, []string{"2.80", "2.55"}, true},
		"a sound repeat":         {healthyTests, 350, []string{"2.55", "2.80"}, false},
		"a sound one, at last":   {healthyTests, 350, []string{"2.55", "2.95", "2.80"}, false},
		"too high, but no doubt": {healthyTests, 350, []string{"2.80", "2.95"}, false},
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			table, apart := c.before, "tests.csv"
			putText(t, "tests.csv", c.before)
			for _, register := range []string{"typed.db", "imported.db"} {
				voltplan(t, exitDone, "fleet import tests.csv --on 2027-01-02 --register "+register)
			}
			for i, reading := range c.tests {
				file := fmt.Sprintf("test%d.csv", i)
				putText(t, file, fmt.Sprintf("battery,cycle,capacity_ah,date\nA-1,%d,%s,2027-01-04 1%d:00\n", c.cycle, reading, i))
				table, apart = table+fmt.Sprintf("A-1,%d,%s\n", c.cycle, reading), apart+" "+file
				voltplan(t, exitDone, fmt.Sprintf("fleet test A-1 %s --cycles %d --on 2027-01-04 --register typed.db", reading, c.cycle))
				voltplan(t, exitDone, "fleet import "+file+" --on 2027-01-04 --register imported.db")
			}
			putText(t, "all.csv", table)
			voltplan(t, exitDone, "fleet import all.csv --on 2027-01-04 --register whole.db")
			voltplan(t, exitDone, "fleet export -o out --register typed.db")
			for _, source := range []string{"all.csv", apart, "--register typed.db", "--register imported.db", "--register whole.db", "out/records.csv"} {
				if got := groundedIn(t, source); got != c.grounded {
					t.Errorf("from %s it is grounded: %v", source, got)
				}
			}
		})
	}
}

func TestAnOverruledRepeatSaysHowToHaveItCount(t *testing.T) {
	playSlips(t, "01-03 import tests.csv; 01-03 test A-1 2.59 --cycles 310")
	_, warned := voltplan(t, exitDone, "fleet test A-1 2.95 --cycles 310 --on 2027-01-04 --register r.db")
	if !strings.Contains(warned, "if it is wrong, undo event 8") {
		t.Fatalf("it warns %q", warned)
	}
	voltplan(t, exitDone, "fleet undo 8 --register r.db")
	if groundedIn(t, "--register r.db") {
		t.Error("the test that was undone still grounds it")
	}
}

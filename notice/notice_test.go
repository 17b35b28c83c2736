package notice_test

import (
	"fmt"
	"testing"

	"github.com/voltplan/voltplan/notice"
)

func ExampleList() {
	var notices notice.List
	notices.Aboutf("flights-undated", "100%.csv", "it has %d dates", 0)
	notices.Addf("simulated", "", "all of this is simulated")
	fmt.Printf("%q\n%q\n", notices[0], notices.Messages())
	// Output:
	// {"flights-undated" "100%.csv" "100%.csv: it has 0 dates"}
	// ["100%.csv: it has 0 dates" "all of this is simulated"]
}

func TestSpellChangesOnlyKnownOptions(t *testing.T) {
	flags := map[string]string{"TimeZone": "--time-zone", "report.Save": "-o"}
	for message, want := range map[string]string{
		"give `TimeZone` UTC, and `report.Save`": "give --time-zone UTC, and -o",
		"TimeZone is not quoted":                 "TimeZone is not quoted",
		"`Other` is no flag":                     "`Other` is no flag",
		"run `go test` before `TimeZone`":        "run `go test` before --time-zone",
	} {
		if got := notice.Spell(message, func(option string) string { return flags[option] }); got != want {
			t.Errorf("%q is spelled %q, want %q", message, got, want)
		}
		if got := notice.Spell(message, nil); got != message {
			t.Errorf("without a speller, %q becomes %q", message, got)
		}
	}
}

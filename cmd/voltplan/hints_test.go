package main

import (
	"strings"
	"testing"

	"github.com/voltplan/voltplan/internal/fixture"
	"github.com/voltplan/voltplan/notice"
)

func TestEveryOptionThatTheLibraryNamesHasAFlag(t *testing.T) {
	root := new(app).rootCommand()
	for path, file := range fixture.Library(t) {
		notice.Spell(strings.Join(fixture.Strings(file), "\n"), func(option string) string {
			if flag := flagFor(option); flag != "-o" && !hasFlag(root, strings.TrimPrefix(flag, "--")) {
				t.Errorf("%s names the option %s, which has no flag: add it to otherFlags", path, option)
			}
			return ""
		})
	}
}

func TestNoticesNameFlags(t *testing.T) {
	inTowFolder(t)
	putText(t, "airport/flights.csv", "flight,direction,time,type\nZZ1,D,07:00,A320\n")
	got := towResult[struct{ Notices notice.List }](t, "tow route @").Notices
	if len(got) != 1 || got[0].Code != "flights-undated" || got[0].Subject != "airport/flights.csv" || !strings.HasSuffix(got[0].Message, "give --column date=NAME") {
		t.Errorf("got %+v", got)
	}
}

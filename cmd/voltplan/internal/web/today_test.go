package web

import (
	"net/http"
	"strings"
	"testing"
)

func TestAPackOnTheDayOfItsLimitIsGroundedOnEveryPage(t *testing.T) {
	c := withFleet(t, Options{})
	refused := c.send(http.StatusUnprocessableEntity, "expiry.csv", "battery,expiry_date\nB,04/01/2027\n")
	if !strings.Contains(refused, "“Date order”: dmy") {
		t.Errorf("the page does not ask for the order of the date:\n%s", refused)
	}
	upload := find(`action="(/data/[^"]+)/read"`, refused)
	c.post(http.StatusSeeOther, upload+"/confirm", "order=dmy")
	shows := func(path string, wanted ...string) {
		t.Helper()
		for _, want := range wanted {
			if _, main, _ := strings.Cut(c.get(path), "<main"); !strings.Contains(main, want) {
				t.Errorf("%s lacks %q:\n%.2000s", path, want, main)
			}
		}
	}
	pinned := func(rows string) {
		preview := c.send(http.StatusOK, "calendar.csv", "kind,date,count,battery\n"+rows)
		c.post(http.StatusSeeOther, find(`formaction="([^"]+)"`, preview), "")
	}
	const grounded = "B</a> <span>until replaced: at its expiry on 2027-01-04"
	pinned("slots,2027-01-04,2,\n")
	shows("/", grounded)
	shows("/pack?name=B", "must not fly on that day")
	shows("/fleet", `class="alarming"><td class="short" data-label="pack"><a href="/pack?name=B"`)
	pinned("slots,2027-01-04,0,\npin,2027-01-04,,B\n")
	shows("/", "No feasible plan", grounded, "past end of life")
	shows("/fleet", "does not say what may fly")
	shows("/pack?name=B", "does not say what may fly")
}

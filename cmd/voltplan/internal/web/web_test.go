package web

import (
	"bytes"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/voltplan/voltplan"
)

const token = "a secret of some length"

type client struct {
	testing.TB
	*Server
	header http.Header
}

func newClient(tb testing.TB, o Options) *client {
	if o.Plan.Register == "" {
		o.Plan.Register = filepath.Join(tb.TempDir(), "fleet.db")
	}
	o.Plan.Start = "2027-01-04"
	s, err := New(tb.Context(), o)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { s.Close() })
	return &client{tb, s, http.Header{}}
}

// ask sends a request to the handler, with more headers in pairs, and returns the page.
func (c *client) ask(want int, method, path string, body io.Reader, headers ...string) *httptest.ResponseRecorder {
	c.Helper()
	r, w := httptest.NewRequest(method, "http://localhost:8080"+path, body), httptest.NewRecorder()
	r.Header = c.header.Clone()
	for i := 0; i < len(headers); i += 2 {
		r.Header.Set(headers[i], headers[i+1])
	}
	if host := r.Header.Get("Host"); host != "" {
		r.Host = host
	}
	c.ServeHTTP(w, r)
	if w.Code != want {
		_, main, _ := strings.Cut(w.Body.String(), "<main")
		c.Fatalf("%s %s %q gives %d, want %d: %.900s", method, path, headers, w.Code, want, main)
	}
	return w
}

func (c *client) get(path string) string {
	c.Helper()
	return c.ask(http.StatusOK, "GET", path, nil).Body.String()
}

func (c *client) post(want int, path, form string, headers ...string) *httptest.ResponseRecorder {
	c.Helper()
	return c.ask(want, "POST", path, strings.NewReader(form), append(headers, "Content-Type", "application/x-www-form-urlencoded")...)
}

// send uploads files, given as pairs of a name and its content.
func (c *client) send(want int, files ...string) string {
	c.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for i := 0; i < len(files); i += 2 {
		part, _ := form.CreateFormFile("files", files[i])
		_, _ = io.WriteString(part, files[i+1])
	}
	_ = form.Close()
	return c.ask(want, "POST", "/data/upload", &body, "Content-Type", form.FormDataContentType()).Body.String()
}

func find(pattern, page string) string {
	return regexp.MustCompile(pattern).FindStringSubmatch(page)[1]
}

const awkward = `<img src=x onerror=alert(1)>`

// withFleet has entered a dead pack of an awkward name, and a healthy one.
func withFleet(tb testing.TB, o Options) *client {
	c, tests := newClient(tb, o), "battery,cycle,capacity_ah\n"
	for cycle := 0; cycle <= 600; cycle += 50 {
		tests += fmt.Sprintf("%s,%d,%.4f\nB,%d,%.4f\n", awkward, cycle, 3-0.0008*float64(cycle), cycle/2, 3-0.0003*float64(cycle))
	}
	c.header.Set("Authorization", "Bearer "+token)
	preview := c.send(http.StatusOK, "tests.csv", tests, "sheet.csv", "battery,aircraft,missions_per_day\n"+awkward+",<b>E1,5\nB,E2,5\n")
	if _, err := os.Stat(c.Plan.Register); err == nil {
		tb.Fatal("a preview has made the register")
	}
	c.post(http.StatusSeeOther, find(`formaction="([^"]+)"`, preview), "")
	c.header.Del("Authorization")
	return c
}

func (c *client) lastEvent() int64 {
	last, err := voltplan.LastEvent(c.Context(), c.Plan.Register)
	if err != nil {
		c.Fatal(err)
	}
	return last
}

func TestAnyOtherAddressNeedsAToken(t *testing.T) {
	for _, c := range []struct {
		listen string
		Options
		allowed bool
	}{
		{"127.0.0.1:8080", Options{}, true}, {"[::1]:80", Options{}, true}, {"localhost:0", Options{}, true},
		{":8080", Options{}, false}, {"0.0.0.0:8080", Options{}, false}, {"127.0.0.1:8080", Options{Hosts: []string{"hangar.example"}}, false},
		{":8080", Options{Token: "short"}, false}, {":8080", Options{Token: token}, true},
	} {
		if err := c.Check(c.listen); (err == nil) != c.allowed {
			t.Errorf("%+v gives the error %v", c, err)
		}
	}
}

func TestOnlyTheTokenOpensThePage(t *testing.T) {
	c := withFleet(t, Options{Token: token, Hosts: []string{"hangar.example"}})
	for _, path := range []string{"/", "/fleet", "/week/schedule.xlsx", "/calendar.ics", "/calendar.ics?key=x", "/?key=" + c.key("calendar")} {
		if page := c.ask(http.StatusUnauthorized, "GET", path, nil).Body.String(); strings.Contains(page, "E1") {
			t.Errorf("%s shows the fleet to a stranger", path)
		}
	}
	c.post(http.StatusUnauthorized, "/enter/remove", "battery=B&seen=99")
	c.post(http.StatusUnauthorized, "/sign-in", "token=wrong")
	c.get("/calendar.ics?key=" + c.key("calendar"))
	cookie := c.post(http.StatusSeeOther, "/sign-in", "token="+url.QueryEscape(token), "X-Forwarded-Proto", "https").Result().Cookies()[0]
	if !cookie.HttpOnly || !cookie.Secure || strings.Contains(cookie.Value, "secret") {
		t.Errorf("the cookie is %+v", cookie)
	}
	c.ask(http.StatusOK, "GET", "/fleet", nil, "Cookie", cookie.Name+"="+cookie.Value, "Host", "hangar.example")
}

func TestOtherSitesAndNamesAreRefused(t *testing.T) {
	c := withFleet(t, Options{})
	before := c.lastEvent()
	c.ask(http.StatusMisdirectedRequest, "GET", "/", nil, "Host", "other.example:8080")
	for _, headers := range [][]string{{"Origin", "http://other.example"}, {"Origin", "http://localhost:9090"}, {"Origin", "null"}, {"Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "document"}} {
		c.post(http.StatusForbidden, "/enter/remove", "battery=B&seen=99", headers...)
	}
	c.ask(http.StatusForbidden, "GET", "/calendar.ics", nil, "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "script")
	c.ask(http.StatusOK, "GET", "/", nil, "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "document")
	if c.lastEvent() != before {
		t.Error("a refused request has entered something")
	}
	if to := c.post(http.StatusSeeOther, "/enter/remove", "battery=B&seen=99&back=//other.example/x", "Origin", "http://localhost:8080").Header().Get("Location"); !strings.HasPrefix(to, "/?told=") {
		t.Errorf("the form leads on to %s", to)
	}
}

// endless is a file that never ends.
type endless struct{}

func (endless) Read(p []byte) (int, error) {
	clear(p)
	return len(p), nil
}

func TestAnUploadIsLimitedAndItsNameIsNoPath(t *testing.T) {
	c := newClient(t, Options{})
	const head = "--b\r\nContent-Disposition: form-data; name=\"files\"; filename=\"x.csv\"\r\n\r\n"
	c.ask(http.StatusRequestEntityTooLarge, "POST", "/data/upload", io.MultiReader(strings.NewReader(head), endless{}), "Content-Type", "multipart/form-data; boundary=b")
	c.ask(http.StatusUnprocessableEntity, "POST", "/data/upload", io.MultiReader(strings.NewReader(head+"cycle,capacity_ah\n0,3\n"), iotest.ErrReader(io.ErrUnexpectedEOF)), "Content-Type", "multipart/form-data; boundary=b")
	if left, _ := os.ReadDir(c.scratch); len(left) > 0 {
		t.Errorf("the refused uploads left %v", left)
	}
	t.Chdir(t.TempDir())
	if err := os.WriteFile("P7.csv", []byte("cycle,capacity_ah\n0,9.999\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	page := c.send(http.StatusOK, `..\../P7.csv`, "cycle,capacity_ah\n0,3.001\n50,2.9\n")
	stored, _ := filepath.Glob(filepath.Join(c.scratch, "*", "*"))
	if !strings.Contains(page, ">P7<") || !strings.Contains(page, "3.001") || len(stored) != 1 || strings.Contains(stored[0], "P7") || strings.Contains(page, c.scratch) {
		t.Errorf("the upload is stored as %v", stored)
	}
}

func TestUsersTextStaysText(t *testing.T) {
	c := withFleet(t, Options{})
	c.header.Set("Cookie", whoCookie+"="+url.QueryEscape(awkward))
	told := c.post(http.StatusSeeOther, "/enter/test", "seen=99&reading=2.5&back=/&battery="+url.QueryEscape(awkward)).Header().Get("Location")
	for _, path := range []string{told, "/week", "/week?kind=pin&date=2027-01-06&name=" + url.QueryEscape(awkward), "/fleet", "/fleet?all", packPage(awkward), "/week/report.html"} {
		if page := c.get(path); strings.Contains(page, "<img") || strings.Contains(page, "<b>E1") || !strings.Contains(page, "&lt;img") {
			t.Errorf("%s does not show the names as text", path)
		}
	}
}

func TestTheSecondOfTwoIsToldAndKeepsWhatWasTyped(t *testing.T) {
	c := withFleet(t, Options{})
	seen := find(`name="seen" value="(\d+)"`, c.get("/"))
	replace := "back=/&seen=" + seen + "&battery=" + url.QueryEscape(awkward) + "&new="
	c.post(http.StatusSeeOther, "/enter/replace", replace+"N1", "Cookie", whoCookie+"=first")
	c.post(http.StatusSeeOther, "/enter/test", "battery=B&reading=2.81&cycles=320&seen="+seen) // another thing
	before := c.lastEvent()
	page := c.post(http.StatusConflict, "/enter/replace", replace+"N2").Body.String()
	if !strings.Contains(page, "first entered event") || !strings.Contains(page, `value="N2"`) {
		t.Errorf("the second is not told, or loses what was typed")
	}
	c.post(http.StatusConflict, "/enter/issue", "back=/week&seen="+seen)
	if page := c.post(http.StatusUnprocessableEntity, "/enter/test", "battery=B&reading=2,8o&cycles=330&seen=99").Body.String(); !strings.Contains(page, `value="2,8o"`) || !strings.Contains(page, `value="330"`) {
		t.Error("a refused test loses what was typed")
	}
	c.ask(http.StatusUnprocessableEntity, "GET", "/week?kind=slots&date=2027-01-05&count=x", nil)
	if c.lastEvent() != before {
		t.Error("a refused form has entered something")
	}
}

func TestWithoutAPlanTheDeadPackIsStillShown(t *testing.T) {
	c := withFleet(t, Options{})
	c.post(http.StatusSeeOther, "/enter/change", "seen=99&kind=pin&name=B&date=2027-01-05")
	c.post(http.StatusSeeOther, "/enter/change", "seen=99&kind=slots&count=0&date=2027-01-05")
	if page := c.get("/"); !strings.Contains(page, "Do not fly") || !strings.Contains(page, "Lift the pin") {
		t.Error("the page hides the dead pack, or the way out")
	}
	c.post(http.StatusSeeOther, "/enter/change", "seen=99&kind=pin&name=B")
	if !strings.Contains(c.get("/week"), "Issue this plan") {
		t.Error("lifting the pin gives no plan")
	}
}

func TestATrainingCanBeCancelled(t *testing.T) {
	c := withFleet(t, Options{})
	c.post(http.StatusSeeOther, "/training/start", "")
	id := find(`name="id" value="(\w+)"`, c.get("/data"))
	c.post(http.StatusSeeOther, "/training/drop", "id="+id)
	c.working.Wait()
	c.post(http.StatusUnprocessableEntity, "/training/adopt", "id="+id)
	if !strings.Contains(c.get("/data"), "None has been adopted") {
		t.Error("a cancelled model is in use")
	}
}

// BenchmarkLargeFleet needs VOLTPLAN_REGISTER, a file that bench/register wrote.
func BenchmarkLargeFleet(b *testing.B) {
	var o Options
	o.Plan.Register = os.Getenv("VOLTPLAN_REGISTER")
	if o.Plan.Register == "" {
		b.Skip("VOLTPLAN_REGISTER is not set")
	}
	c := newClient(b, o)
	c.get("/")
	for name, path := range map[string]string{"today": "/", "week": "/week", "fleet": "/fleet", "pack": packPage("SIM-0007"), "replan": "/week?kind=slots&count=0&date=2027-01-05"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				c.get(path)
			}
		})
	}
}

package web

import (
	"cmp"
	"crypto/rand"
	"errors"
	"net/http"
	"net/url"
	"strings"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan"
)

// visit is one request.
type visit struct {
	*Server
	*hangar
	w      http.ResponseWriter
	r      *http.Request
	status int
	page   page
}

// flash is what the next page says of an entry.
type flash struct {
	Summary  string
	Warnings []string
	// Undo is the form that takes it back, or nil.
	Undo *form
}

const tourCookie, whoCookie = "voltplan_tour", "voltplan_who"

func (s *Server) visit(w http.ResponseWriter, r *http.Request) *visit {
	v := &visit{Server: s, hangar: s.own, w: w, r: r, status: http.StatusOK}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if v.cookie(tourCookie) != "" && s.tour != nil {
		v.hangar, v.page.Tour = s.tour, true
	}
	told := r.URL.Query().Get("told")
	v.page.Flash, v.page.Who, v.page.Date = s.flashes[told], cmp.Or(v.cookie(whoCookie), s.Plan.Who), v.date()
	delete(s.flashes, told)
	return v
}

func (v *visit) cookie(name string) string {
	cookie, err := v.r.Cookie(name)
	if err != nil {
		return ""
	}
	value, _ := url.QueryUnescape(cookie.Value)
	return value
}

// setCookie keeps a value for a month, or forgets an empty one.
func (v *visit) setCookie(name, value string) {
	cookie := &http.Cookie{Name: name, Value: url.QueryEscape(value), Path: "/", MaxAge: 30 * 24 * 3600, HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: v.scheme() == "https"}
	if value == "" {
		cookie.MaxAge = -1
	}
	http.SetCookie(v.w, cookie)
}

func (v *visit) scheme() string {
	if v.r.Header.Get("X-Forwarded-Proto") == "https" {
		return "https"
	}
	return "http"
}

// serve runs a handler, and shows what went wrong if it could not.
func (v *visit) serve(handle func(*visit) error) {
	err := handle(v)
	if errors.Is(err, voltplan.ErrNoRegister) && v.r.Method == http.MethodGet && v.r.URL.Path != "/calendar.ics" {
		err = v.show("welcome", "Welcome", nil)
	}
	if err != nil {
		v.refuse(err)
		if err := v.show("error", "That did not work", nil); err != nil {
			http.Error(v.w, v.page.Error, http.StatusInternalServerError)
		}
	}
}

// refuse has the page say why something could not be done.
func (v *visit) refuse(err error) {
	_, badInput := errors.AsType[*notice.Error](err)
	_, tooLarge := errors.AsType[*http.MaxBytesError](err)
	v.page.Error = v.sentence(err.Error())
	switch {
	case tooLarge:
		v.status, v.page.Error = http.StatusRequestEntityTooLarge, "That is too much at once: an upload may have 256 MB. Send fewer files, or gzip them."
	case errors.Is(err, errNotFound):
		v.status = http.StatusNotFound
	case errors.Is(err, voltplan.ErrConflict):
		v.status, v.page.Error = http.StatusConflict, v.page.Error+" Nothing of yours was entered. Look at the page as it is now, and send it again if it still holds."
	case badInput, errors.Is(err, plan.ErrInfeasible):
		v.status = http.StatusUnprocessableEntity
	default:
		v.status = http.StatusInternalServerError
	}
}

// fields are the page's own names for the library's options.
var fields = map[string]string{
	"Columns": "“Column names”:", "Where": "“Keep rows”:", "Ignore": "“Ignore columns”:", "DateOrder": "“Date order”:",
	"Cycles": "the counter", "Count": "number", "On": "the date", "Solver": "--solver",
}

func (v *visit) spell(option string) string {
	if fields[option] != "" || v.Speller == nil {
		return fields[option]
	}
	return v.Speller(option)
}

// sentence makes a library's message stand alone. It may begin with a name, whose case stays.
func (v *visit) sentence(message string) string {
	message = strings.TrimSuffix(notice.Spell(message, v.spell), ".") + "."
	for _, word := range []string{"the ", "there ", "this ", "no ", "somebody ", "give ", "a "} {
		if strings.HasPrefix(message, word) {
			return strings.ToUpper(word[:1]) + message[1:]
		}
	}
	return message
}

// redirect sends the visitor on to one of the pages, which says what was done.
func (v *visit) redirect(to string, told *flash) error {
	const mostFlashes = 1000
	address := localPage(to)
	if told != nil {
		id, query := rand.Text(), address.Query()
		query.Set("told", id)
		address.RawQuery = query.Encode()
		v.Server.mutex.Lock()
		if len(v.flashes) >= mostFlashes {
			clear(v.flashes)
		}
		v.flashes[id] = told
		v.Server.mutex.Unlock()
	}
	http.Redirect(v.w, v.r, address.String(), http.StatusSeeOther)
	return nil
}

// pages are those to which a form can return.
func pages() map[string]func(*visit) error {
	return map[string]func(*visit) error{"/": (*visit).today, "/week": (*visit).week, "/fleet": (*visit).fleet, "/pack": (*visit).pack, "/data": (*visit).data}
}

// localPage is the page that an address names, or else the first.
func localPage(address string) *url.URL {
	parsed, err := url.Parse(address)
	if err != nil || pages()[parsed.Path] == nil {
		return &url.URL{Path: "/"}
	}
	return &url.URL{Path: parsed.Path, RawQuery: parsed.Query().Encode()}
}

// back shows again the page from which a form was sent.
func (v *visit) back() error {
	address := localPage(v.r.PostFormValue("back"))
	v.r = v.r.Clone(v.r.Context())
	v.r.URL = address
	return pages()[address.Path](v)
}

func (v *visit) introduce() error {
	const longest = 60
	name := []rune(strings.TrimSpace(v.r.PostFormValue("who")))
	v.setCookie(whoCookie, string(name[:min(len(name), longest)]))
	return v.redirect(v.r.PostFormValue("back"), nil)
}

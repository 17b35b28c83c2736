package web

import (
	"bytes"
	"embed"
	"html/template"
	"net/url"
	"sync"
	"time"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/report/display"
)

// page is what every page has around its own Body.
type page struct {
	Name, Title, Here string
	Date, Who         string
	// Tour says that the fleet is the simulated one, and Bare that the visitor may see nothing.
	Tour, Bare bool
	// Refresh has the page load again while something is under way.
	Refresh bool
	Error   string
	// Refused is a form that was not accepted, as it was typed.
	Refused *form
	Flash   *flash
	Body    any
}

//go:embed pages
var files embed.FS

var templates = sync.OnceValue(func() *template.Template {
	style, _ := files.ReadFile("pages/style.css") // it is embedded
	return template.Must(template.New("").Funcs(template.FuncMap{
		"style":   func() template.CSS { return display.CSS() + template.CSS(style) },
		"draw":    display.HTML,
		"percent": func(n voltplan.Number) string { return display.Percent(float64(n), 1) },
		"number":  func(n voltplan.Number, decimals int) string { return display.Number(float64(n), decimals) },
		"risk":    func(n voltplan.Number) string { return display.Risk(float64(n)) },
		"day":     day,
		"count":   display.Count,
		"pack":    packPage,
	}).ParseFS(files, "pages/*.html"))
})

func day(date voltplan.Date) string {
	if date.IsZero() {
		return "no day"
	}
	return date.Format("Mon 2 Jan")
}

func packPage(name string) string { return "/pack?" + url.Values{"name": {name}}.Encode() }

// here is the page's own address, to come back to.
func (v *visit) here() string {
	address := localPage(v.r.URL.String())
	query := address.Query()
	query.Del("told")
	address.RawQuery = query.Encode()
	return address.String()
}

// show writes one of the pages, whole or not at all.
func (v *visit) show(name, title string, body any) error {
	v.page.Name, v.page.Title, v.page.Here, v.page.Body = name, title, v.here(), body
	if date, err := time.Parse(time.DateOnly, v.page.Date); err == nil {
		v.page.Date = date.Format("Monday 2 January 2006")
	}
	var out bytes.Buffer
	for _, part := range []string{"top", name, "bottom"} {
		var content any = v.page
		if part == name {
			content = body
		}
		if err := templates().ExecuteTemplate(&out, part, content); err != nil {
			return err
		}
	}
	v.w.Header().Set("Content-Type", "text/html; charset=utf-8")
	v.w.WriteHeader(v.status)
	_, _ = v.w.Write(display.Unbroken(out.Bytes())) // a visitor who has left needs no page
	return nil
}

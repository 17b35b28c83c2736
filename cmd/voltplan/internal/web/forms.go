package web

import (
	"cmp"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data/register"
	"github.com/voltplan/voltplan/notice"
)

// form is one that enters something in the register.
type form struct {
	Name, Button string
	// About is what it concerns, for those who cannot see where it stands.
	About  string
	Fields []field
	Values url.Values
}

// field is one that is typed in, or hidden if it has no label.
type field struct {
	Name, Label, Type, Hint string
	Required                bool
	Choices                 []string
}

var (
	hiddenBattery = field{Name: "battery"}
	counter       = field{Name: "cycles", Label: "Its cycles", Type: "number", Hint: "if known"}
	changeFields  = []field{{Name: "kind"}, {Name: "name"}, {Name: "date"}, {Name: "count"}}
)

// entryKind is a form, and the job that it is handed to.
type entryKind struct {
	form
	enter func(v *visit, e voltplan.Entry, typed url.Values) (*voltplan.EntryResult, error)
}

var entryKinds = map[string]entryKind{
	"replace": {form{Button: "Mark as replaced", Fields: []field{hiddenBattery, {Name: "new", Label: "New pack's number", Required: true}, {Name: "cycles", Label: "Its cycles", Type: "number", Hint: "0 if new"}}},
		func(v *visit, e voltplan.Entry, typed url.Values) (*voltplan.EntryResult, error) {
			return withCycles(typed, func(cycles *int) (*voltplan.EntryResult, error) {
				return voltplan.FleetReplace(v.r.Context(), voltplan.FleetReplaceOptions{Entry: e, Old: typed.Get("battery"), New: strings.TrimSpace(typed.Get("new")), Cycles: cycles})
			})
		}},
	"test": {form{Button: "Enter the test", Fields: []field{hiddenBattery, {Name: "reading", Label: "Measured capacity", Hint: "2.61 Ah or 85%", Required: true}, counter}},
		func(v *visit, e voltplan.Entry, typed url.Values) (*voltplan.EntryResult, error) {
			return withCycles(typed, func(cycles *int) (*voltplan.EntryResult, error) {
				return voltplan.FleetTest(v.r.Context(), voltplan.FleetTestOptions{Entry: e, Battery: typed.Get("battery"), Reading: typed.Get("reading"), Cycles: cycles})
			})
		}},
	"install": {form{Button: "Install it there", Fields: []field{hiddenBattery, {Name: "aircraft", Label: "Aircraft", Required: true}}},
		func(v *visit, e voltplan.Entry, typed url.Values) (*voltplan.EntryResult, error) {
			return voltplan.FleetInstall(v.r.Context(), voltplan.FleetInstallOptions{Entry: e, Battery: typed.Get("battery"), Aircraft: strings.TrimSpace(typed.Get("aircraft"))})
		}},
	"remove": {form{Button: "Take it out of service", Fields: []field{hiddenBattery, {Name: "as", Label: "It is now", Choices: []string{"removed", "a spare", "scrapped"}}}},
		func(v *visit, e voltplan.Entry, typed url.Values) (*voltplan.EntryResult, error) {
			return voltplan.FleetRemove(v.r.Context(), voltplan.FleetRemoveOptions{Entry: e, Battery: typed.Get("battery"), Scrap: typed.Get("as") == "scrapped", Keep: typed.Get("as") == "a spare"})
		}},
	"undo": {form{Button: "Undo", Fields: []field{{Name: "event"}}},
		func(v *visit, e voltplan.Entry, typed url.Values) (*voltplan.EntryResult, error) {
			event, err := strconv.ParseInt(typed.Get("event"), 10, 64)
			if err != nil || event < 1 {
				return nil, notice.Invalidf("there is no such event")
			}
			return voltplan.FleetUndo(v.r.Context(), voltplan.FleetUndoOptions{Entry: e, Event: event})
		}},
	"change": {form{Button: "Accept the change", Fields: changeFields},
		func(v *visit, e voltplan.Entry, typed url.Values) (*voltplan.EntryResult, error) {
			change, err := changeOf(typed)
			if err != nil {
				return nil, err
			}
			return voltplan.FleetArrange(v.r.Context(), voltplan.FleetArrangeOptions{Entry: e, Changes: []register.Arrangement{change}})
		}},
	"issue": {form{Button: "Issue this plan"},
		func(v *visit, e voltplan.Entry, _ url.Values) (*voltplan.EntryResult, error) {
			o := v.draft()
			o.Draft, o.Who, o.Seen = false, e.Who, e.Seen
			_, err := voltplan.Schedule(v.r.Context(), o)
			return &voltplan.EntryResult{Summary: "The plan is issued, and subscribed calendars will follow it."}, err
		}},
}

func withCycles(typed url.Values, enter func(cycles *int) (*voltplan.EntryResult, error)) (*voltplan.EntryResult, error) {
	text := strings.TrimSpace(typed.Get("cycles"))
	if text == "" {
		return enter(nil)
	}
	cycles, err := strconv.Atoi(text)
	if err != nil {
		return nil, notice.Invalidf("the cycles, %q, are no whole number", text)
	}
	return enter(&cycles)
}

// changeOf reads a change of the calendar.
func changeOf(typed url.Values) (a register.Arrangement, err error) {
	a.Kind, a.Name = register.ArrangementKind(typed.Get("kind")), typed.Get("name")
	if a.Count, err = strconv.Atoi(cmp.Or(typed.Get("count"), "0")); err != nil {
		return a, notice.Invalidf("the number, %q, is no whole number", typed.Get("count"))
	}
	if typed.Get("date") != "" {
		if a.From, err = time.Parse(time.DateOnly, typed.Get("date")); err != nil {
			return a, notice.Invalidf("the date, %q, is not one such as 2027-01-04", typed.Get("date"))
		}
	}
	a.Until = a.From
	return a, nil
}

// newForm is one for a page that shows the register up to an event. values are pairs of a name and its value.
func (v *visit) newForm(name, about string, seen int64, values ...string) *form {
	f := entryKinds[name].form
	f.Name, f.About, f.Values = name, about, url.Values{"seen": {strconv.FormatInt(seen, 10)}, "back": {v.here()}}
	for i := 0; i < len(values); i += 2 {
		f.Values.Set(values[i], values[i+1])
	}
	return &f
}

func (v *visit) entry(seen int64) voltplan.Entry {
	return voltplan.Entry{Register: v.options.Register, Who: v.page.Who, On: v.date(), Seen: seen}
}

// enter takes a form. If it is refused, its page comes back with it as it was typed.
func (v *visit) enter() error {
	name := v.r.PathValue("form")
	kind, known := entryKinds[name]
	if !known {
		return errNotFound
	}
	if err := v.r.ParseForm(); err != nil {
		return err
	}
	typed := v.r.PostForm
	seen, _ := strconv.ParseInt(typed.Get("seen"), 10, 64) // without it, nothing is known to have been seen
	result, err := kind.enter(v, v.entry(max(seen, 1)), typed)
	if err == nil {
		return v.redirect(typed.Get("back"), v.flashOf(result, typed.Get("back")))
	}
	v.refuse(err)
	if last, err := voltplan.LastEvent(v.r.Context(), v.options.Register); err == nil && name != "issue" && name != "undo" {
		typed.Set("seen", strconv.FormatInt(last, 10))
		v.page.Refused = &form{Name: name, Button: kind.Button, About: typed.Get("battery"), Fields: kind.Fields, Values: typed}
	}
	return v.back()
}

func (v *visit) flashOf(result *voltplan.EntryResult, back string) *flash {
	told := &flash{Summary: result.Summary}
	for _, warning := range result.Warnings {
		told.Warnings = append(told.Warnings, v.sentence(warning))
	}
	if len(result.Events) > 0 && back != "" {
		first := result.Events[0].ID
		told.Undo = v.newForm("undo", "this entry", first+int64(result.Entered)-1, "event", strconv.FormatInt(first, 10), "back", back)
	}
	return told
}

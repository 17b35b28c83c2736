package flights

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

// Leg is one flight from take-off to landing.
type Leg struct {
	Flight             string
	Tail               string // empty where the aircraft is not known
	From, To           Airport
	Departure, Arrival time.Time
}

// DistanceKm is the leg's great-circle distance.
func (l Leg) DistanceKm() float64 { return l.From.DistanceKm(l.To) }

// Timetable is the legs of a file.
type Timetable struct {
	Legs      []Leg // in order of departure
	Skipped   []SkippedLeg
	Warnings  []string
	Notices   notice.List // the warnings, with their codes
	Simulated bool        // the file says so, in a column of that name

	// Where the file has both "scheduled" and "actual" times, Times says which Legs
	// have, and Other has the same legs at the OtherTimes.
	Times, OtherTimes string
	Other             []Leg
}

// SkippedLeg is a row that is not flown. Rows that [LegOptions] filter out are
// not listed.
type SkippedLeg struct {
	Line   int    `json:"line"`
	Flight string `json:"flight"`
	Reason string `json:"reason"`
}

const shuttleReason = "a ground shuttle by its speed"

// LegOptions choose among a file's legs and say how to read their times.
type LegOptions struct {
	data.Options
	// Airlines keeps only the legs with one of these codes, in an airline column
	// or at the start of the flight number.
	Airlines []string
	// Exclude leaves out the tails and flights that match one of these patterns,
	// in which * stands for any text.
	Exclude []string
	// TimeZone is that of times without an offset: "local" for each airport's
	// own, "UTC", or an IANA name. If empty, it is UTC where the file shows that
	// it is, and otherwise local.
	TimeZone string
	// KeepShuttles keeps the tails that move like buses.
	KeepShuttles bool
}

// ReadLegs reads a table of legs with their two airports and two times, and if
// it has them a flight number, a tail number, an airline and a status. It also
// reads a schedule in IATA's SSIM format. Scheduled times go before actual ones.
//
// A value that cannot be read is an error. A row that can be read but not flown,
// being a duplicate, cancelled, diverted, incomplete or impossible, is listed as skipped.
func ReadLegs(file string, airports *Airports, options LegOptions) (Timetable, error) {
	r, err := openLegs(file, airports, options)
	if err != nil {
		return Timetable{}, err
	}
	r.warnOfIdleFilters()
	if weekdays := ownColumn(r.table, legWeekdaysColumns...); weekdays != nil {
		r.notices.Aboutf("weekdays-not-read", file, "column %q is not read, and each row is flown once, on its date: give a row for each date, or an SSIM file", weekdays.Name)
	}
	var rows []legRow
	for row := range r.table.Len() {
		if !r.wanted(row) {
			continue
		}
		leg, reason, err := r.read(row)
		switch {
		case err != nil:
			return Timetable{}, err
		case reason != "":
			r.skip(leg, reason)
		default:
			rows = append(rows, leg)
		}
	}
	if err := r.placeInTime(rows); err != nil {
		return Timetable{}, err
	}
	return r.finish(r.flown(rows))
}

func (r *legReader) skip(leg legRow, reason string) {
	r.skipped = append(r.skipped, SkippedLeg{Line: r.line(leg.row), Flight: leg.Flight, Reason: reason})
}

// flown drops the rows that cannot be flights, and sorts the others.
func (r *legReader) flown(rows []legRow) []legRow {
	slices.SortStableFunc(rows, func(a, b legRow) int {
		return cmp.Or(a.Departure.Compare(b.Departure), cmp.Compare(a.Flight, b.Flight), cmp.Compare(a.Tail, b.Tail), cmp.Compare(a.From.Code, b.From.Code))
	})
	type identity struct {
		who, from, to string
		departure     int64
	}
	seen, shuttles := map[identity]bool{}, shuttleTails(rows)
	var legs []legRow
	for _, leg := range rows {
		id := identity{cmp.Or(leg.Tail, leg.Flight), leg.From.Code, leg.To.Code, leg.Departure.Unix()}
		switch duration := leg.Arrival.Sub(leg.Departure); {
		case seen[id]:
			r.skip(leg, "duplicate")
		case duration <= 0:
			r.skip(leg, "does not land after it leaves")
		case duration > longestLeg:
			r.skip(leg, "lasts over 20 hours")
		case shuttles[leg.Tail] && !r.options.KeepShuttles:
			r.skip(leg, shuttleReason)
		default:
			legs, seen[id] = append(legs, leg), true
		}
	}
	return legs
}

const longestLeg = 20 * time.Hour

// A tail is a ground shuttle if it has this many legs, all short and slow.
const (
	shuttleLegs = 4
	shuttleKm   = 50
	shuttleKmH  = 80
)

func shuttleTails(rows []legRow) map[string]bool {
	count, flies := map[string]int{}, map[string]bool{"": true}
	for _, leg := range rows {
		count[leg.Tail]++
		if km := leg.DistanceKm(); km > shuttleKm || km > shuttleKmH*leg.Arrival.Sub(leg.Departure).Hours() {
			flies[leg.Tail] = true
		}
	}
	shuttles := map[string]bool{}
	for tail, n := range count {
		shuttles[tail] = n >= shuttleLegs && !flies[tail]
	}
	return shuttles
}

// finish sums the skipped rows up, with one warning for each reason.
func (r *legReader) finish(legs []legRow) (Timetable, error) {
	slices.SortStableFunc(r.skipped, func(a, b SkippedLeg) int { return a.Line - b.Line })
	count := map[string]int{}
	for _, s := range r.skipped {
		count[s.Reason]++
	}
	var summaries []string
	for _, s := range r.skipped {
		if n := count[s.Reason]; n > 0 {
			summary := fmt.Sprintf("skipped %d of %d rows, first on line %d: %s", n, len(legs)+len(r.skipped), s.Line, s.Reason)
			if s.Reason == shuttleReason {
				summary += " (`KeepShuttles` keeps it)"
			}
			summaries = append(summaries, summary)
			count[s.Reason] = 0
		}
	}
	const mostSummaries = 10
	if len(summaries) > mostSummaries {
		summaries = append(summaries[:mostSummaries], fmt.Sprintf("skipped rows for %d more reasons", len(summaries)-mostSummaries))
	}
	switch {
	case len(legs) == 0 && len(summaries) > 0:
		return Timetable{}, r.table.Errorf(-1, "no leg can be flown: %s", strings.Join(summaries, "; "))
	case len(legs) == 0 && r.table.Len() > 0:
		return Timetable{}, r.table.Errorf(-1, "none of the %d legs passes `Airlines` and `Exclude`; the first flight is %q", r.table.Len(), r.flight.Text(0))
	case len(legs) == 0:
		return Timetable{}, r.table.Errorf(-1, "the table has no legs")
	}
	for _, summary := range summaries {
		r.notices.Aboutf("legs-skipped", r.table.File, "%s", summary)
	}
	timetable := Timetable{Skipped: r.skipped, Other: r.otherLegs(legs)}
	for _, leg := range legs {
		timetable.Legs = append(timetable.Legs, leg.Leg)
	}
	if timetable.Other != nil {
		timetable.Times, timetable.OtherTimes = r.used.kind, r.other.kind
	}
	timetable.Notices = append(r.table.Notices(), r.notices...)
	timetable.Warnings = timetable.Notices.Messages()
	timetable.Simulated = affirms(r.table.Find("simulated"), 0)
	return timetable, nil
}

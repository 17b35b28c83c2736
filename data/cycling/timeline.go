package cycling

import (
	"math"
	"sort"
	"strconv"
	"time"

	"github.com/voltplan/voltplan/data"
)

// timeline keeps the dates at which current stopped. They stay unread until they
// are asked for, since reading a date costs as much as reading many rows.
type timeline struct {
	marks []mark
	order int // of the two meanings of a date, 1 or 2; 0 while no file has told
}

// mark is a date, and the time from it to the sample at a place.
type mark struct {
	place, afterS float64
	date          rawDate
	column        *dateColumn
}

// rawDate is a date as its file has it: as text or, if it is stored, as a number.
type rawDate struct {
	text   string
	value  float64
	stored bool
}

// dateColumn is what it takes to read the dates of one file.
type dateColumn struct {
	header *data.Header
	origin time.Time // from which the values are seconds, if the column's type is a time
}

// meanings lists what a date may be.
func (c *dateColumn) meanings(date rawDate) []time.Time {
	switch {
	case !date.stored:
		return c.header.Times(inMilliseconds(date.text))
	case c.origin.IsZero(): // a Unix time, a serial or 20250131, which its digits tell apart
		return c.header.Times(inMilliseconds(strconv.FormatFloat(date.value, 'f', -1, 64)))
	}
	return []time.Time{c.origin.Add(time.Duration(date.value * float64(time.Second)).Round(time.Microsecond))}
}

// DatesAt gives the date of the sample at each place, where a charge or a discharge
// ends. It is zero if the log has no dates, or leaves day and month open.
func (l Log) DatesAt(places []float64) []time.Time {
	dates := make([]time.Time, len(places))
	if l.dates == nil {
		return dates
	}
	marks, reader := l.dates.marks, dateReader{order: l.dates.order}
	for i, place := range places {
		at := sort.Search(len(marks), func(at int) bool { return marks[at].place >= place })
		if at == len(marks) || math.Floor(marks[at].place/placesPerFile) != math.Floor(place/placesPerFile) {
			continue
		}
		if date := reader.read(marks[at]); !date.IsZero() {
			dates[i] = date.Add(time.Duration(marks[at].afterS * float64(time.Second))).Truncate(time.Second)
		}
	}
	return dates
}

// rowDates follows the date column of one file.
type rowDates struct {
	texts   []string // of the rows being read
	last    rawDate
	afterS  float64 // logged since last, if that is the start of a test
	sinceS  float64 // logged since a mark was added
	column  *dateColumn
	isStart bool
	stored  bool // the records hold the dates themselves, and texts stays empty
}

// note keeps a row's date, and returns where.
func (d *rowDates) note(text string) (float64, error) {
	d.texts = append(d.texts, text)
	return float64(len(d.texts) - 1), nil
}

// at is the date that a record holds, or the zero value for none.
func (d *rowDates) at(noted float64) rawDate {
	switch {
	case !d.stored:
		return rawDate{text: d.texts[int(noted)]}
	case math.IsNaN(noted):
		return rawDate{}
	}
	return rawDate{value: noted, stored: true}
}

// markAll marks the rows after which the current turns, or logging breaks off.
func (d *rowDates) markAll(t *timeline, b Batch, noted []float64) {
	const closestS = 30 // so that a flickering current cannot fill the memory
	resumes := b.Resumes
	for row, currentA := range b.CurrentA {
		if len(resumes) > 0 && resumes[0] == row {
			resumes, d.sinceS = resumes[1:], closestS
		}
		d.sinceS += b.IntervalS[row]
		if date := d.at(noted[row]); d.isStart && (date == d.last || date == rawDate{}) {
			d.afterS += b.IntervalS[row]
		} else if date.stored || hasDigit(date.text) {
			d.last, d.afterS = date, 0
		}
		if row+1 < len(noted) && (currentA == 0 || currentA*b.CurrentA[row+1] > 0) && (len(resumes) == 0 || resumes[0] != row+1) {
			continue
		}
		here := mark{b.Origin + b.Line[row], d.afterS, d.last, d.column}
		if d.sinceS < closestS {
			t.marks[len(t.marks)-1] = here
		} else {
			t.marks, d.sinceS = append(t.marks, here), 0
		}
	}
}

func hasDigit(text string) bool {
	for i := range len(text) {
		if text[i] >= '0' && text[i] <= '9' {
			return true
		}
	}
	return false
}

// settleOrder learns from a file's first and last date whether days come first.
func (t *timeline) settleOrder(first, last string, elapsedS float64) {
	var missS [2]float64
	for i, order := range []string{"dmy", "mdy"} {
		from, fromExists := data.ParseTime(first, order)
		to, toExists := data.ParseTime(last, order)
		missS[i] = math.Inf(1)
		if fromExists && toExists {
			missS[i] = math.Abs(to.Sub(from).Seconds() - elapsedS)
		}
	}
	switch {
	case missS[0] < missS[1]:
		t.order = 1
	case missS[1] < missS[0]:
		t.order = 2
	}
}

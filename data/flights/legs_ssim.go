package flights

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
)

const (
	ssimWidth   = 200 // of a record
	maxSSIMLegs = 2_000_000
)

var (
	// ssimStart matches the header, a carrier's record or a leg's.
	ssimStart = regexp.MustCompile(`^(\x{FEFF})?(1AIRLINE STANDARD SCHEDULE|2[UL][A-Z0-9]{2}.{10}\d\d[A-Z]{3}\d\d|3.{13}\d\d[A-Z]{3}\d\d\d\d[A-Z]{3}\d\d)`)
	// ssimSurface are the codes of equipment that does not fly.
	ssimSurface = strings.Fields("BUS TRN TRS RFS LMO LCH HOV")
)

// sniffed returns a file's content if it starts as a pattern says, and else nil.
// A file that cannot be opened is left for the reader of tables to report.
func sniffed(path string, options data.Options, start *regexp.Regexp) ([]byte, error) {
	if _, held := options.Arrow[path]; held {
		return nil, nil
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, nil
	}
	defer file.Close()
	buffered := bufio.NewReader(file)
	if first, _ := buffered.Peek(1024); !start.Match(first) { // a short file gives what it has
		return nil, nil
	}
	content, err := io.ReadAll(io.LimitReader(buffered, data.MaxTableBytes+1))
	if err != nil || len(content) > data.MaxTableBytes {
		return nil, &data.Error{File: path, Cause: "the file cannot be read whole"}
	}
	return bytes.TrimPrefix(content, []byte("\uFEFF")), nil
}

// madeTable reads CSV that stands for a file.
func madeTable(path string, content io.Reader, options data.Options, wanted ...string) (*data.Table, error) {
	options.Separator, options.Decimal, options.Columns, options.Sheet = "comma", "point", nil, ""
	scanner, err := data.NewScanner(path, content, options, wanted...)
	if err != nil {
		return nil, err
	}
	return scanner.Table()
}

// ssimRecord is one record of IATA's Standard Schedules Information Manual, chapter 7.
type ssimRecord string

// at is a field, by the manual's positions.
func (r ssimRecord) at(first, last int) string {
	return strings.TrimSpace(string(r[min(first-1, len(r)):min(last, len(r))]))
}

// ssimRecords splits lines, or blocks that have no line ends.
func ssimRecords(content []byte) (records []ssimRecord) {
	for line := range bytes.Lines(content) {
		line = bytes.TrimRight(line, "\r\n")
		for len(line) >= 2*ssimWidth {
			records, line = append(records, ssimRecord(line[:ssimWidth])), line[ssimWidth:]
		}
		records = append(records, ssimRecord(line))
	}
	return records
}

// readSSIM makes a table with a row for each leg on each of its dates. Its column
// ssim_line has the leg's record, and ssim_skip any reason not to fly it.
func readSSIM(path string, content []byte, options data.Options) (*data.Table, error) {
	rows := [][]string{{"flight", "airline", "from", "to", "departure", "arrival", "ssim_line", "ssim_skip"}}
	carrier, ofLeg := ssimRecord("2L"), 1
	for i, record := range ssimRecords(content) {
		switch record.at(1, 1) {
		case "2":
			carrier = record
		case "3":
			legs, err := record.legs(carrier, i+1)
			if err == nil && len(rows) > maxSSIMLegs {
				err = fmt.Errorf("the schedule has more than the limit of %d legs", maxSSIMLegs)
			}
			if err != nil {
				return nil, &data.Error{File: path, Line: i + 1, Cause: err.Error()}
			}
			ofLeg, rows = len(rows), append(rows, legs...)
		case "4":
			for _, row := range rows[ofLeg:] {
				if record.at(31, 33) == "050" { // which names the flight that operates it
					row[len(row)-1] = "a codeshare that another airline flies"
				}
			}
		case "", "0", "1", "5", "\x1a":
		default:
			return nil, &data.Error{File: path, Line: i + 1, Cause: "this is no record of an SSIM schedule: it must start with 0 to 5"}
		}
	}
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
		return nil, err
	}
	return madeTable(path, &text, options, rows[0]...)
}

// legs expands a leg's record over its period. The period and the days are those
// of the leg's own departure, in the carrier's mode of time.
func (r ssimRecord) legs(carrier ssimRecord, line int) (rows [][]string, err error) {
	const open = "00XXX00"
	var period [2]time.Time
	for i := range period {
		text := r.at(15+7*i, 21+7*i)
		if text == open {
			text = carrier.at(15+7*i, 21+7*i)
		}
		if period[i], err = time.Parse("02Jan06", text); err != nil {
			return nil, fmt.Errorf("the period of operation has %q, where a date such as 01OCT25 must stand", r.at(15+7*i, 21+7*i))
		}
	}
	leaves, err := r.clock(44, 48, carrier)
	if err != nil {
		return nil, err
	}
	lands, err := r.clock(58, 66, carrier)
	if err != nil {
		return nil, err
	}
	const day = 24 * time.Hour
	lasts, skip := ((lands-leaves)%day+day)%day, ""
	if slices.Contains(ssimSurface, r.at(73, 75)) {
		skip = "it goes by road, rail or sea"
	}
	weeks, _ := strconv.Atoi(r.at(36, 36)) // blank for every week
	for days := 0; !period[0].AddDate(0, 0, days).After(period[1]); days++ {
		date := period[0].AddDate(0, 0, days)
		if weekday := (int(date.Weekday())+6)%7 + 1; strings.Contains(r.at(29, 35), strconv.Itoa(weekday)) && days/7%max(weeks, 1) == 0 {
			rows = append(rows, []string{
				r.at(3, 5) + strings.TrimLeft(r.at(6, 9), "0") + r.at(2, 2), r.at(3, 5), r.at(37, 39), r.at(55, 57),
				date.Add(leaves).Format(time.RFC3339), date.Add(leaves + lasts).Format(time.RFC3339), strconv.Itoa(line), skip,
			})
		}
	}
	return rows, nil
}

// clock is a time in UTC since the start of a date, from a time and an offset.
func (r ssimRecord) clock(timeAt, offsetAt int, carrier ssimRecord) (time.Duration, error) {
	text, offset := r.at(timeAt, timeAt+3), r.at(offsetAt, offsetAt+4)
	if carrier.at(2, 2) == "U" {
		offset = "+0000"
	}
	clock, clockErr := strconv.Atoi(text)
	ahead, offsetErr := strconv.Atoi(offset)
	if clockErr != nil || offsetErr != nil || len(text) != 4 || len(offset) != 5 || clock < 0 || clock > 2400 || clock%100 >= 60 {
		return 0, fmt.Errorf("%q and %q are no time and offset, such as 0830 and +0100", text, offset)
	}
	return time.Duration(clock/100-ahead/100)*time.Hour + time.Duration(clock%100-ahead%100)*time.Minute, nil
}

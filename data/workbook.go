package data

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// startWorkbook finds the sheet that holds the table, and its header.
func (s *Scanner) startWorkbook(r io.Reader, wanted wantedNames) (err error) {
	defer recoverDamage("XLSX", &err)
	content, err := readWhole(r)
	if err != nil {
		return err
	}
	book, err := excelize.OpenReader(content, excelize.Options{UnzipSizeLimit: MaxTableBytes})
	if err != nil {
		return fmt.Errorf("this is no XLSX workbook, is damaged, or unpacks to more than %d MiB: %w", MaxTableBytes>>20, err)
	}
	s.closers, s.typed = append(s.closers, book), true
	if err := s.readProperties(book); err != nil {
		return err
	}
	sheets := book.GetSheetList()
	if s.settings.sheet != "" {
		i := slices.IndexFunc(sheets, func(name string) bool { return strings.EqualFold(name, s.settings.sheet) })
		if i < 0 {
			return fmt.Errorf("no sheet %q; found %q", s.settings.sheet, sheets)
		}
		sheets = sheets[i : i+1]
	}
	return s.chooseSheet(book, sheets, wanted)
}

// chooseSheet begins with the first sheet that has the most wanted columns or,
// if none has any, the most rows.
func (s *Scanner) chooseSheet(book *excelize.File, sheets []string, wanted wantedNames) error {
	var best layout
	var equals []string
	for i, name := range sheets {
		source := s.openSheet(book, name)
		found := findLayout(sampleRows(source), wanted)
		switch {
		case i == 0 || found.hits > best.hits || best.hits == 0 && len(found.rows) > len(best.rows):
			best, equals = found, []string{name}
		case found.hits == best.hits && found.hits > 0:
			equals = append(equals, name)
		}
	}
	if len(equals) == 0 {
		return errors.New("the workbook has no sheets")
	}
	s.Sheets = equals
	return s.begin(s.openSheet(book, equals[0]), best)
}

func (s *Scanner) readProperties(book *excelize.File) error {
	properties, err := book.GetWorkbookProps()
	if err != nil {
		return err
	}
	s.date1904 = properties.Date1904 != nil && *properties.Date1904
	custom, err := book.GetCustomProps()
	s.Meta = map[string]string{}
	for _, property := range custom {
		s.Meta[property.Name] = fmt.Sprint(property.Value)
	}
	return err
}

// recoverDamage turns a library's panic on a damaged file into an error.
func recoverDamage(format string, err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the %s file is damaged: %v", format, cause)
	}
}

// numberStyle is what a column's stored numbers stand for.
type numberStyle int

const (
	plainNumber numberStyle = iota
	dateNumber
	clockNumber
)

// shownClock matches a number that the workbook displays as a time.
var shownClock = regexp.MustCompile(`^\d+:\d\d`)

// shownDate matches one that it displays as a date.
var shownDate = regexp.MustCompile(`^\d+[-/.]\d+[-/.]\d|^\d+[-/ ][A-Za-z]{3}\b|^[A-Za-z]{3,9},?[-/ ].*\d|^\d+[/年]\d`)

// sheetSource yields a sheet's stored values, with dates and times in ISO
// form. It learns which columns hold those from how the first rows are shown.
type sheetSource struct {
	stored, shown *excelize.Rows
	styles        map[int]numberStyle
	date1904      bool
	line          int
	err           error
}

func (s *Scanner) openSheet(book *excelize.File, name string) *sheetSource {
	source := &sheetSource{styles: map[int]numberStyle{}, date1904: s.date1904}
	for _, rows := range []**excelize.Rows{&source.stored, &source.shown} {
		if *rows, source.err = book.Rows(name); source.err != nil {
			break
		}
		s.closers = slices.Insert(s.closers, 0, io.Closer(*rows))
	}
	return source
}

func (s *sheetSource) next() (fields [][]byte, line int, err error) {
	defer recoverDamage("XLSX", &err)
	if s.err != nil {
		return nil, 0, s.err
	}
	if !s.stored.Next() {
		if err := s.stored.Error(); err != nil {
			return nil, 0, err
		}
		return nil, 0, io.EOF
	}
	s.line++
	if s.line > excelize.TotalRows {
		return nil, 0, errors.New("the XLSX file is damaged: it has more rows than a sheet can hold")
	}
	values, err := s.stored.Columns(excelize.Options{RawCellValue: true})
	if len(values) > MaxColumns {
		return nil, 0, &Error{Line: s.line, Cause: fmt.Sprintf("the row has more than the limit of %d columns", MaxColumns)}
	}
	if err == nil && s.line <= sampledRows && s.shown.Next() {
		err = s.learnStyles(values)
	}
	for i, value := range values {
		fields = append(fields, []byte(s.spell(value, s.styles[i])))
	}
	return fields, s.line, err
}

func (s *sheetSource) learnStyles(stored []string) error {
	shown, err := s.shown.Columns()
	for i, text := range shown[:min(len(shown), len(stored))] {
		if text == stored[i] {
			continue
		}
		if shownClock.MatchString(text) {
			s.styles[i] = clockNumber
		} else if shownDate.MatchString(text) {
			s.styles[i] = dateNumber
		} else {
			s.styles[i] = plainNumber
		}
	}
	return err
}

func (s *sheetSource) spell(value string, style numberStyle) string {
	const longestDurationDays, lastSerial = 10_000, 3e6
	if style == plainNumber {
		return value
	}
	days, err := strconv.ParseFloat(value, 64)
	if err != nil || !(days >= 0 && days < lastSerial) {
		return value
	}
	if days < 1 || style == clockNumber && days < longestDurationDays {
		d := time.Duration(days * float64(24*time.Hour)).Round(time.Millisecond)
		return fmt.Sprintf("%02d", d/time.Hour) + time.Time{}.Add(d).Format(":04:05.999")
	}
	return strings.TrimSuffix(fromSerial(days, s.date1904).Format("2006-01-02 15:04:05.999"), " 00:00:00")
}

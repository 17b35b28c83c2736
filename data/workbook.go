package data

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data/internal/xlsx"
)

// judgedSheet is a sheet with its first rows.
type judgedSheet struct {
	xlsx.Sheet
	layout
	continues bool // it has no header, and goes on from the sheet before
}

// startWorkbook finds the sheet that holds the table, and its header.
func (s *Scanner) startWorkbook(r io.Reader, wanted wantedNames) error {
	content, err := readWhole(r)
	if err != nil {
		return err
	}
	book, err := xlsx.Open(bytes.NewReader(content))
	if err != nil {
		return err
	}
	s.Format, s.typed, s.Meta, s.date1904 = "XLSX workbook", true, book.Properties, book.Date1904
	sheets := book.Sheets
	if s.settings.sheet != "" {
		i := slices.IndexFunc(sheets, func(sheet xlsx.Sheet) bool { return strings.EqualFold(sheet.Name, s.settings.sheet) })
		if i < 0 {
			return fmt.Errorf("no sheet %q; found %q", s.settings.sheet, sheetNames(sheets))
		}
		sheets = sheets[i:]
	}
	judged, err := s.judgeSheets(book, sheets, wanted)
	if err != nil {
		return err
	}
	best := s.chooseSheet(judged)
	source := &sheetSource{book: book, sheets: []xlsx.Sheet{judged[best].Sheet}}
	for _, next := range judged[best+1:] {
		if !next.continues {
			break
		}
		source.sheets = append(source.sheets, next.Sheet)
		s.Notef("sheet-continues", "the sheet %q has no header, and is read as the rest of %q; its rows are numbered on from there", next.Name, judged[best].Name)
	}
	return s.begin(source, judged[best].layout)
}

func sheetNames(sheets []xlsx.Sheet) (names []string) {
	for _, sheet := range sheets {
		names = append(names, sheet.Name)
	}
	return names
}

// judgeSheets samples the sheets or, if the first was asked for, those that go on from it.
func (s *Scanner) judgeSheets(book *xlsx.Book, sheets []xlsx.Sheet, wanted wantedNames) (judged []judgedSheet, err error) {
	sampled := 0
	for i, sheet := range sheets {
		source := &sheetSource{book: book, sheets: sheets[i : i+1]}
		next := judgedSheet{Sheet: sheet, layout: findLayout(sampleRows(source), wanted)}
		if source.err != nil && !errors.Is(source.err, io.EOF) {
			return nil, source.err
		}
		sampled += source.values
		if sampled > MaxTableValues/10 {
			return nil, fmt.Errorf("the first rows of the sheets are past the limit of %d million values; save the table as CSV", MaxTableValues/10_000_000)
		}
		next.continues = i > 0 && next.goesOnFrom(judged[i-1])
		if i > 0 && s.settings.sheet != "" && !next.continues {
			break
		}
		judged = append(judged, next)
	}
	return judged, nil
}

// goesOnFrom reports whether a sheet starts with a row like the data of another.
func (j judgedSheet) goesOnFrom(before judgedSheet) bool {
	if j.hits > 0 || j.Hidden || len(j.rows) == 0 || len(before.rows) < 2 || before.hits == 0 && !before.continues {
		return false
	}
	first := j.rows[0].fields
	return len(first) > 1 && slices.ContainsFunc(first, isNumber) && slices.ContainsFunc(before.rows, func(row sampledRow) bool {
		return slices.EqualFunc(row.fields, first, func(a, b string) bool { return isNumber(a) == isNumber(b) })
	})
}

// chooseSheet takes the first sheet that has the most wanted columns or, if none
// has any, the most rows. A hidden one counts only if no visible one will do.
func (s *Scanner) chooseSheet(sheets []judgedSheet) (best int) {
	rank := func(j judgedSheet) []int {
		switch {
		case j.hits > 0 && !j.Hidden:
			return []int{3, j.hits}
		case j.hits > 0:
			return []int{2, j.hits}
		case j.Hidden:
			return []int{0, len(j.rows)}
		}
		return []int{1, len(j.rows)}
	}
	for i, sheet := range sheets {
		if s.settings.sheet == "" && slices.Compare(rank(sheet), rank(sheets[best])) > 0 {
			best = i
		}
	}
	chosen := sheets[best]
	s.Sheet, s.Sheets = chosen.Name, []string{chosen.Name}
	for i, sheet := range sheets {
		switch {
		case i == best || sheet.continues || len(sheet.rows) == 0:
		case sheet.hits > 0 && slices.Equal(rank(sheet), rank(chosen)):
			s.Sheets = append(s.Sheets, sheet.Name)
		case !sheet.Hidden:
			s.OtherSheets = append(s.OtherSheets, sheet.Name)
		case sheet.hits >= max(chosen.hits, 1):
			s.Notef("sheet-left-out", "the sheet %q is hidden, and is left out; to read it, give `Sheet`", sheet.Name)
		default:
			s.HiddenSheets = append(s.HiddenSheets, sheet.Name)
		}
	}
	return best
}

package data

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// WriteXLSX writes sheets as one workbook. Numbers and dates are stored as
// such, times as the clock in their zone shows them, and text never as a formula.
func WriteXLSX(w io.Writer, sheets ...Sheet) (err error) {
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	styles, err := newCellStyles(book)
	if err != nil {
		return err
	}
	for i, sheet := range sheets {
		sheet.Name = cmp.Or(sheet.Name, fmt.Sprintf("Sheet%d", i+1))
		if i == 0 {
			err = book.SetSheetName(book.GetSheetName(0), sheet.Name)
		} else {
			_, err = book.NewSheet(sheet.Name)
		}
		if err == nil {
			err = sheet.addTo(book, styles)
		}
		if err != nil {
			return fmt.Errorf("sheet %q: %w", sheet.Name, err)
		}
	}
	content, err := book.WriteToBuffer()
	if err != nil {
		return err
	}
	return copyInOrder(w, content.Bytes())
}

// copyInOrder sorts a workbook's parts by name, so that equal sheets give equal bytes.
func copyInOrder(w io.Writer, content []byte) error {
	in, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return err
	}
	slices.SortFunc(in.File, func(a, b *zip.File) int { return cmp.Compare(a.Name, b.Name) })
	out := zip.NewWriter(w)
	for _, part := range in.File {
		if err := out.Copy(part); err != nil {
			return err
		}
	}
	return out.Close()
}

type cellStyles struct{ header, date, moment int }

func newCellStyles(book *excelize.File) (cellStyles, error) {
	header, headerErr := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	date, dateErr := book.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd")})
	moment, momentErr := book.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm:ss")})
	return cellStyles{header, date, moment}, errors.Join(headerErr, dateErr, momentErr)
}

func (s Sheet) addTo(book *excelize.File, styles cellStyles) error {
	rows, widths := s.measure()
	if rows >= excelize.TotalRows {
		return Invalidf("%d rows are more than a sheet holds; write .csv or .parquet", rows)
	}
	for _, name := range slices.Sorted(maps.Keys(s.Meta)) {
		if err := book.SetCustomProps(excelize.CustomProperty{Name: name, Value: s.Meta[name]}); err != nil {
			return err
		}
	}
	out, err := book.NewStreamWriter(s.Name)
	if err = errors.Join(err, s.checkRows()); err != nil {
		return err
	}
	if err := s.writeHeading(out, widths, styles.header); err != nil {
		return err
	}
	cells, line := make([]any, len(s.Header)), 1
	for row := range s.rows() {
		for i := range cells {
			cells[i] = styles.cell(valueIn(row, i))
		}
		line++
		if err := out.SetRow(fmt.Sprintf("A%d", line), cells); err != nil {
			return err
		}
	}
	return out.Flush()
}

// measure counts the rows, and the letters of each column's longest text among the first.
func (s Sheet) measure() (rows int, widths []int) {
	const measuredRows = 100
	for _, name := range s.Header {
		widths = append(widths, utf8.RuneCountInString(name))
	}
	for row := range s.rows() {
		rows++
		if rows > measuredRows {
			continue
		}
		for i := range widths {
			if _, isFloat := valueIn(row, i).(float64); !isFloat {
				widths[i] = max(widths[i], utf8.RuneCountInString(spellValue(valueIn(row, i))))
			}
		}
	}
	return rows, widths
}

// writeHeading sizes the columns and writes a header that stays in view.
func (s Sheet) writeHeading(out *excelize.StreamWriter, widths []int, style int) error {
	const narrowest, widest = 10, 40
	names := make([]any, len(s.Header))
	for i, name := range s.Header {
		names[i] = excelize.Cell{StyleID: style, Value: name}
		if err := out.SetColWidth(i+1, i+1, float64(min(max(widths[i], narrowest), widest)+2)); err != nil {
			return err
		}
	}
	if err := out.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return err
	}
	return out.SetRow("A1", names)
}

func (c cellStyles) cell(value any) any {
	switch v := value.(type) {
	case time.Time:
		return excelize.Cell{StyleID: c.moment, Value: v}
	case Date:
		return excelize.Cell{StyleID: c.date, Value: v.midnightUTC()}
	}
	return value
}

func (d Date) midnightUTC() time.Time {
	year, month, day := time.Time(d).Date()
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

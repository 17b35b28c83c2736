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
	if len(s.Rows) >= excelize.TotalRows {
		return Invalidf("%d rows are more than a sheet holds; write .csv or .parquet", len(s.Rows))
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
	if err := s.writeHeading(out, styles.header); err != nil {
		return err
	}
	cells := make([]any, len(s.Header))
	for row := range s.Rows {
		for i := range cells {
			cells[i] = styles.cell(s.value(row, i))
		}
		if err := out.SetRow(fmt.Sprintf("A%d", row+2), cells); err != nil {
			return err
		}
	}
	return out.Flush()
}

// writeHeading sizes the columns and writes a header that stays in view.
func (s Sheet) writeHeading(out *excelize.StreamWriter, style int) error {
	const measuredRows, narrowest, widest = 100, 10, 40
	names := make([]any, len(s.Header))
	for i, name := range s.Header {
		names[i] = excelize.Cell{StyleID: style, Value: name}
		width := max(narrowest, utf8.RuneCountInString(name))
		for row := range min(len(s.Rows), measuredRows) {
			if _, isFloat := s.value(row, i).(float64); !isFloat {
				width = max(width, utf8.RuneCountInString(spellValue(s.value(row, i))))
			}
		}
		if err := out.SetColWidth(i+1, i+1, float64(min(width, widest)+2)); err != nil {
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

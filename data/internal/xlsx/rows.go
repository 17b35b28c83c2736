package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// What a sheet can hold.
const mostRows, mostColumns = 1 << 20, 1 << 14

// Cell is a value as it is stored.
type Cell struct {
	Text  string
	Style Style
	// Uncalculated marks a formula that has no result, or only its writer's stand-in.
	Uncalculated bool
}

// Rows reads a sheet from the top.
type Rows struct {
	book   *Book
	tokens *tokens
	line   int
	cells  []Cell
	column int // of the cell last opened, from 1
	bytes  int // of the row's text

	kind, style string // of the open cell
	formula     bool
	value       []byte
}

// Rows starts on a sheet.
func (b *Book) Rows(sheet Sheet) (*Rows, error) {
	t, err := b.tokensOf(sheet.part, MaxBytes)
	return &Rows{book: b, tokens: t}, err
}

// Next returns a row up to its last value, and its number. The cells are valid
// until the next call. The error after the last row is io.EOF.
func (r *Rows) Next() (cells []Cell, line int, err error) {
	for err == nil {
		var token xml.Token
		token, err = r.tokens.next()
		switch token := token.(type) {
		case xml.StartElement:
			err = r.open(token)
		case xml.CharData:
			if r.tokens.above(0) == "v" || r.tokens.inText() {
				r.value, r.bytes = append(r.value, token...), r.bytes+len(token)
			}
		case xml.EndElement:
			if token.Name.Local == "c" && r.tokens.above(0) == "row" {
				err = r.closeCell()
			} else if token.Name.Local == "row" && r.tokens.above(0) == "sheetData" {
				return r.cells, r.line, nil
			}
		}
		if r.bytes > MaxRowBytes {
			err = errLongToken
		}
	}
	if errors.Is(err, io.EOF) {
		return nil, 0, io.EOF
	}
	return nil, r.line, err
}

func (r *Rows) open(e xml.StartElement) error {
	switch parent := r.tokens.above(1); {
	case e.Name.Local == "row" && parent == "sheetData":
		line, err := strconv.Atoi(attribute(e, "r"))
		if err != nil {
			line = r.line + 1
		}
		if line <= r.line || line > mostRows {
			return damaged("its rows are out of order, or more than the limit of %d", mostRows)
		}
		r.line, r.cells, r.column, r.bytes = line, r.cells[:0], 0, 0
	case e.Name.Local == "c" && parent == "row":
		column := columnOf(attribute(e, "r"))
		if column == 0 {
			column = r.column + 1
		}
		if column <= r.column || column > mostColumns {
			return damaged("a row's cells are out of order, or more than the limit of %d", mostColumns)
		}
		r.column, r.kind, r.style, r.formula, r.value = column, attribute(e, "t"), attribute(e, "s"), false, r.value[:0]
	case e.Name.Local == "f":
		r.formula = true
	}
	return nil
}

// columnOf is 3 for C7, and 0 without a letter.
func columnOf(reference string) (column int) {
	for _, letter := range strings.ToUpper(reference) {
		if letter < 'A' || letter > 'Z' || column > mostColumns {
			break
		}
		column = 26*column + int(letter-'A') + 1
	}
	return column
}

func (r *Rows) closeCell() error {
	cell := Cell{Text: string(r.value)}
	switch r.kind {
	case "s":
		i, err := strconv.Atoi(strings.TrimSpace(cell.Text))
		if cell.Text == "" {
			break
		}
		if err != nil || i < 0 || i >= len(r.book.starts) {
			return damaged("a cell's text is missing")
		}
		cell.Text = unescaped(string(r.book.shared(i)))
		r.bytes += len(cell.Text)
	case "inlineStr", "str":
		cell.Text = unescaped(cell.Text)
	case "", "n":
		cell.Uncalculated = r.formula && (cell.Text == "" || cell.Text == "0" && r.book.stale)
		if i, err := strconv.Atoi(r.style); err == nil && i >= 0 && i < len(r.book.styles) {
			cell.Style = r.book.styles[i]
		}
		if cell.Style == Plain {
			cell.Text = asShown(cell.Text)
		}
	}
	if (cell.Text != "" || cell.Uncalculated) && r.column > len(r.cells) {
		r.cells = append(append(r.cells, make([]Cell, r.column-1-len(r.cells))...), cell)
	}
	return nil
}

// asShown writes the 17 digits that some writers store as the fewest that give the same number.
func asShown(number string) string {
	const shownDigits = 15
	if len(number) <= shownDigits || !strings.Contains(number, ".") || strings.ContainsAny(number, "eE") {
		return number
	}
	value, err := strconv.ParseFloat(number, 64)
	if err != nil {
		return number
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

var escape = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescaped restores the characters that XML cannot hold, as _x000D_.
func unescaped(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escape.ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16) // the pattern has only such digits
		return fmt.Sprintf("%c", rune(r))
	})
}

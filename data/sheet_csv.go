package data

import (
	"encoding/csv"
	"io"
	"strings"
)

// WriteCSV writes the sheet as UTF-8 with commas, decimal points and ISO
// dates. Text that a spreadsheet would run as a formula gets a leading
// apostrophe, which [ReadTable] takes off again.
func (s Sheet) WriteCSV(w io.Writer) error {
	if err := s.checkRows(); err != nil {
		return err
	}
	out := csv.NewWriter(w)
	fields := make([]string, len(s.Header))
	for i, name := range s.Header {
		fields[i] = defused(name)
	}
	if err := out.Write(fields); err != nil {
		return err
	}
	for row := range s.rows() {
		for i := range fields {
			value := valueIn(row, i)
			if text, ok := value.(string); ok {
				fields[i] = defused(text)
			} else {
				fields[i] = spellValue(value)
			}
		}
		if err := out.Write(fields); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func defused(text string) string {
	if trimmed := strings.TrimLeftFunc(text, isPadding); trimmed != "" && startsFormula(trimmed[0]) {
		return "'" + trimmed
	}
	return text
}

func startsFormula(first byte) bool { return strings.IndexByte("=+-@", first) >= 0 }

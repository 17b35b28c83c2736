package data

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/notice"
)

// Header is what is known of a table before its rows are read.
type Header struct {
	File string
	// Format names the container, and Sheet the one that is read of a workbook.
	Format, Sheet string
	// OtherSheets and HiddenSheets hold something, and fewer of the wanted columns.
	OtherSheets, HiddenSheets []string
	// Names are the columns as the file spells them. Where it has no header
	// row, Headerless is set and they are "1", "2" and so on.
	Names      []string
	Headerless bool
	// Units is the row of units below the names: "" where there is none.
	Units []string
	// Preamble holds the rows above the header.
	Preamble [][]string
	// Meta holds the properties of a Parquet or XLSX file; see [Sheet].
	Meta map[string]string
	// Warnings say what was assumed or skipped. Pass them on to the user.
	Warnings []string
	// Tallies has one for each column of [Options.Where], and LeftOut counts the
	// rows that failed them. Both grow as rows are read.
	Tallies []Tally
	LeftOut int
	// Ignored are the entries of [Options.Ignore] that name a column of the file.
	Ignored []string

	codes    map[string]notice.Code // of the warnings
	hidden   map[int]bool           // the positions of the ignored columns
	line     int
	remarks  int  // rows skipped as comments or repeated headers
	typed    bool // numbers were stored as numbers, so a point is a decimal point
	foreign  bool // the names are in a code page that we cannot tell
	date1904 bool
	settings settings
}

// Key is the form in which column names are compared: their letters and
// digits, in lower case. "Capacity (mAh)" and "capacity_mAh" have one key.
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == 'μ':
			return 'u'
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKC.String(name))
}

// Index is the position of the column that has one of the names, or -1.
// Earlier names win, and [Options.Columns] wins over all.
func (h *Header) Index(names ...string) int {
	if i := h.Mapped(names...); i >= 0 {
		return i
	}
	keys := make([]string, len(h.Names))
	for i, name := range h.Names {
		if !h.hidden[i] {
			keys[i] = Key(name)
		}
	}
	for _, name := range names {
		key := Key(name)
		for i := range keys {
			if key != "" && (keys[i] == key || h.Units[i] != "" && keys[i]+Key(h.Units[i]) == key) {
				return i
			}
		}
	}
	return -1
}

// Mapped is the position of the column that [Options.Columns] gives for one of
// the names, or -1. It warns if the table lacks that column.
func (h *Header) Mapped(names ...string) int {
	for _, name := range names {
		target, ok := h.settings.columns[Key(name)]
		if !ok {
			continue
		}
		if i := position(h.Names, target); i >= 0 && !h.hidden[i] {
			return i
		}
		if warning := h.noSuchColumn(target); !slices.Contains(h.Warnings, warning) {
			h.Warnings = append(h.Warnings, warning)
		}
	}
	return -1
}

func (h *Header) noSuchColumn(target string) string {
	return fmt.Sprintf("%s: `Columns` names %q, and there is no such column", h.File, target)
}

// Given is what [Options.Columns] says for a name, or "".
func (h *Header) Given(name string) string { return h.settings.columns[Key(name)] }

// Spare keeps quiet about what [Options.Columns] says for some names, where the
// table lacks that column. It suits a table that is read beside those they are for.
func (h *Header) Spare(names ...string) {
	for _, name := range names {
		if target := h.Given(name); position(h.Names, target) < 0 {
			h.Warnings = slices.DeleteFunc(h.Warnings, func(warning string) bool { return warning == h.noSuchColumn(target) })
			delete(h.settings.columns, Key(name))
		}
	}
}

// position finds a name as the user typed it: exactly, or else by its [Key].
func position(names []string, name string) int {
	if i := slices.Index(names, name); i >= 0 || Key(name) == "" {
		return i
	}
	return slices.IndexFunc(names, func(found string) bool { return Key(found) == Key(name) })
}

// hideIgnored follows [Options.Ignore].
func (h *Header) hideIgnored() {
	h.hidden = map[int]bool{}
	for _, name := range h.settings.ignore {
		i := position(h.Names, name)
		if i < 0 {
			continue
		}
		h.Ignored = append(h.Ignored, name)
		for j, other := range h.Names {
			if other == h.Names[i] {
				h.hidden[j] = true
			}
		}
	}
}

// Missing is the error for a column that the table lacks. It lists those found.
func (h *Header) Missing(name string) error {
	listed := "found " + words.List(h.Names, words.Quoted)
	if h.Headerless {
		listed = fmt.Sprintf("found %d columns and no header row, so they go by number", len(h.Names))
	}
	advice := fmt.Sprintf("If it has another name, give `Columns` %s=NAME", strings.ReplaceAll(name, " ", "_"))
	if target, ok := h.settings.columns[Key(name)]; ok {
		advice = fmt.Sprintf("`Columns` names %q, which is not among them", target)
	}
	if h.foreign {
		advice = "The header is not UTF-8; name its encoding with `Encoding`, such as gbk or windows-1251"
	}
	return &Error{File: h.File, Line: h.line, Cause: fmt.Sprintf("no column %q; %s. %s", name, listed, advice)}
}

// Warnf adds a warning that names the file, under the general code "table".
func (h *Header) Warnf(format string, args ...any) {
	h.Warnings = append(h.Warnings, h.File+": "+fmt.Sprintf(format, args...))
}

// Notef is Warnf with a code of the warning's own.
func (h *Header) Notef(code notice.Code, format string, args ...any) {
	h.Note(code, h.File+": "+fmt.Sprintf(format, args...))
}

// Note adds a warning that names the file already.
func (h *Header) Note(code notice.Code, message string) {
	if h.codes == nil {
		h.codes = map[string]notice.Code{}
	}
	h.Warnings, h.codes[message] = append(h.Warnings, message), code
}

// Notices are the Warnings with their codes, and with the file as their subject.
func (h *Header) Notices() notice.List {
	notices := notice.Of("table", h.File, h.Warnings)
	for i, n := range notices {
		notices[i].Code = cmp.Or(h.codes[n.Message], n.Code)
	}
	return notices
}

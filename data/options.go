package data

import (
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
)

// Limits on what is read. A file past one of them is refused.
const (
	MaxLineBytes     = 1 << 20    // of one row of text
	MaxColumns       = 4096       // of any table
	MaxTableValues   = 50_000_000 // rows times columns of a table held in memory
	MaxTableBytes    = 1 << 30    // of a table held in memory, and of an unpacked workbook
	MaxUnpackedBytes = 64 << 30   // of a gzipped file that is streamed
	MaxPackingRatio  = 500        // unpacked over packed size of a gzipped file
)

// Options settle what a file leaves open. The zero value detects everything.
type Options struct {
	// Encoding is a name such as "utf-8", "windows-1252" or "shift_jis".
	Encoding string
	// Separator is one character, or "comma", "semicolon", "tab" or "space".
	Separator string
	// Decimal is "point" or "comma" ("." and "," will do).
	Decimal string
	// DateOrder is "dmy", "mdy" or "ymd".
	DateOrder string
	// Sheet names the sheet of a workbook.
	Sheet string
	// Columns maps a name that voltplan knows to the one in the file, as in
	// {"voltage": "U_cell"}. A file that lacks that column is read as usual,
	// with a warning. In a [Table], "a+b" joins two columns' values as "166-1",
	// unless a column has that very name. See also [FileColumn].
	Columns map[string]string
	// Where holds conditions such as "event_type=flight". A row is read if, in
	// each of their columns that the file has, it has one of their values.
	// [Header.Tallies] tells what they met.
	Where []string
	// Ignore names columns that are never read, except by Where.
	Ignore []string
	// Arrow holds tables in memory. A path that is one of its names is read from
	// there, and not from a file.
	Arrow ArrowTables `json:",omitempty"`
	// Stored gives the file in which the content of a name is, as for an upload.
	// Such a name is never opened as a path.
	Stored map[string]string `json:",omitempty"`

	held map[string]*heldRows // by path, in the options of a [Share]
}

// settings are Options once checked. A zero field is left to detection.
type settings struct {
	encoding  encoding.Encoding
	separator byte
	decimal   byte
	dateOrder string
	sheet     string
	columns   map[string]string // key of the known name to the file's name
	where     []string
	ignore    []string
}

var (
	separatorNames = map[string]byte{"comma": ',', "semicolon": ';', "tab": '\t', `\t`: '\t', "space": ' '}
	decimalNames   = map[string]byte{"": 0, "point": '.', ".": '.', "comma": ',', ",": ','}
	codePages      = strings.NewReplacer("cp932", "shift_jis", "cp936", "gbk", "cp949", "euc-kr", "cp950", "big5", "latin-1", "latin1")
)

// Validate reports a setting that has no meaning.
func (o Options) Validate() error {
	_, err := o.settings()
	return err
}

func (o Options) settings() (settings, error) {
	s := settings{dateOrder: strings.ToLower(o.DateOrder), sheet: o.Sheet, columns: map[string]string{}, where: o.Where, ignore: o.Ignore}
	var known bool
	if s.decimal, known = decimalNames[strings.ToLower(o.Decimal)]; !known {
		return s, Invalidf("`Decimal` is %q; use point or comma", o.Decimal)
	}
	if s.separator, known = separatorNames[strings.ToLower(o.Separator)]; !known && o.Separator != "" {
		if len(o.Separator) != 1 || strings.ContainsAny(o.Separator, "\"\r\n") {
			return s, Invalidf("`Separator` is %q; use one character, or comma, semicolon, tab or space", o.Separator)
		}
		s.separator = o.Separator[0]
	}
	switch s.dateOrder {
	case "", "dmy", "mdy", "ymd":
	default:
		return s, Invalidf("`DateOrder` is %q; use dmy, mdy or ymd", o.DateOrder)
	}
	if o.Encoding != "" {
		var err error
		if s.encoding, err = htmlindex.Get(codePages.Replace(strings.ToLower(o.Encoding))); err != nil {
			return s, Invalidf("`Encoding` is %q; use a name such as utf-8, utf-16le, windows-1252 or shift_jis", o.Encoding)
		}
	}
	for _, condition := range o.Where {
		if name, _, ok := strings.Cut(condition, "="); !ok || strings.TrimSpace(name) == "" {
			return s, Invalidf("`Where` is %q; it takes COLUMN=VALUE, as in event_type=flight", condition)
		}
	}
	for name, inFile := range o.Columns {
		if Key(name) == "" || strings.TrimSpace(inFile) == "" {
			return s, Invalidf("`Columns` takes NAME=COLUMN, as in voltage=U_cell")
		}
		s.columns[Key(name)] = inFile
	}
	return s, nil
}

package notice

import (
	"fmt"
	"strings"
)

// Error is a fault in what the user supplied: a file, a value in it, or a
// setting. Every stage reports bad input with it, so errors.As tells bad input
// from a failure of the program. Parts of the location that do not apply are
// left at their zero value.
type Error struct {
	File   string
	Line   int    // counted from 1, as an editor or a spreadsheet shows it
	Column string // the column's name
	Cause  string
}

// Invalidf returns an [Error] that belongs to no one file, such as a setting
// out of range.
func Invalidf(format string, args ...any) error {
	return &Error{Cause: fmt.Sprintf(format, args...)}
}

func (e *Error) Error() string {
	var place []string
	if e.File != "" {
		place = append(place, e.File)
	}
	if e.Line > 0 {
		place = append(place, fmt.Sprintf("line %d", e.Line))
	}
	if e.Column != "" {
		place = append(place, fmt.Sprintf("column %q", e.Column))
	}
	if len(place) == 0 {
		return e.Cause
	}
	return strings.Join(place, ", ") + ": " + e.Cause
}

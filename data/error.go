package data

import "github.com/voltplan/voltplan/notice"

// Error is a fault in what the user supplied: a file, a value in it, or a
// setting. A package that reads no tables takes it from package notice, and so
// links none of the readers.
type Error = notice.Error

// Invalidf is [notice.Invalidf].
func Invalidf(format string, args ...any) error { return notice.Invalidf(format, args...) }

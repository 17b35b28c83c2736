package main

import (
	"github.com/spf13/pflag"

	"github.com/voltplan/voltplan/data"
)

// addTableFlags adds the flags that settle what a table's file leaves open.
// They hold for every table that a command reads.
func addTableFlags(flags *pflag.FlagSet, o *data.Options) {
	flags.StringToStringVar(&o.Columns, "column", nil, "read a column under another name, as `KNOWN=YOURS`, such as voltage=U_cell; cell=a+b joins two")
	flags.Lookup("column").DefValue = ""
	flags.StringVar(&o.Encoding, "encoding", "", "`NAME` of the tables' text encoding, such as windows-1252")
	flags.StringVar(&o.Separator, "separator", "", "`MARK` between the tables' fields: comma, semicolon, tab, space or a character")
	flags.StringVar(&o.Decimal, "decimal", "", "the tables' decimal `MARK`: point or comma")
	flags.StringVar(&o.DateOrder, "date-order", "", "`ORDER` of the tables' dates: dmy, mdy or ymd")
	flags.StringVar(&o.Sheet, "sheet", "", "`NAME` of the sheet to read from a workbook")
}

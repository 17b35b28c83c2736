package flights

import (
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

// tableNotices are what the reader of a table had to assume or skip.
func tableNotices(table *data.Table) notice.List {
	return notice.Of("table", table.File, table.Warnings)
}

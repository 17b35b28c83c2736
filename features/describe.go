package features

import (
	"slices"

	"github.com/voltplan/voltplan/data"
)

// Describe gives the format and the columns of those of a source's files that open
// as tables, whatever they hold. No column has a role.
func Describe(source Source, options data.Options) (files []data.Usage) {
	for _, path := range source.Files {
		s, err := data.Open(path, options, append(tableColumnNames(), "time", "voltage", "current")...)
		if err != nil {
			continue
		}
		rows := 0
		for s.Next() {
			rows++
		}
		u := s.Usage("table that gives no records", rows)
		for i := range s.Names {
			if first := slices.IndexFunc(s.Sample, func(row []string) bool { return i < len(row) && row[i] != "" }); first >= 0 && u.Columns[i].Note == "" {
				u.Columns[i].Note = "such as " + listed(s.Sample[first][i:i+1])
			}
		}
		for _, name := range slices.Concat(s.Sheets[min(len(s.Sheets), 1):], s.OtherSheets) {
			u.LeaveOutSheet(name)
		}
		if s.Close() == nil {
			files = append(files, u)
		}
	}
	return files
}

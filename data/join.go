package data

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"
)

// FileColumn stands for the file's name in [Options.Columns], as in
// {"cell": "file+slot"}, unless the table has a column of that name.
const FileColumn = "file"

// Parts are the columns that were joined to make this one, if any.
func (c *Column) Parts() []*Column {
	if c == nil || c.parts == nil {
		return nil
	}
	return *c.parts
}

// addJoins adds a column for each a+b of [Options.Columns] whose parts the table has.
func (t *Table) addJoins() {
	for _, known := range slices.Sorted(maps.Keys(t.settings.columns)) {
		target := t.settings.columns[known]
		if slices.Contains(t.Names, target) || len(t.Columns) == 0 {
			continue
		}
		separator := "-"
		if known == "date" {
			separator = " " // a day and its time
		}
		if joined := t.join(target, separator); joined != nil {
			t.Columns, t.Names, t.Units = append(t.Columns, joined), append(t.Names, target), append(t.Units, "")
		}
	}
}

// join returns nil if the target is no join or a part is absent. A row with an
// empty part is empty.
func (t *Table) join(target, separator string) *Column {
	names := strings.Split(target, "+")
	if len(names) == 1 && (t.Named(target) != nil || Key(target) != FileColumn) {
		return nil
	}
	var parts []*Column
	for _, name := range names {
		part := t.Named(name)
		if part == nil && Key(name) == FileColumn {
			base := strings.TrimSuffix(filepath.Base(t.File), ".gz")
			part = t.Columns[0].Derive(func(int) string { return strings.TrimSuffix(base, filepath.Ext(base)) })
			part.Name = FileColumn
		}
		if part == nil {
			return nil
		}
		parts = append(parts, part)
	}
	values := make([]string, len(parts))
	joined := parts[0].Derive(func(row int) string {
		for i, part := range parts {
			values[i] = PlainName(part.Text(row))
			if values[i] == "" {
				return ""
			}
			if part.kind == KindTime { // a data frame keeps a day as its midnight
				values[i] = strings.TrimSuffix(values[i], "T00:00:00")
			}
		}
		return strings.Join(values, separator)
	})
	joined.Name, joined.parts = target, &parts
	return joined
}

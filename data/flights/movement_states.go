package flights

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

// listedStatus is the status of each row where a Parquet file keeps that as a list
// or a struct, which a table leaves out. Without it, cancelled flights would be
// towed. It is nil where there is no such column.
func listedStatus(table *data.Table, like *data.Column) (*data.Column, error) {
	if !slices.ContainsFunc(table.Notices(), func(n notice.Notice) bool { return n.Code == "nested-columns" && mentionsStatus(n.Message) }) {
		return nil, nil
	}
	states, err := readListedStatus(table.File)
	if err == nil && len(states) != table.Len() {
		err = fmt.Errorf("it has %d rows, and the rest of the table %d", len(states), table.Len())
	}
	if err != nil {
		return nil, table.Errorf(-1, "its column of flight states is nested and cannot be read (%v): save it as text", err)
	}
	return like.Derive(func(row int) string { return states[row] }), nil
}

// namesOnlyStatus tells a notice that the status, and no other column, was left out.
func namesOnlyStatus(n notice.Notice) bool {
	return n.Code == "nested-columns" && mentionsStatus(n.Message) && strings.Count(n.Message, `"`) == 2
}

func mentionsStatus(text string) bool {
	text = strings.ToLower(text)
	return strings.Contains(text, "flightstate") || strings.Contains(text, `status"`)
}

func readListedStatus(path string) (states []string, err error) {
	defer func() {
		if damage := recover(); damage != nil { // Arrow panics on a damaged file
			err = fmt.Errorf("%v", damage)
		}
	}()
	stored, err := file.OpenParquetFile(path, false)
	if err != nil {
		return nil, err
	}
	defer stored.Close()
	reader, err := pqarrow.NewFileReader(stored, pqarrow.ArrowReadProperties{}, memory.DefaultAllocator)
	if err != nil {
		return nil, err
	}
	field := slices.IndexFunc(reader.Manifest.Fields, func(f pqarrow.SchemaField) bool { return len(f.Children) > 0 && mentionsStatus(f.Field.Name+`"`) })
	leaves, groups := map[int]bool{}, make([]int, stored.NumRowGroups())
	for leaf := range stored.MetaData().Schema.NumColumns() {
		leaves[leaf] = true
	}
	for i := range groups {
		groups[i] = i
	}
	column, err := reader.GetFieldReader(context.Background(), field, leaves, groups)
	if err != nil {
		return nil, err
	}
	chunks, err := column.NextBatch(stored.NumRows())
	if err != nil {
		return nil, err
	}
	for _, chunk := range chunks.Chunks() {
		for i := range chunk.Len() {
			states = append(states, chunk.ValueStr(i))
		}
	}
	return states, nil
}

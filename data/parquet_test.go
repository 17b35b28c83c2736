package data_test

import (
	"strings"
	"testing"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"

	"github.com/voltplan/voltplan/data"
)

func TestParquetListsAreLeftOut(t *testing.T) {
	schema := arrow.NewSchema([]arrow.Field{{Name: "curve", Type: arrow.ListOf(arrow.PrimitiveTypes.Float64)}, {Name: "site", Type: arrow.BinaryTypes.String}}, nil)
	stored, err := array.TableFromJSON(memory.DefaultAllocator, schema, []string{`[{"curve": [1, 2], "site": "A"}, {"curve": [3], "site": "B"}]`})
	if err != nil {
		t.Fatal(err)
	}
	var content strings.Builder
	if err := pqarrow.WriteTable(stored, &content, 1, nil, pqarrow.DefaultWriterProps()); err != nil { // a row group for each row
		t.Fatal(err)
	}
	table, err := parse(content.String(), data.Options{})
	if err != nil || len(table.Names) != 1 || table.Len() != 2 || table.Find("site").Text(1) != "B" {
		t.Errorf("got %+v, %v", table, err)
	}
}

// Damage must give an error or a table, and never a crash or a huge allocation.
func TestParquetWithAnyByteDamaged(t *testing.T) {
	var whole strings.Builder
	if err := (data.Sheet{Header: []string{"site", "charge"}, Rows: [][]any{{"A", 1.5}, {"B", nil}}}).WriteParquet(&whole); err != nil {
		t.Fatal(err)
	}
	for at := range whole.Len() {
		for _, change := range []byte{0x01, 0x0c, 0xff} {
			damaged := []byte(whole.String())
			damaged[at] ^= change
			if _, err := parse(string(damaged), data.Options{}, "site"); err != nil {
				wantFault(t, err, "t.csv")
			}
		}
	}
}

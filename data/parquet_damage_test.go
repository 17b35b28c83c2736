package data_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/voltplan/voltplan/data"
)

func textsOf(table *data.Table) (texts []string) {
	for _, column := range table.Columns {
		texts = append(texts, column.Name)
		for row := range table.Len() {
			texts = append(texts, column.Text(row))
		}
	}
	return texts
}

var encodedFiles = []string{"plain", "split", "delta", "polars-lz4", "duckdb-v2"}

func encodedFile(tb testing.TB, name string) string {
	content, err := os.ReadFile(filepath.Join("testdata", "encodings", name+".parquet"))
	if err != nil {
		tb.Fatal(err)
	}
	return string(content)
}

// pyarrow, Polars and DuckDB wrote one table; see write.py beside the files.
func TestEveryEncodingGivesThePlainValues(t *testing.T) {
	var want []string
	for _, name := range encodedFiles {
		table, err := parse(encodedFile(t, name), data.Options{})
		if err != nil || table.Len() != 300 {
			t.Fatalf("%s: %v", name, err)
		}
		if want == nil {
			want = textsOf(table)
		}
		if got := textsOf(table); !slices.Equal(got, want) {
			t.Errorf("%s differs from the plain file: %q", name, got)
		}
	}
}

func TestWantedListsGiveARowForEachItem(t *testing.T) {
	table, err := parse(encodedFile(t, "lists"), data.Options{}, "day", "charge")
	if err != nil {
		t.Fatal(err)
	}
	if got, want := textsOf(table), []string{"site", "A", "A", "C", "day", "1", "2", "3", "charge", "0.5", "", "2.5"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// A flipped bit must be refused, or change nothing that is read.
func TestNoFlippedBitChangesOurOwnFiles(t *testing.T) {
	sheet := data.Sheet{Header: []string{"site", "charge"}, Rows: [][]any{{"A", 1.5}, {"B", 2.25}, {"C", 3.125}}}
	var parquet, book, again bytes.Buffer
	for _, err := range []error{sheet.WriteParquet(&parquet), data.WriteXLSX(&book, sheet, sheet, sheet), data.WriteXLSX(&again, sheet, sheet, sheet)} {
		if err != nil {
			t.Fatal(err)
		}
	}
	if !bytes.Equal(book.Bytes(), again.Bytes()) {
		t.Error("the same sheets gave other bytes")
	}
	want := []string{"site", "A", "B", "C", "charge", "1.5", "2.25", "3.125"}
	for step, content := range map[int][]byte{1: parquet.Bytes(), 13: book.Bytes()} {
		refused := 0
		for at := 8; at < len(content); at += step {
			damaged := slices.Clone(content)
			damaged[at] ^= 1 << (at % 8)
			if table, err := parse(string(damaged), data.Options{}, "site", "charge"); err != nil {
				refused++
			} else if got := textsOf(table); !slices.Equal(got, want) {
				t.Errorf("byte %d of %.4q: read %q", at, content, got)
			}
		}
		if _, err := parse(string(content), data.Options{}); err != nil || refused == 0 {
			t.Errorf("%.4q: %v, and %d flips were refused", content, err, refused)
		}
	}
}

func FuzzParquet(f *testing.F) {
	for _, name := range append([]string{"lists"}, encodedFiles[1:]...) {
		f.Add(encodedFile(f, name))
	}
	f.Fuzz(func(t *testing.T, content string) {
		if table, err := parse(content, data.Options{}, "day", "charge"); err != nil {
			wantFault(t, err, "t.csv")
		} else {
			textsOf(table)
		}
	})
}

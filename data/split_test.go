package data_test

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/data"
)

// account is all that can be learned of a table by reading it.
func account(t *testing.T, path string, options data.Options) (all []any) {
	t.Helper()
	s, err := data.Open(path, options, "cell", "x")
	if err != nil {
		t.Fatal(err)
	}
	all = append(all, s.Kind(2))
	for records := s.Records(data.Field{Name: "x", Column: 2}); records.Next(); {
		all = append(all, fmt.Sprint(records.Record()))
	}
	return append(all, s.Usage("", 0), s.Warnings, s.Err(), s.Close())
}

func TestSharesAreWhatTheirConditionsKeep(t *testing.T) {
	sheet := data.Sheet{Name: "log", Header: []string{"cell", "kind", "x", "note"}}
	for i := range 9000 {
		cell := []string{"a", "B", "b", "7.0"}[i%4]
		if i > 8500 {
			cell = "late"
		}
		sheet.Rows = append(sheet.Rows, []any{cell, []string{"kept", "kept", "other"}[i%3], float64(i) / 8, "two\nlines, quoted"})
	}
	for _, name := range []string{"t.csv", "cut.csv", "t.parquet", "t.xlsx"} {
		t.Run(name, func(t *testing.T) {
			path, sheet := filepath.Join(t.TempDir(), name), sheet
			if name == "t.xlsx" { // which is slow to write
				sheet.Rows = sheet.Rows[8400:]
			}
			if err := data.WriteSheets(t.Context(), path, sheet); err != nil {
				t.Fatal(err)
			}
			if name == "cut.csv" {
				content, _ := os.ReadFile(path)
				if err := os.WriteFile(path, append(content, "# a remark\nlate,kept"...), 0o600); err != nil {
					t.Fatal(err)
				}
			}
			values, want := []string{"a", "B", "7", "late"}, map[string][]any{}
			for _, value := range values {
				want[value] = account(t, path, data.Options{Where: []string{"kind=kept", "cell=" + value}})
			}
			split := data.Split{Column: "cell", Admit: func(string) error { return nil }}
			if err := split.Add(t.Context(), path, data.Options{Where: []string{"kind=kept"}}, "cell", "x"); err != nil || len(split.Shares) != len(values) {
				t.Fatalf("%d shares, %v", len(split.Shares), err)
			}
			defer split.Close()
			if !strings.HasSuffix(name, ".xlsx") { // the others are not read again
				if err := os.Remove(path); err != nil {
					t.Fatal(err)
				}
			}
			for i, share := range split.Shares {
				if share.Value != values[i] || !slices.Equal(share.Files, []string{path}) || !reflect.DeepEqual(account(t, path, share.Options), want[share.Value]) {
					t.Errorf("the share %q is not the rows of %q", share.Value, values[i])
				}
			}
		})
	}
}

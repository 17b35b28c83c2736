package data_test

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"

	"github.com/voltplan/voltplan/data"
)

// wantValues holds a getter to the first and the last row of a column.
func wantValues[T comparable](t *testing.T, name string, get func(row int) (T, error), first, last T) {
	t.Helper()
	for row, want := range map[int]T{0: first, 2: last} {
		if got, err := get(row); got != want || err != nil {
			t.Errorf("%s, row %d: got %v, %v, want %v", name, row, got, err, want)
		}
	}
}

// The values are those of testdata/parquet/make.py.
func TestParquetOfOtherProgramsKeepsItsTypes(t *testing.T) {
	for _, writer := range []string{"pandas", "polars", "duckdb", "pyarrow"} {
		t.Run(writer, func(t *testing.T) {
			table, err := data.ReadTable("../testdata/parquet/types-"+writer+".parquet", data.Options{Decimal: "comma"})
			if err != nil || table.Len() != 3 || len(table.Warnings) > 0 {
				t.Fatalf("got %+v, %v", table, err)
			}
			for _, column := range table.Columns[1:] {
				if value, err := column.FloatOrNaN(1); !column.Empty(1) || column.Text(1) != "" || !math.IsNaN(value) || err != nil {
					t.Errorf("the null of %s is %q and %v, %v", column.Name, column.Text(1), value, err)
				}
			}
			for name, want := range map[string][2]float64{
				"small": {255, 0}, "single": {float64(float32(0.1)), 1234.5}, "double": {1.234, 1e6}, "price": {1.234, -0.07},
				"span": {95400.5, 90}, "span_min": {95400.5 / 60, 1.5},
			} {
				wantValues(t, name, table.Named(name).Float, want[0], want[1])
			}
			for name, want := range map[string][2]string{
				"count": {"9007199254740993", "-3"}, "single": {"0.1", "1234.5"}, "double": {"1.234", "1000000"}, "price": {"1.234", "-0.070"},
				"site": {"Zürich", "Oslo"}, "span": {"26:30:00.5", "00:01:30"}, "nothing": {},
			} {
				wantValues(t, name, func(row int) (string, error) { return table.Named(name).Text(row), nil }, want[0], want[1])
			}
			wantValues(t, "flag", table.Named("flag").Bool, true, false)
			wantValues(t, "span", table.Named("span").Clock, 95400500*time.Millisecond, 90*time.Second)
			wantValues(t, "clock", table.Named("clock").Clock, 425*time.Minute, 24*time.Hour-750*time.Millisecond)
			times := map[string][2]string{
				"day":   {"2025-01-02T00:00:00-05:00", "2025-07-01T00:00:00-05:00"},
				"naive": {"2025-01-02T03:04:05.006-05:00", "2025-07-01T00:00:00-05:00"},
				"zoned": {"2025-01-02T03:04:05.006+01:00", "2025-07-01T00:00:00+02:00"},
			}
			if writer == "duckdb" { // it stores the moment and no zone
				times["zoned"] = [2]string{"2025-01-02T02:04:05.006Z", "2025-06-30T22:00:00Z"}
			}
			for name, want := range times {
				wantValues(t, name, func(row int) (string, error) {
					moment, err := table.Named(name).Time(row, time.FixedZone("", -5*3600))
					return moment.Format(time.RFC3339Nano), err
				}, want[0], want[1])
			}
			_, err = table.Named("zoned").Float(0)
			wantFault(t, err, "line 2", `column "zoned"`, "is not a number")
		})
	}
}

func TestDamageToTheArrowSchemaOfParquetIsNoCrash(t *testing.T) {
	whole, err := os.ReadFile("../testdata/parquet/log-polars.parquet")
	if err != nil {
		t.Fatal(err)
	}
	refused := 0
	for at := strings.Index(string(whole), "ARROW:schema"); at < len(whole); at++ {
		damaged := slices.Clone(whole)
		damaged[at] ^= 0x0c
		if _, err := parse(string(damaged), data.Options{}); err != nil {
			wantFault(t, err, "t.csv")
			refused++
		}
	}
	if refused == 0 {
		t.Error("no damage was noticed")
	}
}

func recordOf(t *testing.T, rows string, fields ...arrow.Field) arrow.Record {
	t.Helper()
	record, _, err := array.RecordFromJSON(memory.DefaultAllocator, arrow.NewSchema(fields, nil), strings.NewReader(rows))
	if err != nil {
		t.Fatal(err)
	}
	return record
}

func TestArrowRecordsStandForAFile(t *testing.T) {
	record := recordOf(t, `[{"site": "cut", "kwh": 9, "curve": []}, {"site": " A ", "kwh": 1, "curve": [1]}, {"site": null, "kwh": null, "curve": null},
		{"site": "B", "kwh": 2, "curve": []}, {"site": "A", "kwh": null, "curve": []}, {"site": "A", "kwh": 4, "curve": []}]`,
		arrow.Field{Name: "curve", Type: arrow.ListOf(arrow.PrimitiveTypes.Int8)},
		arrow.Field{Name: "site", Type: &arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int8, ValueType: arrow.BinaryTypes.String}},
		arrow.Field{Name: "kwh", Type: arrow.PrimitiveTypes.Int16})
	options := data.Options{Where: []string{"site=A"}, Arrow: data.ArrowTables{"sites": {record.NewSlice(1, 4), record.NewSlice(4, 4), record.NewSlice(4, 6)}}}
	table, err := data.ReadTable("sites", options)
	if err != nil || table.Len() != 3 || table.LeftOut != 1 || table.Line(2) != 6 {
		t.Fatalf("got %+v, %v", table, err)
	}
	wantValues(t, "kwh", table.Find("kwh").Int, 1, 4)
	if notices := table.Notices(); len(notices) != 1 || notices[0].Code != "nested-columns" || notices[0].Subject != "sites" {
		t.Errorf("got %v", notices)
	}
	other := recordOf(t, `[]`, arrow.Field{Name: "kwh", Type: arrow.PrimitiveTypes.Int16})
	onMars := array.NewRecordBuilder(memory.DefaultAllocator, arrow.NewSchema([]arrow.Field{{Name: "at", Type: &arrow.TimestampType{TimeZone: "Mars/Gale"}}}, nil))
	for cause, records := range map[string][]arrow.Record{
		"no Arrow record": nil, "record 2 is nil": {record, nil}, "record 2 has other columns": {record, other}, `time zone "Mars/Gale"`: {onMars.NewRecord()},
	} {
		_, err := data.ReadTable("sites", data.Options{Arrow: data.ArrowTables{"sites": records}})
		wantFault(t, err, "sites", cause)
	}
}

// Keep sends every row the general way, and must not change what is read.
func TestTypedRecordsAreTheSameByColumnAndByRow(t *testing.T) {
	const rows = 20_000 // more than one record holds
	sheet, start := data.Sheet{Header: []string{"at", "volts", "note"}}, time.Date(2025, 1, 1, 0, 0, 0, 0, time.UTC)
	var want []float64
	for i := range rows {
		row := []any{start.Add(time.Duration(i) * time.Second / 4), i, "2,5"}
		switch {
		case i%97 == 5:
			row = nil
		case i%89 == 7:
			row[0] = nil
			want = append(want, -1, float64(i), 2.5, float64(i+2))
		default:
			want = append(want, float64(i)/4, float64(i), 2.5, float64(i+2))
		}
		sheet.Rows = append(sheet.Rows, row)
	}
	whole := sheet.Record()
	options := data.Options{Arrow: data.ArrowTables{"log": {whole.NewSlice(0, 100), whole.NewSlice(100, rows)}}}
	for _, keep := range []func() bool{nil, func() bool { return true }} {
		scanner, err := data.Open("log", options)
		if err != nil {
			t.Fatal(err)
		}
		records := scanner.Records(data.Field{Column: 0, Seconds: true}, data.Field{Column: 1}, data.Field{Column: 2})
		records.Keep = keep
		var got []float64
		for records.Next() {
			record := records.Record()
			for row := range int(record.NumRows()) {
				for _, column := range record.Columns() {
					value := column.(*array.Float64).Value(row)
					if math.IsNaN(value) {
						value = -1
					}
					got = append(got, value)
				}
			}
		}
		if scanner.Err() != nil || !slices.Equal(got, want) || !scanner.Origin(0).Equal(start) {
			t.Errorf("got %d values from %v, want %d: %v", len(got), scanner.Origin(0), len(want), scanner.Err())
		}
	}
}

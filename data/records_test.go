package data

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v17/arrow/array"
)

// stream reads the numbers in a and c, the length of b and the line, the quick way or not.
func stream(text string, quick bool) (values []uint64, err error) {
	scanner, err := NewScanner("log", strings.NewReader(text), Options{}, "a", "b", "c")
	if err != nil {
		return nil, err
	}
	records := scanner.Records(Field{Column: scanner.Index("a")}, Field{Column: scanner.Index("c")},
		Field{Column: scanner.Index("b"), Parse: func(text string) (float64, error) {
			if text == "bad" {
				return 0, errors.New(text)
			}
			return float64(len(text)), nil
		}})
	if !quick {
		records.quick = nil
	}
	for records.Next() {
		for _, column := range records.Record().Columns() {
			for _, value := range column.(*array.Float64).Float64Values() {
				values = append(values, math.Float64bits(value))
			}
		}
	}
	return values, scanner.Err()
}

func FuzzQuickRowsAgreeWithTheGeneralReader(f *testing.F) {
	f.Add("a,b,c\n1.5,x,-2e-3\n137888.845119744,\"y,z\",0.00708397515190972\n,,\n3,4,5,\n6,7")
	f.Add("a;b;c\r\n1,5;;1,234\r\n-0,0;\xb5;9007199254740993\r\n# note\r\n1.234,5;x;NaN\r\n")
	f.Add("b\ta\tc\nx\t12345678.9\t1.\n \"x\t\"\t.5\t3,015299923827115E+001\n")
	f.Add("a,b,c\n1.25,x,\n2.25,x,1.234\n3,y\n4\n5,bad,6\n")
	f.Fuzz(func(t *testing.T, text string) {
		got, gotErr := stream(text, true)
		want, wantErr := stream(text, false)
		if !slices.Equal(got, want) || fmt.Sprint(gotErr) != fmt.Sprint(wantErr) {
			t.Errorf("quick: %x, %v\ngeneral: %x, %v", got, gotErr, want, wantErr)
		}
	})
}

func TestStreamedNumbersEqualStrconvToTheBit(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	text.WriteString("a,b,c\n")
	var columns [4][]uint64
	for line := 2; line < firstRecordRows; line++ {
		for column, end := range []string{",skipped,", "\n"} {
			number := strconv.FormatFloat(rng.NormFloat64()*math.Pow(10, float64(rng.IntN(14)-5)), "fge"[rng.IntN(3)], rng.IntN(19), 64)
			want, _ := strconv.ParseFloat(number, 64)
			columns[column] = append(columns[column], math.Float64bits(want))
			text.WriteString(number + end)
		}
		columns[2], columns[3] = append(columns[2], math.Float64bits(float64(len("skipped")))), append(columns[3], math.Float64bits(float64(line)))
	}
	got, err := stream(text.String(), true)
	if err != nil || !slices.Equal(got, slices.Concat(columns[:]...)) {
		t.Errorf("the values or their lines differ; error %v", err)
	}
}

// A CR at the end of one read and its LF at the start of the next are one line end.
func TestLineEndsAcrossReads(t *testing.T) {
	for pad := range 6 {
		text := strings.Repeat("x", pad) + "\r\n" + strings.Repeat("1,2\r\n", readBytes/2)
		lines := &lineReader{r: strings.NewReader(text)}
		var err error
		for err == nil {
			_, err = lines.next()
		}
		if want := readBytes/2 + 1; lines.line != want || !errors.Is(err, io.EOF) {
			t.Errorf("pad %d: %d lines and %v, want %d", pad, lines.line, err, want)
		}
	}
}

func BenchmarkRecords(b *testing.B) {
	const row = "137889.845119848,3.794224,-14240.996,7.01872324647985,0.0,-0.0149570261938117,3.94178606011285,21.352737,18,4\n"
	const rows = 500_000
	text := "a,b,c,d,e,f,g,h,i,j\n" + strings.Repeat(row, rows)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		scanner, err := NewScanner("log", strings.NewReader(text), Options{})
		if err != nil {
			b.Fatal(err)
		}
		var fields []Field
		for _, column := range []int{0, 1, 2, 4, 6, 7, 8, 9} {
			fields = append(fields, Field{Column: column})
		}
		for records := scanner.Records(fields...); records.Next(); {
		}
	}
}

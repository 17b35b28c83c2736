package features_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/synth"
)

// BenchmarkLoad reads each kind of input at its usual size and at ten times that.
func BenchmarkLoad(b *testing.B) {
	table := func(cells, cycles, columns int) string {
		var text strings.Builder
		text.WriteString("cell,cycle,capacity_ah")
		for i := range columns {
			fmt.Fprintf(&text, ",feature_%d", i)
		}
		for row := range cells * cycles {
			fmt.Fprintf(&text, "\nc%d,%d,%.4f", row/cycles, row%cycles, 3-float64(row%cycles)/float64(2*cycles))
			for i := range columns {
				fmt.Fprintf(&text, ",%.5f", float64((row+i)*7919%10007)/97)
			}
		}
		return text.String()
	}
	arbin := layouts["Arbin"]
	for _, input := range []struct {
		name string
		text func(b *testing.B, times int) string
	}{
		{"evtol-log", func(b *testing.B, times int) string {
			var text strings.Builder
			for range times {
				if _, err := (synth.CellLog{Missions: 330}).Write(b.Context(), &text); err != nil {
					b.Fatal(err)
				}
			}
			return text.String()
		}},
		{"arbin-log", func(_ *testing.B, times int) string {
			var rows []row
			for repeat := range 200 * times {
				for _, r := range protocol(5) {
					r.cycle, r.timeS = r.cycle+5*repeat, 60*float64(len(rows))
					rows = append(rows, r)
				}
			}
			return export(arbin.header, rows, arbin.values)
		}},
		{"table-cells", func(_ *testing.B, times int) string { return table(22*times, 1000, 32) }},
		{"table-cycles", func(_ *testing.B, times int) string { return table(22, 1000*times, 32) }},
		{"table-columns", func(_ *testing.B, times int) string { return table(22, 1000, 32*times) }},
	} {
		for _, times := range []int{1, 10} {
			b.Run(fmt.Sprintf("%s/x%d", input.name, times), func(b *testing.B) {
				dir := folder(b, "cell.csv", input.text(b, times))
				b.ReportAllocs()
				for b.Loop() {
					if l := load(b, dir, data.Options{}); l.err != nil {
						b.Fatal(l.err)
					}
				}
			})
		}
	}
}

package display_test

import (
	"log"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/report/display"
)

func ExampleText() {
	table := display.Table{Title: "Hubs", Header: []string{"hub", "kW", "note"}}
	table.Add("Bodø", display.Int(12500), "two\nlines")
	table.Add("X", display.Number(math.NaN(), 0), "ok")
	text := display.Text{Answer: "Two hubs.", Tables: []display.Table{{Title: "Empty"}, table}, Notes: []string{"A note."}}
	if err := text.Write(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Two hubs.
	//
	// Hubs
	// hub       kW  note
	// Bodø  12 500  two lines
	// X          –  ok
	//
	// A note.
}

func TestEveryBlockShowsNamesAsText(t *testing.T) {
	const name = "<b>&"
	line := display.Chart{Series: []display.Series{{Name: name, X: []float64{0, 1, 2}, Y: []float64{1, math.NaN(), 3}}}}
	for _, block := range []display.Block{
		display.List{name},
		display.Table{Header: []string{"name"}, Rows: [][]string{{name}}},
		line,
		display.Grid{line},
		display.Bars{Bars: []display.Bar{{Name: name, Value: 1}}},
		display.Gantt{Rows: []string{name}, Kinds: []display.Kind{{}}, Spans: []display.Span{{To: 1}}},
		display.Heat{Rows: []string{name}, Columns: []string{"1"}, Values: [][]float64{{2}}},
	} {
		var page strings.Builder
		err := display.Page{Sections: []display.Section{{Blocks: []display.Block{block}}}}.Write(&page)
		if err != nil || strings.Contains(page.String(), name) || !strings.Contains(page.String(), "&lt;b&gt;&amp;") {
			t.Errorf("a %T does not show %q as text; the error is %v", block, name, err)
		}
	}
}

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

func TestNumbersDoNotBreakAcrossLines(t *testing.T) {
	text := "It costs " + display.Number(1216347.5, 1) + " in 2027 100 times."
	var page strings.Builder
	err := display.Page{Answer: text, Warnings: []string{text}, Sections: []display.Section{{Text: text, Blocks: []display.Block{display.Table{Header: []string{"note"}, Rows: [][]string{{text}}}}}}}.Write(&page)
	if got := strings.Count(page.String(), "It costs 1\u00a0216\u00a0347.5 in 2027 100 times."); err != nil || got != 4 {
		t.Errorf("the number is whole in %d of 4 places; the error is %v", got, err)
	}
	const code = `<style>p > a { flex: 1 1 100% }</style><svg viewBox="0 0 640 300"></svg><option>12 345</option>`
	if got := string(display.Unbroken([]byte(code))); got != code {
		t.Errorf("what is no text becomes %q", got)
	}
}

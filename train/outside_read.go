package train

import (
	"cmp"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/notice"
)

var (
	quantileName = regexp.MustCompile(`^(?:rul[_ -]?)?(?:(?:quantile|q|p)[_ -]?(\d*\.?\d+)|(0?\.\d+)|(\d*\.?\d+) ?(%))$`)
	sampleName   = regexp.MustCompile(`^(?:rul[_ -]?)?(?:sample|draw|s)[_ -]?\d+$`)
	// perMille is a name such as q025, which could be 2.5% or 25%.
	perMille = regexp.MustCompile(`^0\d\d+$`)
)

// occasion is what one forecast is of. Its fold is empty if the table has none.
type occasion struct {
	fold, cell string
	cycle      int
}

// drawn is a quantile or, with a level of NaN, a sample.
type drawn struct {
	level, cycles float64
	row           int
}

// forecastTable is a table of forecasts with its columns found.
type forecastTable struct {
	*data.Table
	fold, cell, cycle *data.Column
	// values have the levels of their names, or NaN. level gives each row's instead.
	values []*data.Column
	levels []float64
	level  *data.Column
}

// ReadForecasts reads forecasts that were made elsewhere, of the cycles that each
// cell has left after each cycle. Beside cell, cycle and perhaps fold, the table has
//
//   - a column for each quantile, such as p05 or q0.05,
//   - a column for each sample, such as sample_1,
//   - or the column rul, with a row for each sample or each value of the column quantile.
//
// known are the names of the cells, by which a number such as 7.0 is spelled.
func ReadForecasts(path string, options data.Options, known []string) (*Forecasts, notice.List, error) {
	table, err := data.ReadTable(path, options, "cell", "cycle")
	if err != nil {
		return nil, nil, err
	}
	t := forecastTable{Table: table}
	if err := t.findColumns(); err != nil {
		return nil, nil, err
	}
	draws := map[occasion][]drawn{}
	for row := range t.Len() {
		if err := t.readRow(row, known, draws); err != nil {
			return nil, nil, err
		}
	}
	f, crossed := &Forecasts{File: path, byFold: t.fold != nil, series: map[[2]string][]dated{}}, 0
	for _, at := range slices.SortedFunc(maps.Keys(draws), func(a, b occasion) int { return cmp.Compare(draws[a][0].row, draws[b][0].row) }) {
		d, sorted, err := t.forecast(at, draws[at])
		if err != nil {
			return nil, nil, err
		}
		if !sorted {
			crossed++
		}
		key := [2]string{at.fold, at.cell}
		f.series[key] = append(f.series[key], dated{at.cycle, d})
	}
	for _, series := range f.series {
		slices.SortFunc(series, func(a, b dated) int { return a.cycle - b.cycle })
	}
	if crossed > 0 && falling(draws) {
		return nil, nil, t.Errorf(-1, "its quantiles fall as their level rises: the 5%% quantile is the short life, which 95%% of batteries outlast")
	}
	if crossed > 0 {
		t.Notef("quantiles-crossed", "the quantiles of %d of its %d forecasts are out of order, and were sorted", crossed, len(draws))
	}
	return f, t.Notices(), nil
}

func (t *forecastTable) findColumns() (err error) {
	if t.cell, err = t.Require("cell", cellAliases...); err != nil {
		return err
	}
	if t.cycle, err = t.Require("cycle", "cycles", "mission", "missions"); err != nil {
		return err
	}
	t.fold = t.Find("fold")
	if err := t.findWide(); err != nil {
		return err
	}
	if len(t.values) == 0 {
		rul := t.Find("rul", "value", "cycles_left")
		if rul == nil {
			return t.Errorf(-1, "it has no forecast: want columns of quantiles such as p05, p50 and p95, of samples such as sample_1, or a column rul; it has %s", words.FirstFew(t.Names))
		}
		t.values, t.levels, t.level = []*data.Column{rul}, []float64{math.NaN()}, t.Find("quantile", "level", "q")
	}
	var unread []string
	read := append([]*data.Column{t.fold, t.cell, t.cycle, t.level, t.Find("sample", "draw")}, t.values...)
	for _, column := range t.Columns {
		if !slices.Contains(read, column) && column.Name != "" {
			unread = append(unread, strconv.Quote(column.Name))
		}
	}
	if len(unread) > 0 {
		t.Notef("columns-unread", "these columns are not read: %s", words.FirstFew(unread))
	}
	return nil
}

// findWide finds the columns of quantiles or samples. Levels are percentages,
// unless all are below 1.
func (t *forecastTable) findWide() error {
	var samples []*data.Column
	percent := false
	for _, column := range t.Columns {
		name := strings.ToLower(strings.TrimSpace(column.Name))
		if sampleName.MatchString(name) {
			samples = append(samples, column)
		}
		match := quantileName.FindStringSubmatch(name)
		if match == nil {
			continue
		}
		digits := match[1] + match[2] + match[3]
		level, _ := strconv.ParseFloat(digits, 64)
		if !(level > 0 && level < 100) || perMille.MatchString(digits) {
			return column.Errorf(-1, "its level is unclear: name a quantile by a share between 0 and 1, as q0.025, or a percentage, as p2.5")
		}
		t.values, t.levels, percent = append(t.values, column), append(t.levels, level), percent || level >= 1 || match[4] != ""
	}
	if len(samples) > 0 && len(t.values) > 0 {
		return t.Errorf(-1, "it has both quantiles (%s) and samples (%s): keep one kind", t.values[0].Name, samples[0].Name)
	}
	for i := 0; percent && i < len(t.levels); i++ {
		t.levels[i] /= 100
	}
	t.values, t.levels = append(t.values, samples...), append(t.levels, slices.Repeat([]float64{math.NaN()}, len(samples))...)
	return nil
}

func (t *forecastTable) readRow(row int, known []string, draws map[occasion][]drawn) (err error) {
	at := occasion{cell: cellAt(t.cell, row, known)}
	if at.cell == "" {
		return t.cell.Errorf(row, "the cell is empty")
	}
	if t.fold != nil {
		at.fold, _ = asNumber(t.fold, row)
	}
	if at.cycle, err = t.cycle.Int(row); err != nil {
		return err
	}
	if len(t.values) > 1 && draws[at] != nil {
		return t.Errorf(row, "%s has a second forecast at cycle %d, after line %d: keep one, or add the column fold if they are of different folds", at.cell, at.cycle, t.Line(draws[at][0].row))
	}
	for i, column := range t.values {
		d := drawn{level: t.levels[i], row: row}
		if d.cycles, err = column.Float(row); err != nil {
			return err
		}
		if !(math.Abs(d.cycles) < math.MaxInt32) {
			return column.Errorf(row, "%v is no number of cycles", d.cycles)
		}
		if t.level != nil {
			if d.level, err = t.level.Float(row); err != nil {
				return err
			}
			if !(d.level > 0 && d.level < 1) {
				return t.level.Errorf(row, "the level is %v: want a share between 0 and 1, such as 0.05", d.level)
			}
		}
		draws[at] = append(draws[at], d)
	}
	return nil
}

// forecast makes a distribution of some draws, and tells whether quantiles were in order.
func (t *forecastTable) forecast(at occasion, draws []drawn) (d life.Distribution, sorted bool, err error) {
	if len(draws) < 2 {
		return d, false, t.Errorf(draws[0].row, "%s has one number at cycle %d, which says nothing of the risk: give two or more quantiles or samples", at.cell, at.cycle)
	}
	slices.SortStableFunc(draws, func(a, b drawn) int { return cmp.Compare(a.level, b.level) })
	cycles, levels := make([]float64, len(draws)), make([]float64, len(draws))
	for i, draw := range draws {
		if i > 0 && draw.level == draws[i-1].level {
			return d, false, t.Errorf(draw.row, "%s has the quantile %v twice at cycle %d: keep one, or add the column fold if they are of different folds", at.cell, draw.level, at.cycle)
		}
		cycles[i], levels[i] = draw.cycles, draw.level
		if math.IsNaN(draw.level) { // the share of lives that the sample of this rank is expected to exceed
			levels[i] = float64(i+1) / float64(len(draws)+1)
		}
	}
	sorted = math.IsNaN(draws[0].level) || slices.IsSorted(cycles)
	slices.Sort(cycles)
	return life.WithTails(cycles, levels), sorted, nil
}

// falling tells whether most forecasts end lower than they start, once in order of level.
func falling(draws map[occasion][]drawn) bool {
	count := 0
	for _, d := range draws {
		if !math.IsNaN(d[0].level) && d[len(d)-1].cycles < d[0].cycles {
			count++
		}
	}
	return 2*count > len(draws)
}

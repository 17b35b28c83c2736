package train

import (
	"fmt"
	"slices"
	"sort"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/models/age"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/notice"
)

// Forecasts are those of a model from elsewhere, as [ReadForecasts] gives them.
type Forecasts struct {
	File   string
	byFold bool
	series map[[2]string][]dated // by fold and cell, in order of cycle
}

// dated is a forecast of the life left after a cycle.
type dated struct {
	cycle int
	left  life.Distribution
}

func (f *Forecasts) errorf(format string, args ...any) error {
	return &notice.Error{File: f.File, Cause: fmt.Sprintf(format, args...)}
}

func (f *Forecasts) of(fold, cell string) []dated {
	if !f.byFold {
		fold = ""
	}
	return f.series[[2]string{fold, cell}]
}

// latest is the position of the last forecast up to a cycle, or −1.
func latest(series []dated, cycle int) int {
	return sort.Search(len(series), func(i int) bool { return series[i].cycle > cycle }) - 1
}

// Now returns a battery's life left after its last row, from the latest forecast
// up to there, and the cycles by which that is behind. Nothing says that the
// battery has lasted those.
func (f *Forecasts) Now(h features.History) (left life.Distribution, behind int, err error) {
	series := f.of("", h.Cell)
	at := latest(series, h.Age())
	switch {
	case f.byFold:
		return left, 0, f.errorf("it has folds, as for a comparison: to plan a fleet, give one forecast for each battery, without the column fold")
	case len(series) == 0:
		return left, 0, f.errorf("it has no forecast for %s: add one at its last cycle, %d, or `Exclude` it", h.Cell, h.Age())
	case at < len(series)-1:
		return left, 0, f.errorf("it forecasts %s at cycle %d, but its records end at cycle %d: add the newer records, or count the cycles as they do", h.Cell, series[len(series)-1].cycle, h.Age())
	}
	behind = h.Age() - series[at].cycle
	return series[at].left.After(float64(behind)), behind, nil
}

// Enter adds the forecasts to each fold's Outside, under the name of their file.
// It refuses them unless they cover every test cell that can be judged.
func (f *Forecasts) Enter(folds []Fold) (notices notice.List, err error) {
	known := map[string]bool{}
	for i, fold := range folds {
		var absent []string
		for _, cell := range slices.Concat(fold.Train, fold.Test) {
			known[cell.Cell] = true
		}
		for _, cell := range features.Failures(fold.Test) {
			if len(f.of(fold.Name, cell.Cell)) == 0 {
				absent = append(absent, cell.Cell)
			} else if err := f.covers(fold, cell); err != nil {
				return nil, err
			}
		}
		if len(absent) > 0 {
			return nil, f.errorf("it has no forecast for these test cells of fold %s: %s; `WriteFolds` lists what to train on and what to forecast", fold.Name, words.FirstFew(absent))
		}
		if fold.Outside == nil {
			folds[i].Outside = map[string]OutsideModel{}
		}
		folds[i].Outside[f.File] = OutsideModel{f, fold.Name, age.NewSurvival(fold.Baseline()).Life().Mean()}
	}
	if err := f.keepsTo(folds); err != nil {
		return nil, err
	}
	var strangers []string
	for key := range f.series {
		if !known[key[1]] {
			strangers = append(strangers, key[1])
		}
	}
	if len(strangers) > 0 {
		slices.Sort(strangers)
		notices.Addf("forecasts-name-unknown-cells", f.File, "%s forecasts cells that are not among those loaded: %s", f.File, words.FirstFew(slices.Compact(strangers)))
	}
	return notices, nil
}

// keepsTo refuses a table without folds where a cell is tested in several, whose
// training cells differ.
func (f *Forecasts) keepsTo(folds []Fold) error {
	tested := map[string]string{}
	for _, fold := range folds {
		for _, cell := range family.Names(features.Failures(fold.Test)) {
			if other, twice := tested[cell]; twice && !f.byFold {
				return f.errorf("%s is tested in the folds %s and %s, which train on different cells: add the column fold, with a forecast for each", cell, other, fold.Name)
			}
			tested[cell] = fold.Name
		}
	}
	return nil
}

// covers reports a row of a cell's life that has no forecast, or only an old one.
func (f *Forecasts) covers(fold Fold, cell features.Cell) error {
	const leastGap, gapShare = 10, 0.05
	series, rows := f.of(fold.Name, cell.Cell), cell.Cycles[:cell.RowAt(cell.LastCycle())+1]
	if fold.LastOnly {
		rows = []int{cell.Age()}
	}
	gap := max(leastGap, int(gapShare*cell.Life))
	for _, cycle := range rows {
		switch at := latest(series, cycle); {
		case at < 0:
			return f.errorf("its first forecast for %s is at cycle %d, and one is needed from cycle %d on", cell.Cell, series[0].cycle, cycle)
		case cycle-series[at].cycle > gap:
			return f.errorf("it has no forecast for %s from cycle %d to %d: give one at each row of the record up to cycle %d, or at least every %d cycles", cell.Cell, series[at].cycle+1, cycle, rows[len(rows)-1], gap)
		}
	}
	return nil
}

// OutsideModel is one fold's part of some [Forecasts], which answers as a model does.
type OutsideModel struct {
	forecasts *Forecasts
	fold      string
	meanLife  float64
}

// MeanLife is that of the fold's training cells.
func (m OutsideModel) MeanLife() float64 { return m.meanLife }

// Predict carries the latest forecast forward to each of the cycles, given that
// the cell lasted. Before its record starts, the first forecast stands in.
func (m OutsideModel) Predict(h features.History, cycles []int) ([]life.Forecast, error) {
	series := m.forecasts.of(m.fold, h.Cell)
	if len(series) == 0 {
		return nil, m.forecasts.errorf("it has no forecast for %s", h.Cell)
	}
	forecasts := make([]life.Forecast, len(cycles))
	for i, cycle := range cycles {
		last := series[max(latest(series, cycle), 0)]
		forecasts[i].Life = last.left
		if cycle != last.cycle {
			forecasts[i].Life = last.left.Surviving(float64(cycle - last.cycle))
		}
	}
	return forecasts, nil
}

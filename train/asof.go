package train

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/notice"
)

// Moment is the end of a day or, if Date is zero, a cycle of each battery.
type Moment struct {
	Date  time.Time
	Cycle int
	// Share, if not zero, stands for that share of each battery's age.
	Share float64
}

// ParseMoment reads a date such as 2027-01-04, or a cycle.
func ParseMoment(text string) (Moment, error) {
	if cycle, err := strconv.Atoi(text); err == nil && cycle >= 0 {
		return Moment{Cycle: cycle}, nil
	}
	date, err := time.Parse(time.DateOnly, text)
	if err != nil {
		return Moment{}, data.Invalidf("`AsOf` %q is neither a cycle nor a date such as 2027-01-04", text)
	}
	return Moment{Date: date}, nil
}

func (m Moment) String() string {
	if m.Share > 0 {
		return fmt.Sprintf("%.0f%% of its age", 100*m.Share)
	}
	if m.Date.IsZero() {
		return fmt.Sprintf("cycle %d", m.Cycle)
	}
	return m.Date.Format(time.DateOnly)
}

// known is what there was of a record at the moment.
func (m Moment) known(h features.History) features.History {
	if m.Share > 0 {
		return h.Until(int(m.Share * float64(h.Age())))
	}
	if m.Date.IsZero() {
		return h.Until(m.Cycle)
	}
	cycle := -1
	for row, date := range h.Dates {
		if !date.IsZero() && date.Before(m.Date.AddDate(0, 0, 1)) {
			cycle = h.Cycles[row]
		}
	}
	return h.Until(cycle)
}

// The forecasts that a model of health has to beat.
const (
	LastReading  = "last-reading"  // health stays as it was last known
	StraightLine = "straight-line" // it follows the line through all readings so far
)

// Backtest is how forecasts of health made at a moment held against the
// readings that followed.
type Backtest struct {
	AsOf Moment
	// Models are the kinds asked for, then [LastReading] and [StraightLine].
	Models []HealthScores
	// Batteries have the first model's forecasts, as a fan over all their readings.
	Batteries []life.Condition
	Notices   notice.List
}

// HealthScores are a model's score on each battery, and the mean of those.
type HealthScores struct {
	Model string
	HealthScore
	Cells []HealthScore
}

// HealthScore is how good some forecasts of health were, in shares of full health.
type HealthScore struct {
	Cell     string // or empty for a mean over cells
	Readings int
	// MAE is the error of the median. Coverage90 is NaN for a forecast of one value.
	MAE, CRPS, Coverage90 float64
}

// healthLevels are evenly spaced probabilities, with the 5%, 50% and 95% among them.
var healthLevels = func() (levels []float64) {
	for i := range calibrationLevels {
		levels = append(levels, float64(i+1)/(calibrationLevels+1))
	}
	return levels
}()

// sequel is a battery as it was known, and the sound readings that followed.
type sequel struct {
	whole, known features.History
	later        []features.Reading
	cycles       []int
	dates        []time.Time
}

// BacktestHealth trains each kind on what was known at a moment, and scores its
// forecasts of the later readings, given the cycle and date of each. It needs no
// battery to have failed. The options' Kind is not read.
func BacktestHealth(ctx context.Context, histories []features.History, asOf Moment, kinds []models.Kind, o Options) (*Backtest, error) {
	contenders := make([]contender, len(kinds))
	for i, kind := range kinds {
		if kind.Traits().HealthBy == "" {
			return nil, data.Invalidf("`AsOf` scores forecasts of health, which %s does not make: choose %s", kind, kindsThat(func(t family.Traits) bool { return t.HealthBy != "" }))
		}
		contenders[i].kind = kind
	}
	return backtest(ctx, histories, asOf, contenders, o)
}

// BacktestModels is [BacktestHealth] for trained models that forecast health. A
// nil one stands for a fade model of what was known.
func BacktestModels(ctx context.Context, histories []features.History, asOf Moment, given []*models.Model, o Options) (*Backtest, error) {
	contenders := make([]contender, len(given))
	for i, m := range given {
		contenders[i] = contender{models.Fade, m}
	}
	return backtest(ctx, histories, asOf, contenders, o)
}

// contender is a model, or else a kind to train.
type contender struct {
	kind  models.Kind
	model *models.Model
}

func backtest(ctx context.Context, histories []features.History, asOf Moment, contenders []contender, o Options) (*Backtest, error) {
	b := &Backtest{AsOf: asOf}
	known, sequels, err := b.split(histories, o.EndOfLife)
	if err != nil {
		return nil, err
	}
	cells, notices, err := o.EndOfLife.LabelWithNotices(known)
	if err != nil {
		return nil, err
	}
	b.Notices = append(b.Notices, notices...)
	for _, c := range contenders {
		if c.model == nil {
			o.Kind = models.Kind(c.kind.Traits().HealthBy)
			if c.model, err = Fit(ctx, cells, o); err != nil {
				return nil, err
			}
		}
		b.score(string(c.kind), sequels, func(s sequel) [][]float64 { return c.model.PredictHealth(s.known, s.cycles, s.dates, healthLevels) })
	}
	b.score(LastReading, sequels, func(s sequel) [][]float64 {
		healths := o.EndOfLife.Healths(s.known)
		return slices.Repeat([][]float64{healths[len(healths)-1:]}, len(s.later))
	})
	b.score(StraightLine, sequels, func(s sequel) [][]float64 { return straightLine(o.EndOfLife.SoundReadings(s.known), s.cycles) })
	for i, s := range sequels {
		b.Batteries[i].Path.Readings, b.Batteries[i].Path.Limit = models.HealthReadings(s.whole, o.EndOfLife.Review(s.whole)), o.EndOfLife.Health
	}
	return b, nil
}

// split cuts each record at the moment.
func (b *Backtest) split(histories []features.History, rule features.EndOfLife) (known []features.History, sequels []sequel, err error) {
	var unborn, ended []string
	for _, h := range histories {
		if !b.AsOf.Date.IsZero() && h.Dates == nil {
			return nil, nil, data.Invalidf("`AsOf` %s needs dates, and %s has none: give a cycle instead", b.AsOf, h.Cell)
		}
		s := sequel{whole: h, known: b.AsOf.known(h)}
		if len(rule.SoundReadings(s.known)) == 0 {
			unborn = append(unborn, h.Cell)
			continue
		}
		known = append(known, s.known)
		for _, r := range rule.SoundReadings(rule.WithNewCapacity(rule.Review(h).Sound)) {
			if r.Cycle > s.known.Age() {
				s.later, s.cycles, s.dates = append(s.later, r), append(s.cycles, r.Cycle), append(s.dates, h.DateAt(h.RowAt(r.Cycle)))
			}
		}
		s.known = rule.WithNewCapacity(s.known)
		if len(s.later) == 0 {
			ended = append(ended, h.Cell)
			continue
		}
		sequels = append(sequels, s)
	}
	if len(sequels) == 0 {
		return nil, nil, data.Invalidf("no battery has readings of its health both up to %s and after it, so there is nothing to score: choose another `AsOf`", b.AsOf)
	}
	if len(unborn) > 0 {
		b.Notices.Addf("no-reading-before", sole(unborn), "these batteries have no reading up to %s, and are left out: %s", b.AsOf, strings.Join(unborn, ", "))
	}
	if len(ended) > 0 {
		b.Notices.Addf("no-reading-after", sole(ended), "these batteries have no reading after %s, and are not scored: %s", b.AsOf, strings.Join(ended, ", "))
	}
	return known, sequels, nil
}

// score adds a model, given its quantiles at [healthLevels] or its one value for each reading.
func (b *Backtest) score(model string, sequels []sequel, forecast func(sequel) [][]float64) {
	scores := HealthScores{Model: model}
	for _, s := range sequels {
		cell, battery := HealthScore{Cell: s.known.Cell, Readings: len(s.later)}, life.Condition{Asset: s.known.Cell, Cycles: s.known.Age()}
		for i, quantiles := range forecast(s) {
			truth, share := s.later[i].Health(), 1/float64(len(s.later))
			band := life.HealthBand{Cycle: s.cycles[i], Date: s.dates[i], P05: quantiles[0], P50: quantiles[len(quantiles)/2], P95: quantiles[len(quantiles)-1]}
			cell.MAE += share * math.Abs(band.P50-truth)
			cell.CRPS += share * life.Samples(quantiles).CRPS(truth)
			cell.Coverage90 += share * indicator(band.P05 <= truth && truth <= band.P95)
			if len(quantiles) == 1 {
				cell.CRPS, cell.Coverage90 = cell.MAE, math.NaN()
			}
			battery.Path.Fan = append(battery.Path.Fan, band)
		}
		n := float64(len(sequels))
		scores.Cells, scores.Readings = append(scores.Cells, cell), scores.Readings+cell.Readings
		scores.MAE, scores.CRPS, scores.Coverage90 = scores.MAE+cell.MAE/n, scores.CRPS+cell.CRPS/n, scores.Coverage90+cell.Coverage90/n
		if len(b.Models) == 0 {
			b.Batteries = append(b.Batteries, battery)
		}
	}
	b.Models = append(b.Models, scores)
}

// straightLine extends the least-squares line through at least one reading.
func straightLine(readings []features.Reading, cycles []int) (healths [][]float64) {
	var xs, ys []float64
	for _, r := range readings {
		xs, ys = append(xs, float64(r.Cycle)), append(ys, r.Health())
	}
	level, slope := ys[0], 0.0
	if len(xs) > 1 {
		level, slope = stat.LinearRegression(xs, ys, nil, false)
	}
	for _, cycle := range cycles {
		healths = append(healths, []float64{level + slope*float64(cycle)})
	}
	return healths
}

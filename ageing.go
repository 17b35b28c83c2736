package voltplan

import (
	"cmp"
	"errors"
	"io/fs"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/battery"
	"github.com/voltplan/voltplan/notice"
)

// replacementYears is how far ahead replacements are listed.
const replacementYears = 15

// WearOptions say how the packs of a towing fleet or a swap network age, and what
// they cost. Wear is always reported, and changes a size only with Ageing.
type WearOptions struct {
	// Ageing is "nmc", "lfp" or the file of a trained model. With it a size holds
	// until the packs' end of life, and wear is among the costs that choose it.
	// Without it, wear is reported for "nmc".
	Ageing string
	// BatteryPrice is in € a kWh, and PackTemperature in °C; nil for 300 and 25.
	BatteryPrice, PackTemperature *float64
	// RetireAt is the health at which a pack is replaced; nil for 0.8, or for the
	// end of life that a trained model knows.
	RetireAt *float64
}

func (o *WearOptions) setWearDefaults() {
	orDefault(&o.BatteryPrice, battery.DefaultWear().EURPerKWh)
	orDefault(&o.PackTemperature, battery.DefaultWear().TemperatureC)
}

// Wear is the life of some packs, and the cost of using it up.
type Wear struct {
	Ageing    string  `json:"ageing"`
	RetireAt  float64 `json:"retire_at"`
	Packs     float64 `json:"packs"`
	EURPerDay float64 `json:"eur_per_day"`
	PackLife
	CyclesPerYear float64 `json:"cycles_per_year"` // equivalent full ones, of all packs together
	// Replacements are the packs expected in each year, if all start new.
	Replacements []float64 `json:"replacements_by_year"`
}

// PackLife is the years until packs are replaced, with their range.
type PackLife struct {
	LifeYears     float64 `json:"life_years"`
	LifeYearsLow  float64 `json:"life_years_low"`
	LifeYearsHigh float64 `json:"life_years_high"`
}

func packLife(years battery.Span) PackLife { return PackLife{years.Likely, years.Low, years.High} }

// ageing is the model that WearOptions name.
type ageing struct {
	battery.Wear
	name    string
	chooses bool // it was asked for, and so enters the choice of a size
}

// open loads the model, and remarks on what it cannot know.
func (o WearOptions) open(r *Remarks) (ageing, error) {
	a := ageing{Wear: battery.DefaultWear(), name: cmp.Or(o.Ageing, "nmc"), chooses: o.Ageing != ""}
	a.EURPerKWh, a.TemperatureC, a.EndHealth = *o.BatteryPrice, *o.PackTemperature, valueOr(o.RetireAt, a.EndHealth)
	for _, c := range battery.Chemistries() {
		if strings.EqualFold(c.Name, a.name) {
			a.Chemistry, a.name = c, c.Name
			return a, a.Validate()
		}
	}
	if _, err := os.Stat(o.Ageing); errors.Is(err, fs.ErrNotExist) {
		return a, notice.Invalidf("`Ageing` %s: want nmc, lfp or the file of a trained model, and there is no such file", o.Ageing)
	}
	model, err := models.Load(o.Ageing)
	if err != nil {
		return a, err
	}
	cycles := model.NewLife()
	if !cycles.Known() || !(cycles.Quantile(0.5) >= 1) {
		return a, &notice.Error{File: o.Ageing, Cause: "this model does not say how long a new battery lasts"}
	}
	a.Tested = &battery.Span{Low: max(cycles.Quantile(0.05), 1), Likely: cycles.Quantile(0.5), High: cycles.Quantile(0.95)}
	if end := model.EndOfLife; !end.RunToFailure && !model.Training.Reported {
		if o.RetireAt != nil && math.Abs(*o.RetireAt-end.Health) > 1e-9 {
			return a, notice.Invalidf("%s knows the life until a health of %g, and not until %g: leave `RetireAt` out, or train it for that end", o.Ageing, end.Health, *o.RetireAt)
		}
		a.EndHealth = end.Health
	} else if o.RetireAt == nil {
		r.notef("ageing-end-assumed", o.Ageing, "%s: its end of life is no share of the capacity, so packs are taken to have %g left by then; `RetireAt` says otherwise", o.Ageing, a.EndHealth)
	}
	r.Inputs = append(r.Inputs, o.Ageing)
	r.note(model.Notices())
	r.notef("ageing-from-other-duty", o.Ageing, "%s: its cells last %.0f cycles (%.0f to %.0f), each taken as one full cycle here. It cannot know what another depth, "+
		"rate or temperature does to them, nor how they age at rest, for which NMC's figures set a limit", o.Ageing, a.Tested.Likely, a.Tested.Low, a.Tested.High)
	if model.Training.Simulated {
		r.notef("simulated", "", "%s was trained on simulated cells", o.Ageing)
	}
	return a, a.Validate()
}

// planned is the health for which packs of some health today are planned.
func (a ageing) planned(health float64) float64 {
	if a.chooses {
		return min(health, a.EndHealth)
	}
	return health
}

// sum adds up groups of packs. The life is that at which all of them together
// would need as many replacements.
func (a ageing) sum(groups []battery.Group) Wear {
	w := Wear{Ageing: a.name, RetireAt: a.EndHealth, Replacements: make([]float64, replacementYears)}
	var perYear battery.Span
	for _, g := range groups {
		w.Packs += g.Packs
		w.EURPerDay += g.EURPerDay
		w.CyclesPerYear += g.Packs * g.CyclesPerYear
		perYear.Low += g.Packs / g.Years.Low
		perYear.Likely += g.Packs / g.Years.Likely
		perYear.High += g.Packs / g.Years.High
		for year, packs := range g.Replacements(replacementYears) {
			w.Replacements[year] += packs
		}
	}
	w.PackLife = packLife(a.Life(battery.Duty{}))
	if w.Packs > 0 {
		w.PackLife = PackLife{w.Packs / perYear.Likely, w.Packs / perYear.Low, w.Packs / perYear.High}
	}
	return w
}

// noteLimits says where a duty lies outside the tests behind a chemistry.
func (a ageing) noteLimits(r *Remarks, groups []battery.Group) {
	c := a.Chemistry
	if a.Tested != nil {
		return
	}
	if a.TemperatureC < c.ColdestC || a.TemperatureC > c.WarmestC {
		r.notef("ageing-outside-tests", "", "the %s cells were cycled from %g to %g °C, so a life at %g °C is a guess", c.Name, c.ColdestC, c.WarmestC, a.TemperatureC)
	}
	if slices.ContainsFunc(groups, func(g battery.Group) bool { return g.FastestCharge > c.FastestCharge+1e-6 }) {
		r.notef("ageing-outside-tests", "", "packs charge faster here than the %g C at which the %s cells were tested, so they may last less long", c.FastestCharge, c.Name)
	}
}

package battery

import "github.com/voltplan/voltplan/notice"

// The doubt that a chemistry's range of lives allows for. Its coefficients come
// without a spread, so both figures are assumed.
const (
	doubtC    = 5
	doubtFade = 0.1
)

// Wear turns a duty into a life, and the life into money.
type Wear struct {
	Chemistry Chemistry
	// Tested, unless nil, are the full cycles that the user's own cells last. They
	// take the place of the chemistry's, which then only limits the life on the shelf.
	Tested *Span
	// EndHealth is the share of its capacity at which a pack is replaced.
	EndHealth    float64
	TemperatureC float64
	EURPerKWh    float64
}

// DefaultWear is that of NMC packs at 25 °C, which cost 300 € a kWh and are
// replaced at 80% of their capacity.
func DefaultWear() Wear {
	return Wear{Chemistry: NMC(), EndHealth: 0.8, TemperatureC: 25, EURPerKWh: 300}
}

// Span is a likely value, between a low and a high one.
type Span struct{ Low, Likely, High float64 }

// Validate reports a setting that is out of range.
func (w Wear) Validate() error {
	switch {
	case w.Chemistry.calendar == nil:
		return notice.Invalidf("the packs have no chemistry")
	case !(w.EndHealth >= 0.5 && w.EndHealth <= 0.99):
		return notice.Invalidf("packs are replaced at a health of %g: want a share from 0.5 to 0.99", w.EndHealth)
	case !(w.TemperatureC >= -30 && w.TemperatureC <= 70):
		return notice.Invalidf("the packs' temperature is %g: want -30 to 70 °C", w.TemperatureC)
	case !(w.EURPerKWh >= 0 && w.EURPerKWh <= 1e5):
		return notice.Invalidf("the packs' price is %g: want 0 to 100000 € a kWh", w.EURPerKWh)
	case w.Tested != nil && !(w.Tested.Low >= 1):
		return notice.Invalidf("the tested cells last %g cycles: want at least 1", w.Tested.Low)
	}
	return nil
}

// Years is the likely life on a duty, at the temperature of w.
func (w Wear) Years(d Duty) float64 {
	d.TemperatureC = w.TemperatureC
	if w.Tested == nil {
		return w.Chemistry.Years(d, w.EndHealth)
	}
	idle := w.Chemistry
	idle.cycling = func(_, _, _ float64) float64 { return 0 }
	years := idle.Years(d, w.EndHealth)
	if cycles := d.Cycles(); cycles > 0 {
		years = min(years, w.Tested.Likely/cycles*d.Days()/daysPerYear)
	}
	return years
}

// Life is the years on a duty with their range: the shortest and the longest for
// packs that are 5 °C colder or warmer, fade a tenth faster or slower, and last as
// few or as many cycles as the tested cells.
func (w Wear) Life(d Duty) Span {
	likely := w.Years(d)
	life := Span{likely, likely, likely}
	for _, offsetC := range []float64{-doubtC, doubtC} {
		worse, better := w, w
		worse.TemperatureC, better.TemperatureC = w.TemperatureC+offsetC, w.TemperatureC+offsetC
		worse.EndHealth, better.EndHealth = 1-(1-w.EndHealth)/(1+doubtFade), 1-(1-w.EndHealth)/(1-doubtFade)
		if w.Tested != nil {
			worse.Tested, better.Tested = &Span{Likely: w.Tested.Low}, &Span{Likely: w.Tested.High}
		}
		life.Low, life.High = min(life.Low, worse.Years(d)), max(life.High, better.Years(d))
	}
	return life
}

// EURPerDay spreads the price of some capacity over its life.
func (w Wear) EURPerDay(capacityKWh, years float64) float64 {
	return w.EURPerKWh * capacityKWh / (years * daysPerYear)
}

// Group is some packs of one size that take turns at one duty.
type Group struct {
	Packs, CapacityKWh float64
	CyclesPerYear      float64 // of each pack
	FastestCharge      float64 // in capacities an hour
	Years              Span
	EURPerDay          float64 // of all together
}

// Group appraises packs of one size that each do a duty.
func (w Wear) Group(d Duty, packs, capacityKWh float64) Group {
	g := Group{Packs: packs, CapacityKWh: capacityKWh, FastestCharge: d.FastestCharge(), Years: w.Life(d)}
	g.EURPerDay = w.EURPerDay(packs*capacityKWh, g.Years.Likely)
	if d.Days() > 0 {
		g.CyclesPerYear = d.Cycles() / d.Days() * daysPerYear
	}
	return g
}

// Replacements is how many of the packs are expected to be replaced in each of
// some years, if all start new. A life is taken as triangular over its range, and
// a replacement is replaced in its turn.
func (g Group) Replacements(years int) []float64 {
	stepsPerYear := int(min(max(24/g.Years.Likely, 12), 365))
	steps := years * stepsPerYear
	ends := make([]float64, steps+1) // the chance that a life ends after so many steps
	for i, before := 1, 0.0; i <= steps; i++ {
		below := g.Years.below((float64(i) + 0.5) / float64(stepsPerYear))
		ends[i], before = below-before, below
	}
	fitted, byYear := make([]float64, steps+1), make([]float64, years)
	fitted[0] = g.Packs
	for t := 1; t <= steps; t++ {
		for age := 1; age <= t; age++ {
			fitted[t] += fitted[t-age] * ends[age]
		}
		byYear[(t-1)/stepsPerYear] += fitted[t]
	}
	return byYear
}

func (s Span) below(x float64) float64 {
	switch {
	case x >= s.High:
		return 1
	case x <= s.Low:
		return 0
	case x <= s.Likely:
		return (x - s.Low) * (x - s.Low) / ((s.High - s.Low) * (s.Likely - s.Low))
	}
	return 1 - (s.High-x)*(s.High-x)/((s.High-s.Low)*(s.High-s.Likely))
}

package cycling

// The sizes of a degree, and the readings at 0 °C.
const (
	fahrenheit        = 5.0 / 9
	fahrenheitAtZeroC = 32
	kelvinAtZeroC     = 273.15
)

// settleTemperature takes the scale from the header or, failing that, the values.
func (f *file) settleTemperature(raw rawSamples) {
	const coldestK, hottestInServiceC, hottestInLaboratoryC = 200, 60, 90
	c, u := f.columns, &f.units
	usual, hottestC := quantile(raw.TemperatureC, 0.5), float64(hottestInServiceC)
	if c.step >= 0 || c.cycle >= 0 && c.gauge < 0 {
		hottestC = hottestInLaboratoryC
	}
	u.degreeC = 1
	switch {
	case c.temperature.scale == fahrenheit:
		u.degreeC, u.zeroCelsius = fahrenheit, fahrenheitAtZeroC
	case usual > coldestK:
		u.zeroCelsius = kelvinAtZeroC
	case usual > hottestC && c.temperature.scale == 0:
		u.degreeC, u.zeroCelsius = fahrenheit, fahrenheitAtZeroC
		f.Notef("unit-assumed", "%q names no unit and is about %.0f, too hot for °C; read as °F. If it is not, give `Columns` temperature_C=NAME", f.Names[c.temperature.index], usual)
	}
}

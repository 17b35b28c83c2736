package cycling

import (
	"math"

	"github.com/voltplan/voltplan/data"
)

// usage accounts for a file that has been read.
func (f *file) usage() data.Usage {
	u, c, units := f.Usage("raw log", f.samples), f.columns, f.units
	give := func(index int, role, unit, note string) {
		if index >= 0 {
			u.Columns[index] = data.ColumnUse{Name: f.Names[index], Role: role, Unit: unit, Note: note}
		}
	}
	for i := range f.Names {
		if u.Columns[i].Note == "" {
			u.Columns[i].Note = "a log has no use for it"
		}
	}
	for _, label := range labelColumns(f.Scanner) {
		give(label, "cell", "", "")
	}
	give(c.date, "date", "", "")
	give(c.cycle, "cycle", "", "")
	give(c.step, "step", "", "")
	give(c.state, "state", "", "")
	give(c.gauge, "state of charge", map[float64]string{1: "share", 100: "%"}[f.gauge.full], "")
	give(c.time.index, "time", map[float64]string{1e-9: "ns", 1e-6: "µs", 1e-3: "ms", 1: "s", 60: "min", 3600: "h", 86400: "d"}[units.timeS], noteIf(f.clock.perStep, "starts again with each step"))
	give(c.voltage.index, "voltage", prefixed(units.voltageV, "V"), "")
	give(c.current.index, "current", prefixed(units.currentA, "A")+noteIf(c.increments, "h"), noteIf(units.currentA < 0, "positive in discharge"))
	give(c.temperature.index, "temperature", map[float64]string{0: "°C", fahrenheitAtZeroC: "°F", kelvinAtZeroC: "K"}[units.zeroCelsius], "")
	switch counterUnit := prefixed(units.counterAh, "Ah"); {
	case !f.flow.counted:
		give(c.charge.index, "", "", "does not count along with the current")
		give(c.discharge.index, "", "", "does not count along with the current")
	case f.flow.shared:
		give(c.discharge.index, "counter", counterUnit, "counts both ways"+noteIf(f.discharge.isNet(), ", and is net: it falls as well as rises"))
	default:
		give(c.charge.index, "charge counter", counterUnit, "")
		give(c.discharge.index, "discharge counter", counterUnit, "")
	}
	u.LeaveOut(f.incomplete.rows, "without a time, a voltage or a current")
	u.LeaveOut(f.sequence.repeated.rows, "written twice")
	return u
}

func prefixed(scale float64, unit string) string {
	return map[float64]string{-9: "n", -6: "µ", -3: "m", 3: "k"}[math.Round(math.Log10(math.Abs(scale)))] + unit
}

func noteIf(holds bool, note string) string {
	if holds {
		return note
	}
	return ""
}

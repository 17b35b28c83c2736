package cycling

import (
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
)

// The columns of every maker's exports. Earlier names win: Neware's "Time" is
// the step's, and only the test's where there is no "Total Time".
var (
	seconds = map[string]float64{"s": 1, "sec": 1, "second": 1, "seconds": 1, "ms": 1e-3, "min": 60, "minute": 60, "minutes": 60,
		"h": 3600, "hr": 3600, "hour": 3600, "hours": 3600, "d": 86400, "days": 86400, "hminsms": 1, "hmsms": 1, "hhmmss": 1, "hmins": 1}
	ampereHours = map[string]float64{"ah": 1, "ahr": 1, "amperehour": 1, "mah": 1e-3, "mahr": 1e-3, "uah": 1e-6}

	testTime = data.Measure{Units: seconds, Implied: map[string]float64{"testsec": 1, "testmin": 60, "testhr": 3600},
		Names: []string{"time", "test_time", "total_time", "cumulative_time", "elapsed_time", "run_time", "prog_time"}}
	stepTime = data.Measure{Units: seconds, Implied: map[string]float64{"stepsec": 1, "stepmin": 60},
		Names: []string{"step_time", "relative_time"}}
	voltage = data.Measure{
		Units:   map[string]float64{"v": 1, "volt": 1, "volts": 1, "mv": 1e-3, "millivolt": 1e-3},
		Implied: map[string]float64{"volts": 1, "mvolts": 1e-3, "uv": 1},
		Names:   []string{"voltage", "ecell", "ewe-ece", "ewe", "cell_voltage", "vol", "volt", "potential", "voltage_measured"}}
	current = data.Measure{
		Units:   map[string]float64{"a": 1, "amp": 1, "amps": 1, "ampere": 1, "ma": 1e-3, "milliampere": 1e-3, "ua": 1e-6},
		Implied: map[string]float64{"amps": 1, "mamps": 1e-3, "uamps": 1e-6, "ia": 1, "ima": 1e-3, "iua": 1e-6},
		Names:   []string{"current", "cur", "cell_current", "current_measured"}}
	temperature = data.Measure{
		Units: map[string]float64{"c": 1, "oc": 1, "degc": 1, "celsius": 1, "k": 1, "kelvin": 1},
		Names: []string{"temperature", "cell_temperature", "temperature_t1", "surface_temperature_t1", "surface_temperature",
			"aux_temperature_1", "aux_temperature(C)_1", "aux_temperature", "temperature(C)_1", "temperature_1", "temp_1", "t1", "temp",
			"temperature_measured", "logtemp001", "ambient_temperature", "environment_temperature", "ev_temp"}}
	chargeCounter = data.Measure{Units: ampereHours,
		Names: []string{"charge_capacity", "q_charge", "chg_cap", "charging_capacity", "capacitance_chg", "cycle_charging_capacity"}}
	dischargeCounter = data.Measure{Units: ampereHours,
		Names: []string{"discharge_capacity", "q_discharge", "dchg_cap", "discharging_capacity", "capacitance_dchg", "cycle_discharging_capacity"}}
	// sharedCounter counts whichever way the current flows.
	sharedCounter = data.Measure{Units: ampereHours, Implied: map[string]float64{"amphr": 1, "mamphr": 1e-3},
		Names: []string{"capacity", "cap", "step_cumulative_capacity", "step_capacity", "q_charge/discharge"}}

	cycleNames = []string{"cycle", "cycle_index", "cycle_number", "cycle_count", "cycle_count/1", "cycle_id", "cyc#", "cycle_c", "cycle_p", "mission"}
	stepNames  = []string{"step", "step_count", "step_count/1", "step_index", "step_id", "ns", "step_number"}
	stateNames = []string{"state", "md", "status", "step_type", "step_name", "mode"}
	dateNames  = []string{"date", "date_time", "dpt_time", "absolute_time", "realtime", "unix_time_second", "unix_time/s", "timestamp", "date_and_time"}
	cellNames  = []string{"cell", "cell_id", "battery", "battery_id"}

	// evtolColumns are the keys of the header of the eVTOL logs.
	evtolColumns = strings.Fields("times ecellv ima energychargewh qchargemah energydischargewh qdischargemah temperaturec cyclenumber ns")
)

// ColumnNames are the names to pass to [data.Open] for a file that may be a log.
func ColumnNames() []string {
	names := slices.Concat(cycleNames, stepNames, stateNames, dateNames)
	for _, m := range []data.Measure{testTime, stepTime, voltage, current, temperature, chargeCounter, dischargeCounter, sharedCounter} {
		names = append(names, m.Spellings()...)
	}
	return names
}

// column is a position in the file, -1 if absent, and the factor to our unit,
// 0 if the file states none.
type column struct {
	index int
	scale float64
}

func (c column) present() bool { return c.index >= 0 }

func locate(s *data.Scanner, m data.Measure) column {
	index, scale := s.Locate(m)
	return column{index, scale}
}

// columns are the roles of a log's columns.
type columns struct {
	time, voltage, current, temperature column
	charge, discharge                   column // the same, if the counter is shared
	cycle, step, state, date, cell      int
}

func findColumns(s *data.Scanner) columns {
	c := columns{
		time: locateTime(s), voltage: locate(s, voltage), current: locate(s, current), temperature: locate(s, temperature),
		charge: locate(s, chargeCounter), discharge: locate(s, dischargeCounter),
		cycle: s.Index(cycleNames...), step: s.Index(stepNames...), state: -1, date: s.Index(dateNames...), cell: s.Index(cellNames...),
	}
	if !c.charge.present() || !c.discharge.present() {
		c.charge = locate(s, sharedCounter)
		c.discharge = c.charge
	}
	for _, name := range stateNames {
		if i := s.Index(name); c.state < 0 && i >= 0 && isWord(firstValue(s, i)) {
			c.state = i
		}
	}
	for _, index := range []*int{&c.cycle, &c.step} {
		if isWord(firstValue(s, *index)) {
			*index = -1
		}
	}
	return c
}

// locateTime prefers a column that names the test's time to one named "time".
func locateTime(s *data.Scanner) column {
	specific := testTime
	specific.Names = testTime.Names[1:]
	if found := locate(s, specific); found.present() && s.Mapped("time") < 0 {
		return found
	}
	if found := locate(s, testTime); found.present() {
		return found
	}
	if found := locate(s, stepTime); found.present() {
		return found
	}
	return column{s.Index(dateNames...), 0}
}

func isWord(text string) bool {
	return text != "" && text[0] >= 'A' && !strings.EqualFold(text, "nan")
}

// sampleValues are the first values of a column that are not empty.
func sampleValues(s *data.Scanner, index int) []string {
	var values []string
	nested := isNested(s)
	for _, row := range s.Sample {
		if index >= 0 && index < len(row) && row[index] != "" && (!nested || row[0] == "" && row[min(1, index)] == "") {
			values = append(values, row[index])
		}
	}
	return values
}

func firstValue(s *data.Scanner, index int) string {
	if values := sampleValues(s, index); len(values) > 0 {
		return values[0]
	}
	return ""
}

// IsLog reports whether a table holds samples, and not a row for each cycle.
// It may be a log that lacks a column, which [Read] then names.
func IsLog(s *data.Scanner) bool {
	c := findColumns(s)
	signals := 0
	for _, found := range []bool{c.voltage.present(), c.current.present(), c.time.present() && c.time.index != c.date} {
		if found {
			signals++
		}
	}
	cycles := sampleValues(s, c.cycle)
	switch {
	case isEVTOL(s):
		return true
	case len(cycles) > 1:
		sampled := len(cycles)
		return signals >= 2 && 2*len(slices.Compact(cycles)) <= sampled && (c.cell < 0 || len(slices.Compact(sampleValues(s, c.cell))) == 1)
	case c.voltage.present() && c.current.present() && c.time.present():
		return true
	}
	return signals == 2 && !locate(s, sharedCounter).present()
}

func isEVTOL(s *data.Scanner) bool {
	const mostExtraColumns = 2 // BioLogic's own exports have these and many more
	return len(s.Names) <= len(evtolColumns)+mostExtraColumns &&
		!slices.ContainsFunc(evtolColumns, func(key string) bool { return s.Index(key) < 0 })
}

// check names the first column that a log must have and lacks.
func (c columns) check(s *data.Scanner) error {
	switch {
	case !c.time.present():
		return s.Missing("time")
	case !c.voltage.present():
		return s.Missing("voltage")
	case !c.current.present():
		return s.Missing("current")
	}
	return nil
}

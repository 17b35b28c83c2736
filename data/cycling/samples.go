package cycling

import (
	"math"
	"slices"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"

	"github.com/voltplan/voltplan/data"
)

// Samples are the columns of a record that [Read] emits, in its order.
type Samples struct {
	// IntervalS is the time since the sample before, for which this one stands.
	// It is 0 at the start of a file, across a gap, and where time ran backwards.
	IntervalS []float64
	VoltageV  []float64
	// CurrentA is positive in charge, and exactly 0 at rest.
	CurrentA []float64
	// TemperatureC is NaN where it is not known.
	TemperatureC []float64
	// ChargeAh and DischargeAh flowed in the interval: by the cycler's counters
	// if it has any, else by the current.
	ChargeAh, DischargeAh []float64
	// Cycle and Step are the cycler's own numbers, or NaN. They may restart.
	Cycle, Step []float64
	// Line is the sample's line in its file.
	Line []float64
}

var sampleSchema = func() *arrow.Schema {
	var fields []arrow.Field
	for _, name := range []string{"interval_s", "voltage_v", "current_a", "temperature_c", "charge_ah", "discharge_ah", "cycle", "step", "line"} {
		fields = append(fields, arrow.Field{Name: name, Type: arrow.PrimitiveTypes.Float64})
	}
	return arrow.NewSchema(fields, nil)
}()

// SamplesOf views a record from [Read] as slices, without copying it.
func SamplesOf(record arrow.Record) Samples {
	var s Samples
	for i, column := range s.columns() {
		*column = floats(record, i)
	}
	return s
}

func floats(record arrow.Record, column int) []float64 {
	return record.Column(column).(*array.Float64).Float64Values()
}

func (s *Samples) columns() []*[]float64 {
	return []*[]float64{&s.IntervalS, &s.VoltageV, &s.CurrentA, &s.TemperatureC, &s.ChargeAh, &s.DischargeAh, &s.Cycle, &s.Step, &s.Line}
}

func (s Samples) record() arrow.Record {
	var columns [][]float64
	for _, column := range s.columns() {
		columns = append(columns, *column)
	}
	return data.FloatRecord(sampleSchema, columns...)
}

// rawSamples are the values as the file has them. They become samples in
// place: until then IntervalS holds the time, and ChargeAh and DischargeAh the
// counters' readings.
type rawSamples struct {
	Samples
	// state is 1 in charge, -1 in discharge, and NaN where the file does not say.
	state []float64
	// dates and gauge are nil without their columns. A date is for [rowDates.at].
	dates, gauge []float64
}

// rawSamplesOf views a record of the fields of a [file].
func rawSamplesOf(record arrow.Record) rawSamples {
	raw := rawSamples{Samples: SamplesOf(record)}
	raw.state, raw.Line = raw.Line, floats(record, int(record.NumCols())-1)
	if found := record.Schema().FieldIndices("date"); found != nil {
		raw.dates = floats(record, found[0])
	}
	if found := record.Schema().FieldIndices("gauge"); found != nil {
		raw.gauge = floats(record, found[0])
	}
	return raw
}

// In any unit, these are an instrument's code for no reading, such as 9.9e37.
const overflow, overflowTime = 1e10, 1e20

// isComplete reports whether a row has a time, a voltage and a current.
func isComplete(time, voltage, current float64) bool {
	return !math.IsNaN(voltage) && time > -overflowTime && time < overflowTime && current > -overflow && current < overflow
}

// dropIncomplete drops and counts the rows that are not complete.
func (r *rawSamples) dropIncomplete(dropped *tally) {
	times, voltages, currents := r.IntervalS, r.VoltageV[:len(r.IntervalS)], r.CurrentA[:len(r.IntervalS)]
	kept := 0
	for kept < len(times) && isComplete(times[kept], voltages[kept], currents[kept]) {
		kept++
	}
	columns := slices.DeleteFunc(append(r.columns(), &r.state, &r.dates, &r.gauge), func(column *[]float64) bool { return *column == nil })
	for row := kept; row < len(times); row++ {
		if !isComplete(times[row], voltages[row], currents[row]) {
			dropped.add(r.Line[row])
			continue
		}
		for _, column := range columns {
			(*column)[kept] = (*column)[row]
		}
		kept++
	}
	for _, column := range columns {
		*column = (*column)[:kept]
	}
}

package features

import (
	"math"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/words"
)

// cutoffToleranceV is how far above its cell's usual lowest voltage a discharge
// may end and still count as full.
const cutoffToleranceV = 0.1

// readCapacities reads the capacity column, and empties what cannot be one.
func readCapacities(t *data.Table, column scaledColumn) ([]float64, error) {
	capacities, err := readCharges(t, column)
	if err != nil || column.Column == nil {
		return capacities, err
	}
	sign := 1.0
	if medianKnown(capacities) < 0 {
		sign = -1
		t.Notef("sign-reversed", "%q is negative, as some cyclers count discharge; its sign was reversed", column.Name)
	}
	partial := partialDischarges(t)
	var unusable, short []int
	for row := range capacities {
		capacities[row] *= sign
		switch {
		case capacities[row] < 0:
			return nil, column.Errorf(row, "a capacity cannot be %s", column.Text(row))
		case capacities[row] == 0 || math.IsNaN(capacities[row]) && column.Text(row) != "":
			unusable, capacities[row] = append(unusable, row), math.NaN()
		case partial[row] && !math.IsNaN(capacities[row]):
			short, capacities[row] = append(short, row), math.NaN()
		}
	}
	if len(unusable) > 0 {
		t.Notef("capacity-missing", "%q is zero or no number in %s, first on line %d (%q); taken as not measured",
			column.Name, words.Count(len(unusable), "row"), t.Line(unusable[0]), column.Text(unusable[0]))
	}
	if len(short) > 0 {
		t.Notef("discharge-partial", "the discharge stops above the usual lowest voltage in %s, first on line %d; not taken as a capacity",
			words.Count(len(short), "row"), t.Line(short[0]))
	}
	return capacities, nil
}

// partialDischarges marks the rows of a cycler's summary of one cell whose
// discharge was broken off, if it gives their lowest voltage.
func partialDischarges(t *data.Table) []bool {
	partial := make([]bool, t.Len())
	column := locate(t, lowestVoltage)
	if column.Column == nil || t.Find(cellNames...) != nil || locate(t, dischargeColumn).Column != locate(t, capacityColumn).Column {
		return partial
	}
	lowestV := make([]float64, t.Len())
	for row := range lowestV {
		value, err := column.FloatOrNaN(row)
		if err != nil {
			return partial // and reported when the column is read as a feature
		}
		lowestV[row] = value
		if column.scale != 0 {
			lowestV[row] *= column.scale
		}
	}
	usualV := medianKnown(lowestV)
	for row, voltage := range lowestV {
		partial[row] = voltage > usualV+cutoffToleranceV
	}
	return partial
}

// largestCellAh is the most that a column without a unit has in Ah. More is in mAh.
const largestCellAh = 400

// readCharges reads a column of ampere-hours, all NaN if it is absent.
func readCharges(t *data.Table, column scaledColumn) ([]float64, error) {
	values := slices.Repeat([]float64{math.NaN()}, t.Len())
	if column.Column == nil {
		return values, nil
	}
	for row := range values {
		var err error
		if values[row], err = column.FloatOrNaN(row); err != nil {
			return nil, err
		}
	}
	scale := column.scale
	if usual := medianKnown(values); scale == 0 && math.Abs(usual) > largestCellAh {
		scale = ampereHours["mah"]
		t.Notef("unit-assumed", "%q names no unit and is about %.0f, so it is read as mAh; end its name in _Ah or _mAh to say which", column.Name, usual)
	}
	if scale != 0 && scale != 1 {
		for row := range values {
			values[row] /= 1 / scale // dividing by 1000 rounds better than multiplying by 0.001
		}
	}
	return values, nil
}

// medianKnown is the median of the values that are not NaN, or NaN.
func medianKnown(values []float64) float64 {
	known := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(known) == 0 {
		return math.NaN()
	}
	return median(known)
}

// newCapacityOf reads a cell's capacity when new, 0 if none is given. Without a
// unit it is in Ah, or in mAh if only that fits the cell's readings.
func (t *recordTable) newCapacityOf(members []int, h History) (float64, error) {
	const mostTimesReading = 100
	row := lastFilled(t.newCapacity.Column, members)
	value, err := positiveAt(t.newCapacity.Column, row)
	scale := t.newCapacity.scale
	if scale == 0 && value > 0 && value > mostTimesReading*medianKnown(h.CapacityAh) {
		scale = ampereHours["mah"]
	}
	if scale != 0 {
		value /= 1 / scale
	}
	return value, err
}

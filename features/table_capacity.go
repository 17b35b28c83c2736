package features

import (
	"math"

	"github.com/voltplan/voltplan/data"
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
		t.Warnf("%q is negative, as some cyclers count discharge; its sign was reversed", column.Name)
	}
	partial := partialDischarges(t)
	var unusable, short []int
	for row := range capacities {
		switch capacities[row] *= sign; {
		case capacities[row] < 0:
			return nil, column.Errorf(row, "a capacity cannot be %s", column.Text(row))
		case capacities[row] == 0 || math.IsNaN(capacities[row]) && column.Text(row) != "":
			unusable, capacities[row] = append(unusable, row), math.NaN()
		case partial[row] && !math.IsNaN(capacities[row]):
			short, capacities[row] = append(short, row), math.NaN()
		}
	}
	if len(unusable) > 0 {
		t.Warnf("%q is zero or no number in %s, first on line %d (%q); taken as not measured",
			column.Name, count(len(unusable), "row"), t.Line(unusable[0]), column.Text(unusable[0]))
	}
	if len(short) > 0 {
		t.Warnf("the discharge stops above the usual lowest voltage in %s, first on line %d; not taken as a capacity",
			count(len(short), "row"), t.Line(short[0]))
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
		if lowestV[row] = value; column.scale != 0 {
			lowestV[row] *= column.scale
		}
	}
	usualV := medianKnown(lowestV)
	for row, voltage := range lowestV {
		partial[row] = voltage > usualV+cutoffToleranceV
	}
	return partial
}

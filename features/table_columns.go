package features

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
)

var (
	ampereHours = map[string]float64{"ah": 1, "mah": 1e-3, "uah": 1e-6}

	cellNames = []string{"cell", "cell_id", "cell_name", "battery", "battery_id", "asset", "asset_id", "pack", "pack_id",
		"serial", "serial_number", "unit_id", "unit_number", "unit_nr", "engine", "engine_id", "unit"}
	cycleNames = []string{"cycle", "mission", "cycles", "missions", "cycle_index", "cycle_number", "cycle_no", "cycle_count",
		"cycle_id", "cycle_c", "cycle_num", "cyc", "mission_number", "flight", "flights", "time_in_cycles", "time_cycles"}
	dateNames = []string{"date", "date_time", "timestamp", "last_seen", "test_date", "tested_on", "end_time", "day"}
	// rowNumberNames are what spreadsheets and data frames call a row's number.
	rowNumberNames = []string{"", "index", "unnamed0", "indexlevel0", "row", "id"}

	capacityColumn = data.Measure{Units: ampereHours, Names: []string{"capacity", "discharge_capacity", "discharging_capacity",
		"capacity_discharge", "dchg_cap", "cap_dchg", "q_discharge", "qd", "measured_capacity", "cap"}}
	healthColumn    = data.Measure{Units: map[string]float64{"pct": 1, "percent": 1}, Names: []string{"soh", "state_of_health", "health"}}
	chargeColumn    = data.Measure{Units: ampereHours, Names: []string{"charge", "charge_capacity", "charging_capacity", "chg_cap", "q_charge", "qc"}}
	dischargeColumn = data.Measure{Units: ampereHours, Names: []string{"discharge", "discharge_capacity", "discharging_capacity", "dchg_cap", "q_discharge", "qd"}}
	lowestVoltage   = data.Measure{Units: map[string]float64{"v": 1, "mv": 1e-3}, Names: []string{"min_voltage", "voltage_min", "end_voltage"}}
)

func tableColumnNames() []string {
	return slices.Concat(cellNames, cycleNames, dateNames, capacityColumn.Spellings(), healthColumn.Spellings())
}

// scaledColumn is a column with the factor to our unit, 0 if it states none.
type scaledColumn struct {
	*data.Column
	scale float64
}

// tableColumns are the roles of a per-cycle table's columns. Any may be absent.
type tableColumns struct {
	cell, cycle, date           *data.Column
	capacity, charge, discharge scaledColumn
	features                    []*data.Column
	names                       []string // of the features
}

func locate(t *data.Table, measure data.Measure) scaledColumn {
	if i, scale := t.Locate(measure); i >= 0 {
		return scaledColumn{t.Columns[i], scale}
	}
	return scaledColumn{}
}

func findTableColumns(t *data.Table) (tableColumns, error) {
	c := tableColumns{
		cell: t.Find(cellNames...), cycle: t.Find(cycleNames...), date: t.Find(dateNames...),
		capacity: locate(t, capacityColumn), charge: locate(t, chargeColumn), discharge: locate(t, dischargeColumn),
	}
	if id := t.Find("id"); c.cell == nil && id != nil && t.Len() > 1 && id.Text(0) == id.Text(1) {
		c.cell = id
	}
	if t.Headerless && c.cycle == nil {
		if len(t.Columns) < 3 {
			return c, t.Missing("cycle")
		}
		c.cell, c.cycle = t.Columns[0], t.Columns[1]
	}
	if health := locate(t, healthColumn); c.capacity.Column == nil && health.Column != nil {
		c.capacity = scaledColumn{health.Column, 1}
		t.Warnf("there is no capacity column, so %q stands in for it", health.Name)
	}
	for _, column := range []*data.Column{c.cell, c.cycle, c.capacity.Column} {
		if column == nil {
			continue
		}
		if _, err := t.Require(column.Name); err != nil { // the name stands twice
			return c, err
		}
	}
	if err := c.findFeatures(t); err != nil {
		return c, err
	}
	return c, c.checkEnough(t)
}

// findFeatures takes each other numeric column that does not hold the answer.
func (c *tableColumns) findFeatures(t *data.Table) error {
	taken := []*data.Column{c.cell, c.cycle, c.date, c.capacity.Column, c.charge.Column, c.discharge.Column}
	seen := map[string]bool{}
	for _, column := range t.Columns {
		name := column.Name
		if t.Headerless {
			name = "column_" + name
		}
		switch {
		case slices.Contains(taken, column) || slices.Contains(rowNumberNames, data.Key(name)):
		case !isNumeric(t, column):
			if row := firstFilled(t, column); withUnit.MatchString(column.Text(row)) {
				t.Warnf("the column %q holds values such as %.40q, so it is not a feature; move the unit into its name", name, column.Text(row))
			}
		case namesAnswer(name):
			t.Warnf("the column %q would give the answer away, so it is not a feature", name)
		case seen[featureKey(name)]:
			return column.Errorf(-1, "two columns have this name; rename or remove one")
		default:
			seen[featureKey(name)] = true
			c.features, c.names = append(c.features, column), append(c.names, name)
		}
	}
	return nil
}

// withUnit matches a number that is followed by its unit.
var withUnit = regexp.MustCompile(`^[+-]?\d[\d.,]* ?[\pL°%][\pL/]{0,4}$`)

func firstFilled(t *data.Table, column *data.Column) (row int) {
	for row < t.Len()-1 && column.Empty(row) {
		row++
	}
	return row
}

// isNumeric reports whether at least half of a column's first values are numbers.
func isNumeric(t *data.Table, column *data.Column) bool {
	const judged = 200
	numbers, texts := 0, 0
	for row := 0; row < t.Len() && numbers+texts < judged; row++ {
		if column.Empty(row) {
			continue
		}
		if _, err := column.FloatOrNaN(row); err == nil || strings.Trim(column.Text(row), "+-0123456789") == "," {
			numbers++
		} else {
			texts++
		}
	}
	return numbers >= texts
}

// checkEnough refuses a table that says nothing of any cell, and warns where a
// column may have a name that we do not know.
func (c *tableColumns) checkEnough(t *data.Table) error {
	switch {
	case c.capacity.Column == nil && c.cycle == nil && c.cell == nil:
		return fmt.Errorf("%w; %s", t.Missing("capacity"), adviceOnLogs)
	case c.capacity.Column == nil && len(c.features) == 0:
		return t.Missing("capacity")
	case c.capacity.Column == nil && !t.Headerless:
		t.Warnings = append(t.Warnings, t.Missing("capacity").Error())
	}
	if c.cycle == nil && (c.cell != nil || slices.ContainsFunc(c.features, func(f *data.Column) bool { return countsUp(t, f) })) {
		t.Warnings = append(t.Warnings, fmt.Sprintf("%v. Each row is taken as one cycle", t.Missing("cycle")))
	}
	return nil
}

// countsUp reports whether a column holds rising whole numbers, as one of cycles would.
func countsUp(t *data.Table, column *data.Column) bool {
	last := -1
	for row := range t.Len() {
		number, err := column.Int(row)
		if err != nil || number <= last {
			return false
		}
		last = number
	}
	return t.Len() > 1
}

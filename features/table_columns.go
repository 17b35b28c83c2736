package features

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
)

var (
	ampereHours = map[string]float64{"ah": 1, "ahr": 1, "mah": 1e-3, "mahr": 1e-3, "uah": 1e-6}

	cellNames = []string{"cell", "cell_id", "cell_name", "battery", "battery_id", "asset", "asset_id", "pack", "pack_id",
		"serial", "serial_number", "unit_id", "unit_number", "unit_nr", "engine", "engine_id", "unit",
		"battery_serial", "pack_serial", "battery_sn", "pack_sn", "battery_name", "pack_name", "serial_no"}
	cycleNames = []string{"cycle", "mission", "cycles", "missions", "cycle_index", "cycle_number", "cycle_no", "cycle_count",
		"cycle_id", "cycle_c", "cycle_num", "cyc", "mission_number", "flight", "flights", "time_in_cycles", "time_cycles",
		"total_of_cycle", "循环号", "循环序号", "循环", "循环次数"}
	dateNames     = []string{"date", "date_time", "timestamp", "last_seen", "test_date", "tested_on", "end_time", "day"}
	aircraftNames = []string{"aircraft", "aircraft_id", "tail", "tail_number", "tail_no", "registration", "reg",
		"plane", "plane_id", "airframe", "airframe_id", "vehicle", "vehicle_id", "drone", "drone_id"}

	capacityColumn = data.Measure{Units: ampereHours, Names: []string{"capacity", "discharge_capacity", "discharging_capacity",
		"capacity_discharge", "dchg_cap", "cap_dchg", "q_discharge", "qd", "measured_capacity", "cap",
		"capacity_of_discharge", "dchg_capacity", "discharge_cap", "q_dis", "q_dchg", "ah_out", "放电容量"}}
	newCapacityColumn = data.Measure{Units: ampereHours, Names: []string{"new_capacity", "capacity_when_new", "capacity_new"}}
	chargeColumn      = data.Measure{Units: ampereHours, Names: []string{"charge", "charge_capacity", "charging_capacity", "chg_cap", "q_charge", "qc",
		"capacity_of_charge", "chg_capacity", "q_chg", "ah_in", "充电容量"}}
	dischargeColumn = data.Measure{Units: ampereHours, Names: []string{"discharge", "discharge_capacity", "discharging_capacity", "dchg_cap", "q_discharge", "qd",
		"capacity_of_discharge", "dchg_capacity", "discharge_cap", "q_dis", "q_dchg", "ah_out", "放电容量"}}
	lowestVoltage = data.Measure{Units: map[string]float64{"v": 1, "mv": 1e-3}, Names: []string{"min_voltage", "voltage_min", "v_min", "end_voltage"}}
)

// groupRole is the name under which [LoadOptions.Group] is looked up.
const groupRole = "group"

func tableColumnNames() []string {
	return slices.Concat(cellNames, cycleNames, dateNames, aircraftNames, capacityColumn.Spellings(), healthColumn.Spellings())
}

// scaledColumn is a column with the factor to our unit, 0 if it states none.
type scaledColumn struct {
	*data.Column
	scale float64
}

// tableColumns are the roles of a table's columns. Any may be absent.
type tableColumns struct {
	cell, cycle, date, aircraft, group *data.Column
	lastSeen, cutOff, isEstimate       *data.Column
	capacity, health, newCapacity      scaledColumn
	charge, discharge                  scaledColumn
	features                           []*data.Column
	names                              []string // of the features
}

func locate(t *data.Table, measure data.Measure) scaledColumn {
	if i, scale := t.Locate(measure); i >= 0 {
		return scaledColumn{t.Columns[i], scale}
	}
	return scaledColumn{}
}

// findRoles finds the columns that are known by their names.
func (t *recordTable) findRoles() error {
	t.tableColumns = tableColumns{
		cell: t.Find(cellNames...), cycle: t.Find(cycleNames...), date: t.Find(dateNames...), aircraft: t.Find(aircraftNames...),
		group: t.Named(storedGroup), cutOff: t.Named(storedCutOff),
		capacity: locate(t.Table, capacityColumn), newCapacity: locate(t.Table, newCapacityColumn),
		charge: locate(t.Table, chargeColumn), discharge: locate(t.Table, dischargeColumn),
	}
	if t.Given(groupRole) != "" && t.Named(t.Given(groupRole)) != nil {
		t.group = t.Named(t.Given(groupRole))
	}
	if t.isStored() {
		t.lastSeen, t.isEstimate = t.Named(storedLastSeen), t.Named(storedEstimate)
	} else if err := t.checkJoin(); err != nil {
		return err
	}
	if id := t.Find("id"); t.cell == nil && id != nil && t.Len() > 1 && id.Text(0) == id.Text(1) {
		t.cell = id
	}
	if t.Headerless && t.cycle == nil {
		if len(t.Columns) < 3 {
			return t.Missing("cycle")
		}
		t.cell, t.cycle = t.Columns[0], t.Columns[1]
	}
	for _, role := range []*scaledColumn{&t.capacity, &t.charge, &t.discharge} {
		role.Column = t.absoluteTwin(role.Column)
	}
	t.findHealth()
	for _, column := range []*data.Column{t.cell, t.cycle, t.capacity.Column, t.health.Column} {
		if column == nil || column.Parts() != nil || column == t.capacity.Column && t.isToldFromTwins(column) {
			continue
		}
		if _, err := t.Require(column.Name); err != nil { // the name stands twice
			return err
		}
	}
	return nil
}

// checkJoin refuses a table that has only some of the columns that name a cell,
// since those alone would give one name to several.
func (t *recordTable) checkJoin() error {
	join := t.Given("cell")
	if t.Named(join) != nil {
		return nil
	}
	parts := strings.Split(join, "+")
	absent := slices.DeleteFunc(slices.Clone(parts), func(name string) bool { return t.Named(name) != nil || data.Key(name) == data.FileColumn })
	if len(absent) == 0 || len(absent) == len(parts) {
		return nil
	}
	return t.Errorf(-1, "`Columns` cell=%s needs the column %q, and the table has only %s. Mend the name, or leave this file out; "+
		"%q in its place stands for the file's name", join, absent[0], listed(t.Names), data.FileColumn)
}

// hasRole reports whether a column is read as something other than a feature.
func (t *recordTable) hasRole(column *data.Column) bool {
	for _, role := range []*data.Column{t.cell, t.cycle, t.date, t.aircraft, t.group, t.lastSeen, t.cutOff, t.isEstimate,
		t.capacity.Column, t.health.Column, t.newCapacity.Column, t.charge.Column, t.discharge.Column} {
		if column == role || slices.Contains(role.Parts(), column) {
			return true
		}
	}
	return column.Parts() != nil || t.isFiltered(column) && !isNumeric(t.Table, column)
}

// isFiltered reports whether the rows were chosen by their value in a column.
func (t *recordTable) isFiltered(column *data.Column) bool {
	return slices.ContainsFunc(t.Tallies, func(tally data.Tally) bool { return t.Named(tally.Column) == column })
}

// findFeatures takes each other numeric column that is no id and does not hold the answer.
func (t *recordTable) findFeatures() {
	seen := map[string]bool{}
	for _, column := range t.Columns {
		name := column.Name
		if t.Headerless {
			name = "column_" + name
		}
		switch {
		case t.hasRole(column) && !t.healthIsFeature(column) || slices.Contains(rowNumberNames, data.Key(name)):
		case !isNumeric(t.Table, column):
			t.passedOver[column] = "holds no plain numbers"
			if row := firstFilled(t.Table, column); withUnit.MatchString(column.Text(row)) && !namesID(name) {
				t.Notef("column-not-feature", "the column %q holds values such as %.40q, so it is not a feature; move the unit into its name", name, column.Text(row))
			}
		case t.isID(column):
			t.passedOver[column] = "an id"
		case namesAnswer(name):
			t.passedOver[column] = "gives the answer away"
			t.Notef("column-gives-answer", "the column %q would give the answer away, so it is not a feature", name)
		default:
			for n := 2; seen[featureKey(name)] && n <= data.MaxColumns; n++ { // as a cycler repeats them for charge and discharge
				name = fmt.Sprintf("%s_%d", column.Name, n)
			}
			seen[featureKey(name)] = true
			t.features, t.names = append(t.features, column), append(t.names, name)
		}
	}
}

// withUnit matches a number that is followed by its unit.
var withUnit = regexp.MustCompile(`^[+-]?\d[\d.,]* ?[\pL°%][\pL/]{0,4}$`)

package data

import (
	"maps"
	"slices"
	"strings"
)

// Measure describes a column that holds a quantity, under any of its names and
// in any of its units.
type Measure struct {
	// Names come without a unit, the best first. The first is the one that
	// messages and [Options.Columns] use.
	Names []string
	// Units maps the [Key] of each unit to its size in the caller's unit.
	Units map[string]float64
	// Implied maps the key of each name that is its own unit, such as "mAmps",
	// to that unit's size.
	Implied map[string]float64
}

// Spellings lists the names with and without each unit, to pass to [Open].
func (m Measure) Spellings() []string {
	spellings := slices.Collect(maps.Keys(m.Implied))
	for _, name := range m.Names {
		spellings = append(spellings, name)
		for unit := range m.Units {
			spellings = append(spellings, name+unit)
		}
	}
	return spellings
}

// Locate finds the column of a measure: "capacity_mAh", "Capacity (mAh)", or
// "Capacity" above a unit row. The index is -1 if there is none. The scale
// converts to the caller's unit, and is 0 if the column states no unit. A
// column in a unit that the measure lacks does not match, and nor does a
// magnitude such as "|I|/A". [Options.Columns] may give the unit too, as in
// {"current_mA": "I_cell"}.
func (h *Header) Locate(m Measure) (index int, scale float64) {
	if i := h.Mapped(m.Names[0]); i >= 0 {
		return i, m.Units[h.trailingUnit(i)]
	}
	for _, unit := range slices.Sorted(maps.Keys(m.Units)) {
		if i := h.Mapped(m.Names[0] + "_" + unit); i >= 0 {
			return i, m.Units[unit]
		}
	}
	keys := make([]string, len(h.Names))
	for i, name := range h.Names {
		if !strings.HasPrefix(name, "|") && !h.hidden[i] {
			keys[i] = Key(name)
		}
	}
	for _, name := range m.Names {
		name = Key(name)
		for i, key := range keys {
			unit, ok := strings.CutPrefix(key, name)
			if !ok {
				continue
			}
			if unit == "" {
				unit = Key(h.Units[i])
			}
			if scale, known := m.Units[unit]; known || unit == "" {
				return i, scale
			}
		}
	}
	for i, key := range keys {
		if scale, known := m.Implied[key]; known {
			return i, scale
		}
	}
	return -1, 0
}

// trailingUnit is the key of what may be the unit of a column of unknown name.
func (h *Header) trailingUnit(column int) string {
	name := h.Names[column]
	if _, unit := splitUnit(name); unit != "" {
		return Key(unit)
	}
	if unit := Key(h.Units[column]); unit != "" {
		return unit
	}
	return Key(name[strings.LastIndexAny(name, "_ ")+1:])
}

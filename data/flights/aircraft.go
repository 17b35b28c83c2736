package flights

import (
	"bytes"
	"cmp"
	_ "embed" // for the table of aircraft
	"fmt"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/notice"
)

// aircraftCSV holds typical figures, rounded, as makers publish them for
// airport planning. Idle flows are those typical of the type's usual engine.
//
//go:embed aircraft.csv
var aircraftCSV []byte

// Bounds on an aircraft's figures, which catch tonnes given for kilograms and
// hours for seconds.
const (
	aircraftMinKg          = 300
	aircraftMaxKg          = 1_000_000
	aircraftMaxIdleKgPerS  = 2
	aircraftMaxEngineCount = 8
	aircraftMinSpanM       = 5
	aircraftMaxSpanM       = 90
)

var aircraftColumns = []string{"type", "codes", "name", "mtow_kg", "empty_kg", "engines", "idle_fuel_kg_per_s_per_engine", "span_m"}

// Aircraft holds the figures of an aircraft type that matter on the ground.
type Aircraft struct {
	Type           string
	Name           string
	TakeOffKg      float64 // the maximum take-off mass
	EmptyKg        float64
	IdleFuelKgPerS float64 // of all engines together
	SpanM          float64 // of the wings
}

// AircraftTable finds aircraft by their ICAO or IATA type code, in upper case.
type AircraftTable map[string]Aircraft

// AircraftTypes returns the built-in table of some 100 airliners.
func AircraftTypes() AircraftTable {
	types := AircraftTable{}
	scanner, err := data.NewScanner("aircraft.csv", bytes.NewReader(aircraftCSV), data.Options{}, aircraftColumns...)
	if err != nil {
		panic(err)
	}
	table, err := scanner.Table()
	if err != nil {
		panic(err)
	}
	if err := types.add(table); err != nil {
		panic(err)
	}
	return types
}

// Find returns the aircraft of the first code that the table knows. A code may also
// be a name as people type it, such as "Airbus A320" or "B737-800".
func (t AircraftTable) Find(codes ...string) (Aircraft, bool) {
	for _, code := range codes {
		if aircraft, ok := t[strings.ToUpper(code)]; ok {
			return aircraft, true
		}
		if aircraft, ok := t.named(code); ok {
			return aircraft, true
		}
	}
	return Aircraft{}, false
}

// Read adds the types of a table with the columns type, mtow_kg, empty_kg,
// engines and idle_fuel_kg_per_s_per_engine, and optionally codes (other codes,
// with spaces between), name and span_m. A known type is replaced under all its
// codes, and keeps its name and wingspan unless they are given.
func (t AircraftTable) Read(path string, opt data.Options) (notice.List, error) {
	table, err := data.ReadTable(path, opt, aircraftColumns...)
	if err != nil {
		return nil, err
	}
	err = t.add(table)
	return table.Notices(), err
}

// Extend is [AircraftTable.Read] without the warnings' codes.
//
// Deprecated: Use [AircraftTable.Read].
func (t AircraftTable) Extend(path string, opt data.Options) (warnings []string, err error) {
	notices, err := t.Read(path, opt)
	return notices.Messages(), err
}

func (t AircraftTable) add(table *data.Table) error {
	types, err := table.Require("type", "icao")
	if err != nil {
		return err
	}
	if table.Len() == 0 {
		return table.Errorf(-1, "the table has no aircraft")
	}
	codes, names := table.Find("codes", "iata"), table.Find("name")
	var guessed []string
	for row := range table.Len() {
		aircraft, err := aircraftFigures(table, row)
		if err != nil {
			return err
		}
		aircraft.Type, aircraft.Name = strings.ToUpper(types.Text(row)), names.Text(row)
		if aircraft.Type == "" {
			return types.Errorf(row, "the type is empty")
		}
		old, known := t[aircraft.Type]
		aircraft.Name, aircraft.SpanM = cmp.Or(aircraft.Name, old.Name), cmp.Or(aircraft.SpanM, old.SpanM)
		if aircraft.SpanM == 0 {
			aircraft.SpanM = likelySpanM(aircraft.TakeOffKg)
			guessed = append(guessed, fmt.Sprintf("%s (%.0f m)", aircraft.Type, aircraft.SpanM))
		}
		if known && old.Type == aircraft.Type {
			for code := range t {
				if t[code].Type == aircraft.Type {
					t[code] = aircraft
				}
			}
		}
		for _, code := range append(strings.Fields(strings.ToUpper(codes.Text(row))), aircraft.Type) {
			t[code] = aircraft
		}
	}
	if len(guessed) > 0 {
		table.Notef("wingspan-assumed", "no span_m is given, so wingspans are guessed from the masses: %s", words.FirstFew(guessed))
	}
	return nil
}

// likelySpanM is the wingspan up to which airliners of a mass commonly reach.
func likelySpanM(takeOffKg float64) float64 {
	for _, size := range [][2]float64{{15_000, 24}, {100_000, 36}, {200_000, 52}, {400_000, 65}} {
		if takeOffKg <= size[0] {
			return size[1]
		}
	}
	return 80
}

func aircraftFigures(table *data.Table, row int) (Aircraft, error) {
	var failure error
	figure := func(low, high float64, name string, otherNames ...string) float64 {
		column, err := table.Require(name, otherNames...)
		value := 0.0
		if err == nil {
			value, err = column.Float(row)
		}
		if err == nil && (value < low || value > high) {
			err = column.Errorf(row, "%.10g is not between %.10g and %.10g: check the unit", value, low, high)
		}
		failure = cmp.Or(failure, err)
		return value
	}
	aircraft := Aircraft{TakeOffKg: figure(aircraftMinKg, aircraftMaxKg, "mtow_kg")}
	aircraft.EmptyKg = figure(aircraftMinKg, aircraft.TakeOffKg, "empty_kg", "oew_kg")
	aircraft.IdleFuelKgPerS = figure(1, aircraftMaxEngineCount, "engines") * figure(0, aircraftMaxIdleKgPerS, "idle_fuel_kg_per_s_per_engine")
	if !table.Find("span_m", "wingspan_m", "wingspan").Empty(row) {
		aircraft.SpanM = figure(aircraftMinSpanM, aircraftMaxSpanM, "span_m", "wingspan_m", "wingspan")
	}
	return aircraft, failure
}

package flights

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
)

// openFlightsStart matches a row of OpenFlights: a number, five names and codes, and a place.
var openFlightsStart = regexp.MustCompile(`^(\x{FEFF})?\d+(,("[^\n]*?"|[^",\n]*)){5},-?\d+(\.\d+)?,-?\d+(\.\d+)?,`)

const openFlightsHeader = "id,name,city,country,iata,icao,lat,lon,altitude,utc_offset,dst,tz,type,source\n"

// airportTable also says how many lines were put above the file's first.
func airportTable(path string, options data.Options) (table *data.Table, added int, err error) {
	wanted := slices.Concat(airportCodeColumns, airportLatColumns, airportLonColumns, airportZoneColumns)
	content, err := sniffed(path, options, openFlightsStart)
	switch {
	case err != nil:
		return nil, 0, err
	case content == nil:
		table, err = data.ReadTable(path, options, wanted...)
		return table, 0, err
	}
	content = bytes.ReplaceAll(content, []byte(`\"`), []byte(`""`)) // as its older files write a quote
	table, err = madeTable(path, io.MultiReader(strings.NewReader(openFlightsHeader), bytes.NewReader(content)), options, wanted...)
	return table, 1, (&Airports{added: 1}).inFile(err)
}

// inFile gives an error the line that it has in the file.
func (a *Airports) inFile(err error) error {
	if located, ok := errors.AsType[*data.Error](err); ok && located.Line > a.added {
		located.Line -= a.added
	}
	return err
}

// zoneColumn prefers names of zones to the hours from UTC that directories have beside them.
func zoneColumn(table *data.Table) *data.Column {
	found := table.Find(airportZoneColumns...)
	if table.Mapped(airportZoneColumns...) >= 0 || namesZones(table, found) {
		return found
	}
	for _, column := range table.Columns {
		if key := data.Key(column.Name); (strings.Contains(key, "tz") || strings.Contains(key, "zone")) && namesZones(table, column) {
			return column
		}
	}
	return found
}

func namesZones(table *data.Table, column *data.Column) bool {
	for row := range table.Len() {
		if text := column.Text(row); strings.Contains(text, "/") && zoneNamed(text) != nil {
			return true
		}
	}
	return false
}

func hasOffsets(table *data.Table, column *data.Column) bool {
	for row := range table.Len() {
		if !blank(column, row) {
			return offsetZone(column, row) != nil
		}
	}
	return false
}

// offsetZone reads hours from UTC, or returns nil.
func offsetZone(column *data.Column, row int) *time.Location {
	hours, err := column.Float(row)
	if err != nil || math.Abs(hours) > 14 {
		return nil
	}
	return time.FixedZone(fmt.Sprintf("UTC%+g", hours), int(hours*3600))
}

// likeliest keeps those of a code's rows that an airline would mean: an airport
// before a heliport or a station, and any of those before one that is closed.
func (a *Airports) likeliest(rows []int) []int {
	rank := func(row int) int {
		switch kind := strings.ToLower(a.kind.Text(row)); {
		case strings.Contains(kind, "closed"):
			return 3
		case strings.HasPrefix(kind, "large"), strings.HasPrefix(kind, "medium"):
			return 0
		case strings.Contains(kind, "airport"), kind == "":
			return 1
		}
		return 2
	}
	if len(rows) < 2 {
		return rows
	}
	best := rank(slices.MinFunc(rows, func(a, b int) int { return rank(a) - rank(b) }))
	return slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return rank(row) != best })
}

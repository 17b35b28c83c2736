package flights

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
)

// flatFlights are flights from JSON, each as its values by their dotted paths.
type flatFlights []map[string]string

// flattenPages makes one table of the flights in some files. A file holds a page
// with a list "flights", a list of pages or of flights, or one of those on each line.
func flattenPages(paths []string) ([]byte, error) {
	var flights flatFlights
	for _, path := range paths {
		content, err := readLimited(path)
		if err != nil {
			return nil, err
		}
		if err := flights.read(content); err != nil {
			return nil, &data.Error{File: path, Cause: err.Error()}
		}
	}
	if len(flights) == 0 {
		return nil, &data.Error{File: paths[0], Cause: "the JSON has no flights"}
	}
	names := map[string]bool{}
	for _, flight := range flights {
		for name := range flight {
			names[name] = true
		}
	}
	rows := [][]string{slices.Sorted(maps.Keys(names))}
	if len(names) > data.MaxColumns || len(names)*len(flights) > data.MaxTableValues {
		return nil, &data.Error{File: paths[0], Cause: "the JSON has too many values: split it"}
	}
	for _, flight := range flights {
		row := make([]string, len(names))
		for i, name := range rows[0] {
			row[i] = flight[name]
		}
		rows = append(rows, row)
	}
	var text bytes.Buffer
	err := csv.NewWriter(&text).WriteAll(rows)
	return text.Bytes(), err
}

func (f *flatFlights) read(content []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(bytes.TrimPrefix(content, []byte("\uFEFF"))))
	decoder.UseNumber()
	for {
		var value any
		if err := decoder.Decode(&value); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("damaged JSON: %w", err)
		}
		if err := f.add(value); err != nil {
			return err
		}
	}
}

func (f *flatFlights) add(value any) error {
	switch value := value.(type) {
	case nil:
	case []any:
		for _, item := range value {
			if err := f.add(item); err != nil {
				return err
			}
		}
	case map[string]any:
		if page, isPage := value["flights"]; isPage {
			return f.add(page)
		}
		flight := map[string]string{}
		flatten(flight, "", value)
		if len(flight) > 0 {
			*f = append(*f, flight)
		}
	default:
		return fmt.Errorf("the JSON has %.40q where a flight should be", fmt.Sprint(value))
	}
	return nil
}

// flatten puts commas between the items of a list, and no value on two lines.
func flatten(into map[string]string, path string, value any) {
	switch value := value.(type) {
	case nil:
	case map[string]any:
		for key, inner := range value {
			flatten(into, strings.TrimPrefix(path+"."+key, "."), inner)
		}
	case []any:
		for _, item := range value {
			flatten(into, path, item)
		}
	default:
		into[path] = strings.TrimPrefix(into[path]+","+strings.Join(strings.Fields(fmt.Sprint(value)), " "), ",")
	}
}

package airport

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/voltplan/voltplan/data"
)

// Read reads a layout, and tells its format from its content: OpenStreetMap as
// Overpass JSON, XML or GeoJSON, or X-Plane's apt.dat. A folder is taken to hold
// the tables of [ReadTables], named nodes and edges, to which opt applies.
// In [data.Options.Arrow] they are path+"/nodes" and path+"/edges".
func Read(path string, opt data.Options) (*Layout, error) {
	if _, inMemory := opt.Arrow[path+"/nodes"]; inMemory {
		return ReadTables(path+"/nodes", path+"/edges", opt)
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return readFolder(path, opt)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(transform.NewReader(file, unicode.BOMOverride(transform.Nop)), maxFileBytes+1))
	if err != nil {
		return nil, &data.Error{File: path, Cause: err.Error()}
	}
	layout, err := parse(content)
	if err != nil {
		return nil, inFile(path, err)
	}
	if layout.Name == "" {
		layout.Name, _, _ = strings.Cut(filepath.Base(path), ".")
	}
	return layout, nil
}

func parse(content []byte) (layout *Layout, err error) {
	start := bytes.TrimSpace(content)
	switch {
	case len(content) > maxFileBytes:
		err = fmt.Errorf("the file is larger than the limit of %d MB: cut out one airport", maxFileBytes>>20)
	case bytes.HasPrefix(start, []byte("{")):
		layout, err = parseJSON(content)
	case bytes.HasPrefix(start, []byte("<")):
		layout, err = parseXML(content)
	case aptHeader.Match(start[:min(len(start), 64)]):
		layout, err = parseAptDat(content)
	default:
		err = errors.New("not a layout: want Overpass JSON, .osm XML, GeoJSON, apt.dat, or a folder with tables of nodes and edges")
	}
	if err != nil {
		return nil, err
	}
	return layout, layout.validate()
}

// inFile makes err a fault of the file at path.
func inFile(path string, err error) error {
	located := &data.Error{Cause: err.Error()}
	errors.As(err, &located)
	located.File = path
	return located
}

func readFolder(dir string, opt data.Options) (*Layout, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	found := map[string][]string{}
	for _, entry := range entries {
		stem, _, _ := strings.Cut(strings.ToLower(entry.Name()), ".")
		found[stem] = append(found[stem], filepath.Join(dir, entry.Name()))
	}
	if len(found["nodes"]) != 1 || len(found["edges"]) != 1 {
		return nil, &data.Error{File: dir, Cause: "a layout's folder needs one table of nodes and one of edges, such as nodes.csv and edges.csv"}
	}
	return ReadTables(found["nodes"][0], found["edges"][0], opt)
}

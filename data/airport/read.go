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
	return ReadLayers([]string{path}, nil, opt)
}

// ReadLayers is [Read] for a map whose OpenStreetMap layers are in several files,
// or in one folder. Of a map with several airports, it reads the one that has one
// of the codes.
func ReadLayers(paths, codes []string, opt data.Options) (*Layout, error) {
	if len(paths) == 0 {
		return nil, data.Invalidf("no map is given")
	}
	first := paths[0]
	if _, inMemory := opt.Arrow[first+"/nodes"]; inMemory && len(paths) == 1 {
		return ReadTables(first+"/nodes", first+"/edges", opt)
	}
	if info, err := os.Stat(first); err == nil && info.IsDir() && len(paths) == 1 {
		if paths = layersIn(first); paths == nil {
			return readFolder(first, opt)
		}
	}
	var layers []layer
	for _, path := range paths {
		content, err := readText(path)
		if err != nil {
			return nil, err
		}
		layers = append(layers, layer{path, content})
	}
	layout, err := parse(layers, codes)
	if err != nil {
		return nil, err
	}
	if layout.Name == "" {
		layout.Name, _, _ = strings.Cut(filepath.Base(first), ".")
	}
	return layout, nil
}

// layersIn lists the maps in a folder that has no table of nodes.
func layersIn(dir string) (paths []string) {
	entries, _ := os.ReadDir(dir) // readFolder reports the fault
	for _, entry := range entries {
		name := strings.ToLower(entry.Name())
		if strings.HasPrefix(name, "nodes.") {
			return nil
		}
		if ext := filepath.Ext(name); (ext == ".geojson" || ext == ".osm" || ext == ".json") && name[0] != '.' {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths
}

func readText(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(transform.NewReader(file, unicode.BOMOverride(transform.Nop)), maxFileBytes+1))
	if err != nil {
		return nil, &data.Error{File: path, Cause: err.Error()}
	}
	return content, nil
}

// layer is one file of a map.
type layer struct {
	path    string
	content []byte
}

func (l layer) isAptDat() bool {
	start := bytes.TrimSpace(l.content)
	return len(l.content) <= maxFileBytes && aptHeader.Match(start[:min(len(start), 64)])
}

func (l layer) features() ([]feature, error) {
	switch start := bytes.TrimSpace(l.content); {
	case len(l.content) > maxFileBytes:
		return nil, fmt.Errorf("the file is larger than the limit of %d MB: cut out one airport", maxFileBytes>>20)
	case bytes.HasPrefix(start, []byte("{")):
		return parseJSON(l.content)
	case bytes.HasPrefix(start, []byte("<")):
		return parseXML(l.content)
	case l.isAptDat():
		return nil, errors.New("an apt.dat is a whole map, and cannot be one of several layers: give `Airport` once")
	}
	return nil, errors.New("not a layout: want Overpass JSON, .osm XML, GeoJSON, apt.dat, or a folder with tables of nodes and edges")
}

func parse(layers []layer, codes []string) (layout *Layout, err error) {
	if len(layers) == 1 && layers[0].isAptDat() {
		layout, err = parseAptDat(layers[0].content, codes)
	} else {
		var all []feature
		for _, l := range layers {
			features, err := l.features()
			if err != nil {
				return nil, inFile(l.path, err)
			}
			all = append(all, features...)
		}
		layout, err = fromFeatures(all, codes)
	}
	if err == nil {
		err = layout.validate()
	}
	if err != nil {
		return nil, inFile(layers[0].path, err)
	}
	return layout, nil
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

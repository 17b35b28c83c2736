package airport

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"strings"
)

// element is a node or a way as Overpass JSON writes it. A way has its own
// geometry, or refers to nodes that are listed too.
type element struct {
	Type string `json:"type"`
	ID   int64  `json:"id"`
	position
	Nodes    []int64           `json:"nodes"`
	Geometry []*position       `json:"geometry"`
	Tags     map[string]string `json:"tags"`
}

type geoFeature struct {
	Properties map[string]any `json:"properties"`
	Geometry   struct {
		Type        string          `json:"type"`
		Coordinates json.RawMessage `json:"coordinates"`
	} `json:"geometry"`
}

func parseJSON(content []byte) ([]feature, error) {
	var file struct {
		Elements []element    `json:"elements"`
		Features []geoFeature `json:"features"`
		Remark   string       `json:"remark"`
	}
	if err := json.Unmarshal(content, &file); err != nil {
		return nil, fmt.Errorf("damaged JSON: %w", err)
	}
	switch {
	case isFailure(file.Remark):
		return nil, partialAnswer(file.Remark)
	case file.Elements != nil:
		return fromElements(file.Elements)
	case file.Features != nil:
		return fromGeoJSON(file.Features)
	}
	return nil, errors.New(`the JSON has neither Overpass's "elements" nor GeoJSON's "features"`)
}

// isFailure tells whether a remark of Overpass says that its query was cut short.
func isFailure(remark string) bool {
	remark = strings.ToLower(remark)
	return strings.Contains(remark, "error") || strings.Contains(remark, "timed out") || strings.Contains(remark, "timeout") || strings.Contains(remark, "out of memory")
}

func partialAnswer(remark string) error {
	return fmt.Errorf("the map is incomplete, since Overpass gave up (%.120q): fetch it again with a longer timeout", strings.TrimSpace(remark))
}

func fromElements(elements []element) ([]feature, error) {
	nodes := map[int64]position{}
	for _, e := range elements {
		if e.Type == "node" {
			nodes[e.ID] = e.position
		}
	}
	var features []feature
	for _, e := range elements {
		line, complete := e.line(nodes)
		if !complete && (feature{e.Tags, []position{{}, {Lat: 1}}}).kind() != "" {
			return nil, fmt.Errorf("way %d lacks the positions of its nodes: end the Overpass query with \"out geom;\"", e.ID)
		}
		features = append(features, feature{e.Tags, line})
	}
	return features, nil
}

func (e element) line(nodes map[int64]position) (line []position, complete bool) {
	switch {
	case e.Type == "node":
		return []position{e.position}, true
	case e.Type != "way":
		return nil, true
	case len(e.Geometry) > 0:
		for _, p := range e.Geometry {
			if p == nil {
				return nil, false
			}
			line = append(line, *p)
		}
		return line, true
	}
	for _, id := range e.Nodes {
		p, ok := nodes[id]
		if !ok {
			return nil, false
		}
		line = append(line, p)
	}
	return line, len(line) > 0
}

type xmlElement struct {
	XMLName xml.Name
	ID      int64  `xml:"id,attr"`
	Action  string `xml:"action,attr"` // editors keep what was deleted
	position
	Nodes []struct {
		Ref int64 `xml:"ref,attr"`
		position
	} `xml:"nd"`
	Tags []struct {
		Key   string `xml:"k,attr"`
		Value string `xml:"v,attr"`
	} `xml:"tag"`
}

func parseXML(content []byte) ([]feature, error) {
	var file struct {
		XMLName  xml.Name     `xml:"osm"`
		Remarks  []string     `xml:"remark"`
		Elements []xmlElement `xml:",any"`
	}
	if err := xml.NewDecoder(bytes.NewReader(content)).Decode(&file); err != nil {
		return nil, fmt.Errorf("not OpenStreetMap XML: %w", err)
	}
	if remark := strings.Join(file.Remarks, " "); isFailure(remark) {
		return nil, partialAnswer(remark)
	}
	var elements []element
	for _, x := range file.Elements {
		if x.Action == "delete" {
			continue
		}
		e := element{Type: x.XMLName.Local, ID: x.ID, position: x.position, Tags: map[string]string{}}
		for _, tag := range x.Tags {
			e.Tags[tag.Key] = tag.Value
		}
		for _, node := range x.Nodes {
			e.Nodes = append(e.Nodes, node.Ref)
			if node.position != (position{}) {
				e.Geometry = append(e.Geometry, &node.position)
			}
		}
		elements = append(elements, e)
	}
	return fromElements(elements)
}

func fromGeoJSON(geo []geoFeature) ([]feature, error) {
	var features []feature
	for i, g := range geo {
		lines, err := g.lines()
		if err != nil {
			return nil, fmt.Errorf("feature %d: %w", i+1, err)
		}
		for _, line := range lines {
			f := feature{tags: g.tags()}
			for _, p := range line {
				if len(p) < 2 {
					return nil, fmt.Errorf("feature %d: a position needs a longitude and a latitude", i+1)
				}
				f.line = append(f.line, position{Lat: p[1], Lon: p[0]})
			}
			features = append(features, f)
		}
	}
	return features, nil
}

// tags are the properties, which some exporters nest under "tags".
func (g geoFeature) tags() map[string]string {
	properties := g.Properties
	if nested, ok := properties["tags"].(map[string]any); ok {
		properties = nested
	}
	tags := map[string]string{}
	for key, value := range properties {
		if value != nil {
			tags[key] = fmt.Sprint(value)
		}
	}
	return tags
}

// lines are the feature's points and lines. Polygons are surfaces, not ways, so
// only the outlines of runways and aerodromes count.
func (g geoFeature) lines() (lines [][][]float64, err error) {
	switch g.Geometry.Type {
	case "Point":
		lines = [][][]float64{{nil}}
		err = json.Unmarshal(g.Geometry.Coordinates, &lines[0][0])
	case "LineString":
		lines = [][][]float64{nil}
		err = json.Unmarshal(g.Geometry.Coordinates, &lines[0])
	case "MultiLineString":
		err = json.Unmarshal(g.Geometry.Coordinates, &lines)
	case "Polygon", "MultiPolygon":
		if aeroway := g.tags()["aeroway"]; aeroway == "runway" || aeroway == "aerodrome" {
			return g.outlines()
		}
	}
	return lines, err
}

func (g geoFeature) outlines() (lines [][][]float64, err error) {
	polygons := make([][][][]float64, 1)
	if g.Geometry.Type == "Polygon" {
		err = json.Unmarshal(g.Geometry.Coordinates, &polygons[0])
	} else {
		err = json.Unmarshal(g.Geometry.Coordinates, &polygons)
	}
	for _, rings := range polygons {
		lines = append(lines, rings[:min(len(rings), 1)]...)
	}
	return lines, err
}

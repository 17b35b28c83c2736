package airport

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
)

// ReadTables reads a layout from two tables.
//
// Nodes have an id, a position as lat and lon or as x and y in metres, and
// optionally a kind (stand, gate, entry, exit, charger or depot) and a name.
// Edges have from and to, and optionally a kind (taxiway, road or runway),
// one_way, closed, length_m, speed_kmh, max_span_m and, for a runway, a name such as 06/24.
func ReadTables(nodesPath, edgesPath string, opt data.Options) (*Layout, error) {
	nodes, err := data.ReadTable(nodesPath, opt, "id", "node", "lat", "lon", "latitude", "longitude", "x", "y", "kind", "name")
	if err != nil {
		return nil, err
	}
	edges, err := data.ReadTable(edgesPath, opt, "from", "to", "kind", "one_way", "length_m", "speed_kmh", "name")
	if err != nil {
		return nil, err
	}
	r := tableReader{nodeOf: map[string]int{}, runways: map[string][]Point{}}
	if dir, err := filepath.Abs(filepath.Dir(nodesPath)); err == nil {
		r.Name = filepath.Base(dir)
	}
	if err := r.readNodes(nodes); err != nil {
		return nil, err
	}
	if err := r.readEdges(edges); err != nil {
		return nil, err
	}
	r.Notices = slices.Concat(nodes.Notices(), edges.Notices())
	r.Warnings = r.Notices.Messages()
	if err := r.validate(); err != nil {
		return nil, inFile(nodesPath, err)
	}
	return &r.Layout, nil
}

type tableReader struct {
	Layout
	projection
	nodeOf  map[string]int
	runways map[string][]Point
}

func (r *tableReader) readNodes(table *data.Table) error {
	ids, err := table.Require("id", "node")
	if err != nil {
		return err
	}
	position, err := r.positions(table)
	if err != nil {
		return err
	}
	kinds, names := table.Find("kind", "type"), table.Find("name", "ref")
	for row := range table.Len() {
		id := ids.Text(row)
		if _, twice := r.nodeOf[id]; twice || id == "" {
			return ids.Errorf(row, "each node needs an id of its own, and %q is empty or taken", id)
		}
		p, err := position(row)
		if err != nil {
			return err
		}
		r.nodeOf[id] = len(r.Nodes)
		r.Nodes = append(r.Nodes, p)
		if !r.place(strings.ToLower(kinds.Text(row)), Place{cmp.Or(names.Text(row), id), p}) {
			return kinds.Errorf(row, "%q is not junction, stand, gate, entry, exit, charger or depot", kinds.Text(row))
		}
	}
	return nil
}

// positions returns the function that reads a row's position.
func (r *tableReader) positions(table *data.Table) (func(row int) (Point, error), error) {
	first, second := table.Find("lat", "latitude"), table.Find("lon", "longitude", "lng")
	degrees := first != nil && second != nil
	if !degrees {
		first, second = table.Find("x", "x_m"), table.Find("y", "y_m")
		if first == nil || second == nil {
			return nil, table.Missing("lat and lon, or x and y")
		}
	}
	return func(row int) (Point, error) {
		a, errA := first.Float(row)
		b, errB := second.Float(row)
		switch err := cmp.Or(errA, errB); {
		case err != nil || !degrees:
			return Point{a, b}, err
		case !onEarth(a, b):
			return Point{}, first.Errorf(row, "latitude %v, longitude %v is not on the earth", a, b)
		}
		return r.point(a, b), nil
	}, nil
}

func (r *tableReader) place(kind string, place Place) (known bool) {
	switch kind {
	case "", "junction":
	case "stand":
		r.Stands = append(r.Stands, Stand{Name: place.Name, Line: []Point{place.At}})
	case "gate":
		r.Gates = append(r.Gates, place)
	case "entry":
		r.Entries = append(r.Entries, place)
	case "exit":
		r.Exits = append(r.Exits, place)
	case "charger":
		r.Chargers = append(r.Chargers, place)
	case "depot":
		r.Chargers = slices.Insert(r.Chargers, 0, place)
	default:
		return false
	}
	return true
}

type edgeColumns struct{ from, to, kind, oneWay, length, speed, name, span, closed *data.Column }

func (r *tableReader) readEdges(table *data.Table) error {
	from, errFrom := table.Require("from", "source")
	to, errTo := table.Require("to", "target")
	if err := cmp.Or(errFrom, errTo); err != nil {
		return err
	}
	columns := edgeColumns{from, to, table.Find("kind", "type"), table.Find("one_way"),
		table.Find("length_m", "length"), table.Find("speed_kmh", "limit_kmh"), table.Find("name", "ref"),
		table.Find("max_span_m", "maxspan"), table.Find("closed", "disused")}
	firstRow := map[string]int{}
	var refs []string
	for row := range table.Len() {
		link, err := r.edge(columns, row)
		if err != nil {
			return err
		}
		closed := false
		if !columns.closed.Empty(row) {
			if closed, err = columns.closed.Bool(row); err != nil {
				return err
			}
		}
		if closed {
			r.Repairs = append(r.Repairs, Repair{closedWay, from.Text(row) + " to " + to.Text(row), "the table says so"})
			continue
		}
		r.link(link)
		if link.Runway {
			ref := columns.name.Text(row)
			if r.runways[ref] == nil {
				refs, firstRow[ref] = append(refs, ref), row
			}
			r.runways[ref] = append(r.runways[ref], r.Nodes[link.From], r.Nodes[link.To])
		}
	}
	for _, ref := range refs {
		start := farthest(r.runways[ref], r.runways[ref][0])
		runway, ok := newRunway(ref, start, farthest(r.runways[ref], start))
		if !ok {
			return table.Errorf(firstRow[ref], "a runway needs a length and a name of two headings, such as 06/24, not %q", ref)
		}
		r.Runways = append(r.Runways, runway)
	}
	return nil
}

func farthest(points []Point, from Point) Point {
	return slices.MaxFunc(points, func(p, q Point) int { return cmp.Compare(p.To(from), q.To(from)) })
}

func (r *tableReader) edge(c edgeColumns, row int) (link Link, err error) {
	var errs [6]error
	link.From, errs[0] = r.end(c.from, row)
	link.To, errs[1] = r.end(c.to, row)
	link.LengthM, errs[2] = positive(c.length, row)
	link.LimitKmh, errs[3] = positive(c.speed, row)
	link.MaxSpanM, errs[5] = positive(c.span, row)
	if !c.oneWay.Empty(row) {
		link.OneWay, errs[4] = c.oneWay.Bool(row)
	}
	switch strings.ToLower(c.kind.Text(row)) {
	case "", "taxiway":
		link.Taxiway = true
	case "runway":
		link.Taxiway, link.Runway = true, true
	case "road":
		link.Road, link.OneWayRoad, link.OneWay = true, link.OneWay, false
	default:
		return link, c.kind.Errorf(row, "%q is not taxiway, road or runway", c.kind.Text(row))
	}
	return link, cmp.Or(errs[:]...)
}

func (r *tableReader) end(column *data.Column, row int) (int, error) {
	node, ok := r.nodeOf[column.Text(row)]
	if !ok {
		return 0, column.Errorf(row, "the table of nodes has no %q", column.Text(row))
	}
	return node, nil
}

// positive reads an optional number, as zero where it is absent.
func positive(column *data.Column, row int) (float64, error) {
	if column.Empty(row) {
		return 0, nil
	}
	value, err := column.Float(row)
	if err == nil && value <= 0 {
		err = column.Errorf(row, "%v is not above zero", value)
	}
	return value, err
}

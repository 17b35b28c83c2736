package airport

import (
	"fmt"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
)

// Network is an airport's taxiways and roads as one graph, made ready for the
// runways in use. Every stop lies on both a taxiway and a road.
type Network struct {
	Name     string   `json:"name"`
	Nodes    []Point  `json:"nodes"`
	Links    []Link   `json:"links"`
	Runways  []Runway `json:"runways"`
	InUse    []InUse  `json:"in_use"`
	Stands   []Stop   `json:"stands"`
	Gates    []Stop   `json:"gates"`    // each at the node of its nearest stand
	Chargers []Stop   `json:"chargers"` // on the roads only; those that the layout names
	Repairs  []Repair `json:"repairs"`
}

// Stop is a named node.
type Stop struct {
	Name string `json:"name"`
	Node int    `json:"node"`
	// Reserved is that of a [Stand]. It matters only while stands are assigned.
	Reserved bool `json:"-"`
}

// Network mends the layout for the given runways, such as "18R" and "24". No
// link of the result runs along one of them, though links may cross them.
func (l *Layout) Network(inUse []string) (*Network, error) {
	if err := l.validate(); err != nil {
		return nil, err
	}
	b := builder{mesh: newMesh(l.Nodes, l.Links), layout: l}
	b.net = Network{Name: l.Name, Runways: l.Runways, Repairs: slices.Clone(l.Repairs)}
	for _, name := range inUse {
		if err := b.use(name); err != nil {
			return nil, err
		}
	}
	b.closeGaps()
	b.closeRunways()
	b.dropIslands()
	b.findAccess()
	b.joinStands()
	if len(b.net.Stands) == 0 {
		return nil, data.Invalidf("no stand of %s lies within %d m of its taxiways", l.Name, standReachM)
	}
	b.layRoads()
	if err := b.joinChargers(); err != nil {
		return nil, err
	}
	b.simplify()
	return &b.net, nil
}

// builder makes a network of a layout.
type builder struct {
	*mesh
	layout *Layout
	net    Network
}

func (b *builder) repair(kind, place, format string, args ...any) {
	b.net.Repairs = append(b.net.Repairs, Repair{kind, place, fmt.Sprintf(format, args...)})
}

// Runway finds a runway in use by its name.
func (n *Network) Runway(name string) (InUse, bool) {
	i := slices.IndexFunc(n.InUse, func(r InUse) bool { return runwayKey(r.Name) == runwayKey(name) })
	if i < 0 {
		return InUse{}, false
	}
	return n.InUse[i], true
}

// HasRunway tells whether a runway of that name is in the layout.
func (l *Layout) HasRunway(name string) bool {
	return slices.ContainsFunc(l.runwayNames(), func(known string) bool { return runwayKey(known) == runwayKey(name) })
}

func (l *Layout) runwayNames() []string {
	var names []string
	for _, runway := range l.Runways {
		names = append(names, runway.Names[:]...)
	}
	for _, place := range slices.Concat(l.Entries, l.Exits) {
		names = append(names, place.Name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (b *builder) use(name string) error {
	if _, twice := b.net.Runway(name); twice {
		return nil
	}
	if !b.layout.HasRunway(name) {
		return data.Invalidf("%s has no runway %q; it has [%s]", b.layout.Name, name, strings.Join(b.layout.runwayNames(), ", "))
	}
	used := InUse{Name: name}
	for _, runway := range b.layout.Runways {
		for end, known := range runway.Names {
			if runwayKey(known) == runwayKey(name) {
				used = InUse{Name: known, line: newAxis(runway.Ends[end], runway.Ends[1-end])}
			}
		}
	}
	b.net.InUse = append(b.net.InUse, used)
	return nil
}

// stops points at the node of every stop.
func (n *Network) stops() []*int {
	var nodes []*int
	for _, stops := range [][]Stop{n.Stands, n.Gates, n.Chargers} {
		for i := range stops {
			nodes = append(nodes, &stops[i].Node)
		}
	}
	for _, runway := range n.InUse {
		for _, accesses := range [][]Access{runway.Entries, runway.Exits} {
			for i := range accesses {
				nodes = append(nodes, &accesses[i].Node)
			}
		}
	}
	return nodes
}

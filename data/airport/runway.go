package airport

import (
	"cmp"
	"math"
	"slices"
)

const (
	pavementM  = 25   // a link this near the centre line is on the runway
	clearM     = 50   // entries and exits lie this far from it
	alongCos   = 0.87 // a link within 30° of the runway runs along it
	backCos    = -0.5 // an exit that turns by more than 120° serves the other direction
	sameEntryM = 300  // entries this near to the first one are as good
)

// InUse is one direction of a runway that aircraft land on or take off from.
type InUse struct {
	Name    string   `json:"name"`
	Entries []Access `json:"entries"` // in the order in which a run passes them
	Exits   []Access `json:"exits"`

	line axis // of no length, where the layout has only entries and exits
}

// Access is a node just clear of a runway, on a taxiway that leads on or off it.
type Access struct {
	Node   int     `json:"node"`
	AlongM float64 `json:"along_m"` // from the start of the runway
	Right  bool    `json:"right"`   // the side, seen in the direction of use
	Given  bool    `json:"given"`   // by the layout, and so fit for any aircraft
}

// TakeOffEntries are the entries that offer the full length of the runway, or
// as near to it as any does.
func (r InUse) TakeOffEntries() []Access {
	return slices.DeleteFunc(slices.Clone(r.Entries), func(entry Access) bool {
		return !entry.Given && entry.AlongM > r.Entries[0].AlongM+sameEntryM
	})
}

// LandingExits are the exits that an aircraft may take after rolling rollM: the
// first past that point on each side, or the last if none lies that far.
func (r InUse) LandingExits(rollM float64) []Access {
	var exits []Access
	for _, exit := range r.Exits {
		sameSide := func(other Access) bool { return other.Right == exit.Right }
		if exit.Given || exit.AlongM >= rollM && !slices.ContainsFunc(exits, sameSide) {
			exits = append(exits, exit)
		}
	}
	if len(exits) == 0 && len(r.Exits) > 0 {
		return r.Exits[len(r.Exits)-1:]
	}
	return exits
}

// onRunway tells whether p is within marginM of a runway in use.
func (b *builder) onRunway(p Point, marginM float64) bool {
	return slices.ContainsFunc(b.net.InUse, func(r InUse) bool { return r.line.lengthM > 0 && r.line.covers(p, marginM) })
}

// closeRunways removes whatever runs along a runway in use. Maps often draw a
// taxiway's first stretch on the centre line, so the tags do not suffice.
func (b *builder) closeRunways() {
	for _, runway := range b.net.InUse {
		closedM := 0.0
		for id, link := range b.links {
			from, to := b.ends(link)
			along := math.Abs(to.minus(from).dot(runway.line.direction)) > alongCos*from.To(to)
			if along && (link.Taxiway || link.Road) && runway.line.covers(from.towards(to, 0.5), pavementM) {
				b.links[id].Taxiway, b.links[id].Road = false, false
				closedM += link.LengthM
			}
		}
		if closedM > 0 {
			b.repair("runway closed to tows", runway.Name, "%.0f m of links along it left out; crossings stay", closedM)
		}
	}
}

// findAccess gives each runway in use its entries and exits: those that the
// layout names, or else the points where taxiways come clear of it.
func (b *builder) findAccess() {
	for i := range b.net.InUse {
		runway := &b.net.InUse[i]
		var entries, exits []Access
		if runway.line.lengthM > 0 {
			entries, exits = b.crossings(runway.line)
		}
		runway.Entries = b.givenOr(entries, b.layout.Entries, runway.Name)
		runway.Exits = b.givenOr(exits, b.layout.Exits, runway.Name)
		if len(entries)+len(exits) > 0 {
			b.repair("entries and exits found", runway.Name, "%d entries and %d exits, %d m from the centre line", len(entries), len(exits), clearM)
		}
	}
}

func (b *builder) givenOr(found []Access, places []Place, runway string) []Access {
	var given []Access
	for _, place := range places {
		if runwayKey(place.Name) != runwayKey(runway) {
			continue
		}
		if s, ok := b.nearest(place.At, gapM, isTaxiway); ok {
			given = append(given, Access{Node: b.nodeAt(s), Given: true})
		} else {
			b.repair("entry or exit left out", runway, "it is not on the connected taxiways")
		}
	}
	if given != nil {
		return given
	}
	slices.SortStableFunc(found, func(p, q Access) int { return cmp.Compare(p.AlongM, q.AlongM) })
	return found
}

func (b *builder) crossings(line axis) (entries, exits []Access) {
	var backward []Access
	for id := range len(b.links) {
		link := b.links[id]
		inside, outside := b.ends(link)
		leaves := line.covers(inside, clearM)
		if !link.Taxiway || link.Runway || leaves == line.covers(outside, clearM) {
			continue
		}
		node := b.nodeAt(spot{link: id, share: boundary(line, inside, outside)})
		if !leaves {
			inside, outside = outside, inside
		}
		access := Access{Node: node, AlongM: line.along(b.nodes[node]), Right: line.across(b.nodes[node]) > 0}
		if !link.OneWay || !leaves {
			entries = append(entries, access)
		}
		switch {
		case link.OneWay && !leaves:
		case outside.minus(inside).dot(line.direction) < backCos*inside.To(outside):
			backward = append(backward, access)
		default:
			exits = append(exits, access)
		}
	}
	if exits == nil {
		exits = backward
	}
	return entries, exits
}

// boundary is the share of the way from a to b at which the runway's clear
// zone begins or ends. Just one of the two lies in it.
func boundary(line axis, a, b Point) float64 {
	low, high := 0.0, 1.0
	for range 30 {
		if middle := (low + high) / 2; line.covers(a.towards(b, middle), clearM) == line.covers(a, clearM) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

package airport

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Pieces of a runway, such as a displaced threshold, are drawn as separate and
// often nameless ways. They belong to it if they lie this near its line and end.
const runwayPieceM = 15

// minRunwayM is the shortest strip without a name or a centre line that is taken as a runway.
const minRunwayM = 500

// joinRunways makes a runway of each ref, from its longest piece outwards.
func (b *osmBuilder) joinRunways() {
	span := func(s Stand) float64 { return s.Line[0].To(s.Line[len(s.Line)-1]) }
	slices.SortStableFunc(b.pieces, func(p, q Stand) int { return cmp.Compare(span(q), span(p)) })
	seen := map[string]bool{"": true}
	for _, piece := range b.pieces {
		if seen[piece.Name] || b.hasRunwayAt(piece) {
			continue
		}
		seen[piece.Name] = true
		runway, ok := newRunway(piece.Name, piece.Line[0], piece.Line[len(piece.Line)-1])
		if !ok {
			b.Repairs = append(b.Repairs, Repair{"runway left out", piece.Name, "its name is not two headings, such as 06/24"})
			continue
		}
		for b.extend(&runway, piece.Name) {
		}
		b.Runways = append(b.Runways, runway)
	}
	for _, piece := range slices.Concat(b.outlines, b.pieces) {
		if (piece.Name == "" || !seen[piece.Name]) && span(piece) >= minRunwayM && !b.hasRunwayAt(piece) {
			b.addUnclearRunway(piece)
		}
	}
}

// hasRunwayAt tells whether a piece lies within a runway that is known already.
func (b *osmBuilder) hasRunwayAt(piece Stand) bool {
	return slices.ContainsFunc(b.Runways, func(runway Runway) bool {
		line := newAxis(runway.Ends[0], runway.Ends[1])
		from, to := piece.Line[0], piece.Line[len(piece.Line)-1]
		return line.covers(from.towards(to, 0.25), pavementM) && line.covers(from.towards(to, 0.75), pavementM)
	})
}

// addUnclearRunway adds one that is drawn only as an outline, or that has no name.
func (b *osmBuilder) addUnclearRunway(piece Stand) {
	from, to := piece.Line[0], piece.Line[len(piece.Line)-1]
	runway, named := newRunway(piece.Name, from, to)
	if named {
		b.Repairs = append(b.Repairs, Repair{"runway taken from its outline", piece.Name, "its centre line is the outline's long axis"})
	} else {
		heading := (int(math.Round(math.Atan2(to.X-from.X, to.Y-from.Y)*18/math.Pi))+35)%18 + 1
		ref := fmt.Sprintf("%02d/%02d", heading, heading+18)
		runway, _ = newRunway(ref, from, to)
		if b.HasRunway(runway.Names[0]) {
			b.Repairs = append(b.Repairs, Repair{"runway left out", from.label(), "it has no ref, and runs beside " + ref})
			return
		}
		b.Notices.Addf("runway-named-by-heading", ref, "a runway has no ref on the map, and is called %s by its true heading", ref)
	}
	for b.extend(&runway, piece.Name) {
	}
	b.Runways = append(b.Runways, runway)
}

// centreLine is the long axis of an outline: of the rectangles around it that lie
// along one of its sides, that of the narrowest.
func centreLine(outline []Point) []Point {
	centre, narrowestM := []Point{outline[0], outline[0]}, math.Inf(1)
	for i := 1; i < len(outline); i++ {
		if outline[i-1] == outline[i] {
			continue
		}
		side := newAxis(outline[i-1], outline[i])
		var low, high Point // along the side, and across it
		for _, p := range outline {
			low = Point{min(low.X, side.along(p)), min(low.Y, side.across(p))}
			high = Point{max(high.X, side.along(p)), max(high.Y, side.across(p))}
		}
		if high.Y-low.Y < narrowestM {
			narrowestM = high.Y - low.Y
			centre = []Point{side.point(low.X, (low.Y+high.Y)/2), side.point(high.X, (low.Y+high.Y)/2)}
		}
	}
	return centre
}

// extend lengthens a runway by one piece, and tells whether it found one.
func (b *osmBuilder) extend(runway *Runway, ref string) bool {
	line := newAxis(runway.Ends[0], runway.Ends[1])
	for _, piece := range b.pieces {
		near, far := piece.Line[0], piece.Line[len(piece.Line)-1]
		if !line.covers(near, runwayPieceM) {
			near, far = far, near
		}
		inLine := piece.Name == ref || piece.Name == "" && math.Abs(line.across(far)) < runwayPieceM
		switch {
		case !inLine || !line.covers(near, runwayPieceM):
		case line.along(far) < -1:
			runway.Ends[0] = far
			return true
		case line.along(far) > line.lengthM+1:
			runway.Ends[1] = far
			return true
		}
	}
	return false
}

package airport

import (
	"math"
	"slices"
)

// BendM is the length of the two chords by which a bend is measured. It is about
// an airliner's wheelbase, so that a kink in a drawing is not taken for a turn.
const BendM = 15

// Line is a way through some points.
type Line []Point

// Shape is a link's line, from the given one of its ends.
func (n *Network) Shape(id, from int) Line {
	link := n.Links[id]
	line := make(Line, 0, len(link.Via)+2)
	line = append(append(append(line, n.Nodes[link.From]), link.Via...), n.Nodes[link.To])
	if from != link.From {
		slices.Reverse(line)
	}
	return line
}

// LengthM is the length of the line as it is drawn.
func (l Line) LengthM() (lengthM float64) {
	for i := 1; i < len(l); i++ {
		lengthM += l[i-1].To(l[i])
	}
	return lengthM
}

// At is the point a share of the way along the line.
func (l Line) At(share float64) Point { return l.walk(0, 1, share*l.LengthM()) }

// walk goes from the i-th point, forwards for a step of 1 and backwards for -1.
// It stops at the line's end.
func (l Line) walk(i, step int, distanceM float64) Point {
	for ; i+step >= 0 && i+step < len(l); i += step {
		lengthM := l[i].To(l[i+step])
		if distanceM < lengthM {
			return l[i].towards(l[i+step], distanceM/lengthM)
		}
		distanceM -= lengthM
	}
	return l[i]
}

// Part is the stretch between two shares of the way.
func (l Line) Part(from, to float64) Line {
	part, lengthM, atM := Line{l.At(from)}, l.LengthM(), 0.0
	for i := 1; i < len(l)-1; i++ {
		atM += l[i-1].To(l[i])
		if atM > from*lengthM && atM < to*lengthM {
			part = append(part, l[i])
		}
	}
	return append(part, l.At(to))
}

// Turn is the angle in radians between the chords of [BendM] that lead to the
// i-th point and on from it.
func (l Line) Turn(i int) float64 {
	in, out := l[i].minus(l.walk(i, -1, BendM)), l.walk(i, 1, BendM).minus(l[i])
	if in == (Point{}) || out == (Point{}) {
		return 0
	}
	return math.Abs(math.Atan2(in.cross(out), in.dot(out)))
}

// To is the least distance between two lines.
func (l Line) To(other Line) float64 {
	leastM := math.Inf(1)
	for i := 1; i < len(l); i++ {
		for j := 1; j < len(other); j++ {
			a, b, c, d := l[i-1], l[i], other[j-1], other[j]
			if c.side(a, b)*d.side(a, b) < 0 && a.side(c, d)*b.side(c, d) < 0 {
				return 0
			}
			leastM = min(leastM, a.toSegment(c, d), b.toSegment(c, d), c.toSegment(a, b), d.toSegment(a, b))
		}
	}
	return leastM
}

func (p Point) cross(q Point) float64 { return p.X*q.Y - p.Y*q.X }

// side is positive to the left of the way from a to b.
func (p Point) side(a, b Point) float64 { return b.minus(a).cross(p.minus(a)) }

func (p Point) toSegment(a, b Point) float64 { return p.To(a.towards(b, p.nearestShare(a, b))) }

// Divide cuts a link into equal pieces of at most maxM, and lists them from its
// From to its To. The first keeps its index.
func (n *Network) Divide(id int, maxM float64) (pieces []int) {
	whole := n.Links[id]
	line, count := n.Shape(id, whole.From), math.Ceil(whole.LengthM/maxM)
	if count <= 1 {
		return []int{id}
	}
	from := whole.From
	for k := 0.0; k < count; k++ {
		piece, part := whole, line.Part(k/count, (k+1)/count)
		piece.From, piece.LengthM, piece.Via = from, whole.LengthM/count, nil
		piece.Via = append(piece.Via, part[1:len(part)-1]...)
		if k+1 < count {
			piece.To, n.Nodes = len(n.Nodes), append(n.Nodes, part[len(part)-1])
		}
		if k == 0 {
			n.Links[id], pieces = piece, []int{id}
		} else {
			pieces, n.Links = append(pieces, len(n.Links)), append(n.Links, piece)
		}
		from = piece.To
	}
	return pieces
}

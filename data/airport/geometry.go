package airport

import "math"

// Point is a position in metres east and north of a point at the airport.
type Point struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
}

// To is the straight distance to q in metres.
func (p Point) To(q Point) float64 { return math.Hypot(p.X-q.X, p.Y-q.Y) }

func (p Point) minus(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

func (p Point) dot(q Point) float64 { return p.X*q.X + p.Y*q.Y }

// towards is the point a share of the way from p to q.
func (p Point) towards(q Point, share float64) Point {
	return Point{p.X + share*(q.X-p.X), p.Y + share*(q.Y-p.Y)}
}

// nearestShare is how far along the segment from a to b it comes nearest to p.
func (p Point) nearestShare(a, b Point) float64 {
	span := b.minus(a)
	if span == (Point{}) {
		return 0
	}
	return min(max(p.minus(a).dot(span)/span.dot(span), 0), 1)
}

// axis measures positions from the start of a runway.
type axis struct {
	start, direction Point
	lengthM          float64
}

func newAxis(start, end Point) axis {
	lengthM := start.To(end)
	return axis{start, Point{(end.X - start.X) / lengthM, (end.Y - start.Y) / lengthM}, lengthM}
}

func (a axis) along(p Point) float64 { return p.minus(a.start).dot(a.direction) }

// across is positive to the right of the centre line.
func (a axis) across(p Point) float64 {
	return p.minus(a.start).dot(Point{a.direction.Y, -a.direction.X})
}

// point is the position that has a given distance along and across.
func (a axis) point(alongM, acrossM float64) Point {
	d := a.direction
	return Point{a.start.X + alongM*d.X + acrossM*d.Y, a.start.Y + alongM*d.Y - acrossM*d.X}
}

// covers tells whether p is within marginM of the centre line and its ends.
func (a axis) covers(p Point, marginM float64) bool {
	return math.Abs(a.across(p)) < marginM && a.along(p) > -marginM && a.along(p) < a.lengthM+marginM
}

// projection flattens the WGS 84 ellipsoid around the first position that it
// is given. Over an airport, lengths are right to about 0.1%.
type projection struct {
	lat, lon                float64
	northPerDeg, eastPerDeg float64
}

func (p *projection) point(lat, lon float64) Point {
	if p.northPerDeg == 0 {
		const radiusM, eccentricity2 = 6378137, 0.00669438
		sin, cos := math.Sincos(lat * math.Pi / 180)
		w := math.Sqrt(1 - eccentricity2*sin*sin)
		*p = projection{lat, lon, radiusM * (1 - eccentricity2) / (w * w * w) * math.Pi / 180, radiusM * cos / w * math.Pi / 180}
	}
	return Point{math.Remainder(lon-p.lon, 360) * p.eastPerDeg, (lat - p.lat) * p.northPerDeg}
}

func onEarth(lat, lon float64) bool { return math.Abs(lat) <= 90 && math.Abs(lon) <= 180 }

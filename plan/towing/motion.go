package towing

import (
	"math"

	"github.com/voltplan/voltplan/data/airport"
)

const kmhPerMPerS = 3.6

// Motion is how a tow may move along its path. It has one pace, in seconds per
// metre, on each link. In paces the limits are linear.
type Motion struct {
	LengthM []float64
	// Fastest are the paces of the unhindered tow. No allowed pace is lower.
	Fastest []float64
	// Slowest are the paces at the lowest towing speed.
	Slowest []float64
	// Ratio[i] is the most by which the paces on links i and i+1 may differ,
	// as a factor. It keeps the change of speed, from the middle of one link to
	// the middle of the next, within the acceleration limit.
	Ratio []float64
}

// Motion returns the limits on a tow's speed.
func (d *Day) Motion(tow Tow) Motion {
	n := len(tow.Path)
	m := Motion{make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, max(n-1, 0))}
	slowest := kmhPerMPerS / d.Settings.MinKmh
	for i, id := range tow.Path {
		link, limitKmh := d.Airport.Links[id], d.Settings.Classes[tow.Class].TopKmh
		if link.LimitKmh > 0 {
			limitKmh = min(limitKmh, link.LimitKmh)
		}
		m.LengthM[i], m.Fastest[i] = link.LengthM, kmhPerMPerS/limitKmh
	}
	if d.Settings.SidewaysMPerS2 > 0 {
		m.limit(d.bendSpeeds(tow), d.Settings)
	}
	for i := range m.Ratio {
		betweenS := (m.LengthM[i]*m.Fastest[i] + m.LengthM[i+1]*m.Fastest[i+1]) / 2
		m.Ratio[i] = 1 + d.Settings.AccelerationMPerS2*betweenS*max(m.Fastest[i], m.Fastest[i+1])
	}
	for i, ratio := range m.Ratio {
		m.Fastest[i+1] = max(m.Fastest[i+1], m.Fastest[i]/ratio)
	}
	for i := n - 2; i >= 0; i-- {
		m.Fastest[i] = max(m.Fastest[i], m.Fastest[i+1]/m.Ratio[i])
	}
	for i := range m.Slowest {
		m.Slowest[i] = max(slowest, m.Fastest[i])
	}
	return m
}

// bendSpeeds is the highest speed in m/s that the bends on each link allow, those
// at its ends included. A bend's radius is that of the circle through its chords.
func (d *Day) bendSpeeds(tow Tow) []float64 {
	line, ends := d.Line(tow)
	speeds := make([]float64, len(tow.Path))
	for k := range speeds {
		sharpest := 0.0
		for i := ends[k]; i <= ends[k+1]; i++ {
			sharpest = max(sharpest, line.Turn(i))
		}
		speeds[k] = math.Sqrt(d.Settings.SidewaysMPerS2 * airport.BendM / (2 * math.Sin(sharpest/2)))
	}
	return speeds
}

// Line is the shape of a tow's path, with the index in it of each node.
func (d *Day) Line(tow Tow) (line airport.Line, nodes []int) {
	node := d.Stops[tow.From].Node
	line, nodes = airport.Line{d.Airport.Nodes[node]}, []int{0}
	for _, id := range tow.Path {
		line = append(line, d.Airport.Shape(id, node)[1:]...)
		node, nodes = d.Airport.Links[id].Other(node), append(nodes, len(line)-1)
	}
	return line, nodes
}

// limit lowers the fastest paces to the given speeds, and to those that a tow can
// reach from rest and still brake for the next bend and for its end.
func (m Motion) limit(speeds []float64, s Settings) {
	last, a := len(speeds)-1, s.AccelerationMPerS2
	for _, end := range []int{0, last} {
		speeds[end] = min(speeds[end], math.Sqrt(a*m.LengthM[end]))
	}
	// reach is the speed on link to that can be gained from the middle of link from to its own.
	reach := func(from, to int) float64 {
		half := (speeds[from] + a*m.LengthM[from]/(2*speeds[from])) / 2
		return half + math.Sqrt(half*half+a*m.LengthM[to]/2)
	}
	for i := range speeds {
		speeds[i] = min(speeds[i], 1/m.Fastest[i])
		if i > 0 {
			speeds[i] = min(speeds[i], reach(i-1, i))
		}
	}
	for i := last; i >= 0; i-- {
		if i < last {
			speeds[i] = min(speeds[i], reach(i+1, i))
		}
		m.Fastest[i] = 1 / speeds[i]
	}
}

// Timing is the time at which a tow passes each node of its path.
type Timing []float64

// Timing is the timing that starts at startS and keeps to the given paces.
func (m Motion) Timing(startS float64, paces []float64) Timing {
	timing := make(Timing, len(paces)+1)
	timing[0] = startS
	for i, pace := range paces {
		timing[i+1] = timing[i] + pace*m.LengthM[i]
	}
	return timing
}

// StartS is when the tow starts to move.
func (t Timing) StartS() float64 { return t[0] }

// EndS is when it reaches its drop-off.
func (t Timing) EndS() float64 { return t[len(t)-1] }

// Unhindered gives the timing that each tow would have with the airport to itself.
func (d *Day) Unhindered() []Timing {
	timings := make([]Timing, len(d.Tows))
	for i, tow := range d.Tows {
		motion := d.Motion(tow)
		timings[i] = motion.Timing(d.ReadyS(tow), motion.Fastest)
	}
	return timings
}

// Task is a tow as its vehicle sees it.
type Task struct {
	From, To  int     // stops
	StartS    float64 // when connecting begins
	EndS      float64 // when the vehicle is free again
	EnergyKWh float64
}

// Task is the work of a tow that keeps to a timing. An arrival that holds keeps
// its vehicle waiting; a departure that waits is connected and pushed back later.
func (d *Day) Task(tow Tow, timing Timing) Task {
	task := Task{From: tow.From, To: tow.To, StartS: timing.StartS(), EndS: timing.EndS() + d.Settings.DisconnectS}
	if tow.Arrival {
		task.StartS = d.ReadyS(tow)
	}
	task.StartS -= d.HandlingS(tow)
	massKg := tow.MassKg + d.Settings.Classes[tow.Class].VehicleKg
	lastKmh := 0.0
	for i, link := range tow.Path {
		lengthM := d.Airport.Links[link].LengthM
		kmh := kmhPerMPerS * lengthM / (timing[i+1] - timing[i])
		task.EnergyKWh += d.Settings.stretchKWh(massKg, lengthM, lastKmh, kmh)
		lastKmh = kmh
	}
	return task
}

// DriveKWh is what a vehicle alone takes from its battery to start and drive some way.
func (s Settings) DriveKWh(class int, lengthM float64) float64 {
	if lengthM == 0 {
		return 0
	}
	return s.stretchKWh(s.Classes[class].VehicleKg, lengthM, 0, s.DriveKmh)
}

// stretchKWh is what a battery gives to change speed and then roll some way. A
// mass that slows down rolls on its momentum, and what it brakes away is lost.
func (s Settings) stretchKWh(massKg, lengthM, fromKmh, kmh float64) float64 {
	const joulesPerKWh = 3.6e6
	rollingKWh := s.Traction.EnergyKWh(massKg, lengthM, kmh)
	if s.DriveEfficiency == 0 {
		return rollingKWh
	}
	gainedKWh := massKg / 2 * (kmh*kmh - fromKmh*fromKmh) / (kmhPerMPerS * kmhPerMPerS) / joulesPerKWh
	return max(rollingKWh+gainedKWh, 0) / s.DriveEfficiency
}

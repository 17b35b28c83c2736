package towing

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
	for i, link := range tow.Path {
		lengthM := d.Airport.Links[link].LengthM
		task.EnergyKWh += d.Settings.Traction.EnergyKWh(massKg, lengthM, kmhPerMPerS*lengthM/(timing[i+1]-timing[i]))
	}
	return task
}

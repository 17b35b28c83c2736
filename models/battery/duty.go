package battery

import "math"

// Level is a battery's charge at a moment, as a share of its capacity when new.
type Level struct{ Hours, Charge float64 }

// Duty is what a battery does over and over. Its levels are in order of time, the
// charge is linear between them, and it should end where it began.
type Duty struct {
	Levels       []Level
	TemperatureC float64
}

// Add appends a level that is reached so many hours after the last.
func (d *Duty) Add(hours, charge float64) {
	if n := len(d.Levels); n > 0 {
		hours = d.Levels[n-1].Hours + max(hours, 0)
	}
	d.Levels = append(d.Levels, Level{hours, charge})
}

// Days is how long the duty lasts.
func (d Duty) Days() float64 {
	if len(d.Levels) == 0 {
		return 0
	}
	return (d.Levels[len(d.Levels)-1].Hours - d.Levels[0].Hours) / 24
}

// Cycles counts the duty's equivalent full cycles.
func (d Duty) Cycles() float64 {
	moved := 0.0
	for i := 1; i < len(d.Levels); i++ {
		moved += math.Abs(d.Levels[i].Charge - d.Levels[i-1].Charge)
	}
	return moved / 2
}

// FastestCharge is the highest rate of charging, in capacities an hour.
func (d Duty) FastestCharge() float64 {
	fastest := 0.0
	for i := 1; i < len(d.Levels); i++ {
		if hours := d.Levels[i].Hours - d.Levels[i-1].Hours; hours > 0 {
			fastest = max(fastest, (d.Levels[i].Charge-d.Levels[i-1].Charge)/hours)
		}
	}
	return fastest
}

func (d Duty) span() (lowest, highest float64) {
	lowest, highest = math.Inf(1), math.Inf(-1)
	for _, l := range d.Levels {
		lowest, highest = min(lowest, l.Charge), max(highest, l.Charge)
	}
	return lowest, highest
}

// spells cuts a duty into parts that each get one depth and one rate. A part ends
// where a charge does, once it holds a full cycle or has lasted a day.
func (d Duty) spells() []Duty {
	var spells []Duty
	first, moved := 0, 0.0
	for i := 1; i < len(d.Levels); i++ {
		moved += math.Abs(d.Levels[i].Charge - d.Levels[i-1].Charge)
		last := i == len(d.Levels)-1
		turns := !last && d.Levels[i+1].Charge < d.Levels[i].Charge && d.Levels[i].Charge >= d.Levels[i-1].Charge
		if last || turns && (moved >= 2 || d.Levels[i].Hours-d.Levels[first].Hours >= 24) {
			spells = append(spells, Duty{d.Levels[first : i+1], d.TemperatureC})
			first, moved = i, 0
		}
	}
	return spells
}

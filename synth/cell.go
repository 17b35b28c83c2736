package synth

import (
	"math"
	"math/rand/v2"

	"github.com/voltplan/voltplan/models/battery"
)

// duty is how a cell is flown and charged.
type duty struct {
	cruiseS, powerShare float64
	chargeA, chargeV    float64
	ambientC            float64
}

// usualDuty is the baseline of the eVTOL data set. Its chamber is set to 25 °C,
// but a cell at rest in it reads about 21.
var usualDuty = duty{cruiseS: 800, powerShare: 1, chargeA: 3, chargeV: 4.2, ambientC: 21.3}

// drawDuty varies one condition of the usual duty, or none, as the data set does.
func drawDuty(rng *rand.Rand) duty {
	d := usualDuty
	pick := func(values ...float64) float64 { return values[rng.IntN(len(values))] }
	switch rng.IntN(6) {
	case 0:
		d.cruiseS = pick(400, 600, 1000)
	case 1:
		d.powerShare = pick(0.8, 0.9)
	case 2:
		d.chargeA = pick(1.5, 4.5)
	case 3:
		d.chargeV = pick(4.0, 4.1)
	case 4:
		d.ambientC += pick(-5, 5, 10)
	}
	return d
}

// severity is the wear of one mission. Its exponents are assumed, and sized so
// that the lives spread as the real ones do.
func (d duty) severity() float64 {
	u := usualDuty
	return 1.06 * math.Pow(d.cruiseS/u.cruiseS, 0.45) * math.Pow(d.powerShare, 1.4) * math.Pow(max(d.chargeA/u.chargeA, 1), 0.35) *
		math.Exp(1.2*(d.chargeV-u.chargeV)+0.012*math.Abs(d.ambientC-u.ambientC))
}

// simulatedCell is one cell's make and fate.
type simulatedCell struct {
	duty
	circuit battery.Circuit
	// It wears by pace a mission up to turnAt missions, and by latePace after.
	// Nothing that is measured before the turn tells of it.
	pace, turnAt, latePace float64
	// settling is the factor that its resistance drifts by early on, whatever its wear.
	settling float64
}

func drawCell(rng *rand.Rand) simulatedCell {
	scatter := func(share float64) float64 { return math.Exp(share * min(max(rng.NormFloat64(), -2.5), 2.5)) }
	c := simulatedCell{duty: drawDuty(rng), circuit: battery.EVTOLCell().Scaled(1.01*scatter(0.014), 0.97*scatter(0.05))}
	c.pace = c.severity() * scatter(0.08)
	c.turnAt, c.latePace = 200+250*rng.Float64(), c.pace*scatter(0.22)
	c.settling = scatter(0.045)
	return c
}

func (c simulatedCell) after(missions int) battery.Circuit {
	const settledAfter = 150 // missions
	flown := float64(missions)
	settled := c.circuit.Scaled(1, math.Pow(c.settling, min(flown/settledAfter, 1)))
	return battery.EVTOLAgeing().Aged(settled, c.pace*min(flown, c.turnAt)+c.latePace*max(flown-c.turnAt, 0))
}

// life is the missions until the cell's health falls to a share.
func (c simulatedCell) life(health float64) float64 {
	wear := battery.EVTOLAgeing().WearAt(health)
	if early := c.pace * c.turnAt; wear > early {
		return c.turnAt + (wear-early)/c.latePace
	}
	return wear / c.pace
}

package battery

import (
	"math"
	"slices"
)

// referenceC is the temperature at which a [Circuit]'s resistances are given.
const referenceC = 25

// Circuit is a cell as an equivalent circuit: a voltage that depends on the
// state of charge, a resistance, and two RC branches in series, in one lump that
// its losses warm. Current is positive in charge.
type Circuit struct {
	CapacityAh float64
	// OpenCircuitV is the voltage at rest at two or more evenly spaced states of
	// charge, from empty to full. Beyond them its end slopes go on.
	OpenCircuitV []float64
	SeriesOhm    float64
	Branches     [2]Branch
	// SofteningPerK is the share by which each kelvin lowers the resistances.
	SofteningPerK float64
	// HeatCapacityJPerK and CoolingS, a time constant, set the temperature.
	HeatCapacityJPerK, CoolingS float64
}

// Branch is a resistance with a capacitor across it.
type Branch struct{ Ohm, TimeConstantS float64 }

// CellState is what a [Circuit] remembers.
type CellState struct {
	// Charge is the state of charge: 0 when empty, 1 when full.
	Charge       float64
	BranchV      [2]float64
	TemperatureC float64
}

// EVTOLCell is a new 3 Ah cell of the eVTOL data set of Bills et al. (2023),
// fitted to one of its missions and to its pulse resistances. That mission stays
// above 40% charge; below it the voltage is a typical curve for such cells.
func EVTOLCell() Circuit {
	return Circuit{
		CapacityAh:        3.05,
		OpenCircuitV:      []float64{2.5, 3.22, 3.42, 3.53, 3.6463, 3.756, 3.8461, 3.9242, 4.0377, 4.1422, 4.1896},
		SeriesOhm:         0.02135,
		Branches:          [2]Branch{{0.00864, 8.14}, {0.01292, 84.6}},
		SofteningPerK:     0.00848,
		HeatCapacityJPerK: 53.2,
		CoolingS:          463,
	}
}

// Scaled returns the cell with its capacity and all its resistances multiplied.
func (c Circuit) Scaled(capacity, resistance float64) Circuit {
	c.OpenCircuitV = slices.Clone(c.OpenCircuitV)
	c.CapacityAh *= capacity
	c.SeriesOhm *= resistance
	for i := range c.Branches {
		c.Branches[i].Ohm *= resistance
	}
	return c
}

// RestingV is the open-circuit voltage at a state of charge.
func (c *Circuit) RestingV(charge float64) float64 {
	last := len(c.OpenCircuitV) - 1
	position := charge * float64(last)
	i := min(max(int(position), 0), last-1)
	return c.OpenCircuitV[i] + (c.OpenCircuitV[i+1]-c.OpenCircuitV[i])*(position-float64(i))
}

func (c *Circuit) softening(s CellState) float64 {
	return math.Exp(-c.SofteningPerK * (s.TemperatureC - referenceC))
}

// source is the cell at an instant: a voltage behind a resistance.
func (c *Circuit) source(s CellState) (volts, ohm float64) {
	return c.RestingV(s.Charge) + s.BranchV[0] + s.BranchV[1], c.SeriesOhm * c.softening(s)
}

// VoltageV is the voltage at the terminals while a current flows.
func (c *Circuit) VoltageV(s CellState, currentA float64) float64 {
	volts, ohm := c.source(s)
	return volts + currentA*ohm
}

// CurrentAtVoltage is the current that holds the terminals at a voltage.
func (c *Circuit) CurrentAtVoltage(s CellState, voltageV float64) float64 {
	volts, ohm := c.source(s)
	return (voltageV - volts) / ohm
}

// CurrentAtPower is the current that gives a power, negative in discharge. If
// the cell cannot give that much, it is the current of the most that it can.
func (c *Circuit) CurrentAtPower(s CellState, powerW float64) float64 {
	volts, ohm := c.source(s)
	return (math.Sqrt(max(volts*volts+4*ohm*powerW, 0)) - volts) / (2 * ohm)
}

// Step is the state after a steady current has flowed for a time. It is exact
// but for the change that the temperature makes within the step.
func (c *Circuit) Step(s CellState, currentA, seconds, ambientC float64) CellState {
	softening := c.softening(s)
	lossV := currentA * c.SeriesOhm * softening
	for i, b := range c.Branches {
		s.BranchV[i] = relaxed(s.BranchV[i], currentA*b.Ohm*softening, seconds/b.TimeConstantS)
		lossV += s.BranchV[i]
	}
	s.Charge += currentA * seconds / 3600 / c.CapacityAh
	settledC := ambientC + currentA*lossV*c.CoolingS/c.HeatCapacityJPerK
	s.TemperatureC = relaxed(s.TemperatureC, settledC, seconds/c.CoolingS)
	return s
}

func relaxed(from, to, timeConstants float64) float64 {
	return to + (from-to)*math.Exp(-timeConstants)
}

package battery_test

import (
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/voltplan/voltplan/models/battery"
)

func wantNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %g, want %g", what, got, want)
	}
}

func TestAStepOfCurrentFollowsTheClosedForm(t *testing.T) {
	cell := battery.Circuit{CapacityAh: 2, OpenCircuitV: []float64{3, 4}, SeriesOhm: 0.02,
		Branches: [2]battery.Branch{{Ohm: 0.01, TimeConstantS: 10}, {Ohm: 0.03, TimeConstantS: 100}}, HeatCapacityJPerK: 50, CoolingS: 400}
	// 4 A for 90 s takes out a twentieth of the charge, however the time is cut up.
	wantV := 3.95 - 4*(0.02+0.01*(1-math.Exp(-9))+0.03*(1-math.Exp(-0.9)))
	for _, steps := range []int{1, 90} {
		state := battery.CellState{Charge: 1, TemperatureC: 20}
		for range steps {
			state = cell.Step(state, -4, 90/float64(steps), 20)
		}
		wantNear(t, "the voltage", cell.VoltageV(state, -4), wantV, 1e-12)
	}
	// In the end the cooling, 50/400 W a kelvin, carries off all of I²R.
	settled := cell.Step(battery.CellState{TemperatureC: 20}, 4, 1e5, 20)
	wantNear(t, "the temperature", settled.TemperatureC, 20+16*0.06/(50.0/400), 1e-9)
}

func TestCurrentsGiveTheVoltageAndPowerAskedFor(t *testing.T) {
	cell := battery.EVTOLCell()
	state := battery.CellState{Charge: 0.63, BranchV: [2]float64{-0.05, -0.02}, TemperatureC: 40}
	wantNear(t, "the held voltage", cell.VoltageV(state, cell.CurrentAtVoltage(state, 4.2)), 4.2, 1e-12)
	for _, powerW := range []float64{-54, 0, 12} {
		currentA := cell.CurrentAtPower(state, powerW)
		wantNear(t, "the power", currentA*cell.VoltageV(state, currentA), powerW, 1e-9)
	}
	// A source gives the most power when half its voltage is lost inside it.
	wantNear(t, "the voltage when overloaded", cell.VoltageV(state, cell.CurrentAtPower(state, -1e4)), cell.VoltageV(state, 0)/2, 1e-12)
}

func TestAgeingTakesCapacityAndAddsResistance(t *testing.T) {
	ageing, cell := battery.EVTOLAgeing(), battery.EVTOLCell()
	for _, health := range []float64{1, 0.95, 0.85, 0.7} {
		aged := ageing.Aged(cell, ageing.WearAt(health))
		wantNear(t, "the health", aged.CapacityAh/cell.CapacityAh, health, 1e-12)
		growth := 1 + ageing.Growth*math.Pow(1-health, ageing.GrowthExponent)
		wantNear(t, "the series resistance", aged.SeriesOhm/cell.SeriesOhm, growth, 1e-9)
		wantNear(t, "a branch's resistance", aged.Branches[1].Ohm/cell.Branches[1].Ohm, growth, 1e-9)
	}
	wantNear(t, "the health of a worn-out cell", ageing.Health(1e9), 0, 0)
}

func Example() {
	ageing := battery.EVTOLAgeing()
	for _, missions := range []float64{0, 600} {
		cell := ageing.Aged(battery.EVTOLCell(), missions)
		state := battery.CellState{Charge: 1, TemperatureC: 25}
		for range 75 { // seconds of take-off at 54 W
			state = cell.Step(state, cell.CurrentAtPower(state, -54), 1, 25)
		}
		fmt.Printf("%3.0f missions: %.2f Ah, %.1f V\n", missions, cell.CapacityAh, cell.VoltageV(state, cell.CurrentAtPower(state, -54)))
	}
	fmt.Println(battery.Tapered(400, 100).ChargeTime(0, 400).Round(time.Minute))
	// Output:
	//   0 missions: 3.05 Ah, 3.6 V
	// 600 missions: 2.58 Ah, 3.4 V
	// 7h36m0s
}

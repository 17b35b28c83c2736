package features_test

import (
	"math"
	"slices"
	"testing"

	"github.com/voltplan/voltplan/features"
)

// service flies and charges a pack that loses 0.1 Ah each time. The third charge is
// too small to measure by. Only what is asked for is logged.
func service(flights, charges bool, gapS float64) *pack {
	p := &pack{capacityAh: 5.1, share: 0.4, intervalS: 5}
	for _, c := range [][2]float64{{0.9, 11}, {0.95, 9}, {0.68, 3}, {1, 10}} {
		p.capacityAh -= 0.1
		logged := len(p.readings)
		p.chargeTo(c[0])
		if !charges {
			p.readings = p.readings[:logged]
		}
		p.park(gapS)
		logged = len(p.readings)
		p.fly(c[1])
		if !flights {
			p.readings = p.readings[:logged]
		}
		p.park(gapS)
	}
	return p
}

func TestCapacityFromTheStateOfCharge(t *testing.T) {
	shares := packForm{"time_s,voltage_v,current_a,remaining", func(r packReading) []any { return []any{r.clockS, r.volts, -r.amps, r.share} }}
	for name, c := range map[string]struct {
		log     *pack
		form    packForm
		warning string
	}{
		"one unbroken log":  {service(true, true, 0.001), gaugeForm, "from a charge"},
		"as shares":         {service(true, true, 0.001), shares, "from a charge"},
		"with gaps":         {service(true, true, 7200), gaugeForm, "from a charge"},
		"only the charges":  {service(false, true, 600), gaugeForm, "from a charge"},
		"only the flights":  {service(true, false, 600), gaugeForm, "from a discharge"},
		"flights as shares": {service(true, false, 600), shares, "from a discharge"},
	} {
		t.Run(name, func(t *testing.T) {
			h := loadText(t, c.log.text(c.form)).one(t, c.warning)
			wantValues(t, "capacity", h.CapacityAh, 0.008, 5, 4.9, unknown, 4.7) // rounding to 1% alone would give 2%
			if h.CutOffV != 0 {
				t.Errorf("a cut-off of %v V, with no test", h.CutOffV)
			}
		})
	}
}

func TestAStateOfChargeThatMisleads(t *testing.T) {
	charge := func(edit func(r *packReading)) loaded {
		p := &pack{capacityAh: 5, share: 0.3, intervalS: 5}
		p.chargeTo(1)
		for i := range p.readings {
			edit(&p.readings[i])
		}
		return loadText(t, p.text(gaugeForm))
	}
	wantValues(t, "it stands at 100%", charge(func(r *packReading) { r.share = min(r.share+0.1, 1) }).one(t).CapacityAh, 0.005, 5)
	wantValues(t, "it drops out", charge(func(r *packReading) {
		if math.Mod(r.clockS, 500) == 0 {
			r.share = 0
		}
	}).one(t).CapacityAh, 0.005, 5)
	wantValues(t, "it jumps", charge(func(r *packReading) {
		if r.clockS < 1000 {
			r.share -= 0.15
		}
	}).one(t, "jumps").CapacityAh, 0, unknown)
}

// gauged is a cycler's log with the state of charge that a function gives.
func gauged(t *testing.T, percent func(r row) float64) loaded {
	return loadText(t, export("time_s,voltage_v,current_a,soc,", protocol(4), func(r row) []any { return []any{r.timeS, r.volts, r.amps, percent(r)} }))
}

func TestTheStateOfChargeTellsTestsFromShallowCycles(t *testing.T) {
	held := func(r row) float64 { return (r.chargeAh - r.outputAh) / capacityAh(r.cycle) }
	wantTests := func(h features.History) {
		t.Helper()
		wantValues(t, "capacity", h.CapacityAh, 1e-6, 2, 1.9, 1.8, 1.7)
		if h.CutOffV != 3 {
			t.Errorf("cut-off %v", h.CutOffV)
		}
	}
	wantTests(gauged(t, func(r row) float64 { return max(100*held(r), 0) }).one(t))
	wantTests(gauged(t, func(r row) float64 { return 10 + 40*(r.chargeAh-r.outputAh) }).one(t, "fixed capacity"))
	wantValues(t, "half cycles", gauged(t, func(r row) float64 { return 30 + 50*held(r) }).one(t).CapacityAh, 1e-6, 4, 3.8, 3.6, 3.4)
	wantValues(t, "tenths", gauged(t, func(r row) float64 { return 30 + 10*held(r) }).one(t, "never rises").CapacityAh, 0, slices.Repeat([]float64{unknown}, 4)...)
}

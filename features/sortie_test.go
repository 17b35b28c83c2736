package features_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/fixture"
)

// flyFour flies for 5, 10, 3 and 8 minutes at 12 A. The third flight goes on
// without a charge. It returns when each ended.
func flyFour(p *pack, after func()) (ends []time.Time) {
	for i, minutes := range []float64{5, 10, 3, 8} {
		if i != 2 {
			p.share = 1
		}
		p.fly(minutes)
		ends = append(ends, packDate(p.clockS))
		after()
	}
	return ends
}

func wantFourFlights(t *testing.T, l loaded) features.History {
	t.Helper()
	h := l.one(t)
	if !slices.Equal(h.Cycles, []int{1, 2, 3, 4}) || h.CutOffV != 0 || strings.Contains(l.warnings, "line") {
		t.Fatalf("cycles %v, cut-off %v, warnings %q", h.Cycles, h.CutOffV, l.warnings)
	}
	wantValues(t, "discharge", h.DischargeAh, 3e-3, 1, 2, 0.6, 1.6)
	wantValues(t, "capacity", h.CapacityAh, 0, unknown, unknown, unknown, unknown)
	const landingA = 1.3 * 12
	wantValues(t, "landing", column(h, "landing_voltage_min_v"), 1e-3,
		packVolts(0.8, landingA), packVolts(0.6, landingA), packVolts(0.48, landingA), packVolts(0.68, landingA))
	return h
}

func loadPack(t *testing.T, dir string) loaded {
	cells, warnings, err := features.Load(t.Context(), []string{dir}, features.LoadOptions{CellPerFolder: true})
	return loaded{cells, strings.Join(warnings, "\n"), err}
}

func TestFlightsWithoutChargesInOneFile(t *testing.T) {
	for name, c := range map[string]struct {
		form    packForm
		between func(p *pack)
	}{
		"gaps of a day":         {plainForm, func(p *pack) { p.park(86400) }},
		"gaps of ten minutes":   {plainForm, func(p *pack) { p.park(600) }},
		"the time starts again": {droneForm, func(p *pack) { p.park(100) }},
		"rests on the ground":   {plainForm, func(p *pack) { p.clockS += 0.1; p.run(0, 0, 600); p.clockS += 0.1 }},
		"dates for times": {packForm{"timestamp,battery_voltage,battery_current (A)", func(r packReading) []any {
			return []any{packDate(r.clockS).Format(time.RFC3339), r.volts, -r.amps}
		}}, func(p *pack) { p.park(900) }},
	} {
		t.Run(name, func(t *testing.T) {
			p := &pack{capacityAh: 5, intervalS: 1}
			flyFour(p, func() { c.between(p) })
			wantFourFlights(t, loadText(t, p.text(c.form)))
		})
	}
}

func TestAFileForEachFlight(t *testing.T) {
	for _, layout := range []string{time.DateTime, usDate} { // of which only the 13th tells day from month
		form := packForm{droneForm.header, func(r packReading) []any {
			values := droneForm.values(r)
			values[1] = packDate(r.clockS).Format(layout)
			if r.sinceStartS == 0 {
				values[2] = 0 // the battery has not reported yet
			}
			return values
		}}
		p := &pack{capacityAh: 5, intervalS: 0.5}
		var files []string
		ends := flyFour(p, func() {
			files = append(files, fmt.Sprintf("flight %d.csv", 9-len(files)), p.text(form))
			p.park(86400)
		})
		h := wantFourFlights(t, loadPack(t, folder(t, files...)))
		if !slices.EqualFunc(h.Dates, ends, time.Time.Equal) {
			t.Errorf("dates %v, want %v", h.Dates, ends)
		}
		load(t, folder(t, files[:2]...), data.Options{}).one(t, "`CellPerFolder`")
	}
}

func TestWhatIsNoFlightOfItsOwn(t *testing.T) {
	p := &pack{capacityAh: 5, share: 1, intervalS: 1}
	p.fly(10)
	p.readings = slices.Delete(p.readings, 200, 320) // the link was lost for two minutes
	p.readings[50].clockS, p.readings[400].clockS = 1e6, 0
	p.park(7200)
	p.run(0.5, 0, 30) // switched on, and off again
	p.park(7200)
	p.fly(5)
	wantValues(t, "discharge", loadText(t, p.text(plainForm)).one(t, "on the ground").DischargeAh[1:], 1e-3, 1)
}

func TestFlightsOfWhichSomeChargesAreLogged(t *testing.T) {
	for _, every := range []int{1, 2, 6} {
		p := &pack{capacityAh: 5, share: 1, intervalS: 2}
		want := []float64{unknown}
		for flight := 1; flight <= 8; flight++ {
			p.fly(10)
			p.park(7200)
			want = append(want, unknown)
			if flight%every == 0 {
				p.chargeTo(1)
				p.park(7200)
				want[flight] = 2
			}
			p.share = 1
		}
		h := loadText(t, p.text(plainForm)).one(t)
		wantValues(t, "charge before the flight", column(h, "charged_ah"), 1e-3, want[:8]...)
		wantValues(t, "capacity", h.CapacityAh, 0, slices.Repeat([]float64{unknown}, 8)...)
	}
}

// The landing is the end of the flight, however long the motors idle after it.
func TestTheLandingIsNeitherTheClimbNorTheIdling(t *testing.T) {
	p := &pack{capacityAh: 5, share: 1, intervalS: 1}
	p.run(90, 0, 20)
	p.fly(10)
	want := packVolts(p.share, 1.3*12)
	p.run(0.5, 0, 600)
	got, _ := loadText(t, p.text(plainForm)).one(t).WorstLandingV()
	wantValues(t, "landing", []float64{got}, 1e-4, want)
}

func TestABenchLogWithoutItsCharges(t *testing.T) {
	rows := slices.DeleteFunc(protocol(5), func(r row) bool { return r.step < 3 || r.cycle == 4 && r.volts < 3.1 })
	start := map[int]row{}
	for _, r := range slices.Backward(rows) {
		start[r.cycle] = r
	}
	for name, text := range map[string]string{
		"gaps":          plainLog(rows),
		"with counters": export(layouts["Arbin"].header, rows, layouts["Arbin"].values),
		"a time and a date for each": export("time_s,voltage_v,current_a,start_time,", rows, func(r row) []any {
			return []any{r.timeS - start[r.cycle].timeS, r.volts, r.amps, start[r.cycle].date(time.DateTime)}
		}),
		"only the cycle's number": export("time_s,voltage_v,current_a,cycle,", rows, func(r row) []any {
			return []any{60 * slices.Index(rows, r), r.volts, r.amps, r.cycle}
		}),
	} {
		t.Run(name, func(t *testing.T) {
			h := loadText(t, text).one(t, "partial")
			wantValues(t, "capacity", h.CapacityAh, 1e-6, 2, 1.9, 1.8, unknown, 1.6)
			if last := rows[len(rows)-1].date(time.DateTime); h.CutOffV != 3 || h.Dates != nil && h.Dates[4].Format(time.DateTime) != last {
				t.Errorf("cut-off %v, dates %v", h.CutOffV, h.Dates)
			}
		})
	}
}

func TestACyclersLogHasDatesAndACutOff(t *testing.T) {
	rows := protocol(3)
	h := loadText(t, export(layouts["Arbin"].header, rows, layouts["Arbin"].values)).one(t)
	want := make([]string, 3)
	for _, r := range rows {
		want[r.cycle-1] = r.date(time.DateTime)
	}
	if !slices.EqualFunc(h.Dates, want, func(date time.Time, text string) bool { return date.Format(time.DateTime) == text }) || h.CutOffV != 3 {
		t.Errorf("cut-off %v and dates %v, want 3 and %v", h.CutOffV, h.Dates, want)
	}
}

func TestUnitsOfFlightLogs(t *testing.T) {
	for _, c := range []struct {
		header, warning      string
		first, perS, degrees float64
	}{
		{"time_us,temperature (°F)", "", 0, 1e6, 77},
		{"Timestamp (µs),temp_degF", "", 0, 1e6, 77},
		{"TimeUS,Temp", "read as °F", 5e8, 1e6, 77},
		{"timestamp,temperature", "read as microseconds", 2e7, 1e6, 25},
		{"timestamp,temperature", "read as microseconds", 1.5e9, 1e6, 25}, // not a date in 2017
		{"timestamp,temperature", "Unix time, it is in microseconds", 1.7e15, 1e6, 25},
		{"timestamp,temperature", "Unix time, it is in nanoseconds", 1.7e18, 1e9, 25},
		{"timestamp,temperature", "read as seconds", 30000, 1, 25}, // not a date in 1982
	} {
		t.Run(c.header, func(t *testing.T) {
			h := loadText(t, export(c.header+",voltage_v,current_a,", protocol(3), func(r row) []any {
				// The clock is 600 times as fast: ten rows a second.
				return []any{fmt.Sprintf("%.*f", int(1/c.perS), c.first+r.timeS/600*c.perS), c.degrees, r.volts, r.amps}
			})).one(t, c.warning)
			wantValues(t, "duration", column(h, "discharge_duration_s"), 1e-4, 6, 5.7, 5.4)
			wantValues(t, "temperature", column(h, "temperature_mean_c"), 1e-6, 25, 25, 25)
			if dated := c.first > 1e15; dated != (h.Dates != nil) || dated == h.LastSeen.IsZero() || dated && h.LastSeen.Year() != 2023 {
				t.Errorf("dates %v, last seen %v", h.Dates, h.LastSeen)
			}
		})
	}
	// At 100 Hz the steps alone could be seconds, but not beside the charge counted.
	p := &pack{capacityAh: 5, share: 1, intervalS: 0.01}
	p.fly(1)
	h := loadText(t, p.text(packForm{"timestamp,voltage_v,current_a,discharged_mah", func(r packReading) []any {
		return []any{1e6 * r.clockS, r.volts, r.amps, 5000 * (1 - r.share)}
	}})).one(t, "by the charge counted it is in microseconds")
	wantValues(t, "discharge", h.DischargeAh, 1e-4, 0.2)
}

func TestRealFlightLogs(t *testing.T) {
	h := loadPack(t, fixture.Real(t, "service/drones/pack")).one(t)
	wantValues(t, "a drone's flights", h.DischargeAh, 1e-3, 0.3276, 0.5692, 1.7598)
	wantValues(t, "capacity from 99% to 58%", h.CapacityAh, 0.01, unknown, unknown, 1.7598/0.41)
	h = load(t, fixture.Real(t, "service/drones/px4_battery_status.csv"), data.Options{}).one(t, "microseconds")
	wantValues(t, "six seconds of PX4", h.DischargeAh, 0.011, 0.00046)
}

func TestRealDischargesWithoutCharges(t *testing.T) {
	h := load(t, fixture.Real(t, "cells/nasa/B0018_discharges.csv"), data.Options{}).one(t)
	// NASA counts down to 2.7 V, and the log goes on to 2.5 V.
	_, wantAh := realTests(t, "cells/nasa/cycle_summary.csv", "B0018", 4)
	wantValues(t, "capacity", h.CapacityAh, 0.02, wantAh...)
	if len(wantAh) != 132 || h.CutOffV != 2.5 || h.Dates[0].Format(time.DateTime) != "2008-07-07 16:11:25" {
		t.Errorf("%d tests, cut-off %v, first date %v", len(wantAh), h.CutOffV, h.Dates[0])
	}
}

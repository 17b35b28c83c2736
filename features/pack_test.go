package features_test

import (
	"fmt"
	"math"
	"strings"
	"time"
)

// pack is a made-up battery of four cells in service, and the log that it writes.
// Its voltage is linear in its charge, less a drop under load.
type pack struct {
	capacityAh, share float64
	intervalS         float64
	clockS, startS    float64 // since packEpoch; when the recorder last started
	readings          []packReading
}

// packReading has the current positive in discharge, as autopilots log it.
type packReading struct{ clockS, sinceStartS, volts, amps, share float64 }

var packEpoch = time.Date(2026, time.March, 11, 8, 0, 0, 0, time.UTC)

func packDate(clockS float64) time.Time { return packEpoch.Add(time.Duration(clockS) * time.Second) }

func packVolts(share, amps float64) float64 { return 14 + 2.8*share - 0.02*amps }

func (p *pack) record(amps float64) {
	p.readings = append(p.readings, packReading{p.clockS, p.clockS - p.startS, packVolts(p.share, amps), amps, p.share})
}

// run draws a current that wavers by a share, in whole periods of a minute, so that
// amps times the time is what flowed.
func (p *pack) run(amps, waver, seconds float64) {
	const turnS = 60 / (2 * math.Pi)
	p.record(amps * (1 + waver))
	from := p.share
	for t := p.intervalS; t < seconds+p.intervalS/2; t += p.intervalS {
		p.clockS += p.intervalS
		p.share = from - amps*(t+waver*turnS*math.Sin(t/turnS))/3600/p.capacityAh
		p.record(amps * (1 + waver*math.Cos(t/turnS)))
	}
}

func (p *pack) fly(minutes float64) { p.run(12, 0.3, 60*minutes) }

// chargeTo charges at about 4 A.
func (p *pack) chargeTo(share float64) {
	ah := (share - p.share) * p.capacityAh
	seconds := p.intervalS * math.Round(ah/4*3600/p.intervalS)
	p.run(-ah*3600/seconds, 0, seconds)
}

// park stops the recorder for a while.
func (p *pack) park(seconds float64) {
	p.clockS += seconds
	p.startS = p.clockS
}

// packForm is the header of a log, and how it writes a row.
type packForm struct {
	header string
	values func(r packReading) []any
}

var (
	plainForm = packForm{"time_s,voltage_v,current_a", func(r packReading) []any { return []any{r.clockS, r.volts, r.amps} }}
	gaugeForm = packForm{"time_s,voltage_v,current_a,SOC (%)", func(r packReading) []any {
		return []any{r.clockS, r.volts, r.amps, math.Round(100 * r.share)}
	}}
	// droneForm starts its time with each flight, and is at 77 °F.
	droneForm = packForm{"time(millisecond),datetime(utc),voltage(v),current(A),battery_temperature(f),mode", func(r packReading) []any {
		return []any{1000 * r.sinceStartS, packDate(r.clockS).Format(time.DateTime), r.volts, r.amps, 77, "GPS"}
	}}
)

// text writes the readings so far, and forgets them.
func (p *pack) text(form packForm) string {
	var text strings.Builder
	text.WriteString(form.header)
	for _, r := range p.readings {
		for i, value := range form.values(r) {
			if number, ok := value.(float64); ok {
				value = fmt.Sprintf("%.6f", number)
			}
			fmt.Fprintf(&text, "%c%v", "\n,"[min(i, 1)], value)
		}
	}
	p.readings = nil
	return text.String() + "\n"
}

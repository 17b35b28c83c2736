package fleet

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/internal/towtest"
)

// endAt cuts a vehicle's day off before one of its steps.
func endAt(v *towing.Vehicle, step int) {
	v.Power = slices.DeleteFunc(v.Power, func(p towing.Power) bool { return p.StartS >= v.Steps[step].StartS })
	v.Steps = v.Steps[:step]
}

func TestTheCheckerCatchesTampering(t *testing.T) {
	a := towtest.Simulated(t)
	day := a.Day(a.Flights(2, 30, 5), towtest.SmallBatteries(towing.Partial, 70))
	timings := day.Unhindered()
	stored := towtest.Must(json.Marshal(towtest.Must(Size(t.Context(), day, timings, Options{Effort: 0.1}))))
	first := func(p *Plan, activity towing.Activity) *towing.Step {
		steps := p.Vehicles[0].Steps
		return &steps[slices.IndexFunc(steps, func(s towing.Step) bool { return s.Activity == activity })]
	}
	for _, c := range []struct {
		want   string
		tamper func(*towing.Day, *Plan)
	}{
		{"no vehicle tows", func(_ *towing.Day, p *Plan) { p.Vehicles = p.Vehicles[1:] }},
		{"towed twice", func(_ *towing.Day, p *Plan) { p.Vehicles = append(p.Vehicles, p.Vehicles[0]) }},
		{"drives too fast", func(_ *towing.Day, p *Plan) { first(p, towing.Driving).EndS-- }},
		{"two places", func(_ *towing.Day, p *Plan) { first(p, towing.Driving).EndS += 3600 }},
		{"two places", func(_ *towing.Day, p *Plan) { first(p, towing.Driving).To = -1 }},
		{"wrong time or place", func(_ *towing.Day, p *Plan) { first(p, towing.Towing).EndS-- }},
		{"not of its class", func(_ *towing.Day, p *Plan) { first(p, towing.Towing).Tow = 99 }},
		{"kWh after its step", func(_ *towing.Day, p *Plan) { first(p, towing.Recharging).EndKWh += 0.1 }},
		{"kWh after its step", func(d *towing.Day, _ *Plan) { d.Settings.Health = 0.85 }},
		{"no activity", func(_ *towing.Day, p *Plan) { first(p, towing.Driving).Activity = "fly" }},
		{"has no class", func(_ *towing.Day, p *Plan) { p.Vehicles[0].Class = 3 }},
		{"runs empty", func(d *towing.Day, p *Plan) { d.Tows[first(p, towing.Towing).Tow].MassKg *= 50 }},
		{"where there is no charger", func(d *towing.Day, _ *Plan) { d.Chargers = d.Chargers[:1] }},
		{"does not return", func(_ *towing.Day, p *Plan) { v := &p.Vehicles[0]; endAt(v, len(v.Steps)-2) }},
		{"is not full", func(_ *towing.Day, p *Plan) { v := &p.Vehicles[0]; endAt(v, len(v.Steps)-1) }},
		{"is not full", func(_ *towing.Day, p *Plan) { v := p.Vehicles[0]; v.Steps[len(v.Steps)-1].EndS = 31 * 3600 }},
		{"night charging does not allow", func(d *towing.Day, _ *Plan) { d.Settings.Charging = towing.Night }},
		{"partial charging does not allow", func(d *towing.Day, _ *Plan) { d.Settings.MinChargeS = 5 * 3600 }},
		{"below its reserve", func(d *towing.Day, _ *Plan) { d.Settings.ReserveShare = 0.6 }},
		{"and has 1 plugs", func(d *towing.Day, _ *Plan) { d.Settings.Plugs = 1 }},
		{"and the site has", func(d *towing.Day, p *Plan) { d.Settings.SiteKW = d.SiteDraw(p.Vehicles).PeakKW - 0.1 }},
		{"charging curve", func(_ *towing.Day, p *Plan) { p.Vehicles[0].Power[0].KW = 101 }},
		{"charging curve", func(d *towing.Day, _ *Plan) { d.Settings.Classes[0].Battery.TaperPower = 0.01 }},
		{"not plugged in", func(_ *towing.Day, p *Plan) { p.Vehicles[0].Power[0].StartS = 0 }},
		{"fleet has", func(_ *towing.Day, p *Plan) { p.Classes[0].Fleet-- }},
		{"fleet has", func(_ *towing.Day, p *Plan) { p.Classes[0].LowerBound = 99 }},
		{"it states", func(_ *towing.Day, p *Plan) { p.Classes[0].Tows++ }},
	} {
		var p Plan
		changed := day.Only(0)
		changed.Settings.Classes = slices.Clone(day.Settings.Classes)
		if err := errors.Join(json.Unmarshal(stored, &p), Check(changed, timings, &p)); err != nil {
			t.Fatal(err)
		}
		c.tamper(changed, &p)
		if err := Check(changed, timings, &p); !errors.Is(err, plan.ErrViolation) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

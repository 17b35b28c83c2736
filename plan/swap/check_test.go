package swap_test

import (
	"bytes"
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/fixture"
	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/swap"
)

func TestTheCheckerFindsEachFault(t *testing.T) {
	for want, spoil := range map[string]func(*swap.Problem, *swap.Plan){
		"draws more":          func(p *swap.Problem, _ *swap.Plan) { p.Size.PowerKW = 199 },
		"can take 25":         func(p *swap.Problem, _ *swap.Plan) { p.Rules.ChargeKW = 100 },
		"can take 0":          func(_ *swap.Problem, s *swap.Plan) { s.Charges[0].Step-- },
		"repeated":            func(_ *swap.Problem, s *swap.Plan) { s.Charges[0].Step++ },
		"past full":           func(p *swap.Problem, _ *swap.Plan) { p.Day.Arrivals[0].LacksKWh-- },
		"lacks 50":            func(_ *swap.Problem, s *swap.Plan) { s.Charges = s.Charges[1:] },
		"waits 60":            func(_ *swap.Problem, s *swap.Plan) { s.Swaps[0].DelayMin = 45 },
		"waits 930":           func(_ *swap.Problem, s *swap.Plan) { s.Swaps[0].Battery = swap.Unserved },
		"no battery 1":        func(_ *swap.Problem, s *swap.Plan) { s.Swaps[0].Battery = 1 },
		"0 swaps":             func(_ *swap.Problem, s *swap.Plan) { s.Swaps = nil },
		"over the 30 allowed": func(p *swap.Problem, _ *swap.Plan) { p.Rules.MaxDelayMin = new(30.0) },
		"cost_eur":            func(_ *swap.Problem, s *swap.Plan) { s.CostEUR -= 0.02 },
		"lower bound":         func(_ *swap.Problem, s *swap.Plan) { *s.LowerBoundEUR++ },
		"has left already": func(p *swap.Problem, s *swap.Plan) {
			p.Day.Departures, s.Swaps = append(p.Day.Departures, p.Day.Departures[0]), append(s.Swaps, s.Swaps[0])
		},
	} {
		p := shuttle(swap.Size{PowerKW: 200})
		solved := must(swap.Solve(t.Context(), p, swap.Options{}))
		spoil(&p, &solved)
		if err := swap.Check(p, solved); !errors.Is(err, plan.ErrViolation) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestASavedPlanOfVersionOneOpensWhole(t *testing.T) {
	content := must(os.ReadFile(fixture.Format(t, "swap-plan-v1.json")))
	saved := must(swap.ParseSaved("plan.json", content))
	var again bytes.Buffer
	if err := saved.Write(&again); err != nil || !bytes.Equal(bytes.TrimSpace(again.Bytes()), bytes.TrimSpace(content)) {
		t.Errorf("written again (%v):\n%s", err, &again)
	}
	saved.Capital.SpareEURPerDay++
	if err := saved.Check(); !errors.Is(err, plan.ErrViolation) {
		t.Errorf("with dearer spares: %v", err)
	}
	for _, damaged := range []string{string(content[:200]), strings.Replace(string(content), `"version":1`, `"version":99`, 1), `{"kind":"swap","version":1}`} {
		if _, err := swap.ParseSaved("plan.json", []byte(damaged)); !errors.As(err, new(*data.Error)) {
			t.Errorf("got %v for %.40s", err, damaged)
		}
	}
}

func TestASavedPlanOfVersionTwoCountsNoFragment(t *testing.T) {
	content := must(os.ReadFile(fixture.Format(t, "swap-plan-v2.json")))
	saved := must(swap.ParseSaved("plan.json", content))
	var again bytes.Buffer
	if err := saved.Write(&again); err != nil || !bytes.Equal(again.Bytes(), content) {
		t.Errorf("written again (%v):\n%s", err, &again)
	}
	saved.Hubs[0].Days[0].Fragment = false
	if err := saved.Check(); !errors.Is(err, plan.ErrViolation) {
		t.Errorf("with the fragment as a day: %v", err)
	}
}

func TestARecommendedSizeMustServeEveryDay(t *testing.T) {
	p := shuttle(swap.Size{Spares: 1})
	solved := must(swap.Solve(t.Context(), p, swap.Options{}))
	for _, recommended := range []bool{false, true} {
		hub := swap.SavedHub{Size: p.Size, Recommended: recommended, CostEURPerDay: solved.CostEUR, Days: []swap.Day{p.Day}, Plans: []swap.Plan{solved}}
		if err := (swap.Saved{Rules: p.Rules, Hubs: []swap.SavedHub{hub}}).Check(); errors.Is(err, plan.ErrViolation) != recommended {
			t.Errorf("recommended %v: %v", recommended, err)
		}
	}
}

// FuzzSaved wants an error or a plan that survives a round trip, and no panic.
func FuzzSaved(f *testing.F) {
	f.Add(must(os.ReadFile(fixture.Format(f, "swap-plan-v1.json"))))
	f.Fuzz(func(t *testing.T, content []byte) {
		var again bytes.Buffer
		if saved, err := swap.ParseSaved("plan.json", content); err != nil || saved.Write(&again) != nil {
			return
		}
		if err := must(swap.ParseSaved("plan.json", again.Bytes())).Check(); err != nil {
			t.Error(err)
		}
	})
}

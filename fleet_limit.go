package voltplan

import (
	"cmp"
	"context"
	"fmt"

	"github.com/voltplan/voltplan/data/register"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/notice"
)

// keptLimit is the end of life that a register keeps. It is zero if it has been given none.
func keptLimit(state *register.State) Limit {
	return Limit{EOL: state.Ruling.Health, Rated: valueOr(state.Ruling.CapacityAh, 0)}
}

// or fills in what the limit leaves open from another.
func (l Limit) or(base Limit) Limit {
	return Limit{EOL: cmp.Or(l.EOL, base.EOL), Rated: cmp.Or(l.Rated, base.Rated)}
}

// ruling is an event of some kind that sets a register's end of life.
func ruling(kind register.Kind, rule features.EndOfLife) register.Event {
	e := register.Event{Kind: kind, Health: &rule.Health}
	if rule.RatedAh > 0 {
		e.CapacityAh = &rule.RatedAh
	}
	return e
}

// heldBy refuses a model that would let a register's batteries fly past the end
// of life that it keeps, unless the given limit asks for that.
func (l Limit) heldBy(m *models.Model, state *register.State) error {
	if m == nil || m.EndOfLife.RunToFailure {
		return nil
	}
	if asked := l.or(keptLimit(state)); valueOr(asked.EOL, 0) > m.EndOfLife.Health || asked.Rated != 0 && asked.Rated != m.EndOfLife.RatedAh {
		advice := "train one for that, and import it"
		if state.Ruling.ID != 0 && l == (Limit{}) {
			advice += fmt.Sprintf("; if the model is right, give its `EOL` and any `Rated` too, or undo event %d", state.Ruling.ID)
		}
		return notice.Invalidf("life is to end at %s, but the model was trained for %s: %s", asked.rule().Describe(), m.EndOfLife.Describe(), advice)
	}
	return nil
}

// unkept warns if a job on a register ends life elsewhere than the register does.
func (f assessed) unkept() (notices notice.List) {
	if f.registered == nil || f.model.EndOfLife.RunToFailure {
		return nil
	}
	if kept := keptLimit(f.registered.state).rule(); f.model.EndOfLife != kept {
		notices.Addf("end-of-life-not-kept", "", "life ends at %s only this time, and else at the register's %s: to keep it, import the model, or give `EOL` and any `Rated` to an import", f.model.EndOfLife.Describe(), kept.Describe())
	}
	return notices
}

// importLimit enters an import's end of life, which the model in use must share
// unless a new one comes with it. It reports whether that is news.
func (e *entering) importLimit(l Limit, fresh *models.Model) (bool, error) {
	kept := keptLimit(e.state)
	if err := cmp.Or(l.rule().Validate(), l.heldBy(fresh, e.state)); err != nil || l == (Limit{}) {
		return false, err
	}
	if fresh == nil {
		inUse, err := FleetOptions{Register: e.Register}.adopted(e.Tx, &notice.List{})
		if err := cmp.Or(err, l.heldBy(inUse, e.state)); err != nil {
			return false, err
		}
	}
	if kept.EOL != nil && l.or(kept).rule() == kept.rule() {
		return false, nil
	}
	if l = l.or(kept); kept.EOL != nil && (l.rule().Health < *kept.EOL || l.Rated < kept.Rated) {
		e.notef("limit-raised", "", "life ended at %s, and now ends at %s, so check that for a slip", kept.rule().Describe(), l.rule().Describe())
	}
	return e.add(ruling(register.Ruled, l.rule())) != 0, nil
}

// keepLimit has a register that has no end of life keep that of a plan. It is an
// entry of its own, and so outlasts the plan being undone.
func (r *ScheduleResult) keepLimit(ctx context.Context, rule features.EndOfLife, entry *Entry) error {
	_, err := entry.enter(ctx, func(e *entering) error {
		if err := e.unchanged(func(register.Event) bool { return true }); err != nil {
			return err
		}
		entry.Seen = e.add(ruling(register.Ruled, rule))
		r.notef("end-of-life-kept", "", "from now on the register ends life at %s (event %d); an import with another `EOL` changes that", rule.Describe(), entry.Seen)
		return nil
	})
	return err
}

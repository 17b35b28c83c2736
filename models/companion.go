package models

import (
	"context"
	"slices"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/notice"
)

// assessWithCompanion takes from the model only when each battery is due. Its
// life, its risk and whether it may fly are the companion's.
func (m *Model) assessWithCompanion(ctx context.Context, fleet []features.History) ([]life.Condition, notice.List, error) {
	if m.Companion == nil {
		return nil, nil, notice.Invalidf("this %s model was fitted only to be scored, and has no companion to tell the risk: train it on its own", m.Kind)
	}
	conditions, notices, err := m.Companion.AssessWithNotices(ctx, fleet)
	if err != nil {
		return nil, nil, err
	}
	conditions, err = parallel.Map(ctx, len(fleet), func(i int) (life.Condition, error) {
		own, _, err := m.assess(fleet[i])
		conditions[i].Due, conditions[i].LifeFrom = own.Life, "the companion "+string(m.Companion.Kind)+" model"
		return conditions[i], err
	})
	own := slices.DeleteFunc(m.Notices(), func(n notice.Notice) bool { return slices.Contains(notices, n) })
	return conditions, append(own, notices...), err
}

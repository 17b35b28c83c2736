package train

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
)

// fitTop trains on all features, ranks them on the same cells, and trains
// again on the leading o.Top. Age and capacity stay in any case.
func fitTop(ctx context.Context, cells []features.Cell, o Options) (*models.Model, error) {
	top := o.Top
	o.Top = 0
	full, err := fitAlone(ctx, cells, o)
	if err != nil || len(full.Features) <= top {
		return full, err
	}
	explainer, err := NewExplainer(full, cells, o.Seed)
	if err != nil {
		return nil, err
	}
	ranking, err := explainer.Importance(ctx)
	if err != nil {
		return nil, err
	}
	kept := []string{}
	for _, input := range ranking {
		if len(kept) < top && input.MeanAbsolute > 0 && slices.Contains(full.Features, input.Input) {
			kept = append(kept, input.Input)
		}
	}
	o.Features = kept
	m, err := fitAlone(ctx, cells, o)
	if err != nil {
		return nil, err
	}
	note := fmt.Sprintf("kept %d of %d features by Shapley importance: %s", len(kept), len(full.Features), strings.Join(kept, ", "))
	m.Training.Notes = append([]string{strings.TrimSuffix(note, ": ")}, m.Training.Notes...)
	return m, nil
}

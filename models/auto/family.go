// Package auto is the default life model: small regressions on a battery's
// trends, chosen and calibrated by cross-validation, and blended with a fade
// model and with age alone. The fields of its types are the model file's format.
package auto

import (
	"context"
	"fmt"

	"github.com/voltplan/voltplan/models/fade"
	"github.com/voltplan/voltplan/models/family"
)

// Kind is the name of the family's one kind.
const Kind = "auto"

// Family fits a [Blend].
type Family struct{}

// Kinds implements [family.Family].
func (Family) Kinds() []family.Traits {
	return []family.Traits{{Name: Kind, NeedsNoFailure: true, HealthBy: fade.Kind}}
}

// Empty implements [family.Family]. A file of version 1 has the regressions alone.
func (Family) Empty(_ string, fileVersion int) family.Predictor {
	if fileVersion == 1 {
		return &Ensemble{}
	}
	return &Blend{}
}

// Fit implements [family.Family]. Until there are failures to learn age and the
// regressions from, the blend is the fade model alone.
func (Family) Fit(ctx context.Context, job family.Job) (family.Fitted, error) {
	b := &Blend{}
	out := family.Fitted{Predictor: b}
	if !job.EndOfLife.RunToFailure {
		faded, err := fade.Family{}.Fit(ctx, job)
		if err != nil {
			return family.Fitted{}, err
		}
		b.Fade, out.Notes, out.Warnings = faded.Predictor.(*fade.Predictor), faded.Notes, faded.Warnings
	}
	if failures := family.FailedKin(job.Cells); failures < family.LeastFailures && b.Fade != nil {
		b.Early[ByFade], b.Late[ByFade] = 1, 1
		out.Notes = append(out.Notes, fmt.Sprintf("auto is the fade model alone, since it takes %d failures in different aircraft to learn more, and there are %d.", family.LeastFailures, failures))
		return out, nil
	}
	f := newAutoFit(job)
	blends, err := f.fitRegressions(ctx, &out, job.Progress)
	if err != nil {
		return family.Fitted{}, err
	}
	b.Regressions, b.Age = f.ensemble, f.ensemble.Prior
	err = f.weigh(ctx, &out, b, blends)
	return out, err
}

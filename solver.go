package voltplan

import (
	"cmp"
	"context"
	"io"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/mip"
)

// Solving chooses between a planner's own method and HiGHS.
type Solving struct {
	// Solver is "builtin", the default, or "highs" to prove or improve its answer.
	Solver string
	// TimeLimit, unless zero, stops each solve. Results may then vary.
	TimeLimit time.Duration
}

func (s *Solving) setDefaults() { s.Solver = cmp.Or(s.Solver, "builtin") }

// Open returns HiGHS, or nil for the built-in method.
func (s Solving) Open() (*mip.Solver, error) {
	switch s.Solver {
	case "", "builtin":
		return nil, nil
	case "highs":
		return mip.Open()
	}
	return nil, notice.Invalidf("`Solver` %s: want builtin or highs", s.Solver)
}

// writeMPS builds a problem as a MILP and writes it, unless path is empty.
func writeMPS(ctx context.Context, path string, build func() (*mip.Model, error)) error {
	if path == "" {
		return nil
	}
	model, err := build()
	if err != nil {
		return err
	}
	return data.WriteFile(ctx, path, model.WriteMPS)
}

// SolverResult says which HiGHS library the jobs would use, or why there is none.
type SolverResult struct {
	Found  bool   `json:"found"`
	Reason string `json:"reason,omitempty"`
	*mip.Solver
	Remarks
}

// FindSolver looks for HiGHS. Its absence is an answer, since every planner also
// works without it.
func FindSolver() *SolverResult {
	solver, err := mip.Open()
	if err != nil {
		return &SolverResult{Reason: err.Error(), Remarks: newRemarks()}
	}
	return &SolverResult{Found: true, Solver: solver, Remarks: newRemarks()}
}

// InstallSolver downloads HiGHS into the user's cache, unless it is there. What
// the installer prints goes to log.
func InstallSolver(ctx context.Context, log io.Writer) (*SolverResult, error) {
	solver, err := mip.Install(ctx, log)
	if err != nil {
		return nil, err
	}
	return &SolverResult{Found: true, Solver: solver, Remarks: newRemarks()}, nil
}

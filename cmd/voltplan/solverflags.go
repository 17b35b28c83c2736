package main

import (
	"context"
	"errors"
	"time"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/mip"
)

// solverFlags choose between a planner's own method and HiGHS.
type solverFlags struct {
	name      string
	timeLimit time.Duration // zero for none
	mpsPath   string
}

// add adds --solver, --time-limit and --write-mps to a command.
func (s *solverFlags) add(cmd *cobra.Command) {
	s.addChoice(cmd)
	cmd.Flags().StringVar(&s.mpsPath, "write-mps", "", "write the problem as a MILP to an MPS `FILE`")
}

// addChoice is add without --write-mps, for a command that has no one MILP.
func (s *solverFlags) addChoice(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&s.name, "solver", "builtin", "`METHOD`: builtin, or highs to prove or improve its answer")
	flags.Var((*timeLimit)(&s.timeLimit), "time-limit", "stop each solve after this `TIME`, such as 30s or 5m; results may then vary")
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc("solver", cobra.FixedCompletions([]string{"builtin", "highs"}, cobra.ShellCompDirectiveNoFileComp))
}

// open returns HiGHS, or nil for the built-in method.
func (s *solverFlags) open() (*mip.Solver, error) {
	switch s.name {
	case "builtin":
		return nil, nil
	case "highs":
		return mip.Open()
	}
	return nil, data.Invalidf("--solver %s: want builtin or highs", s.name)
}

// writeMPS builds and writes the model if --write-mps asks for it.
func (s *solverFlags) writeMPS(ctx context.Context, build func() (*mip.Model, error)) error {
	if s.mpsPath == "" {
		return nil
	}
	model, err := build()
	if err != nil {
		return err
	}
	return data.WriteFile(ctx, s.mpsPath, model.WriteMPS)
}

// timeLimit is a duration in which a bare number is seconds.
type timeLimit time.Duration

func (l *timeLimit) Set(text string) error {
	limit, err := parseDuration(text, "s")
	if err != nil || limit <= 0 {
		return errors.New("want a time above zero, such as 30s or 5m")
	}
	*l = timeLimit(limit)
	return nil
}

func (l *timeLimit) String() string {
	if *l == 0 {
		return ""
	}
	return time.Duration(*l).String()
}

func (*timeLimit) Type() string { return "duration" }

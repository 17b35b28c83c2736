package main

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/mip"
)

// solverFlags are --solver, --time-limit and --write-mps of the life commands.
type solverFlags struct {
	name      string
	timeLimit time.Duration // zero for none
	mpsPath   string
}

func (s *solverFlags) add(cmd *cobra.Command) {
	s.name = "builtin"
	addSolvingFlags(cmd, &s.name, &s.timeLimit)
	addMPSFlag(cmd, &s.mpsPath)
}

// open returns HiGHS, or nil for the built-in method.
func (s *solverFlags) open() (*mip.Solver, error) { return lib.Solving{Solver: s.name}.Open() }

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

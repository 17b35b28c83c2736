// Package plan holds what the three planners below it share: maintenance
// (battery replacements), towing (electric towing fleets) and swap
// (battery-swap hubs).
//
// Planners take costs, never networks. Each has a fast method of its own, can
// hand the same problem to HiGHS through package mip, and has a checker that
// shares no search code with either.
package plan

import "errors"

// ErrInfeasible reports that no plan meets the constraints. Planners wrap it
// with the reason.
var ErrInfeasible = errors.New("no feasible plan")

// ErrViolation reports that a plan breaks one of its rules or misstates its
// cost. Checkers wrap it with what they found.
var ErrViolation = errors.New("the plan fails its check")

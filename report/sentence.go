package report

import (
	"fmt"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/report/display"
)

// sentence is a result that takes no more than that.
type sentence string

func (s sentence) Answer() string        { return string(s) }
func (sentence) Tables() []display.Table { return nil }
func (sentence) Notes() []string         { return nil }

func solverSentence(r *voltplan.SolverResult) sentence {
	if !r.Found {
		return sentence(r.Reason + ".")
	}
	return sentence(fmt.Sprintf("HiGHS %s is at %s (%s).", r.Version, r.Path, r.Source))
}

func partSentence(p *voltplan.Part) sentence {
	return sentence(fmt.Sprintf("Part %d of %d (%d of %d jobs) is in %s. Once all are done, run the same command with `Merge` %d.",
		p.Shard, p.Shards, p.Jobs, p.Of, p.File, p.Shards))
}

package synth

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"path/filepath"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/parallel"
)

// missionsPerTest is how often capacity is tested.
const missionsPerTest = 50

// CellLog describes the simulated log of one cell, in the format of the eVTOL logs.
type CellLog struct {
	// Seed decides the cell, its duty and its faults.
	Seed uint64
	// Missions is where the log ends. If 0, it ends at the second test past Life.
	Missions int
	// Faults adds every fault of the real files but a start in mid-mission.
	Faults bool
	// StartMidway begins the log in the cruise of its first mission.
	StartMidway bool
	// Coarse writes about 45 rows a mission with fewer digits, instead of 1750.
	Coarse bool
}

// CellTruth is what a simulated log holds.
type CellTruth struct {
	// Missions counts the flights that took off, broken-off ones too.
	Missions int
	// Tests are the whole capacity tests; of one that was run twice, the second.
	Tests []CapacityTest
	Rows  int
}

// CapacityTest is the capacity measured after some missions.
type CapacityTest struct {
	Missions   int
	CapacityAh float64
}

func (l CellLog) random() *rand.Rand { return rand.New(rand.NewPCG(l.Seed, 0xce11)) }

// Life is the missions after which the cell has 85% of its first capacity left.
// It costs no simulation, so a caller can cut a log off at a share of it.
func (l CellLog) Life() float64 { return drawCell(l.random()).life(features.DefaultHealth) }

// Write simulates the cell and writes its log.
func (l CellLog) Write(ctx context.Context, w io.Writer) (CellTruth, error) {
	rng := l.random()
	cell := drawCell(rng)
	missions := l.Missions
	if missions == 0 {
		missions = missionsPerTest * (int(math.Ceil(l.Life()/missionsPerTest)) + 1)
	}
	var faults faultPlan
	if l.Faults {
		faults = drawFaults(rng, missions)
	}
	t := newTester(cell, newRecorder(w, rng, l, faults))
	truth := CellTruth{Missions: missions}
	for flown := 0; flown <= missions; flown++ {
		if err := ctx.Err(); err != nil {
			return CellTruth{}, err
		}
		if flown > 0 {
			t.mission(flown, faults)
		}
		if flown%missionsPerTest == 0 && (flown > 0 || !l.StartMidway) {
			truth.Tests = append(truth.Tests, t.checkUp(flown, faults)...)
		}
	}
	truth.Rows = t.log.rows
	return truth, t.log.out.Flush()
}

// WriteCellLogs writes logs into dir on all cores. The i-th is named
// SIM-<name><i+1>.csv, with two digits; the prefix labels it as simulated.
func WriteCellLogs(ctx context.Context, dir, name string, logs []CellLog) ([]CellTruth, error) {
	return parallel.Map(ctx, len(logs), func(i int) (truth CellTruth, err error) {
		path := filepath.Join(dir, fmt.Sprintf("%s%s%02d.csv", features.SimulatedPrefix, name, i+1))
		err = data.WriteFile(ctx, path, func(w io.Writer) (err error) {
			truth, err = logs[i].Write(ctx, w)
			return err
		})
		return truth, err
	})
}

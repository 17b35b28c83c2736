package synth

import "math/rand/v2"

// faultPlan says at which missions, counted from 1, the faults of the real
// files strike. The zero plan has none.
type faultPlan struct {
	any                                   bool
	aborted, gap, overvoltage             int
	flickerFrom, flickerTo, denseUntil    int
	missingTest, doubledTest, stoppedTest int // by the missions flown before it
}

func drawFaults(rng *rand.Rand, missions int) faultPlan {
	mission := func() int { return 1 + rng.IntN(missions) }
	f := faultPlan{any: true, aborted: mission(), gap: mission(), overvoltage: mission(), flickerFrom: mission(), denseUntil: 2}
	f.flickerTo = f.flickerFrom + 3
	// The last tests are spared, so that a cell that is run to its end is seen to fail.
	tests := rng.Perm(min(missions/missionsPerTest, 6))
	for i, fault := range []*int{&f.doubledTest, &f.stoppedTest, &f.missingTest} {
		if i < len(tests) {
			*fault = missionsPerTest * (tests[i] + 1)
		}
	}
	return f
}

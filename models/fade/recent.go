package fade

import (
	"cmp"
	"slices"
	"sync"
)

// recentTrackers are the last few that have followed a battery. Its health is
// forecast just after its life, and need not be filtered again. They are only read.
type recentTrackers struct {
	mutex sync.Mutex
	kept  [8]followed
	next  int
}

type followed struct {
	steps   []Step
	tracker *Tracker
}

func (r *recentTrackers) keep(steps []Step, t *Tracker) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.kept[r.next], r.next = followed{steps, t}, (r.next+1)%len(r.kept)
}

// after returns one that has taken in just these steps, or nil.
func (r *recentTrackers) after(steps []Step) *Tracker {
	same := func(a, b Step) bool {
		return a.Cycles == b.Cycles && cmp.Compare(a.Days, b.Days) == 0 && a.Health == b.Health && a.kept == b.kept // the days may be NaN
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, f := range r.kept {
		if f.tracker != nil && slices.EqualFunc(f.steps, steps, same) {
			return f.tracker
		}
	}
	return nil
}

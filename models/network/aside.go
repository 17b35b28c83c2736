package network

import "sync"

// aside takes the work that nothing waits for until a run ends, so that an idle
// core can do it meanwhile. The nil aside does each job at once.
type aside struct {
	jobs   chan func()
	helper sync.WaitGroup
}

// openAside has room for so many jobs, and must be closed.
func openAside(jobs int) *aside {
	a := &aside{jobs: make(chan func(), jobs)}
	a.helper.Go(a.work)
	return a
}

func (a *aside) do(job func()) {
	if a == nil {
		job()
	} else {
		a.jobs <- job
	}
}

func (a *aside) work() {
	for job := range a.jobs {
		job()
	}
}

// close takes on the jobs that are left, and returns when all are done.
func (a *aside) close() {
	close(a.jobs)
	a.work()
	a.helper.Wait()
}

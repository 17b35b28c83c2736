// Package parallel runs independent jobs on all cores, with results that do
// not depend on how many there are.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Map returns job(0) to job(n-1) in order. After a failure or a cancelled ctx
// it starts no further job. Jobs start in order, so the error returned, that
// of the lowest index, is the one that a plain loop would meet.
func Map[T any](ctx context.Context, n int, job func(i int) (T, error)) ([]T, error) {
	var (
		results = make([]T, n)
		errs    = make([]error, n)
		next    atomic.Int64
		failed  atomic.Bool
		workers sync.WaitGroup
	)
	for range min(n, runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			for !failed.Load() && ctx.Err() == nil {
				i := int(next.Add(1)) - 1
				if i >= n {
					return
				}
				if results[i], errs[i] = job(i); errs[i] != nil {
					failed.Store(true)
				}
			}
		})
	}
	workers.Wait()
	for _, err := range errs {
		if err != nil {
			return nil, err
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return results, nil
}

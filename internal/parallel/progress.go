package parallel

import (
	"context"
	"sync"
)

// MapProgress is [Map] that tells progress, unless it is nil, of each job that
// ends. The calls come one at a time, with done counting up from 1.
func MapProgress[T any](ctx context.Context, n int, progress func(done, total int), job func(i int) (T, error)) ([]T, error) {
	if progress == nil {
		return Map(ctx, n, job)
	}
	var (
		mutex sync.Mutex
		done  int
	)
	return Map(ctx, n, func(i int) (T, error) {
		result, err := job(i)
		mutex.Lock()
		defer mutex.Unlock()
		done++
		progress(done, n)
		return result, err
	})
}

// Package even picks a few of many items, with no chance in it.
package even

// Sample returns a copy of some items or, if they are too many, of the most that
// are wanted, evenly spread.
func Sample[T any](items []T, most int) []T {
	sample := make([]T, min(len(items), most))
	for i := range sample {
		sample[i] = items[i*len(items)/len(sample)]
	}
	return sample
}

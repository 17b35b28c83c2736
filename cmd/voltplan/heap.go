package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// limitHeap sets, after each garbage collection, how much memory may be in use before the
// next, unless the user does. Go lets a heap double, but our large ones are mostly
// numbers, which cost the collector nothing.
func limitHeap() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
	metrics.Read(heap)
	debug.SetMemoryLimit(memoryLimit(int64(heap[0].Value.Uint64()), int64(heap[1].Value.Uint64())))
	runtime.AddCleanup(new(*byte), func(struct{}) { limitHeap() }, struct{}{})
}

// memoryLimit gives a large heap room in proportion to the work of a collection,
// which is in the bytes that are scanned for pointers.
func memoryLimit(liveBytes, scannedBytes int64) int64 {
	const unhindered = 450 << 20
	return max(liveBytes+max(scannedBytes/2, liveBytes/10), unhindered)
}

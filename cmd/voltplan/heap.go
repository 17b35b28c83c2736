package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// limitHeap sets, after each garbage collection, how much memory may be in use before the
// next, unless the user does. Go lets a heap double, but our large ones are mostly
// numbers, which cost the collector nothing. So the room is in proportion to the
// bytes that it scans for pointers.
func limitHeap() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	const unhindered = 450 << 20
	samples := []metrics.Sample{
		{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}, {Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/free:bytes"}, {Name: "/memory/classes/heap/released:bytes"},
	}
	metrics.Read(samples)
	size := func(i int) int64 { return int64(samples[i].Value.Uint64()) }
	live, scanned, overhead := size(0), size(1), size(2)-size(3)-size(4)-size(5)
	debug.SetMemoryLimit(max(live+overhead+max(scanned/3, live/10), unhindered))
	runtime.AddCleanup(new(*byte), func(struct{}) { limitHeap() }, struct{}{})
}

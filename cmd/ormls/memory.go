package main

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Most of what a command allocates early is garbage, and most of what it allocates late stays. Go's rule,
// twice the live heap, therefore collects too often at first and peaks too high in the end.
const (
	heapBudget    = 56 << 20 // that the heap may always grow to
	leastHeadroom = 10 << 20
	smallestHeap  = 4 << 20 // the collector takes a live heap to be at least this
)

// paceCollector sets the next collection's goal, and sees to it that it is called again after that. Far
// above the budget, it comes close to Go's rule.
func paceCollector(live int) {
	headroom := max(heapBudget-live, live-heapBudget, leastHeadroom)
	debug.SetGCPercent(100 * headroom / max(live, smallestHeap))
	runtime.AddCleanup(new(*int), func(struct{}) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		paceCollector(int(sample[0].Value.Uint64()))
	}, struct{}{})
}

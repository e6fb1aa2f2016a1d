package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
)

// Most of what a load allocates early is garbage, and most of what it allocates late stays. Go's rule,
// twice the live heap, therefore collects too often at first and peaks too high in the end.
const (
	commandBudget = 38 << 20  // that the heap may always grow to
	serverBudget  = 160 << 20 // so that few edits meet a collection
	leastHeadroom = 8 << 20
	largeHeap     = 48 << 20 // beyond it, the headroom grows toward what Go gives
	smallestHeap  = 4 << 20  // the collector takes a live heap to be at least this
)

// paceCollector replaces that rule, unless GOGC is set.
func paceCollector(args []string) {
	switch {
	case os.Getenv("GOGC") != "":
	case slices.Contains(args, "serve"):
		pace(0, func(live int) int { return max(serverBudget-live, live) })
	default:
		pace(0, func(live int) int { return max(commandBudget-live, live-largeHeap, leastHeadroom) })
	}
}

// pace lets the heap grow by some headroom until the next collection, and is called again after that.
func pace(live int, headroom func(live int) int) {
	debug.SetGCPercent(headroom(live) / (max(live, smallestHeap) / 100))
	runtime.AddCleanup(new(*int), func(struct{}) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		pace(int(sample[0].Value.Uint64()), headroom)
	}, struct{}{})
}

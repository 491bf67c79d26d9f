package main

import (
	"math"
	"runtime"
	"sync"

	"go.uber.org/automaxprocs/maxprocs"
)

// cores returns how many cores the process can keep busy, as it was at the start.
var cores = sync.OnceValue(func() int {
	// The runtime follows a container's CPU limit too, but never goes below 2. Under a limit of one
	// core that would double both the time of a solve and the memory at stake.
	threads := runtime.GOMAXPROCS(0)
	usable := threads
	// The library calls back only if there is a limit and GOMAXPROCS is not set. A limit that it
	// cannot read leaves the runtime's choice.
	_, _ = maxprocs.Set(maxprocs.RoundQuotaFunc(func(limit float64) int {
		usable = coresWithin(limit, threads)
		return threads
	}))
	return usable
})

// coresWithin rounds a CPU limit up, so that none of it goes unused.
func coresWithin(limit float64, available int) int {
	return max(1, int(min(math.Ceil(limit), float64(available))))
}

// spareThread gives the scheduler one thread more than the workers can fill. Without it a probe or
// a refusal waits its turn behind solves, for 10 ms or more at each read and write.
func spareThread(workers int) {
	if workers >= runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(workers + 1)
	}
}

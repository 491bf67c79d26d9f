package jobs

import (
	"sync"
	"sync/atomic"
)

// Share calls run for each of the parts 0 … parts-1, and returns when all have ended. The caller
// must be a job of this pool. It runs parts itself, and workers that are idle join in; each leaves
// after the part at hand when a job waits. Parts start in their order, and must heed the job's context.
//
// After a panic no more parts start, and Share panics on the calling goroutine with the first *Panic.
func (p *Pool) Share(parts int, run func(part int)) {
	var (
		started atomic.Int64
		crash   atomic.Pointer[Panic]
		helpers sync.WaitGroup
	)
	step := func() (more bool) {
		part := int(started.Add(1) - 1)
		if part >= parts || crash.Load() != nil {
			return false
		}
		defer func() {
			if value := recover(); value != nil {
				crash.CompareAndSwap(nil, asPanic(value))
			}
		}()
		run(part)
		return true
	}
	help := func() {
		defer p.giveBack()
		for more := true; more; {
			more = !p.wanted() && step()
		}
	}
	for more := true; more; more = step() {
		// One of the parts that are left is the caller's own.
		for spare := parts - int(started.Load()) - 1; spare > 0 && p.borrow(); spare-- {
			helpers.Go(help)
		}
	}
	helpers.Wait()
	if first := crash.Load(); first != nil {
		panic(first)
	}
}

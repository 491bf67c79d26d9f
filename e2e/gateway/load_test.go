package gateway

import (
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"spps/e2e/harness"
)

const (
	// callers is enough to keep a request on every replica, and too few to fill a queue.
	callers = 12
	// maxRequests and harness.Patience bound the load if the test never stops it.
	maxRequests = 500_000
	// stretch is the number of answers between two events: many for each caller and replica.
	stretch = 300
)

// load sends distinct jobs from several callers at once. Each is sent once.
type load struct {
	sent, ended, lost atomic.Int64
	stopped           atomic.Bool
	callers           sync.WaitGroup
}

func startLoad(t *testing.T, base string) *load {
	l := new(load)
	deadline := time.Now().Add(harness.Patience)
	for range callers {
		l.callers.Go(func() {
			for !l.stopped.Load() && l.sent.Load() < maxRequests && time.Now().Before(deadline) {
				// The first loss of each caller or so tells the cause.
				if err := harness.Job(l.sent.Add(1)).Ask(base); err != nil && l.lost.Add(1) <= callers {
					t.Error(err)
				}
				l.ended.Add(1)
			}
		})
	}
	t.Cleanup(l.stop)
	return l
}

// flow returns when another stretch of requests has ended.
func (l *load) flow(t *testing.T) {
	t.Helper()
	goal := l.ended.Load() + stretch
	harness.Await(t, "more answers", func() bool { return l.ended.Load() >= goal })
}

func (l *load) stop() {
	l.stopped.Store(true)
	l.callers.Wait()
}

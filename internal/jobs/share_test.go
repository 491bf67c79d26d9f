package jobs

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func sharing(pool *Pool, parts int, run func(part int)) Job {
	return func(context.Context, time.Duration) error {
		pool.Share(parts, run)
		return nil
	}
}

func TestPartsRunOnceOnEveryIdleWorker(t *testing.T) {
	for workers, want := range map[int]time.Duration{1: 12 * time.Second, 3: 4 * time.Second, 20: time.Second} {
		synctest.Test(t, func(t *testing.T) {
			pool, began, runs := newPool(t, workers, 0), time.Now(), make([]int, 12)
			done := start(t.Context(), pool, sharing(pool, len(runs), func(part int) {
				runs[part]++
				time.Sleep(time.Second)
			}))
			expectLoad(t, pool, min(workers, len(runs)), 0)
			expect(t, "the job", <-done, nil)
			expectTime(t, began, want)
			expectLoad(t, pool, 0, 0)
			if slices.Min(runs) != 1 || slices.Max(runs) != 1 {
				t.Errorf("the parts ran %v times", runs)
			}
		})
	}
}

func TestHelperLeavesForAJobAndComesBack(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := newPool(t, 2, 0)
		done := start(t.Context(), pool, sharing(pool, 20, func(int) { time.Sleep(time.Second) }))
		if wait := waitOfAJob(t, pool); wait != time.Second {
			t.Errorf("a job waited %v, want the length of one part", wait)
		}
		time.Sleep(1500 * time.Millisecond)
		expectLoad(t, pool, 2, 0)
		expect(t, "the job", <-done, nil)
	})
}

func TestPanicInAPartCostsOnlyItsJob(t *testing.T) {
	for broken := range 3 {
		synctest.Test(t, func(t *testing.T) {
			pool := newPool(t, 3, 0)
			var started, ended atomic.Int64
			err := pool.Do(t.Context(), sharing(pool, 100, func(part int) {
				started.Add(1)
				defer ended.Add(1)
				if time.Sleep(time.Second); part == broken {
					panic("broken")
				}
				time.Sleep(time.Second)
			}))
			if crash, ok := errors.AsType[*Panic](err); !ok || crash.Value != "broken" || !strings.Contains(string(crash.Stack), "share_test.go") {
				t.Errorf("got %v", err)
			}
			if started.Load() != 3 || ended.Load() != 3 {
				t.Errorf("%d parts started and %d ended, want 3 of each", started.Load(), ended.Load())
			}
			expectLoad(t, pool, 0, 0)
		})
	}
}

package jobs

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

// startEach runs n items, and returns once they run or wait. The channel gives their errors.
func startEach(ctx context.Context, t *testing.T, pool *Pool, n int, run func(context.Context, int) error) <-chan []error {
	done, errs, ends := make(chan []error, 1), make([]error, n), make([]int, n)
	go func() {
		pool.Each(ctx, n, run, func(item int, err error) { errs[item], ends[item] = err, ends[item]+1 })
		if slices.Min(ends) != 1 || slices.Max(ends) != 1 {
			t.Errorf("the items ended %v times", ends)
		}
		done <- errs
	}()
	synctest.Wait()
	return done
}

func itemsLasting(d time.Duration) func(context.Context, int) error {
	return func(ctx context.Context, _ int) error { return lasting(d)(ctx, 0) }
}

// waitOfAJob returns how long a job of no length waits for a worker.
func waitOfAJob(t *testing.T, pool *Pool) (wait time.Duration) {
	t.Helper()
	expect(t, "the single job", pool.Do(t.Context(), func(_ context.Context, waited time.Duration) error {
		wait = waited
		return nil
	}), nil)
	return wait
}

func expectTime(t *testing.T, began time.Time, want time.Duration) {
	t.Helper()
	if took := time.Since(began); took != want {
		t.Errorf("that took %v, want %v", took, want)
	}
}

func TestItemsUseEveryWorkerAndNoMore(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool, began := newPool(t, 4, 0), time.Now()
		done := startEach(t.Context(), t, pool, 100, itemsLasting(time.Second))
		expectLoad(t, pool, 4, 0)
		expect(t, "the items", errors.Join(<-done...), nil)
		expectTime(t, began, 25*time.Second)
		expectLoad(t, pool, 0, 0)
	})
}

func TestItemsTakeWorkersThatComeFreeLater(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool, began := newPool(t, 3, 0), time.Now()
		start(t.Context(), pool, lasting(time.Second))
		start(t.Context(), pool, lasting(time.Second))
		<-startEach(t.Context(), t, pool, 3, itemsLasting(10*time.Second))
		expectTime(t, began, 11*time.Second)
	})
}

func TestJobWaitsForOneShortItemAtMost(t *testing.T) {
	for workers := 1; workers <= 3; workers++ {
		synctest.Test(t, func(t *testing.T) {
			const item = 10 * time.Millisecond
			pool := newPool(t, workers, 1)
			var runs atomic.Int64
			done := startEach(t.Context(), t, pool, 300, func(ctx context.Context, k int) error {
				runs.Add(1)
				return itemsLasting(item)(ctx, k)
			})
			for range 20 {
				if wait := waitOfAJob(t, pool); wait > item {
					t.Errorf("%d workers: a job waited %v", workers, wait)
				}
				synctest.Wait()
				expectLoad(t, pool, workers, 0)
			}
			if expect(t, "the items", errors.Join(<-done...), nil); runs.Load() != 300 {
				t.Errorf("300 items took %d runs", runs.Load())
			}
		})
	}
}

func TestLongItemGivesWayAndRunsAgain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		// There is no queue, but a borrowed worker counts as an idle one.
		pool := newPool(t, 2, 0)
		done := startEach(t.Context(), t, pool, 4, itemsLasting(20*time.Second))
		for range 3 {
			if wait := waitOfAJob(t, pool); wait != longestPatience {
				t.Errorf("a job waited %v", wait)
			}
			synctest.Wait()
		}
		expect(t, "the items", errors.Join(<-done...), nil)
	})
}

func TestItemsGoOnUnderALoadOfJobs(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := newPool(t, 2, 8)
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		for range 4 {
			go func() {
				for pool.Do(ctx, lasting(time.Second)) == nil {
					continue
				}
			}()
		}
		synctest.Wait()
		limited, cancel := context.WithTimeout(ctx, time.Minute)
		defer cancel()
		expect(t, "the items", errors.Join(<-startEach(limited, t, pool, 10, itemsLasting(time.Second))...), nil)
	})
}

func TestTwoSeriesShareTheWorkers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const item = 10 * time.Millisecond
		pool, began := newPool(t, 2, 0), time.Now()
		long := startEach(t.Context(), t, pool, 1000, itemsLasting(item))
		<-startEach(t.Context(), t, pool, 10, itemsLasting(item))
		if took := time.Since(began); took > 12*item {
			t.Errorf("the short series took %v", took)
		}
		<-long
	})
}

func TestItemFailsAlone(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool, own := newPool(t, 2, 0), errors.New("bad item")
		errs := <-startEach(t.Context(), t, pool, 5, func(ctx context.Context, item int) error {
			switch item {
			case 1:
				return own
			case 2:
				panic("broken")
			case 3:
				return lasting(time.Hour)(ctx, 0)
			}
			return nil
		})
		for item, want := range map[int]error{0: nil, 1: own, 3: ErrTimeLimit, 4: nil} {
			expect(t, "an item", errs[item], want)
		}
		if crash, ok := errors.AsType[*Panic](errs[2]); !ok || crash.Value != "broken" {
			t.Errorf("the panic gave %v", errs[2])
		}
		expectLoad(t, pool, 0, 0)
	})
}

func TestItemsStopWithTheirContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool, began, cause := newPool(t, 2, 0), time.Now(), errors.New("enough")
		ctx, cancel := context.WithTimeoutCause(t.Context(), 1500*time.Millisecond, cause)
		defer cancel()
		errs := <-startEach(ctx, t, pool, 50, itemsLasting(time.Second))
		expect(t, "the first two", errors.Join(errs[:2]...), nil)
		for _, err := range errs[2:] {
			expect(t, "a later item", err, cause)
		}
		expectTime(t, began, 1500*time.Millisecond)
		expectLoad(t, pool, 0, 0)
	})
}

func TestAdmittedWorkOutlastsClose(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := newPool(t, 1, 0)
		start(t.Context(), pool, lasting(time.Second))
		pool.Close()
		expect(t, "Resume", pool.Resume(t.Context(), func(context.Context) error { return nil }), nil)
		expect(t, "the items", errors.Join(<-startEach(t.Context(), t, pool, 3, itemsLasting(time.Second))...), nil)
	})
}

package jobs

import (
	"context"
	"errors"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

// The tests that involve time run under synctest, whose clock is simulated.

func newPool(t *testing.T, workers, queue int) *Pool {
	t.Helper()
	pool, err := New(Config{Workers: workers, Queue: queue, Wait: 10 * time.Second, Timeout: 30 * time.Second})
	if err != nil {
		t.Fatal(err)
	}
	return pool
}

// start submits job and returns once it runs or waits.
func start(ctx context.Context, pool *Pool, job Job) <-chan error {
	done := make(chan error, 1)
	go func() { done <- pool.Do(ctx, job) }()
	synctest.Wait()
	return done
}

func lasting(d time.Duration) Job {
	return func(ctx context.Context, _ time.Duration) error {
		select {
		case <-time.After(d):
			return nil
		case <-ctx.Done():
			return errors.New("interrupted")
		}
	}
}

func expect(t *testing.T, what string, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func expectLoad(t *testing.T, pool *Pool, busy, queued int) {
	t.Helper()
	if pool.Busy() != busy || pool.Queued() != queued {
		t.Errorf("%d busy and %d queued, want %d and %d", pool.Busy(), pool.Queued(), busy, queued)
	}
}

func TestFullQueueRefusesAtOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := newPool(t, 2, 1)
		var admitted []<-chan error
		for range 3 {
			admitted = append(admitted, start(t.Context(), pool, lasting(time.Second)))
		}
		expectLoad(t, pool, 2, 1)
		expect(t, "the fourth job", pool.Do(t.Context(), lasting(0)), ErrQueueFull)
		for _, done := range admitted {
			expect(t, "an admitted job", <-done, nil)
		}
		expectLoad(t, pool, 0, 0)
	})
}

func TestJobsStartInOrderAndLearnTheirWait(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := newPool(t, 1, 3)
		waits := make([]time.Duration, 4)
		var last <-chan error
		for k := range waits {
			last = start(t.Context(), pool, func(ctx context.Context, waited time.Duration) error {
				waits[k] = waited
				return lasting(time.Second)(ctx, waited)
			})
		}
		expect(t, "the last job", <-last, nil)
		if want := []time.Duration{0, time.Second, 2 * time.Second, 3 * time.Second}; !slices.Equal(waits, want) {
			t.Errorf("waits %v, want %v", waits, want)
		}
	})
}

func TestWaitAndWorkHaveSeparateLimits(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := newPool(t, 1, 1)
		endless := start(t.Context(), pool, lasting(time.Hour))
		expect(t, "a job behind an endless one", pool.Do(t.Context(), lasting(0)), ErrLongWait)
		time.Sleep(15 * time.Second)
		expect(t, "5 s of waiting and 29 s of work", pool.Do(t.Context(), lasting(29*time.Second)), nil)
		expect(t, "the endless job", <-endless, ErrTimeLimit)
		expectLoad(t, pool, 0, 0)
	})
}

func TestCallerWhoLeavesFreesItsPlace(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := newPool(t, 1, 1)
		first, leaveFirst := context.WithCancel(t.Context())
		second, leaveSecond := context.WithCancel(t.Context())
		running, waiting := start(first, pool, lasting(time.Hour)), start(second, pool, lasting(0))
		leaveSecond()
		expect(t, "the waiting job", <-waiting, context.Canceled)
		expectLoad(t, pool, 1, 0)
		leaveFirst()
		expect(t, "the running job", <-running, context.Canceled)
		expectLoad(t, pool, 0, 0)
	})
}

func TestCloseFinishesAdmittedJobs(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := newPool(t, 1, 2)
		running, waiting := start(t.Context(), pool, lasting(time.Second)), start(t.Context(), pool, lasting(time.Second))
		pool.Close()
		expect(t, "a new job", pool.Do(t.Context(), lasting(0)), ErrClosed)
		expect(t, "the running job", <-running, nil)
		expect(t, "the waiting job", <-waiting, nil)
	})
}

func TestPanicCostsOnlyItsJob(t *testing.T) {
	pool := newPool(t, 1, 0)
	err := pool.Do(t.Context(), func(context.Context, time.Duration) error { panic("broken") })
	if crash, ok := errors.AsType[*Panic](err); !ok || crash.Value != "broken" || len(crash.Stack) == 0 {
		t.Errorf("got %v, want the panic with its stack", err)
	}
	own := errors.New("the job's own error")
	expect(t, "the next job", pool.Do(t.Context(), func(context.Context, time.Duration) error { return own }), own)
}

func TestSettingsOutOfRange(t *testing.T) {
	for _, config := range []Config{
		{Workers: 0, Wait: 1, Timeout: 1},
		{Workers: 1, Queue: -1, Wait: 1, Timeout: 1},
		{Workers: 1, Timeout: 1},
		{Workers: 1, Wait: 1},
	} {
		if _, err := New(config); err == nil {
			t.Errorf("%+v is accepted", config)
		}
	}
}

package jobs

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
)

// Each runs the items 0 … n-1 of a request that Do has admitted, and returns when all have ended.
// The caller must hold no worker.
//
// The items have the right to one worker, like any job, and queue for it anew whenever another job
// waits. They borrow every other worker that is idle, and give it back after the item at hand. If a
// job would wait long for that, the item is interrupted and later run again.
//
// Each item has the time limit of a job. ended is called once for each, on any goroutine, with the
// error that Do would give; once ctx has ended, that is its cause.
func (p *Pool) Each(ctx context.Context, n int, run func(ctx context.Context, item int) error, ended func(item int, err error)) {
	if n == 0 {
		return
	}
	s := &series{pool: p, run: run, ended: ended, pending: make(chan int, n)}
	s.left.Store(int64(n))
	for item := range n {
		s.pending <- item
	}
	seeking, stop := context.WithCancel(ctx)
	var borrowers sync.WaitGroup
	defer borrowers.Wait()
	defer stop()
	s.onOwnWorker(ctx, sync.OnceFunc(func() {
		for range min(p.config.Workers, n) - 1 {
			borrowers.Go(func() { s.onLoans(ctx, seeking) })
		}
	}))
}

// series is the state of one call of Each.
type series struct {
	pool  *Pool
	run   func(context.Context, int) error
	ended func(int, error)
	// pending holds the items that are yet to run, and is closed when none is left to end.
	pending chan int
	left    atomic.Int64
}

func (s *series) end(item int, err error) {
	s.ended(item, err)
	if s.left.Add(-1) == 0 {
		close(s.pending)
	}
}

// next returns an item, if one is pending now.
func (s *series) next() (item int, ok bool) {
	select {
	case item, ok = <-s.pending:
	default:
	}
	return item, ok
}

func (s *series) attempt(ctx context.Context, item int) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return s.pool.run(ctx, func(ctx context.Context) error { return s.run(ctx, item) })
}

// onOwnWorker runs items until all have ended. It calls seated whenever it has got its worker.
func (s *series) onOwnWorker(ctx context.Context, seated func()) {
	for item := range s.pending {
		if err := s.pool.reacquire(ctx, nil); err != nil {
			s.end(item, context.Cause(ctx))
			continue
		}
		seated()
		for more := true; more; {
			s.end(item, s.attempt(ctx, item))
			if more = !s.pool.wanted(); more {
				item, more = s.next()
			}
		}
		s.pool.release()
	}
}

// onLoans runs items on a borrowed worker, whenever there is one, until none is pending or seeking ends.
func (s *series) onLoans(ctx, seeking context.Context) {
	for more := true; more && s.pool.awaitLoan(seeking); {
		more = s.whileIdle(ctx)
		s.pool.giveBack()
	}
}

// whileIdle runs items until a job wants the worker, and reports whether more may be pending.
func (s *series) whileIdle(ctx context.Context) bool {
	for !s.pool.wanted() {
		item, ok := s.next()
		if !ok {
			return false
		}
		lent, closeLoan := s.pool.loans.enter(ctx)
		err := s.attempt(lent, item)
		closeLoan()
		if errors.Is(err, errRecalled) {
			s.pending <- item
			break
		}
		s.end(item, err)
	}
	return true
}

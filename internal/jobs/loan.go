package jobs

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"
)

// longestPatience is how long a job waits before a lent worker is called back for it. Shorter items
// end by themselves, so no work is lost to them; and a person does not yet notice the delay.
const longestPatience = 100 * time.Millisecond

var errRecalled = errors.New("the worker was called back")

// borrow takes a worker that is idle, if there is one.
func (p *Pool) borrow() bool {
	taken := p.take()
	if taken {
		p.lent.Add(1)
	}
	return taken
}

// awaitLoan borrows a worker as soon as one is idle, and reports false if ctx ends first.
func (p *Pool) awaitLoan(ctx context.Context) bool {
	// One signal may stand for several idle workers, so it is passed on.
	defer p.signalIdle()
	for ctx.Err() == nil {
		if p.borrow() {
			return true
		}
		select {
		case <-p.idle:
		case <-ctx.Done():
		}
	}
	return false
}

func (p *Pool) giveBack() {
	p.release()
	p.lent.Add(-1)
}

func (p *Pool) signalIdle() {
	select {
	case p.idle <- struct{}{}:
	default:
	}
}

// wanted reports whether a job waits for a worker.
func (p *Pool) wanted() bool { return p.queued.Load() > 0 }

// recallWhileWaiting calls a lent worker back if the caller still waits after a while, and returns
// the function that ends the wait. One recall is enough: no worker is lent while a job waits, and
// each job ahead of the caller has made its own.
func (p *Pool) recallWhileWaiting() (stop func() bool) {
	return time.AfterFunc(min(longestPatience, p.config.Wait/4), p.loans.recall).Stop
}

// loans lists the items that run on borrowed workers, oldest first.
type loans struct {
	mu   sync.Mutex
	open []*context.CancelCauseFunc
}

// enter returns a context that a recall may end, and the function that closes the loan.
func (l *loans) enter(ctx context.Context) (context.Context, func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	l.mu.Lock()
	defer l.mu.Unlock()
	l.open = append(l.open, &cancel)
	return ctx, func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.open = slices.DeleteFunc(l.open, func(other *context.CancelCauseFunc) bool { return other == &cancel })
		cancel(nil)
	}
}

// recall interrupts the youngest item, which has the least work to lose.
func (l *loans) recall() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if last := len(l.open) - 1; last >= 0 {
		(*l.open[last])(errRecalled)
		l.open = l.open[:last]
	}
}

// Package jobs runs work in a bounded pool: a fixed number of workers, a bounded queue before them,
// and a time limit on both the wait and the work.
//
// A worker is a permit, not a goroutine. A job runs on the goroutine of its caller, so nothing is
// left running once Do has returned.
package jobs

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync/atomic"
	"time"
)

// The reasons for which Do does not finish a job.
var (
	ErrQueueFull = errors.New("the queue is full")
	ErrLongWait  = errors.New("no worker came free in time")
	ErrTimeLimit = errors.New("the job ran into the time limit")
	ErrClosed    = errors.New("the pool is closed")
)

// Panic is the error of a job that panicked.
type Panic struct {
	Value any
	Stack []byte
}

func (p *Panic) Error() string { return fmt.Sprintf("panic: %v", p.Value) }

// Config sizes a Pool.
type Config struct {
	// Workers is how many jobs run at once, and Queue how many more may wait.
	Workers, Queue int
	// Wait bounds a job's time in the queue, and Timeout its time on a worker.
	Wait, Timeout time.Duration
}

// Job is a piece of work. It must return soon after ctx ends; waited is its time in the queue.
type Job func(ctx context.Context, waited time.Duration) error

// Pool is safe for concurrent use. Waiting jobs start in their order of arrival.
type Pool struct {
	config Config
	// Each channel holds one token for each job in that state.
	running, waiting chan struct{}
	closed           atomic.Bool
}

// New returns an idle pool, or says which setting is out of range.
func New(config Config) (*Pool, error) {
	switch {
	case config.Workers < 1:
		return nil, errors.New("workers must be at least 1")
	case config.Queue < 0:
		return nil, errors.New("the queue's length must not be negative")
	case config.Wait <= 0:
		return nil, errors.New("the wait in the queue must be positive")
	case config.Timeout <= 0:
		return nil, errors.New("the timeout must be positive")
	}
	return &Pool{
		config:  config,
		running: make(chan struct{}, config.Workers),
		waiting: make(chan struct{}, config.Queue),
	}, nil
}

// Do runs job on a worker. Its error is the job's own, a *Panic, one of this package's, or that of ctx.
func (p *Pool) Do(ctx context.Context, job Job) (err error) {
	arrived := time.Now()
	if err := p.acquire(ctx); err != nil {
		return err
	}
	defer func() {
		<-p.running
		if value := recover(); value != nil {
			err = &Panic{Value: value, Stack: debug.Stack()}
		}
	}()
	limited, cancel := context.WithTimeoutCause(ctx, p.config.Timeout, ErrTimeLimit)
	defer cancel()
	if err = job(limited, time.Since(arrived)); err != nil && limited.Err() != nil {
		// Whatever an interrupted job reports, the interruption is the cause.
		return context.Cause(limited)
	}
	return err
}

func (p *Pool) acquire(ctx context.Context) error {
	if p.closed.Load() {
		return ErrClosed
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	select {
	case p.running <- struct{}{}:
		return nil
	default:
	}
	select {
	case p.waiting <- struct{}{}:
		defer func() { <-p.waiting }()
	default:
		return ErrQueueFull
	}
	select {
	case p.running <- struct{}{}:
		return nil
	case <-time.After(p.config.Wait):
		return ErrLongWait
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Close refuses new jobs. Those that run or wait already go on.
func (p *Pool) Close() { p.closed.Store(true) }

// Config returns the pool's settings.
func (p *Pool) Config() Config { return p.config }

// Busy returns how many workers are running a job.
func (p *Pool) Busy() int { return len(p.running) }

// Queued returns how many jobs are waiting for a worker.
func (p *Pool) Queued() int { return len(p.waiting) }

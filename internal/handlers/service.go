// Package handlers is the service's HTTP face: routes, middleware, status codes and metrics.
package handlers

import (
	"context"
	"errors"
	"io"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"spps/internal/jobs"
	"spps/internal/render"
	"spps/internal/solver"
	"spps/internal/spec"
)

// DefaultMaxBody holds p, q and r as complex tables of 100 000 rows, every number written in full.
const DefaultMaxBody = 32 << 20

// Config holds the settings of a Service.
type Config struct {
	Pool jobs.Config
	// MaxBody bounds a request, in bytes.
	MaxBody int64
	Limits  spec.Limits
}

// Service answers requests, over HTTP through Handler or directly through Answer.
type Service struct {
	config   Config
	log      *zap.Logger
	pool     *jobs.Pool
	metrics  *metrics
	draining atomic.Bool
	// solve is solver.Solve, except in tests that must hold a worker or break one.
	solve func(context.Context, *solver.Problem, solver.Query) (*solver.Result, error)
}

// New returns a service that is ready, or says which setting is out of range.
func New(config Config, log *zap.Logger) (*Service, error) {
	if config.MaxBody < 1 {
		return nil, errors.New("the body's limit must be at least 1 byte")
	}
	pool, err := jobs.New(config.Pool)
	if err != nil {
		return nil, err
	}
	return &Service{config: config, log: log, pool: pool, metrics: newMetrics(pool), solve: solver.Solve}, nil
}

// Drain makes /readyz fail, so that a gateway stops sending requests. Those that come are still served.
func (s *Service) Drain() { s.draining.Store(true) }

// Close refuses new problems. Those already admitted are still solved.
func (s *Service) Close() { s.pool.Close() }

// Answer reads a request of the given kind, and returns either its answer in JSON or its refusal.
func (s *Service) Answer(ctx context.Context, kind spec.Kind, request io.Reader) ([]byte, *render.Problem) {
	// The body is read before a worker is taken, so that a slow sender holds none.
	body, err := s.read(request)
	if err != nil {
		return nil, s.describe(ctx, err)
	}
	// Decoding and encoding can cost as much as solving, so they run on the worker too.
	var answer []byte
	err = s.pool.Do(ctx, func(ctx context.Context, waited time.Duration) (err error) {
		s.metrics.queueSeconds.Observe(waited.Seconds())
		answer, err = s.work(ctx, kind, body, waited)
		return err
	})
	if err != nil {
		return nil, s.describe(ctx, err)
	}
	return answer, nil
}

func (s *Service) read(request io.Reader) ([]byte, error) {
	limited := &io.LimitedReader{R: request, N: s.config.MaxBody}
	body, err := io.ReadAll(limited)
	if err != nil {
		return nil, &unreadable{err}
	}
	if limited.N == 0 {
		if more, _ := io.CopyN(io.Discard, request, 1); more > 0 {
			return nil, errTooLarge
		}
	}
	return body, nil
}

// work is the part of a request that runs on a worker.
func (s *Service) work(ctx context.Context, kind spec.Kind, body []byte, waited time.Duration) ([]byte, error) {
	request, err := spec.DecodeContext(ctx, body, kind, s.config.Limits)
	if err != nil {
		return nil, err
	}
	answer, took, err := s.compute(ctx, request)
	if err != nil {
		return nil, err
	}
	return answer.JSON(render.Timing{Queue: waited, Solve: took})
}

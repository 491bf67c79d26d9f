// Package handlers is the service's HTTP face: routes, middleware, status codes and metrics.
package handlers

import (
	"context"
	"io"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"spps/internal/jobs"
	"spps/internal/render"
	"spps/internal/solver"
	"spps/internal/spec"
)

// Service answers requests, over HTTP through Handler or directly through Answer.
type Service struct {
	config   Config
	log      *zap.Logger
	pool     *jobs.Pool
	metrics  *metrics
	draining atomic.Bool
	// bodies and answers count the bytes of those in flight.
	bodies, answers *jobs.Budget
	// prefix and origins are the settings of those names, parsed.
	prefix  string
	origins []string
	// solve is solver.Solve, except in tests that must hold a worker or break one.
	solve func(context.Context, *solver.Problem, solver.Query) (*solver.Result, error)
}

// New returns a service that is ready, or says which setting is out of range.
func New(config Config, log *zap.Logger) (*Service, error) {
	config, err := config.checked()
	if err != nil {
		return nil, err
	}
	s := &Service{
		config: config, log: log, solve: solver.Solve,
		bodies: jobs.NewBudget(config.BodyBudget), answers: jobs.NewBudget(config.AnswerBudget),
	}
	if s.pool, err = jobs.New(config.Pool); err != nil {
		return nil, err
	}
	if s.prefix, err = parsePrefix(config.PathPrefix); err != nil {
		return nil, err
	}
	if s.origins, err = parseOrigins(config.CORSOrigins); err != nil {
		return nil, err
	}
	s.metrics = newMetrics(s.pool, s.bodies, s.answers)
	return s, nil
}

// Drain makes /readyz fail, so that a gateway stops sending requests. Those that come are still served.
func (s *Service) Drain() { s.draining.Store(true) }

// Close refuses new problems. Those already admitted are still solved.
func (s *Service) Close() { s.pool.Close() }

// Answer reads a request of the given kind, and returns either its answer in JSON or its refusal.
func (s *Service) Answer(ctx context.Context, kind spec.Kind, request io.Reader) ([]byte, *render.Problem) {
	// The body is read before a worker is taken, so that a slow sender holds none.
	claim := s.bodies.Claim()
	defer claim.Release()
	body, err := s.read(request, claim)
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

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

// Call says how a request is to be answered.
type Call struct {
	Kind   spec.Kind
	Format render.Format
	// Plot, if not empty, names the column or the matrix that a picture shows. Other formats have them all.
	Plot string
	// Stream, if not nil, gets the lines of a batch in NDJSON as its items end; the Reply then has no
	// Body. An error stops the batch.
	Stream func(lines []byte) error
	// Progress, if not nil, is called as each item of a batch ends.
	Progress func(done, total int)
	// Files, if not nil, gives the files that tables name, unless the body is a form and brings its own.
	Files spec.Files
}

// Reply is the answer to a request.
type Reply struct {
	Body []byte
	// Failed counts the items of a batch that have a fault in place of an answer.
	Failed int
}

// Answer reads a request, and returns either its answer or its refusal. It calls the functions of
// call on the caller's goroutine.
func (s *Service) Answer(ctx context.Context, call Call, source io.Reader) (reply Reply, refusal *render.Problem) {
	// The body is read before a worker is taken, so that a slow sender holds none.
	claim := s.bodies.Claim()
	defer claim.Release()
	body, err := s.read(source, claim, 0)
	if err != nil {
		return reply, s.refusalFor(ctx, err)
	}
	arrived := time.Now()
	var batch *spec.Batch
	// Unpacking, decoding and encoding can cost as much as solving, so they run on the worker too.
	err = s.pool.Do(ctx, func(ctx context.Context, waited time.Duration) error {
		s.metrics.queueSeconds.Observe(waited.Seconds())
		request, err := s.decode(ctx, &body, claim, call)
		if err != nil {
			return err
		}
		if batch = request.Batch; batch == nil {
			reply.Body, err = s.answerOne(ctx, request, call, waited)
		}
		return err
	})
	switch {
	case err != nil:
		return reply, s.refusalFor(ctx, err)
	case batch != nil:
		return s.answerBatch(ctx, batch, call, arrived)
	}
	return reply, nil
}

// answerOne solves and encodes a request that is no batch. The caller must hold a worker.
func (s *Service) answerOne(ctx context.Context, request *spec.Request, call Call, waited time.Duration) (_ []byte, err error) {
	if request.Description != nil {
		return s.answerDescription(ctx, request.Description)
	}
	var answer render.Answer
	timing := render.Timing{Queue: waited}
	if call.Format.IsPicture() {
		answer, err = s.computePicture(ctx, request, call.Plot)
	} else {
		answer, timing.Solve, err = s.compute(ctx, request)
	}
	if err != nil {
		return nil, err
	}
	claim := s.answers.Claim()
	defer claim.Release()
	if !claim.Resize(int64(render.SizeOf(answer, call.Format).Most)) {
		return nil, errAnswersFull
	}
	return render.Encode(ctx, answer, call.Format, timing)
}

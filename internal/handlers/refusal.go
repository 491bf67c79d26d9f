package handlers

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"go.uber.org/zap"

	"spps/internal/fault"
	"spps/internal/jobs"
	"spps/internal/render"
	"spps/internal/spec"
)

// The codes of the refusals that arise here; the others come from spec and the solver.
const (
	// CodeUnreadable is the one that blames the source of a request and not its content.
	CodeUnreadable = "unreadable_body"

	codeNotFound          = "not_found"
	codeMethodNotAllowed  = "method_not_allowed"
	codeBodyTooLarge      = "body_too_large"
	codeUnsupportedCoding = "unsupported_encoding"
	codeTimeLimit         = "time_limit"
	codeQueueFull         = "queue_full"
	codeQueueTimeout      = "queue_timeout"
	codeBuffersFull       = "buffers_full"
	codeClientLeft        = "client_left"
	codeInternal          = "internal_error"
	codeShuttingDown      = "shutting_down"
)

// statusClientLeft is nginx's status for a client that left before its answer. It serves logs and metrics.
const statusClientLeft = 499

// refusalFor gives every error its status, its code and its remedy.
func (s *Service) refusalFor(ctx context.Context, err error) *render.Problem {
	if refusal, ok := errors.AsType[*spec.Error](err); ok {
		return requestRefusal(refusal)
	}
	if _, ok := errors.AsType[*unreadable](err); ok {
		return problem(http.StatusBadRequest, CodeUnreadable, "the body could not be read to its end (%v); send it again", err)
	}
	if _, ok := errors.AsType[*damagedGzip](err); ok {
		return problem(http.StatusBadRequest, CodeUnreadable,
			"the body starts as gzip but cannot be unpacked (%v); pack it again, and with curl send it by --data-binary, not -d", err)
	}
	if _, ok := errors.AsType[*damagedForm](err); ok {
		return problem(http.StatusBadRequest, CodeUnreadable,
			"the body starts as a form but cannot be read as one (%.200v); let the client build it, as curl -F does", err)
	}
	switch {
	case errors.Is(err, errTooLargeUnpacked):
		return problem(http.StatusRequestEntityTooLarge, codeBodyTooLarge,
			"once unpacked, the body is past the limit of %d bytes; send less, or raise SPPS_MAX_BODY", s.config.MaxBody)
	case errors.Is(err, errTooLarge):
		return problem(http.StatusRequestEntityTooLarge, codeBodyTooLarge,
			"the body is past the limit of %d bytes; send less, or raise SPPS_MAX_BODY", s.config.MaxBody)
	case errors.Is(err, errSlowBody):
		return problem(http.StatusBadRequest, CodeUnreadable,
			"the body paused for %v or took over %v; send it faster, or raise SPPS_STALL_TIMEOUT or SPPS_TRANSFER_TIMEOUT",
			s.config.StallTimeout, s.config.TransferTimeout)
	case errors.Is(err, errBodiesFull):
		return problem(http.StatusTooManyRequests, codeBuffersFull,
			"other requests fill the limit of %d bytes for bodies (SPPS_BODY_BUDGET); try again shortly", s.config.BodyBudget)
	case errors.Is(err, errAnswersFull):
		return problem(http.StatusTooManyRequests, codeBuffersFull,
			"other answers fill the limit of %d bytes for those being sent (SPPS_ANSWER_BUDGET); try again shortly", s.config.AnswerBudget)
	case errors.Is(err, jobs.ErrTimeLimit):
		return timeLimitRefusal(err, s.config.Pool.Timeout)
	case errors.Is(err, errBatchTime):
		return problem(http.StatusUnprocessableEntity, codeTimeLimit,
			"the batch ran into its time limit of %v; send the rest in another, or raise SPPS_BATCH_TIMEOUT", s.config.BatchTimeout)
	case errors.Is(err, errBatchSize):
		return problem(http.StatusUnprocessableEntity, string(spec.LimitExceeded),
			"the batch's answer reached the limit of %d bytes; send the rest in another, or raise SPPS_MAX_BATCH_BYTES", s.config.MaxBatchBytes)
	case errors.Is(err, render.ErrNotFinite):
		return problem(http.StatusUnprocessableEntity, string(fault.Unresolved),
			"a number in the answer has no finite value in double precision; try other units")
	case errors.Is(err, jobs.ErrQueueFull):
		return problem(http.StatusTooManyRequests, codeQueueFull, "every worker is busy and the queue is full; try again shortly")
	case errors.Is(err, jobs.ErrLongWait):
		return problem(http.StatusTooManyRequests, codeQueueTimeout, "no worker came free within %v; try again shortly", s.config.Pool.Wait)
	case errors.Is(err, jobs.ErrClosed):
		return shuttingDown()
	case errors.Is(err, context.Canceled):
		return problem(statusClientLeft, codeClientLeft, "the client left before its answer")
	}
	fields := []zap.Field{zap.String("request_id", requestID(ctx)), zap.Error(err)}
	if crash, ok := errors.AsType[*jobs.Panic](err); ok {
		s.metrics.panics.Inc()
		fields = append(fields, zap.ByteString("stack", crash.Stack))
	}
	s.log.Error("internal error", fields...)
	return problem(http.StatusInternalServerError, codeInternal, "this is a bug in spps, not in the request; please report it with the request")
}

// computingShare is the part of the time limit for which a solve must have computed, if the machine is
// not to be blamed. Tuned: on an idle machine, the collector and the scheduler take less than the rest.
const computingShare = 0.8

// timeLimitRefusal says whether a retry is worth while. The limit is on the time that passes, of which a
// solve on a busy machine gets only a part.
func timeLimitRefusal(err error, limit time.Duration) *render.Problem {
	advice := "; if the machine was busy, try again; otherwise"
	if overrun, ok := errors.AsType[*jobs.Overrun](err); ok {
		advice = ", and was computing for most of it;"
		if overrun.Computed.Seconds() < computingShare*limit.Seconds() {
			advice = fmt.Sprintf(", but computed for only %v of it; try again when the machine is less busy,", overrun.Computed.Truncate(time.Millisecond))
		}
	}
	return problem(http.StatusUnprocessableEntity, codeTimeLimit,
		"the solve ran into the time limit of %v%s ask for less, or raise SPPS_TIMEOUT", limit, advice)
}

func requestRefusal(refusal *spec.Error) *render.Problem {
	status := http.StatusUnprocessableEntity
	if refusal.Code == spec.InvalidJSON || refusal.Code == spec.DuplicateKey {
		status = http.StatusBadRequest
	}
	described := problem(status, string(refusal.Code), "%s", refusal.Detail)
	for _, fault := range refusal.Faults {
		described.Errors = append(described.Errors, render.FieldFault(fault))
	}
	return described
}

func shuttingDown() *render.Problem {
	return problem(http.StatusServiceUnavailable, codeShuttingDown, "this server is shutting down; send the request again")
}

func problem(status int, code, format string, args ...any) *render.Problem {
	return &render.Problem{
		Type:   "about:blank",
		Title:  http.StatusText(status),
		Status: status,
		Code:   code,
		Detail: fmt.Sprintf(format, args...),
	}
}

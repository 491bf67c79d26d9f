package handlers

import (
	"cmp"
	"context"
	"crypto/rand"
	"net/http"
	"regexp"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"
	"go.uber.org/zap"
)

// RequestMessage is the message of the log line that each request has.
const RequestMessage = "request"

const (
	requestIDHeader = "X-Request-Id"
	outcomeOK       = "ok"
)

// plainID admits UUIDs and the ids of common gateways, and nothing that needs quoting in a header or a log.
var plainID = regexp.MustCompile(`^[A-Za-z0-9._:-]{1,128}$`)

// exchange is what a request's log line and metrics need beyond its status.
type exchange struct {
	id string
	// outcome is "ok" or the code of the refusal.
	outcome string
}

type exchangeKey struct{}

// exchangeOf returns the exchange of an HTTP request, or nil outside one.
func exchangeOf(ctx context.Context) *exchange {
	current, _ := ctx.Value(exchangeKey{}).(*exchange)
	return current
}

func requestID(ctx context.Context) string {
	if current := exchangeOf(ctx); current != nil {
		return current.id
	}
	return ""
}

// observe gives each request an id, a log line and its place in the metrics.
func (s *Service) observe(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		began := time.Now()
		current := &exchange{id: r.Header.Get(requestIDHeader), outcome: outcomeOK}
		if current.id == "" || !plainID.MatchString(current.id) {
			current.id = rand.Text()
		}
		w.Header().Set(requestIDHeader, current.id)
		recorder := middleware.NewWrapResponseWriter(w, r.ProtoMajor)

		next.ServeHTTP(recorder, r.WithContext(context.WithValue(r.Context(), exchangeKey{}, current)))

		took := time.Since(began)
		if recorder.Status() == http.StatusNotFound {
			current.outcome = codeNotFound // the pages refuse a missing file by themselves
		}
		// The pattern, unlike the path, comes from a fixed set and holds none of the caller's text.
		route := cmp.Or(chi.RouteContext(r.Context()).RoutePattern(), "other")
		s.metrics.requests.WithLabelValues(route, current.outcome).Inc()
		s.metrics.requestSeconds.WithLabelValues(route).Observe(took.Seconds())

		// Probes and scrapes come every few seconds and would bury the rest.
		level := zap.InfoLevel
		if r.Method != http.MethodPost && recorder.Status() < http.StatusBadRequest {
			level = zap.DebugLevel
		}
		line := s.log.Check(level, RequestMessage)
		if line == nil {
			return
		}
		line.Write(
			zap.String("request_id", current.id),
			zap.String("route", route),
			zap.Int("status", recorder.Status()),
			zap.String("outcome", current.outcome),
			zap.Int("bytes", recorder.BytesWritten()),
			zap.Duration("seconds", took),
		)
	})
}

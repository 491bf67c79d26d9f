package handlers

import (
	"context"
	"math"
	"net/http"
	"strings"
	"testing"
	"time"

	"spps/internal/solver"
)

// holdSolves makes every solve last until release is called or its context ends.
func (f *fixture) holdSolves() (release func()) {
	released, release := context.WithCancel(f.t.Context())
	f.solve = func(ctx context.Context, _ *solver.Problem, _ solver.Query) (*solver.Result, error) {
		select {
		case <-released.Done():
			return &solver.Result{Order: solver.Ascending}, nil
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
	return release
}

// admit sends a problem, and returns once it runs or waits.
func (f *fixture) admit(ctx context.Context) <-chan reply {
	load := func() int { return f.pool.Busy() + f.pool.Queued() }
	before, done := load(), make(chan reply, 1)
	request := f.request(ctx, http.MethodPost, "/eigenvalues", plainProblem)
	go func() { done <- f.do(request) }()
	f.await("admission", func() bool { return load() > before })
	return done
}

func TestFullQueue(t *testing.T) {
	f := newFixture(t)
	release := f.holdSolves()
	running, waiting := f.admit(t.Context()), f.admit(t.Context())

	f.expectRefusal(f.post("/eigenvalues", plainProblem), http.StatusTooManyRequests, "queue_full")
	f.expectOK(f.get("/healthz"))
	f.expectMetrics("spps_workers_busy 1", "spps_queue_length 1")

	release()
	f.expectOK(<-running)
	f.expectOK(<-waiting)
	f.expectMetrics("spps_workers_busy 0", "spps_queue_length 0")
}

func TestLongWait(t *testing.T) {
	f := newFixture(t, func(c *Config) { c.Pool.Wait = time.Millisecond })
	release := f.holdSolves()
	running := f.admit(t.Context())
	f.expectRefusal(f.post("/eigenvalues", plainProblem), http.StatusTooManyRequests, "queue_timeout")
	release()
	f.expectOK(<-running)
}

func TestTimeLimit(t *testing.T) {
	f := newFixture(t, func(c *Config) { c.Pool.Timeout = time.Millisecond })
	f.holdSolves()
	got := f.post("/eigenvalues", plainProblem)
	f.expectRefusal(got, http.StatusUnprocessableEntity, "time_limit")
	if got.header.Get("Retry-After") != "" {
		t.Error("a retry would not help, yet one is invited")
	}
}

func TestClientThatLeavesFreesItsWorker(t *testing.T) {
	f := newFixture(t)
	f.holdSolves()
	ctx, leave := context.WithCancel(t.Context())
	done := f.admit(ctx)
	leave()
	<-done
	if line := f.awaitLogs(1)[0].ContextMap(); line["outcome"] != "client_left" || f.pool.Busy() != 0 {
		t.Errorf("%d workers are busy after %v", f.pool.Busy(), line)
	}
}

func TestShutdownStages(t *testing.T) {
	f := newFixture(t)
	release := f.holdSolves()

	f.Drain()
	f.expectRefusal(f.get("/readyz"), http.StatusServiceUnavailable, "shutting_down")
	f.expectOK(f.get("/healthz"))
	admitted := f.admit(t.Context())

	f.Close()
	f.expectRefusal(f.post("/eigenvalues", plainProblem), http.StatusServiceUnavailable, "shutting_down")
	release()
	f.expectOK(<-admitted)
}

func TestBrokenSolveCostsOnlyItsRequest(t *testing.T) {
	f := newFixture(t)
	f.solve = func(_ context.Context, _ *solver.Problem, query solver.Query) (*solver.Result, error) {
		if query.Count == 1 {
			panic("broken")
		}
		return &solver.Result{Eigenvalues: []solver.Eigenvalue{{Value: complex(math.NaN(), 0)}}}, nil
	}
	got := f.post("/eigenvalues", `{"interval": [0, 1], "count": 1}`)
	f.expectRefusal(got, http.StatusInternalServerError, "internal_error")
	line := f.logs.FilterMessage("internal error").All()[0].ContextMap()
	if stack, _ := line["stack"].(string); line["request_id"] != got.header.Get(requestIDHeader) || !strings.Contains(stack, "load_test.go") {
		t.Errorf("the log line is %v", line)
	}
	f.expectRefusal(f.post("/eigenvalues", plainProblem), http.StatusUnprocessableEntity, "unresolved")
}

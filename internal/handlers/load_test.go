package handlers

import (
	"context"
	"math"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"spps/internal/jobs"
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

	refused := f.post("/eigenvalues", plainProblem)
	f.expectRefusal(refused, http.StatusTooManyRequests, "queue_full")
	if pause := refused.header.Get("Retry-After"); pause != "1" {
		t.Errorf("Retry-After is %q", pause)
	}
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
		t.Error("a 422 has a Retry-After")
	}
}

func TestTimeLimitTellsComputingFromWaiting(t *testing.T) {
	service := newBareService(t)
	for err, want := range map[error]string{
		&jobs.Overrun{Computed: patience}:               "was computing for most of it; ask for less",
		&jobs.Overrun{Computed: 250 * time.Millisecond}: "computed for only 250ms of it; try again",
		jobs.ErrTimeLimit:                               "if the machine was busy, try again",
	} {
		if got := service.refusalFor(t.Context(), err); got.Code != "time_limit" || !strings.Contains(got.Detail, want) {
			t.Errorf("got %s: %s; want %q", got.Code, got.Detail, want)
		}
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

func TestClientThatLeavesStopsARealSolve(t *testing.T) {
	f := newFixture(t)
	ctx, leave := context.WithCancel(t.Context())
	f.solve = func(ctx context.Context, problem *solver.Problem, query solver.Query) (*solver.Result, error) {
		leave()
		<-ctx.Done()
		result, err := solver.Solve(ctx, problem, query)
		if err == nil {
			t.Error("the solve went on to its end")
		}
		return result, err
	}
	f.do(f.request(ctx, http.MethodPost, "/eigenvalues", `{"interval": [0, 1], "q": "sin(1000*x)", "count": 1000}`))
	if line := f.awaitLogs(1)[0].ContextMap(); line["outcome"] != "client_left" {
		t.Errorf("the log line is %v", line)
	}
}

func TestClientThatLeavesTheQueueFreesItsPlace(t *testing.T) {
	f := newFixture(t)
	release := f.holdSolves()
	running := f.admit(t.Context())
	ctx, leave := context.WithCancel(t.Context())
	left := f.admit(ctx)
	leave()
	<-left
	f.awaitLogs(1)
	waiting := f.admit(t.Context())
	release()
	f.expectOK(<-running)
	f.expectOK(<-waiting)
}

func TestSameBitsUnderLoad(t *testing.T) {
	const clients, rounds = 8, 3
	problems := []string{
		`{"interval": [0, "pi"], "q": "2*cos(2*x)", "count": 30, "eigenfunctions": {"points": 9}}`,
		`{"interval": [0, 1], "q": "x < 0.5 ? 20i : abs(x - 0.7)", "count": 4}`,
		`{"interval": [0, 1], "r": {"x": [0, 0.3, 0.6, 1], "y": [1, 2, 1, 3], "interpolation": "cubic"}, "coupling": "periodic"}`,
		`{"interval": ["-inf", "inf"], "q": "x^2", "count": 3}`,
	}
	f := newFixture(t, func(c *Config) { c.Pool.Workers, c.Pool.Queue = clients/2, clients })
	answer := func(problem string) string {
		got := f.post("/eigenvalues", problem)
		numbers, _, found := strings.Cut(string(got.body), `"timing"`)
		if !found {
			t.Errorf("status %d: %s", got.status, got.body)
		}
		return numbers
	}
	alone := make([]string, len(problems))
	for k, problem := range problems {
		alone[k] = answer(problem)
	}
	var group sync.WaitGroup
	for client := range clients {
		group.Go(func() {
			for turn := range rounds * len(problems) {
				k := (client + turn) % len(problems)
				if got := answer(problems[k]); got != alone[k] {
					t.Errorf("under load %s gives\n%s, but alone\n%s", problems[k], got, alone[k])
				}
			}
		})
	}
	group.Wait()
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
	f.expectMetrics("spps_panics_total 1", "spps_workers_busy 0", "spps_body_bytes 0")
}

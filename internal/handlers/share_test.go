package handlers

import (
	"bytes"
	"context"
	"net/http"
	"sync"
	"testing"

	"spps/internal/solver"
)

func TestLargeRequestHasTheSameBitsOnAnyNumberOfWorkers(t *testing.T) {
	const body = `{"interval": [0, "pi"], "q": "x < 1 ? 20*cos(2*x) : x", "count": 20000}`
	var want []byte
	for _, workers := range []int{1, 2, 5} {
		f := newFixture(t, func(c *Config) { c.Pool.Workers = workers })
		busiest := 0
		var mu sync.Mutex
		f.solve = func(ctx context.Context, problem *solver.Problem, query solver.Query) (*solver.Result, error) {
			share := query.Share
			query.Share = func(parts int, run func(int)) {
				share(parts, func(part int) {
					mu.Lock()
					busiest = max(busiest, f.pool.Busy())
					mu.Unlock()
					run(part)
				})
			}
			return solver.Solve(ctx, problem, query)
		}
		got := f.post("/eigenvalues?format=csv", body)
		if f.expectOK(got); want == nil {
			want = got.body
		}
		if !bytes.Equal(got.body, want) || busiest < min(workers, 2) || f.pool.Busy() != 0 {
			t.Errorf("%d workers: %d took part, and the bits are the same: %v", workers, busiest, bytes.Equal(got.body, want))
		}
	}
}

func TestPanicInASharedPartCostsOnlyItsRequest(t *testing.T) {
	f := newFixture(t, twoWorkers)
	f.solve = func(_ context.Context, _ *solver.Problem, query solver.Query) (*solver.Result, error) {
		var both sync.WaitGroup
		both.Add(2)
		query.Share(2, func(int) {
			both.Done()
			both.Wait()
			panic("broken")
		})
		return &solver.Result{}, nil
	}
	f.expectRefusal(f.post("/eigenvalues", plainProblem), http.StatusInternalServerError, codeInternal)
	f.expectMetrics("spps_panics_total 1", "spps_workers_busy 0")
}

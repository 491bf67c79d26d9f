package handlers

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"spps/internal/render"
	"spps/internal/solver"
	"spps/internal/spec"
)

const batchPath = "/eigenvalues/batch"

type batchItem struct {
	answer
	Item, Total int
	Parameters  map[string]any
	Error       *render.Problem
}

func (i batchItem) code() string {
	if i.Error == nil {
		return outcomeOK
	}
	return i.Error.Code
}

func twoWorkers(c *Config) { c.Pool.Workers = 2 }

// lengths sweeps a string over the lengths 1 … n.
func lengths(n int) string {
	return fmt.Sprintf(`{"problem": {"interval": [0, "L"], "count": 1}, "sweep": {"L": {"from": 1, "to": %d, "points": %d}}}`, n, n)
}

func (f *fixture) batch(body string) []batchItem {
	f.t.Helper()
	got := f.post(batchPath, body)
	var answer struct{ Results []batchItem }
	if f.expectOK(got); json.Unmarshal(got.body, &answer) != nil {
		f.t.Fatalf("got %.300s", got.body)
	}
	return answer.Results
}

// holdLonger makes the solve of a string longer than length last until its context ends, and counts those solves.
func (f *fixture) holdLonger(length float64) *atomic.Int64 {
	held := new(atomic.Int64)
	f.solve = func(ctx context.Context, problem *solver.Problem, query solver.Query) (*solver.Result, error) {
		if problem.B > length {
			held.Add(1)
			<-ctx.Done()
		}
		return solver.Solve(ctx, problem, query)
	}
	return held
}

func TestSweepComesInOrder(t *testing.T) {
	f := newFixture(t, twoWorkers)
	items := f.batch(lengths(200))
	for k, item := range items {
		length := float64(k + 1)
		if len(items) != 200 || item.Parameters["L"] != length || math.Abs(item.Eigenvalues[0].Re/square(math.Pi/length)-1) > 1e-14 {
			t.Fatalf("item %d of %d is %+v", k, len(items), item)
		}
	}
	f.expectMetrics(`spps_batch_items_total{outcome="ok"} 200`, "spps_workers_busy 0", "spps_answer_bytes 0")
}

func TestBadItemFailsAlone(t *testing.T) {
	f := newFixture(t, twoWorkers)
	f.solve = func(ctx context.Context, problem *solver.Problem, query solver.Query) (*solver.Result, error) {
		switch query.Count {
		case 7:
			panic("broken")
		case 8:
			return &solver.Result{Eigenvalues: []solver.Eigenvalue{{Error: math.NaN()}}}, nil
		}
		return solver.Solve(ctx, problem, query)
	}
	const body = `{"problems": [{"interval": [0, 1], "q": "x+"}, {"interval": [0, 2], "w": "1/(x-1)^2"}, {"interval": [0, 1], "count": 7},
		{"interval": [0, 1], "count": 8}, {"interval": [0, 1], "parameters": {"a": "1/2", "z": "2i", "far": "inf"}}]}`
	items := f.batch(body)
	for k, want := range []string{"invalid_request", "ill_posed", "internal_error", "unresolved", outcomeOK} {
		if items[k].code() != want {
			t.Fatalf("item %d is %+v, want %s", k, items[k], want)
		}
	}
	if pointer := items[1].Error.Errors[0].Pointer; pointer != "/problems/1/w" {
		t.Errorf("the solver's fault is at %s", pointer)
	}
	if got := fmt.Sprint(items[4].Parameters); got != "map[a:0.5 far:inf z:map[im:2 re:0]]" {
		t.Errorf("the parameters are %s", got)
	}
	for _, format := range []string{"ndjson", "csv", "svg"} {
		f.expectOK(f.post(batchPath+"?format="+format, body))
	}
	f.expectRefusal(f.post(batchPath+"?format=png", `{"problems": [{}]}`), http.StatusUnprocessableEntity, "invalid_request")
}

func TestStreamSendsEachLineAtOnceAndStopsWithItsClient(t *testing.T) {
	f := newFixture(t, twoWorkers)
	held := f.holdLonger(1)
	response, err := f.server.Client().Do(f.request(t.Context(), http.MethodPost, batchPath+"?format=ndjson", lengths(50)))
	if err != nil {
		t.Fatal(err)
	}
	line, err := bufio.NewReader(response.Body).ReadBytes('\n')
	var first batchItem
	if err != nil || json.Unmarshal(line, &first) != nil || first.Total != 50 || first.code() != outcomeOK || response.Header.Get("X-Accel-Buffering") != "no" {
		t.Errorf("got %s, %v, %v", line, response.Header, err)
	}
	f.await("both workers", func() bool { return held.Load() == 2 })
	_ = response.Body.Close()
	if line := f.awaitLogs(1)[0].ContextMap(); line["outcome"] != codeClientLeft || f.pool.Busy() != 0 || held.Load() != 2 || f.answers.Used() != 0 {
		t.Errorf("%d items began and %d workers are busy after %v", held.Load(), f.pool.Busy(), line)
	}
}

func TestStreamHasEveryItemOnce(t *testing.T) {
	seen := map[int]bool{}
	for line := range strings.Lines(string(newFixture(t, twoWorkers).post(batchPath+"?format=ndjson", lengths(300)).body)) {
		var item batchItem
		if json.Unmarshal([]byte(line), &item) != nil || seen[item.Item] || item.Parameters["L"] != float64(item.Item+1) {
			t.Fatalf("got %s", line)
		}
		seen[item.Item] = true
	}
	if len(seen) != 300 {
		t.Errorf("got %d lines", len(seen))
	}
}

func TestBatchDoesNotStarveASingleRequest(t *testing.T) {
	f := newFixture(t, twoWorkers)
	held := f.holdLonger(5)
	ctx, leave := context.WithCancel(t.Context())
	done := make(chan reply)
	go func() { done <- f.do(f.request(ctx, http.MethodPost, batchPath, lengths(20))) }()
	f.await("both workers", func() bool { return held.Load() == 2 })
	f.expectSolved(plainProblem)
	f.await("the batch to borrow again", func() bool { return held.Load() == 3 })
	leave()
	<-done
	f.await("the workers", func() bool { return f.pool.Busy() == 0 })
}

func TestSlowReaderHoldsNoWorker(t *testing.T) {
	f := newFixture(t, twoWorkers)
	var solved atomic.Int64
	f.solve = func(context.Context, *solver.Problem, solver.Query) (*solver.Result, error) {
		solved.Add(1)
		return &solver.Result{}, nil
	}
	_, refusal := f.Answer(t.Context(), Call{Kind: spec.Many, Format: render.AsNDJSON, Stream: func([]byte) error {
		f.await("the items", func() bool { return solved.Load() == 100 && f.pool.Busy() == 0 })
		return nil
	}}, strings.NewReader(lengths(100)))
	if refusal != nil {
		t.Error(refusal)
	}
}

func TestBatchKeepsWhatEndedWithinItsTime(t *testing.T) {
	var answer struct{ Results []batchItem }
	synctest.Test(t, func(t *testing.T) {
		f := fixture{Service: serviceWith(t, 2)}
		f.config.BatchTimeout = time.Second
		f.holdLonger(1)
		reply, refusal := f.Answer(t.Context(), Call{Kind: spec.Many}, strings.NewReader(lengths(3)))
		if json.Unmarshal(reply.Body, &answer) != nil {
			t.Fatal(refusal)
		}
	})
	items := answer.Results
	if items[0].code() != outcomeOK || items[1].code() != codeTimeLimit || items[2].code() != codeTimeLimit ||
		items[2].Parameters["L"] != 3.0 || !strings.Contains(items[2].Error.Detail, "SPPS_BATCH_TIMEOUT") {
		t.Errorf("got %+v", items)
	}
}

func TestBatchKeepsWhatFitsItsSize(t *testing.T) {
	f := newFixture(t, func(c *Config) { c.MaxBatchBytes = 12_000 })
	items := f.batch(strings.Replace(lengths(5), `"count": 1`, `"count": 60`, 1))
	for k, want := range []string{outcomeOK, outcomeOK, "limit_exceeded", "limit_exceeded", "limit_exceeded"} {
		if items[k].code() != want {
			t.Errorf("item %d is %s, want %s", k, items[k].code(), want)
		}
	}
	if got := f.expectRefusal(f.post(batchPath, lengths(1000)), http.StatusUnprocessableEntity, "limit_exceeded"); !strings.Contains(got.Detail, "SPPS_MAX_BATCH_BYTES") {
		t.Error(got.Detail)
	}
}

func TestBatchIsAdmittedLikeAnyRequest(t *testing.T) {
	f := newFixture(t, func(c *Config) { c.Pool.Queue, c.AnswerBudget = 0, 1<<20 })
	other := f.answers.Claim()
	other.Resize(1 << 19)
	f.expectRefusal(f.post(batchPath, lengths(2000)), http.StatusTooManyRequests, codeBuffersFull)
	f.expectRefusal(f.post(batchPath, strings.Replace(lengths(300), `"count": 1`, `"count": 20`, 1)), http.StatusTooManyRequests, codeBuffersFull)

	release := f.holdSolves()
	running := f.admit(t.Context())
	f.expectRefusal(f.post(batchPath+"?format=ndjson", lengths(2)), http.StatusTooManyRequests, codeQueueFull)
	release()
	<-running
	f.Close()
	f.expectRefusal(f.post(batchPath, lengths(2)), http.StatusServiceUnavailable, codeShuttingDown)
}

func TestContractStatesTheLimitOfItems(t *testing.T) {
	schemas := newFixture(t).contract.Components.Schemas
	listed := *schemas["BatchRequest"].Value.OneOf[0].Value.Properties["problems"].Value.MaxItems
	points := *schemas["SweepRange"].Value.Properties["points"].Value.OneOf[0].Value.Max
	if want := spec.DefaultLimits.Items; int(listed) != want || int(points) != want {
		t.Errorf("the contract has %v and %v, want %d", listed, points, want)
	}
}

package acceptance_test

import (
	"encoding/json"
	"runtime"
	"slices"
	"testing"
	"time"

	"spps/internal/jobs"
	"spps/internal/solver"
	"spps/internal/spec"
)

type workload struct {
	Name    string
	Request json.RawMessage
}

// workloads returns those of testdata/bench.json, two more of the paper's tables, and a smooth
// complex problem at ten times its length there, whose time should grow about as the count does.
func workloads(tb testing.TB) []workload {
	tb.Helper()
	var listed []workload
	readJSON(tb, testdata+"bench.json", &listed)
	for _, name := range []string{"table-2", "table-5"} {
		listed = append(listed, workload{name, caseNamed(tb, "real.json", name).Request})
	}
	rotated := caseNamed(tb, "complex.json", "rotated-string")
	return append(listed, workload{"rotated-string-1000", encode(tb, rotated.fields(tb), fields{"count": 1000})})
}

// BenchmarkWorkloads times the way from the bytes of a request to the eigenvalues and their errors.
// Nothing is kept between calls, so each one parses its formulas and builds its mesh afresh.
func BenchmarkWorkloads(b *testing.B) {
	defer runtime.KeepAlive(jobs.NewBallast()) // the collector is paced as in the binary
	for _, w := range workloads(b) {
		b.Run(w.Name, w.benchmark)
	}
}

func (w workload) benchmark(b *testing.B) {
	ctx := b.Context()
	b.ReportAllocs()
	var decoding time.Duration
	for b.Loop() {
		before := b.Elapsed()
		request, err := spec.Decode(w.Request, spec.Limits{})
		if decoding += b.Elapsed() - before; err != nil {
			b.Fatal(err)
		}
		result, err := request.Equation.Solve(ctx, solver.Solve, request.Query)
		if err != nil {
			b.Fatal(err)
		}
		if rows := len(result.Eigenvalues); rows == 0 || request.Query.Selection == solver.ByIndex && rows != request.Query.Count && result.Continuum == nil {
			b.Fatalf("%d rows", rows)
		}
	}
	b.ReportMetric(float64(decoding)/float64(b.N), "decoding-ns/op")
}

// A solve that changed its problem, or drew on an earlier solve, would make the timings a lie.
func TestWorkloadsRepeatToTheLastBit(t *testing.T) {
	t.Parallel()
	for _, w := range workloads(t) {
		t.Run(w.Name, func(t *testing.T) {
			request, want := decode(t, w.Request), solveBody(t, w.Request)
			for range 2 {
				got, err := request.Equation.Solve(t.Context(), solver.Solve, request.Query)
				if err != nil || !slices.Equal(got.Eigenvalues, want.Eigenvalues) {
					t.Fatalf("a second solve gave other rows, or the error %v", err)
				}
			}
		})
	}
}

// BenchmarkEnds is BenchmarkWorkloads for the cases of open ends.
func BenchmarkEnds(b *testing.B) {
	var cases []publishedCase
	readJSON(b, testdata+"cases/ends.json", &cases)
	for _, c := range cases {
		if c.isSpectrum() {
			b.Run(c.Name, workload{c.Name, c.Request}.benchmark)
		}
	}
}

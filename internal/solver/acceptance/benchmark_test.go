package acceptance_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"spps/internal/solver"
)

type workload struct {
	Name    string
	Request json.RawMessage
}

// workloads returns those of testdata/bench.json, the paper's three tables with jumps in r, and a
// smooth complex problem at two lengths, whose times should grow about as the count does.
func workloads(tb testing.TB) []workload {
	tb.Helper()
	var listed []workload
	readJSON(tb, testdata+"bench.json", &listed)
	for _, c := range []publishedCase{
		caseNamed(tb, "real.json", "table-2"), caseNamed(tb, "real.json", "table-5"), caseNamed(tb, "complex.json", "table-3"),
	} {
		listed = append(listed, workload{c.Name, c.Request})
	}
	rotated := caseNamed(tb, "complex.json", "rotated-string")
	for _, count := range []int{100, 1000} {
		listed = append(listed, workload{fmt.Sprint(rotated.Name, "-", count), encode(tb, rotated.fields(tb), fields{"count": count})})
	}
	return listed
}

// BenchmarkWorkloads times the way from the parsed request to the eigenvalues and their errors.
// Solve keeps nothing between calls, so each one builds its mesh afresh.
func BenchmarkWorkloads(b *testing.B) {
	for _, w := range workloads(b) {
		b.Run(w.Name, func(b *testing.B) {
			request, ctx := decode(b, w.Request), b.Context()
			b.ReportAllocs()
			for b.Loop() {
				result, err := solver.Solve(ctx, request.Problem, request.Query)
				if err != nil || len(result.Eigenvalues) != request.Query.Count {
					b.Fatalf("no answer of %d rows: %v", request.Query.Count, err)
				}
			}
		})
	}
}

// A solve that changed its problem, or drew on an earlier solve, would make the timings a lie.
func TestWorkloadsRepeatToTheLastBit(t *testing.T) {
	t.Parallel()
	for _, w := range workloads(t) {
		t.Run(w.Name, func(t *testing.T) {
			request, want := decode(t, w.Request), solveBody(t, w.Request)
			for range 2 {
				got, err := solver.Solve(t.Context(), request.Problem, request.Query)
				if err != nil || !slices.Equal(got.Eigenvalues, want.Eigenvalues) {
					t.Fatalf("a second solve gave other rows, or the error %v", err)
				}
			}
		})
	}
}

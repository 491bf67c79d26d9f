package acceptance_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"spps/internal/solver"
)

// benchmarkRequest times the way from the text of a request to its ten lowest eigenvalues. Decoding
// is part of it, since that is where a table becomes a spline.
func benchmarkRequest(b *testing.B, name string, problem fields) {
	b.Helper()
	b.Run(name, func(b *testing.B) {
		body := encode(b, problem)
		b.ReportAllocs()
		for b.Loop() {
			request := decode(b, body)
			if result, err := solver.Solve(b.Context(), request.Problem, request.Query); err != nil || !result.Complete {
				b.Fatalf("no complete answer: %v", err)
			}
		}
	})
}

// BenchmarkTables should show at most twelve times the time and the memory for ten times the rows.
func BenchmarkTables(b *testing.B) {
	for _, interpolation := range []string{"linear", "cubic"} {
		for _, rows := range []int{1000, 10_000, 100_000} {
			x, y := noisyProfile(rows)
			benchmarkRequest(b, fmt.Sprint(interpolation, "-", rows), fields{"interval": []int{0, 1}, "r": table(x, y, interpolation)})
		}
	}
}

// BenchmarkStacks should show the same for ten times the layers.
func BenchmarkStacks(b *testing.B) {
	for _, layers := range []int{100, 1000} {
		g := generator{rand.New(rand.NewPCG(*seed, 0))}
		benchmarkRequest(b, fmt.Sprint(layers), g.stack(layers, 0.5).Fields())
	}
}

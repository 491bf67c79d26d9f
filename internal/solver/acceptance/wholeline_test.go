package acceptance_test

import (
	"fmt"
	"testing"

	"spps/internal/solver"
)

// BenchmarkWholeLine should show at most three times the time for the oscillator on the whole line
// as between walls.
func BenchmarkWholeLine(b *testing.B) {
	const levels = 100
	for _, ends := range [][]any{{"-inf", "inf"}, {-20, 20}} {
		b.Run(fmt.Sprint("to-", ends[1]), func(b *testing.B) {
			request := decode(b, encode(b, fields{"interval": ends, "q": "x^2", "count": levels}))
			b.ReportAllocs()
			for b.Loop() {
				if result, err := solver.Solve(b.Context(), request.Problem, request.Query); err != nil || len(result.Eigenvalues) != levels {
					b.Fatalf("no answer of %d rows: %v", levels, err)
				}
			}
		})
	}
}

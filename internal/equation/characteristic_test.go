package equation_test

import (
	"math"
	"math/cmplx"
	"testing"

	"spps/internal/solver"
	"spps/internal/spec"
)

// A clamped beam has Φ = (1 - cos k cosh k)/(2k⁴), which is Σ 2(-4)ⁿ k⁴ⁿ/(4n + 4)!.
func TestTheSeriesOfABeamIsItsFrequencyEquation(t *testing.T) {
	t.Parallel()
	request, err := spec.Decode([]byte(`{"equation": "w'''' = k^4*w", "eigenvalue": "k", "interval": [0, 1]}`), spec.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	series, err := request.Equation.Series(t.Context(), 0, 60, solver.Limits{})
	if err != nil || len(series) != 60 {
		t.Fatal(series, err)
	}
	for j, got := range series {
		var want float64
		if j%4 == 0 {
			want = 2 * math.Pow(-4, float64(j/4)) / math.Gamma(float64(j+5))
		}
		if !(cmplx.Abs(got-complex(want, 0)) <= 1e-12*math.Abs(want)) {
			t.Errorf("coefficient %d is %v, want %v", j, got, want)
		}
	}
}

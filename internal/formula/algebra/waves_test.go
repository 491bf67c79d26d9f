package algebra_test

import (
	"math/cmplx"
	"testing"

	"spps/internal/formula/algebra"
	"spps/internal/formula/eval"
	"spps/internal/formula/formulatest"
)

func TestWavesAddUpToTheirFormula(t *testing.T) {
	for src, count := range map[string]int{
		"x^2 + 1": 1, "x*sin(x^2) - cos(x^2)/x": 2, "sin(x)^2*cos(2*x + 1)": 6, "sqrt(x)/x^(0.3+2i)": 1,
		"cos(x)^2 + sin(x)^2": 1, "exp(1i*x) + 3": 2, "1/(2 + sin(x))": 0, "exp(sin(x))": 0,
	} {
		f := piece(t, src)
		waves, ok := algebra.Waves(f, func(*eval.Piece) bool { return true })
		if len(waves) != count || ok != (count > 0) {
			t.Fatalf("%s: %d waves, want %d", src, len(waves), count)
		}
		const x = 1.7
		var sum complex128
		for _, w := range waves {
			sum += formulatest.ValueAt(w.Amplitude, x) * cmplx.Exp(1i*formulatest.ValueAt(w.Phase, x))
		}
		if want := formulatest.ValueAt(f, x); ok && !(formulatest.RelativeError(sum, want) < 1e-14) {
			t.Errorf("%s: the waves add up to %v, want %v", src, sum, want)
		}
	}
}

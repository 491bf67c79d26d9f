package frames

import (
	"math"
	"math/cmplx"
	"testing"

	"spps/internal/num"
	"spps/internal/solver/system/panels"
	"spps/internal/solver/system/systemtest"
	"spps/internal/solver/zeros"
)

// For -u″ = λ r u with r = a/(1 + x)⁴, the solution from the left end is (1 + x) sin(k x/(1 + x))/k, with k² = a λ.
func TestCoarseChainStaysWithinItsNoise(t *testing.T) {
	for text, a := range map[string]complex128{"1/(1+x)^4": 1, "(1+i/8)/(1+x)^4": 1 + 1i/8} {
		m, err := panels.New(t.Context(), &systemtest.New(t, 2, 0, 1).Channel(0, "0", text).Dirichlet().Problem, panels.Limits{Breaks: 10, Panels: 1000})
		if err != nil {
			t.Fatal(err)
		}
		phi := NewCharacteristic(m)
		phi.ForSearch = true
		if err := phi.Fix(zeros.Square(40000, 4000)); err != nil {
			t.Fatal(err)
		}
		points, samples := make([]complex128, Lanes), make([]zeros.Sample, Lanes)
		for k := range points {
			points[k] = 40000 + cmplx.Rect(4000, float64(k))
		}
		// The second sweep is at an eigenvalue, where only the fine chain has any digits.
		for _, lambdas := range [][]complex128{points, {64 * 64 * math.Pi * math.Pi}} {
			if _, err := phi.Evaluate(lambdas, samples); err != nil {
				t.Fatal(err)
			}
			for j, lambda := range lambdas {
				k, s := cmplx.Sqrt(a*lambda), samples[j]
				got, want := num.Ldexp(s.Value, s.Exp), 2*cmplx.Sin(k/2)/k
				noise, size := math.Ldexp(s.Noise, s.Exp), 2*math.Cosh(imag(k)/2)/cmplx.Abs(k)
				if off := min(cmplx.Abs(got-want), cmplx.Abs(got+want)); off > noise || noise > max(mostCoarseNoise*cmplx.Abs(want), 1e-11*size) {
					t.Errorf("%s at %v: got %v ± %g, want %v", text, lambda, got, noise, want)
				}
			}
		}
		for fine, coarse := range phi.coarse {
			if coarse.Chain == nil || 2*len(coarse.Steps) > len(fine.Steps)+2 || (coarse.failures == 1) != (a == 1) {
				t.Errorf("%s: %d steps became %+v", text, len(fine.Steps), coarse)
			}
		}
		if len(phi.coarse) != 1 {
			t.Errorf("%s: %d chains were used", text, len(phi.coarse))
		}
	}
}

package paneltree_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/chain"
	"spps/internal/solver/paneltree"
	"spps/internal/solver/treetest"
)

// The values of a batch lie close together, and then mostly take the same steps as they do alone, or far apart.
func TestComplexLanesAgreeWithOneValueAtATime(t *testing.T) {
	if simd.Active == simd.None {
		t.Skip("there are no kernels")
	}
	defer func(best simd.Set) { simd.Active = best }(simd.Active)
	robin := treetest.Boundary{U: []complex128{1, 0.5i}, V: []complex128{2, 1}}
	for ; simd.Active > simd.None; simd.Active-- {
		for _, p := range []treetest.Problem{
			{A: 0, B: 1, P: "2+1i", R: "(1-0.5i)/(1+x)^2"},
			{A: -4, B: 2, P: "x<0 ? 11+1i : 0.5+2i", R: "x<-2 ? 3+2i : 7", Left: robin},
			{A: 0, B: 3, Q: "40i*cos(3*x)", Left: robin, Right: robin},
			{A: 0, B: 1, Q: "1i/sqrt(x)"},
			{A: math.Inf(-1), B: math.Inf(1), Q: "x^2+0.5i*x"},
		} {
			compareLanes(t, p)
		}
	}
}

func compareLanes(t *testing.T, p treetest.Problem) {
	t.Helper()
	m, rng, widest := treetest.New[complex128](t, p), rand.New(rand.NewPCG(1, 1)), 1e6
	if math.IsInf(p.B, 0) {
		widest = 30
	}
	if err := m.Pin(complex(-2*widest, -2*widest), complex(2*widest, 2*widest)); err != nil {
		t.Fatal(err)
	}
	var b chain.ComplexBatch
	var c chain.Chain[complex128]
	for trial := range 60 {
		centre := cmplx.Rect(widest*math.Pow(1e-7, rng.Float64()), rng.NormFloat64()*math.Pow(1e-3, rng.Float64())*3)
		lambdas := make([]complex128, 1+rng.IntN(simd.Width))
		for k := range lambdas {
			lambdas[k] = centre * (1 + cmplx.Rect(math.Pow(1e-6, float64(trial%2)), 7*rng.Float64()))
		}
		if b.Set(lambdas); !paneltree.TransferComplex(m, &b) {
			t.Fatalf("%+v has no batch at %v", p, lambdas)
		}
		b.Sweep()
		for lane, lambda := range lambdas {
			if err := m.Transfer(lambda, &c); err != nil {
				t.Fatal(err)
			}
			got, rate, longest := b.Wronskian(lane)
			want := c.Wronskian()
			_, wantRate := c.Rate()
			unit := math.Ldexp(1, got.Exp-want.Exp)
			sameSteps := len(c.Steps) == len(b.Steps)
			near := func(x, y float64) bool { return math.Abs(x-y) <= 1e-9*y || !sameSteps }
			// The noise leaves out the rounding of a barrier's growth, which is a factor and moves no zero.
			growth := 8 * num.Eps * float64(max(want.Exp, 0)) * cmplx.Abs(want.Value)
			if !(cmplx.Abs(num.Scale(unit, got.Value)-want.Value) <= unit*got.Noise+want.Noise+growth) ||
				!(cmplx.Abs(num.Scale(unit, got.Slope)-want.Slope) <= 1e-10*cmplx.Abs(want.Slope)) ||
				!near(unit*got.Noise, want.Noise) || !near(rate, wantRate) || !near(longest, c.Longest()) {
				t.Fatalf("%v, %+v at %v: got %+v, %v and %v, want %+v, %v and %v", simd.Active, p, lambda, got, rate, longest, want, wantRate, c.Longest())
			}
		}
	}
}

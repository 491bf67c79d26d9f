package solver

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"spps/internal/solver/system/systemtest"
)

func orrSommerfeld(tb testing.TB) *systemtest.Sketch {
	return systemtest.New(tb, 4, -1, 1).Derivatives().Set(3, 2, 0, "2 + 1e4i*(1 - x^2)").Set(3, 2, 1, "-1e4i").
		Set(3, 0, 0, "-1 + 1e4i*(1 + x^2)").Set(3, 0, 1, "1e4i").Vanishing([]int{0, 1}, []int{0, 1})
}

var unstableBox = Query{Selection: InRegion, Region: Region{Re: [2]float64{0, 1}, Im: [2]float64{-0.122, 0.1}}}

func TestSystemsMatchClosedForms(t *testing.T) {
	t.Parallel()
	square := func(x float64) complex128 { return complex(x*x, 0) }
	// alternating returns 0, -1, 1, -2, 2, …
	alternating := func(n int) float64 { return float64((n+1)/2) * math.Pow(-1, float64(n)) }
	for name, c := range map[string]struct {
		problem *systemtest.Sketch
		exact   func(n int) complex128
	}{
		"string": {systemtest.New(t, 2, 0, math.Pi).Derivatives().Set(1, 0, 1, "-1").Vanishing([]int{0}, []int{0}),
			func(n int) complex128 { return square(float64(n + 1)) }},
		"euler": {systemtest.New(t, 2, 1, math.E).Set(0, 1, 0, "1/x").Set(1, 0, 1, "-1/x").Vanishing([]int{0}, []int{1}),
			func(n int) complex128 { return square((float64(n) + 0.5) * math.Pi) }},
		"integrable singularity": {systemtest.New(t, 2, -1, 1).Set(0, 1, 0, "abs(x)^-0.5").Set(1, 0, 1, "-abs(x)^-0.5").Vanishing([]int{0}, []int{0}),
			func(n int) complex128 { return square(float64(n+1) * math.Pi / 4) }},
		"hinged beam in SI units": {systemtest.New(t, 4, 0, 1e-6).Set(0, 1, 0, "1").Set(1, 2, 0, "1e18").Set(2, 3, 0, "1").Set(3, 0, 1, "1e-9").Vanishing([]int{0, 2}, []int{0, 2}),
			func(n int) complex128 { return complex(1e15*math.Pow(float64(n+1)*math.Pi, 4), 0) }},
		"sixth order": {systemtest.New(t, 6, 0, math.Pi).Derivatives().Set(5, 0, 1, "-1").Vanishing([]int{0, 2, 4}, []int{0, 2, 4}),
			func(n int) complex128 { return complex(math.Pow(float64(n+1), 6), 0) }},
		"damped string": {systemtest.New(t, 2, 0, math.Pi).Derivatives().Set(1, 0, 2, "1").Set(1, 0, 1, "1").Vanishing([]int{0}, []int{0}),
			func(n int) complex128 {
				return complex(-0.5, -math.Pow(-1, float64(n))*math.Sqrt(real(square(float64(n/2+1)))-0.25))
			}},
		"ring": {systemtest.New(t, 2, 0, 2*math.Pi).Derivatives().Set(1, 0, 1, "-1").Bloch(cmplx.Rect(1, 0.6*math.Pi)),
			func(n int) complex128 { return square(alternating(n) + 0.3) }},
		"first order": {systemtest.New(t, 1, 0, 2*math.Pi).Set(0, 0, 1, "i*(1 + cos(x))").Bloch(cmplx.Rect(1, 0.6*math.Pi)),
			func(n int) complex128 { return complex(alternating(n)+0.3, 0) }},
	} {
		result, err := SolveSystem(t.Context(), &c.problem.Problem, Query{Count: 30, Order: Modulus})
		if err != nil || len(result.Eigenvalues) != 30 {
			t.Errorf("%s: %+v, %v", name, result, err)
			continue
		}
		for n, row := range result.Eigenvalues {
			want := c.exact(n)
			// The closed forms are themselves rounded a few times.
			if off := cmplx.Abs(row.Value - want); off > row.Error+1e-15*cmplx.Abs(want) || row.Error > DefaultTolerance*cmplx.Abs(want) {
				t.Errorf("%s: row %+v is off by %.1e", name, row, off)
			}
		}
	}
}

// The value is the published one for a Reynolds number of 10⁴ and a wavenumber of 1. Rounding scatters ours by a few times
// 1e-14 with the box and the kernel, so the last digit is asked of the mean over some boxes.
func TestPlanePoiseuilleFlowHasOneUnstableMode(t *testing.T) {
	t.Parallel()
	const published, boxes = 0.23752648882047 + 0.00373967062298i, 8
	var meanMiss complex128
	for k := range boxes {
		query := unstableBox
		query.Region.Re[1] -= 0.05 * float64(k)
		result, err := SolveSystem(t.Context(), &orrSommerfeld(t).Problem, query)
		if err != nil {
			t.Fatal(err)
		}
		unstable := slices.DeleteFunc(result.Eigenvalues, func(row Eigenvalue) bool { return imag(row.Value) < 0 })
		if len(unstable) != 1 || !(cmplx.Abs(unstable[0].Value-published) <= unstable[0].Error) {
			t.Fatalf("got %+v", unstable)
		}
		meanMiss += (unstable[0].Value - published) / boxes
	}
	if cmplx.Abs(meanMiss) > 2e-14 {
		t.Errorf("the mean is off by %.1e", meanMiss)
	}
}

func BenchmarkOrrSommerfeld(b *testing.B) {
	problem := &orrSommerfeld(b).Problem
	for b.Loop() {
		if _, err := SolveSystem(b.Context(), problem, unstableBox); err != nil {
			b.Fatal(err)
		}
	}
}

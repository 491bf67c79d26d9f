package acceptance_test

import (
	"math/cmplx"
	"testing"
)

// Each problem has its first rows where a bound from the values of q alone would be wrong if it missed a part of the
// interval, or would be loose. They must be the leftmost of a wide region, which is searched without any bound.
func TestAscendingRowsAreTheLeftmostOfAWideRegion(t *testing.T) {
	t.Parallel()
	line := []string{"-inf", "inf"}
	for name, c := range map[string]struct {
		problem fields
		re, im  [2]float64
	}{
		"lossy walls":             {fields{"interval": line, "q": "x^2+3i*x^2/(1+x^2)"}, [2]float64{-5, 16}, [2]float64{-9, 9}},
		"a far well with gain":    {fields{"interval": line, "q": "x^2-(160-70i)*exp(-(x-12)^2)"}, [2]float64{-60, 12}, [2]float64{-10, 90}},
		"a dip between samples":   {fields{"interval": line, "q": "x^2+0.1i-150*exp(-400*(x-7.3)^2)"}, [2]float64{-120, 14}, [2]float64{-2, 2}},
		"a rippled trap":          {fields{"interval": line, "q": "x^2+(30+8i)*cos(5*x)"}, [2]float64{-40, 5}, [2]float64{-12, 12}},
		"a spike of loss":         {fields{"interval": []int{0, 1}, "q": "3e4i*exp(-1e6*(x-0.3)^2)"}, [2]float64{-100, 600}, [2]float64{-100, 2000}},
		"a narrow deep well":      {fields{"interval": []int{0, 1}, "q": "1i*x-1e4*exp(-1e6*(x-0.3)^2)"}, [2]float64{-500, 500}, [2]float64{-10, 10}},
		"lowest at a free end":    {fields{"interval": []int{0, 1}, "q": "(1e4+3e3i)*x", "left": "neumann"}, [2]float64{-100, 4500}, [2]float64{-100, 2000}},
		"a ring":                  {fields{"interval": []int{0, 1}, "q": "50*cos(2*pi*x)+20i*sin(2*pi*x)", "coupling": fields{"phase": 1}}, [2]float64{-100, 500}, [2]float64{-50, 50}},
		"a centrifugal barrier":   {fields{"interval": []any{0, "inf"}, "q": "2/x^2+(1+1i)*x^2"}, [2]float64{-5, 35}, [2]float64{-5, 30}},
		"a weight that vanishes":  {fields{"interval": []int{0, 1}, "q": "-20+5i", "r": "x"}, [2]float64{-200, 1200}, [2]float64{-50, 200}},
		"a lossy core in a fibre": {fields{"interval": []int{0, 1}, "p": "x", "r": "x", "q": "x*(40i-90)*exp(-9*x^2)"}, [2]float64{-150, 400}, [2]float64{-20, 60}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			const count = 5
			all := solveBody(t, encode(t, c.problem, fields{"region": fields{"re": c.re, "im": c.im}})).Eigenvalues
			if len(all) < count {
				t.Fatalf("the region has only %d rows", len(all))
			}
			for k, row := range solveComplexIndices(t, 0, count, c.problem).Eigenvalues {
				if cmplx.Abs(row.Value-all[k].Value) > row.Error+all[k].Error {
					t.Errorf("row %d is %v, and that of the region %v", k, row.Value, all[k].Value)
				}
			}
		})
	}
}

// The levels of q = c x² are (2n + 1) √c, further right than those of its real part, by which the first cover is chosen.
func TestRotatedOscillatorsAscendFromAnyIndex(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		factor       string
		value        complex128
		start, count int
	}{{"1+2i", 1 + 2i, 0, 8}, {"1+0.1i", 1 + 0.1i, 0, 60}, {"4-0.1i", 4 - 0.1i, 70, 3}} {
		rows := solveComplexIndices(t, c.start, c.count, fields{"interval": []string{"-inf", "inf"}, "q": "(" + c.factor + ")*x^2"}).Eigenvalues
		for _, row := range rows {
			if want := complex(float64(2*row.Index+1), 0) * cmplx.Sqrt(c.value); cmplx.Abs(row.Value-want) > row.Error+0x1p-52*cmplx.Abs(want) {
				t.Errorf("c = %s: row %d is %v ± %.1e, want %v", c.factor, row.Index, row.Value, row.Error, want)
			}
		}
	}
}

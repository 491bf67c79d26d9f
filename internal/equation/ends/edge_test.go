package ends_test

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"spps/internal/num"
	"spps/internal/solver"
)

// Sommerfeld's formula gives the levels of κ = -1. Those of the positron are their negatives.
func TestDiracsHydrogenIsSolvedFromFarBelowItsEdge(t *testing.T) {
	t.Parallel()
	const alpha = 1 / 137.036
	const atom = `{"equation": ["G' - G/r = (s*E + 1 + 1/137.036/r)*F", "F' + F/r = -(s*E - 1 + 1/137.036/r)*G"], "variable": "r", "eigenvalue": "E", "interval": [0, "inf"], `
	for query, c := range map[string]struct {
		first, rows int
		sign        float64
	}{
		`"parameters": {"s": 1}, "count": 3`:                 {0, 3, 1},
		`"parameters": {"s": -1}, "start": 1, "count": 1`:    {1, 1, -1},
		`"parameters": {"s": 1}, "range": [-0.9, 0.9999995]`: {0, 7, 1},
	} {
		got, err := solve(t, atom+query+"}")
		if err != nil || len(got.Eigenvalues) != c.rows || !got.Complete {
			t.Fatalf("%s: got %+v, %v", query, got, err)
		}
		for k, row := range got.Eigenvalues {
			want := c.sign / math.Hypot(1, alpha/(float64(c.first+k)+math.Sqrt(1-alpha*alpha)))
			if cmplx.Abs(row.Value-complex(want, 0)) > row.Error+closedFormRoundings*num.Eps || row.Error > 1e-14 {
				t.Errorf("%s: row %d is %+v, want %v", query, k, row, want)
			}
		}
	}
}

// The well -ν(ν + 1) sech² x has a half-bound state if ν is whole; beside a wall at 0, if it is odd. The channels a + b and a - b part.
func TestAHalfBoundStateOfASystemIsWarnedOf(t *testing.T) {
	t.Parallel()
	const line, half = `"interval": ["-inf", "inf"], `, `"interval": [0, "inf"], `
	wells := func(own, shared string) string {
		return `"equation": ["-a'' - sech(x)^2*(` + own + `*a + ` + shared + `*b) = lambda*a", "-b'' - sech(x)^2*(` + own + `*b + ` + shared + `*a) = lambda*b"]`
	}
	for _, c := range []struct {
		request, count string
		rows           int
		warned         bool
	}{
		{request: line + wells("4", "2"), rows: 3, warned: true},
		{request: line + wells("4", "2"), count: "2", rows: 2},
		{request: line + wells("3.999", "2"), rows: 3},
		{request: line + wells("4.001", "2"), rows: 5},
		{request: half + wells("8", "4"), rows: 2, warned: true},
		{request: half + wells("5", "1"), rows: 2},
		{request: line + `"equation": ["-a'' + (3 - 2*sech(x)^2)*a = lambda*a", "-b'' + 5*b = lambda*b"]`, rows: 1, warned: true},
		{request: line + `"equation": ["-a'' + (3 - 1.9*sech(x)^2)*a = lambda*a", "-b'' + 5*b = lambda*b"]`, rows: 1},
	} {
		got, err := solve(t, `{"count": `+cmp.Or(c.count, "9")+", "+c.request+"}")
		if err != nil || len(got.Eigenvalues) != c.rows || !got.Complete ||
			slices.ContainsFunc(got.Warnings, func(w solver.Warning) bool { return w.Code == solver.StateAtEdge }) != c.warned {
			t.Errorf("%+v: got %+v, %v", c, got, err)
		}
	}
}

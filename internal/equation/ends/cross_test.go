package ends_test

import (
	"fmt"
	"math/cmplx"
	"testing"
)

// One equation is solved in Sturm–Liouville form, then with its eigenvalue hidden inside functions, and then as one of two
// channels whose other has no eigenvalue in the range. The three close their ends in different ways.
func TestOpenEndsAgreeWithThoseOfSturmLiouvilleForm(t *testing.T) {
	t.Parallel()
	const half, line = `[0, "inf"]`, `["-inf", "inf"]`
	for _, c := range []struct {
		potential, interval string
		lo, hi              float64
	}{
		{"50*(exp(-2*x) - 2*exp(-x))", line, -50, -1},
		{"-30*sech(x - 1e4)^2", line, -30, -0.5},
		{"x^2/100 - 300*exp(-400*(x - 30)^2)", line, -60, 0.2},
		{"sqrt(x) + 2/x^2", half, 0, 3},
		{"x^2 - 0.25/x^2", half, 0, 11},
		{"x - 1/x + 2/x^2", half, 0, 6},
		{"2/x^2 - 4*erf(x)/x", half, -5, -0.3},
		{"x^2 + 1/x^4", half, 0, 12},
		{"x^2 + 1/x^2.5", half, 0, 9},
		{"x^2 - 0.25/x^2 + log(x)", half, -2, 7},
		{"x^2 - 0.25/x^2 + x^1.37 + tanh(1/x)", half, 0, 9},
		{"6/cos(x)^2", `["-pi/2", "pi/2"]`, 0, 30},
	} {
		t.Run(c.potential, func(t *testing.T) {
			t.Parallel()
			frame := fmt.Sprintf(`{"interval": %s, "eigenvalue": "s", "range": [%v, %v], "functions": {"V": %q}, "equation": `, c.interval, c.lo, c.hi, c.potential)
			want, err := solve(t, frame+`"-u'' + V*u = s*u"}`)
			if err != nil || len(want.Eigenvalues) == 0 {
				t.Fatal(want, err)
			}
			for _, equation := range []string{`"-u'' + V*u = log(exp(s))*u"`, `["-u'' + V*u = s*u", "-v'' + V*v = (s - 200)*v"]`} {
				got, err := solve(t, frame+equation+"}")
				if err != nil || len(got.Eigenvalues) != len(want.Eigenvalues) {
					t.Fatalf("%s: got %+v, %v", equation, got, err)
				}
				for _, row := range got.Eigenvalues {
					found := false
					for _, other := range want.Eigenvalues {
						found = found || cmplx.Abs(row.Value-other.Value) <= row.Error+other.Error
					}
					if !found {
						t.Errorf("%s: %+v is not among %+v", equation, row, want.Eigenvalues)
					}
				}
			}
		})
	}
}

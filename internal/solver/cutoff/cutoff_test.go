package cutoff_test

import (
	"math"
	"testing"

	"spps/internal/solver/cutoff"
	"spps/internal/solver/mesh"
	"spps/internal/solver/mesh/meshtest"
)

// rightTail returns the tail of -u″ + q u = λ u from 0 to +∞.
func rightTail(t *testing.T, q string) *cutoff.Tail {
	t.Helper()
	equation := &cutoff.Equation{Sign: 1}
	for k, c := range meshtest.Coefficients(t, "1", q, "1") {
		equation.Terms[k] = c.(cutoff.Coefficient)
	}
	return &cutoff.Tail{Equation: equation, Side: mesh.Right}
}

func TestTailsAreToldApart(t *testing.T) {
	for _, c := range []struct {
		q, endless       string
		confines, settle bool
	}{
		{"floor(x)", "q", true, false},
		{"x^2+abs(sin(x))", "q", true, false},
		{"x^2", "", true, false},
		{"abs(sin(x))", "q", false, false},
		{"2+abs(sin(x))*exp(-x)", "q", false, true},
	} {
		tail := rightTail(t, c.q)
		limits, settles := tail.Limits()
		if endless := tail.Endless(t.Context(), mesh.Right); endless != c.endless || tail.Confines() != c.confines || settles != c.settle {
			t.Errorf("%+v: got %q, %v and the limits %v, %v", c, endless, tail.Confines(), limits, settles)
		}
	}
}

// Beyond x = 11 the staircase is above λ = 10.5, and the exponent of decay gains sqrt(n - 10.5) on step n.
func TestTheCutLiesPastTheLastTurningPoint(t *testing.T) {
	const goal = 22
	tail, lambda := rightTail(t, "floor(x)"), cutoff.Span(3, 10.5)
	barrier := tail.Barrier(t.Context(), lambda)
	if barrier < 11 || barrier > 11.1 {
		t.Fatalf("the barrier starts at %v", barrier)
	}
	cut, decay := tail.Decayed(lambda, barrier, goal, math.MaxFloat64), 0.0
	for n := 11.0; n < min(cut, 100); n++ {
		decay += min(cut-n, 1) * math.Sqrt(n-10.5)
	}
	if decay < goal || decay > 1.3*goal {
		t.Errorf("the cut is at %v, after %v e-folds", cut, decay)
	}
}

func TestAFadingTailSettlesWhereItIsBelowRounding(t *testing.T) {
	tail := rightTail(t, "2+abs(sin(x))*exp(-x)")
	limits, _ := tail.Limits()
	// At most a turn before that, the sine lets the term dip below the rounding.
	want := -math.Log(2 * cutoff.Rounding)
	if got := tail.Settled(t.Context(), limits); math.Abs(real(limits[1])-2) > cutoff.Rounding || math.Abs(got-want) > math.Pi {
		t.Errorf("q settles to %v at %v, want 2 near %v", limits[1], got, want)
	}
}

func TestBottomFindsAFarWell(t *testing.T) {
	if x := rightTail(t, "floor(abs(x-1234.5))").Bottom(); math.Abs(x-1234.5) > 1 {
		t.Errorf("the bottom is at %v", x)
	}
}

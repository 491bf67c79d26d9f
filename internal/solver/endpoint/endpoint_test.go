package endpoint_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"spps/internal/fault"
	"spps/internal/solver/chain"
	"spps/internal/solver/endpoint"
	"spps/internal/solver/mesh"
	"spps/internal/solver/mesh/meshtest"
)

// classify surveys the end of (0, 1) at 0 or, if infinite is set, that of (1, ∞) at infinity.
func classify(t *testing.T, p, q, r string, infinite bool) (*endpoint.Tail[float64], endpoint.Summary, error) {
	t.Helper()
	a, b, side := 0.0, 1.0, mesh.Left
	if infinite {
		a, b, side = 1, math.Inf(1), mesh.Right
	}
	c := meshtest.Coefficients(t, p, q, r)
	layout, err := mesh.NewLayout(t.Context(), a, b, []mesh.Term{{Coefficient: c[0], Leading: true}, {Coefficient: c[1]}, {Coefficient: c[2]}}, nil, 100)
	if err != nil {
		t.Fatal(err)
	}
	surveyor := endpoint.NewSurveyor(t.Context(), &mesh.Sampler[float64]{Layout: layout, Factors: []complex128{1, 1, 1}})
	if infinite {
		_, _, err = surveyor.SplitInfinite(layout.Outer(side))
	} else {
		err = surveyor.AddFiniteEnd(layout.Outer(side).Whole().Towards(side), side)
	}
	sum := endpoint.Summary{LiouvilleLength: 1}
	if err == nil {
		err = endpoint.Classify(&surveyor, &sum)
	}
	return surveyor.Tails[side], sum, err
}

// principal returns the place of the cut for λ, and the principal solution there.
func principal(t *testing.T, tail *endpoint.Tail[float64], p func(float64) float64, lambda float64) (x float64, end chain.End[float64]) {
	t.Helper()
	cut, covered := tail.CutAt(lambda), 0
	anchor, offset := tail.Position(0)
	x = anchor + offset
	for covered < cut.Samples() {
		var at mesh.Span
		at, covered = tail.Next(covered, math.MaxInt)
		x = at.Anchor + [2]float64{at.Lo, at.Hi}[tail.Side()]
	}
	end, _, err := tail.Principal(cut, covered, endpoint.Form[float64]{P: p(x)}, lambda)
	if err != nil {
		t.Fatal(err)
	}
	return x, end
}

// For Bessel's equation of order ν the principal solution is Jᵥ(kx), which starts as x^ν.
func TestBesselEndsStartWithTheirFunction(t *testing.T) {
	for q, order := range map[string]int{"0": 0, "1/x": 1, "25/x": 5} {
		tail, sum, err := classify(t, "x", q, "x", false)
		if err != nil || sum.Unbounded || sum.Continuum != nil {
			t.Fatalf("q = %s: got %+v, %v", q, sum, err)
		}
		if finite := tail.U == endpoint.Finite; finite != (order == 0) {
			t.Errorf("q = %s: u has the limit %v", q, tail.U)
		}
		for k := 0.01; k < 1e4; k *= 1.37 {
			x, end := principal(t, tail, math.Abs, k*k)
			z, zeros := k*x, 0
			for s := 0.01; s < 1; s += 0.01 {
				if math.Jn(order, s*z)*math.Jn(order, min(s+0.01, 1)*z) < 0 {
					zeros++
				}
			}
			u, v := math.Jn(order, z), z*(math.Jn(order-1, z)-math.Jn(order+1, z))/2
			if angle := (end.U*v - end.V*u) / math.Hypot(u, v/(1+z)) / math.Hypot(end.U*(1+z), end.V); math.Abs(angle) > 1e-13 || end.U*u < 0 || end.Zeros != zeros {
				t.Errorf("q = %s, k = %v: got %+v at x = %v, want (%v, %v) after %d zeros", q, k, end, x, u, v, zeros)
			}
			if z < min(k, 10) {
				t.Errorf("q = %s, k = %v: the cut is as near to the end as %v", q, k, x)
			}
		}
	}
}

// In Laguerre's equation r/p is a power, but p is none. The solution for λ = 1 is 3 - x.
func TestAnEndThatIsNotYetBesselsIsCutDeeper(t *testing.T) {
	tail, _, err := classify(t, "x^3*exp(-x)", "0", "x^2*exp(-x)", false)
	if err != nil {
		t.Fatal(err)
	}
	x, end := principal(t, tail, func(float64) float64 { return 1 }, 1)
	if slope := end.V / end.U; x*math.Abs(slope+1/(3-x))*x*x > 1e-17 || x > 0.01 {
		t.Errorf("u'/u = %v at x = %v", slope, x)
	}
}

// The survey must not take a stretch on which the equation is one power for all the rest of the way.
func TestFeaturesBeyondAPowerAreFound(t *testing.T) {
	for q, edge := range map[string]float64{"3-exp(-x)-x/(x+1e30)": 2, "3-exp(-x)+erf(x/1e35)^2": 4, "3-exp(-x)-1/(1+(1e40/x)^8)": 2} {
		if _, sum, err := classify(t, "1", q, "1", true); err != nil || sum.Continuum == nil || math.Abs(real(sum.Continuum.Edge)-edge) > 1e-13 {
			t.Errorf("q = %s: got %+v, %v", q, sum.Continuum, err)
		}
	}
	tail, _, err := classify(t, "1", "3-exp(-x)-5*exp(-(x/1e28-9)^2*1e4)", "1", true)
	if err != nil {
		t.Fatal(err)
	}
	if anchor, offset := tail.Position(0); tail.Floor() > -1.9 && math.Abs((anchor+offset)/9e28-1) > 0.01 {
		t.Errorf("the well was missed: the floor is %v, and the tail starts at %v", tail.Floor(), anchor+offset)
	}
}

func TestTheContinuumStartsAtTheLimitOfLiouvillesPotential(t *testing.T) {
	for _, c := range []struct {
		p, q, r     string
		edge        float64
		accumulates bool
	}{
		{"1", "3 - exp(-x)", "1", 3, false},
		{"1", "-1/x", "1", 0, true},
		{"x^2", "0", "1", 0.25, false},
		{"1", "2/x^2", "1/x^2", 2.25, false},
		{"2", "6", "3", 2, false},
	} {
		_, sum, err := classify(t, c.p, c.q, c.r, true)
		if got := sum.Continuum; err != nil || got == nil || math.Abs(real(got.Edge)-c.edge) > 1e-14 || got.Endless != c.accumulates {
			t.Errorf("%+v: got %+v, %v", c, got, err)
		}
	}
}

// At the cut the oscillator's solution must have decayed enough to be forgotten, but not much more.
func TestAConfiningEndIsCutPastTheTurningPoint(t *testing.T) {
	tail, sum, err := classify(t, "1", "x^2", "1", true)
	if err != nil || sum.Continuum != nil {
		t.Fatalf("got %+v, %v", sum, err)
	}
	for _, lambda := range []float64{4, 100, 400} {
		x, _ := principal(t, tail, func(float64) float64 { return 1 }, lambda)
		decay := 0.5*x*math.Sqrt(x*x-lambda) - 0.5*lambda*math.Acosh(x/math.Sqrt(lambda))
		if !(decay > 20) || x > 4*(math.Sqrt(lambda)+7) {
			t.Errorf("λ = %v: the cut is at %v, after %v e-folds", lambda, x, decay)
		}
	}
}

func TestAConstantTailStartsWithItsExponential(t *testing.T) {
	tail, _, err := classify(t, "2", "6 - exp(-x^2)", "3", true)
	if err != nil {
		t.Fatal(err)
	}
	const lambda = 1.9999
	if _, end := principal(t, tail, func(float64) float64 { return 2 }, lambda); math.Abs(end.V/end.U+math.Sqrt(2*(6-3*lambda))) > 1e-13 {
		t.Errorf("p u'/u = %v", end.V/end.U)
	}
	if _, err := tail.CutForBox(1-1i, 3+1i); !errors.Is(err, endpoint.ErrContinuum) {
		t.Errorf("a box across the edge gave %v", err)
	}
	if _, err := tail.CutForBox(1+1i, 3+2i); err != nil {
		t.Errorf("a box above the continuum gave %v", err)
	}
}

func TestEndsWithoutAPrincipalSolutionAreRefused(t *testing.T) {
	for _, c := range []struct {
		q        string
		infinite bool
		detail   string
	}{{"-1/x^2", false, "oscillatory"}, {"-x", true, "oscillatory"}, {"cos(x)", true, "no limit"}} {
		_, _, err := classify(t, "1", c.q, "1", c.infinite)
		if r, ok := errors.AsType[*fault.Refusal](err); !ok || !strings.Contains(r.Detail, c.detail) {
			t.Errorf("q = %s: got %v", c.q, err)
		}
	}
}

package limitcircle_test

import (
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"spps/internal/solver/limitcircle"
	"spps/internal/solver/mesh"
	"spps/internal/solver/mesh/meshtest"
	"spps/internal/solver/normalform"
)

// impose solves for f at the end 0 of (0, 1) or, if infinite is set, at the infinite end of (1, ∞).
func impose(t *testing.T, p, q, r, f string, infinite bool) (*limitcircle.End, error) {
	t.Helper()
	ray, ends, farthest := limitcircle.Ray{Side: mesh.Left, Start: 0.5}, [2]float64{0, 1}, 1e-60
	if infinite {
		ray, ends, farthest = limitcircle.Ray{Side: mesh.Right, Start: 1, Infinite: true}, [2]float64{1, math.Inf(1)}, 500
	}
	c := meshtest.Coefficients(t, p, q, r)
	layout, err := mesh.NewLayout(t.Context(), ends[0], ends[1], []mesh.Term{{Coefficient: c[0], Leading: true}, {Coefficient: c[1]}, {Coefficient: c[2]}}, nil, 100)
	if err != nil {
		t.Fatal(err)
	}
	ray.Ratios = normalform.Of(layout.Outer(ray.Side), []complex128{1, 1, 1})
	const ds = 0.1
	length := math.Log(farthest / ray.Start)
	for s := ds; s < math.Abs(length); s += ds {
		ray.Samples = append(ray.Samples, ray.SampleAt(ray.Start*math.Exp(math.Copysign(s, length)), ds))
	}
	like := &limitcircle.Like{F: meshtest.Coefficients(t, f, "0", "0")[0]}
	return limitcircle.New(t.Context(), ray, like, like.IsReal())
}

// In each case u is the solution at λ that is like f, and slope is x u'.
func TestSolutionsAreThoseOfClosedForms(t *testing.T) {
	for _, c := range []struct {
		p, q, r, f string
		infinite   bool
		lambda     complex128
		solution   func(x float64) (u, slope complex128)
	}{
		{"x^2", "0", "x^2", "1/x + 2", false, 9, func(x float64) (u, slope complex128) {
			sin, cos := math.Sincos(3 * x)
			return complex((cos+2*sin/3)/x, 0), complex(2*cos-3*sin-(cos+2*sin/3)/x, 0)
		}},
		{"x^2", "0", "x^2", "1/x + 1i + x*sin(x)", false, 2i, func(x float64) (u, slope complex128) {
			k := cmplx.Sqrt(2i)
			sin, cos := cmplx.Sin(k*complex(x, 0)), cmplx.Cos(k*complex(x, 0))
			u = (cos + 1i*sin/k) / complex(x, 0)
			return u, 1i*cos - k*sin - u
		}},
		{"1", "-1/x^4", "1", "x*cos(1/x + x)", false, 0, func(x float64) (u, slope complex128) {
			sin, cos := math.Sincos(1 / x)
			return complex(x*cos, 0), complex(x*cos+sin, 0)
		}},
		{"1", "-exp(x)", "1", "exp(-x/4)*sin(2*exp(x/2))", true, -9.0 / 16, func(x float64) (u, slope complex128) {
			z := 2 * math.Exp(x/2)
			sin, cos := math.Sincos(z)
			value := (sin + cos/z) / math.Sqrt(z)
			return complex(value, 0), complex(x*(z/2*(cos-sin/z-cos/z/z)/math.Sqrt(z)-value/4), 0)
		}},
	} {
		end, err := impose(t, c.p, c.q, c.r, c.f, c.infinite)
		if err != nil {
			t.Fatal(c.f, err)
		}
		x, _ := end.Nearest(cmplx.Abs(c.lambda))
		got := end.At(x, c.lambda, false)
		u, slope := c.solution(x)
		if !c.infinite {
			slope = -slope
		}
		off, size := cmplx.Abs(got.U*slope-got.Slope*u), cmplx.Abs(got.U*slope)+cmplx.Abs(got.Slope*u)
		// The closed form's own phase is rounded.
		claimed := got.UError*cmplx.Abs(slope) + got.SlopeError*cmplx.Abs(u) + 0x1p-51*end.Wavenumber(x)*size
		if !(off <= claimed && claimed < 1e-11*size) {
			t.Errorf("f = %s: the Wronskian at %v is %.1e of its terms, and %.1e is claimed", c.f, x, off/size, claimed/size)
		}
	}
}

func TestFormulasThatStateNoConditionAreRefused(t *testing.T) {
	const bessel, noLimit, trivial, wave = "5/(16*x^2)", "has no limit", "tends to 0", "sin(2*exp(x/2))"
	for _, c := range []struct {
		q, f     string
		infinite bool
		words    string
	}{
		{bessel, "x^(-0.3)", false, noLimit},
		{bessel, "x^(5/4)*log(x)", false, noLimit},
		{bessel, "x^(-1/4)*(1 + 1e-9*x)", false, noLimit},
		{"-1/x", "1", false, noLimit},
		{"-1/(4*x^2)", "sqrt(-x*log(x))", false, noLimit},
		{bessel, "x^2", false, trivial},
		{bessel, "0", false, trivial},
		{bessel, "sqrt(-x)", false, "no value"},
		{bessel, "abs(sin(1/x))", false, "smooth"},
		{bessel, "x^(5/4) - 1e-200*x^(-1/4)", false, "changes sign"},
		{"-1/(4*x^2)", "sqrt(x)*(log(x) + 1000)", false, "changes sign"},
		{"3/(4*x^2)", "1/sqrt(x)", false, "limit point"},
		{"-x^2", "sin(x^2/2)/sqrt(x)", true, "limit point"},
		{"-exp(x)", wave, true, noLimit},
		{"-exp(x)", "exp(-x/4)*sin(2*exp(x/2) + x)", true, noLimit},
		{"-exp(x)", "exp(-x/2)*" + wave, true, trivial},
		{"-exp(x)", "exp(-x/4)*(" + wave + " + sin(2*exp(x/2) + pi))", true, trivial},
		{"-exp(x)", "exp(-x/4)*tanh(" + wave + ")", true, "sum of waves"},
	} {
		if _, err := impose(t, "1", c.q, "1", c.f, c.infinite); err == nil || !strings.Contains(err.Error(), c.words) {
			t.Errorf("q = %s, f = %s: got %v, want %q", c.q, c.f, err, c.words)
		}
	}
}

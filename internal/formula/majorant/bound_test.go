package majorant_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"spps/internal/formula"
	"spps/internal/formula/expr"
	"spps/internal/formula/formulatest"
	"spps/internal/formula/interval"
	"spps/internal/formula/majorant"
)

func program(t *testing.T, src string, lo, hi float64) *expr.Program {
	t.Helper()
	return (*expr.Program)(formulatest.MustPiece(t, formulatest.MustParse(t, src, nil), lo, hi))
}

func over(p *expr.Program, anchor, lo, hi float64) float64 {
	return majorant.OnRectangle(p, anchor, interval.Interval{Lo: lo, Hi: hi}, (hi-lo)/8)
}

func power(c, p float64) func(float64) float64 {
	return func(x float64) float64 { return c * math.Pow(x, p) }
}

// disguised are formulas that overflow or cancel between two distances from an anchor, with their sizes there.
var disguised = []struct {
	src              string
	anchor, from, to float64
	size             func(distance float64) float64
}{
	{"(1+x^10)^0.1", 0, 10, 1e45, power(1, 1)},
	{"log(cosh(x))", 0, 10, 1e45, power(1, 1)},
	{"log(cosh(x))-x", 0, 10, 1e45, power(math.Ln2, 0)},
	{"sinh(x)/cosh(x)", 0, 10, 1e45, power(1, 0)},
	{"exp(x)/(1+exp(x))^2", 0, 10, 1e45, func(x float64) float64 { return math.Exp(-x) }},
	{"(exp(-(x-1)^2)+2*exp(-(x+1)^2))/(exp(-(x-1)^2)+exp(-(x+1)^2))", 0, 2, 1e45, power(1, 0)},
	{"(exp(-x^2)+exp(-x^2/3))/(exp(-x^2/3)+exp(-2*(x-1)^2))", 0, 30, 1e45, power(1, 0)},
	{"1+sech(exp(0.3i)*x)^2", 0, 10, 1e45, power(1, 0)},
	{"tanh(exp(0.3i)*x)", 0, 10, 1e45, power(1, 0)},
	{"x-sqrt(x^2+1)", 0, 3, 1e45, power(0.5, -1)},
	{"1/(sqrt(x^2+1)-x)", 0, 3, 1e45, power(2, 1)},
	{"1/(sqrt(x^2+2*x+2)-x-1)", 0, 30, 1e45, power(2, 1)},
	{"cosh(x)^2-sinh(x)^2", 0, 1e-30, 1e45, power(1, 0)},
	{"1-tanh(x)^2", 0, 3, 1e45, func(x float64) float64 { return 4 * math.Exp(-2*x) }},
	{"1/(log(x+1)-log(x))", 0, 10, 1e45, power(1, 1)},
	{"pi/2-atan(x)", 0, 10, 1e45, power(1, -1)},
	{"exp(x^2)*erfc(x)", 0, 10, 1e45, power(0.56, -1)},
	{"coth(x)-1/x", 0, 1e-60, 0.1, power(1.0/3, 1)},
	{"(x-1/x)^2-1/x^2", 0, 1e-60, 0.1, power(2, 0)},
	{"sin(x)-x*cos(x)", 0, 1e-60, 0.3, power(1.0/3, 3)},
	{"x^3/(sin(x)-x*cos(x))", 0, 1e-60, 0.3, power(3, 0)},
	{"(asin(x)-erf(x)*sqrt(pi)/2)/x^3", 0, 1e-60, 0.03, power(0.5, 0)},
	{"1/sqrt(x^2-1)", 1, 1e-200, 0.01, power(0.7, -0.5)},
	{"1/cos(x)^2", math.Pi / 2, 1e-100, 0.01, power(1, -2)},
	{"1/acos(x)", -1, 1e-100, 0.01, power(1/math.Pi, 0)},
	{"gamma(x)", -1, 1e-100, 0.001, power(1, -1)},
	{"1/sin(x)", 1000 * math.Pi, 1e-100, 0.01, power(1, -1)},
	{"1/acosh(x)", 1, 1e-100, 0.001, power(0.7, -0.5)},
}

func TestTheBoundIsNearTheSizeOfADisguisedFormula(t *testing.T) {
	for _, c := range disguised {
		p := program(t, c.src, c.anchor+c.to/2, c.anchor+c.to)
		for lo := c.from; lo < c.to; lo *= 4 {
			want := max(c.size(lo), c.size(4*lo))
			if got := over(p, c.anchor, lo, 4*lo); !(want/2 <= got+1e-300 && got <= 100*want+1e-300) {
				t.Errorf("%s from %g: the bound is %g, the size %g", c.src, lo, got, want)
				break
			}
		}
	}
}

func TestANarrowFeatureShowsThroughADisguise(t *testing.T) {
	for _, c := range disguised {
		for _, lo := range []float64{c.from, math.Sqrt(c.from * c.to), c.to / 4} {
			u := fmt.Sprintf("(((x-(%v))-%v)/%v)", c.anchor, 2.3*lo, 1e-4*lo)
			size := max(c.size(lo), c.size(4*lo))
			if size == 0 {
				continue
			}
			for _, shape := range []string{"exp(-U^2)", "1/(1+U^2)", "sech(U)", "tanh(U)", "exp(-U)"} {
				feature := strings.ReplaceAll(shape, "U", u)
				for _, src := range []string{fmt.Sprintf("%s+%g*%s", c.src, 1e-6*size, feature), fmt.Sprintf("(%s)*(1+1e-6*%s)", c.src, feature)} {
					p := program(t, src, c.anchor+c.to/2, c.anchor+c.to)
					if got := over(p, c.anchor, lo, 4*lo); !(got > 1e30*size) {
						t.Errorf("%s from %g: the bound is only %g", src, lo, got)
					}
				}
			}
		}
	}
}

// A scalar with a complex parameter is the analytic continuation of the formula.
func TestTheBoundCoversTheRectangle(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	const trials = 4000
	finite := 0
	for range trials {
		src := formulatest.RandomExpression(rng, 3, false)
		if strings.Contains(src, "erf") || strings.Contains(src, "re(") {
			continue
		}
		p := program(t, strings.ReplaceAll(src, "X", "x"), math.Inf(-1), math.Inf(1))
		anchor, lo := float64(rng.IntN(3)-1), math.Ldexp(2*rng.Float64()-1, 5-rng.IntN(10))
		width := math.Ldexp(math.Abs(lo), 1-rng.IntN(5))
		bound := over(p, anchor, lo, lo+width)
		if bound < math.Inf(1) {
			finite++
		}
		for k := range 10 {
			z := complex(anchor+lo+width*float64(k/2)/4, width/8*float64(k%2))
			value, err := formula.Scalar(src, &formula.Scope{Parameters: map[string]complex128{"X": z}})
			if err == nil && !(cmplx.Abs(value) <= bound*(1+1e-9)+1e-12) {
				t.Errorf("%s at %v is %v, above the bound %v", src, z, value, bound)
				break
			}
		}
	}
	if finite < trials/2 {
		t.Errorf("only %d of %d bounds are finite", finite, trials)
	}
}

func TestPowersAreShownOnlyWhereTheyHoldToRounding(t *testing.T) {
	none := math.NaN()
	for _, c := range []struct {
		src                      string
		anchor, from, to, re, im float64
	}{
		{"x^2+0.5i*x^2/(1+x^2)", 0, 1e9, 1e45, 2, 0},
		{"x^2+0.5i*x^2/(1+x^2)", 0, 1e7, 1e45, 2, none},
		{"x^6-3*x^2", -2, 1e18, 1e45, 6, 0},
		{"x^6-3*x^2", -2, 1e14, 1e45, none, 0},
		{"1/sqrt(1-x^2)", 1, -1e-17, -1e-60, -0.5, 0},
		{"x-sqrt(x^2+1)", 0, 1e9, 1e45, -1, 0},
		{"x^4*exp(-x)", 0, 1e4, 1e45, 0, 0},
		{"x^2+sin(x)", 0, 1e9, 1e45, 2, 0},
		{"x^2*(1+1e-10*sin(x))", 0, 1e9, 1e45, none, 0},
		{"x^2-x^3/1e50", 0, 1e9, 1e45, none, 0},
		{"x*log(x)", 0, 1e9, 1e45, none, 0},
		{"1-exp(-(x-1e20)^2)", 0, 1e9, 1e45, none, 0},
	} {
		ends := interval.Between(c.anchor+c.from, c.anchor+math.Copysign(max(math.Abs(c.to), 0.1), c.to))
		re, im := majorant.Powers(program(t, c.src, ends.Lo, ends.Hi), c.anchor, c.from, c.to, 0x1p-53)
		if fmt.Sprint(re, im) != fmt.Sprint(c.re, c.im) {
			t.Errorf("%s from %g: the powers are %v and %v, want %v and %v", c.src, c.from, re, im, c.re, c.im)
		}
	}
}

package formula

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func relativeError(got, want complex128) float64 {
	if got == want {
		return 0
	}
	return cmplx.Abs(got-want) / cmplx.Abs(want)
}

// pieceAround returns the piece of f that holds x, and its ends.
func pieceAround(t *testing.T, f *Formula, x float64) (p *Piece, lo, hi float64) {
	t.Helper()
	ends := slices.Concat([]float64{x - 1}, mustBreaks(t, f, x-1, x+1, false), []float64{x + 1})
	k, _ := slices.BinarySearch(ends, x)
	return mustPiece(t, f, ends[k-1], ends[k]), ends[k-1], ends[k]
}

func TestConstantPieces(t *testing.T) {
	tests := []struct {
		src    string
		lo, hi float64
		want   complex128
	}{
		{"abs(x) < 1 ? 3 : 4", 0, 1, 3},
		{"abs(x) < 1 ? 3 : 4i", -inf, -1, 4i},
		{"(x > 0)*sqrt(x)", -1, 0, 0},
		{"log(x)*heaviside(x)/x", -inf, 0, 0},
		{"sqrt(x) > 1 && x > 0", -1, 0, 0},
		{"x > 0 ? 1/0 : 2", -1, 0, 2},
		{"exp(-x^2) > 0", 100, inf, 1},
		{"sign((x-1)*exp(-x^2))", -inf, -100, -1},
		{"(x-0.4812)^2 > 0", 0, 1, 1},
		{"sin(x)^2+cos(x)^2 == 1", 0, 5, 1},
		{"tanh((x-.4)/1e-6) > tanh((x-.41)/1e-6)", 0, 1, 1},
		{"exp(1e4*x) > 2", 1, inf, 1},
		{"x > 1e300", 1e300, inf, 1},
		{"(-1)^floor(x)", 3, 4, -1},
		{"floor(tanh(x))", 0, inf, 0},
		{"ceil(x)", -1, 0, 0},
		{"sqrt(x < 0 ? -4 : 2i)", -1, 0, 2i},
	}
	for _, test := range tests {
		if got, ok := mustPiece(t, mustParse(t, test.src, nil), test.lo, test.hi).Constant(); !ok || got != test.want {
			t.Errorf("%s on (%g, %g): got %v, %v; want %v", test.src, test.lo, test.hi, got, ok, test.want)
		}
	}
}

func TestUndefinedPieces(t *testing.T) {
	for _, src := range []string{"sqrt(x)", "x^0.3", "log(x) > 1", "asin(x-1)", "sqrt(x < 0 ? -1 : 1)", "sin(max(x, 0))/max(x, 0)", "floor(sqrt(x))"} {
		f := mustParse(t, src, nil)
		if got := valueAt(mustPiece(t, f, -1, 0), -0.5); !f.IsReal() || !math.IsNaN(real(got)) {
			t.Errorf("%s at -0.5: got %v, want a real NaN", src, got)
		}
	}
}

var complexFunctions = map[string]func(complex128) complex128{
	"sin": cmplx.Sin, "cos": cmplx.Cos, "tan": cmplx.Tan, "cot": cmplx.Cot,
	"sinh": cmplx.Sinh, "cosh": cmplx.Cosh, "tanh": cmplx.Tanh,
	"asin": cmplx.Asin, "acos": cmplx.Acos, "atan": cmplx.Atan, "asinh": cmplx.Asinh, "acosh": cmplx.Acosh, "atanh": cmplx.Atanh,
	"exp": cmplx.Exp, "log": cmplx.Log, "log10": cmplx.Log10, "sqrt": cmplx.Sqrt,
	"sec":   func(z complex128) complex128 { return 1 / cmplx.Cos(z) },
	"csc":   func(z complex128) complex128 { return 1 / cmplx.Sin(z) },
	"sech":  func(z complex128) complex128 { return 1 / cmplx.Cosh(z) },
	"csch":  func(z complex128) complex128 { return 1 / cmplx.Sinh(z) },
	"coth":  func(z complex128) complex128 { return 1 / cmplx.Tanh(z) },
	"expm1": func(z complex128) complex128 { return cmplx.Exp(z) - 1 },
	"log1p": func(z complex128) complex128 { return cmplx.Log(1 + z) },
	"1/":    func(z complex128) complex128 { return 1 / z },
	"2^":    func(z complex128) complex128 { return cmplx.Pow(2, z) },
}

// Along a line through the complex plane each function has its value, and a modest bound on a short
// panel.
func TestComplexFunctions(t *testing.T) {
	tests := map[string]func(complex128) complex128{
		"Z^-3":    func(z complex128) complex128 { return 1 / (z * z * z) },
		"Z^1.5":   func(z complex128) complex128 { return cmplx.Pow(z, 1.5) },
		"Z^-0.3":  func(z complex128) complex128 { return cmplx.Pow(z, -0.3) },
		"Z^(1+i)": func(z complex128) complex128 { return cmplx.Pow(z, 1+1i) },
		"sign(Z)": func(z complex128) complex128 { return z / complex(cmplx.Abs(z), 0) },
	}
	for name, f := range complexFunctions {
		tests[name+"(Z)"] = f
	}
	for src, truth := range tests {
		f := mustParse(t, strings.ReplaceAll(src, "Z", "((0.3-2i)*x+c)"), &Scope{Parameters: map[string]complex128{"c": -1.4 + 0.2i}})
		for x := -1.03; x < 8; x += 0.37 {
			z := (0.3-2i)*complex(x, 0) + (-1.4 + 0.2i)
			want := truth(z)
			p, _, _ := pieceAround(t, f, x)
			if got := valueAt(p, x); !(relativeError(got, want) < 1e-12) {
				t.Errorf("%s at %v: got %v, want %v", src, z, got, want)
			}
			if bound := p.Bound(x-1e-3, x+1e-3) / cmplx.Abs(want); !(1 <= bound && bound < 3) {
				t.Errorf("%s at %v: the bound is %v times the value", src, z, bound)
			}
			if got, err := Scalar(src, &Scope{Parameters: map[string]complex128{"Z": z}}); err != nil || !(relativeError(got, want) < 1e-12) {
				t.Errorf("%s of the constant %v: got %v, %v; want %v", src, z, got, err, want)
			}
		}
	}
}

func TestPieceKeepsItsSideOfTheCut(t *testing.T) {
	f := mustParse(t, "sqrt(-4+i*x)", nil)
	if below, above := valueAt(mustPiece(t, f, -1, 0), 1e-300), valueAt(mustPiece(t, f, 0, 1), 0); imag(below) != -2 || above != 2i {
		t.Errorf("got %v and %v, want -2i and 2i", below, above)
	}
}

// The values are from mpmath 1.3.0 at 50 digits.
func TestAccuracy(t *testing.T) {
	tests := []struct {
		src     string
		x, want float64
	}{
		{"acos(x)", 0.9999999999, 1.4142136208911564e-05},
		{"asin(x)", 0.9999999999, 1.5707821846586878},
		{"acosh(x)", 1.0000000001, 1.4142136208675862e-05},
		{"atanh(x)", 1e-10, 1e-10},
		{"x^-0.9", 1e-300, 1.0000000000000153e+270},
		{"x^10000", 1.0001, 2.7181459268249255},
		{"x^1000.5", 1.001, 2.7182820547559214},
		{"log2(x)", 1.0000000001, 1.4426951601859516e-10},
		{"log10(x)", 1.0000000001, 4.342945178152237e-11},
		{"log(x)", 1e-320, -736.8272408909739},
		{"cos(x)", 1.5707963267948966, 6.123233995736766e-17},
		{"sin(x)", 3.141592653589793, 1.2246467991473532e-16},
		{"sin(x)", 3141.5926535897934, 1.3333070495890074e-13},
		{"tan(x)", 1.5707963, 37320539.634354815},
		{"sin(x)", 1e+22, -0.8522008497671888},
		{"erfc(x)", 20.5, 8.450842369572458e-185},
		{"gamma(x)", 7.3, 1271.4236336639087},
		{"sinh(x)", 0.6, 0.6366535821482412},
		{"exp(x)", 700.3, 1.3690700720098904e+304},
		{"coth(x)", 1000.0, 1.0},
	}
	for _, test := range tests {
		got := valueAt(mustPiece(t, mustParse(t, test.src, nil), test.x, test.x), test.x)
		// At the very float nearest to a zero, the library's reduction by π leaves about 1e-30 x.
		allowed := 2 * epsilon
		if strings.HasPrefix(test.src, "sin(") || strings.HasPrefix(test.src, "cos(") {
			allowed += 1e-30 * min(test.x, 1e4) / math.Abs(test.want)
		}
		if !(relativeError(got, complex(test.want, 0)) <= allowed) {
			t.Errorf("%s at %v: got %v, want %v", test.src, test.x, real(got), test.want)
		}
	}
}

func TestEvalBlocks(t *testing.T) {
	p := mustPiece(t, mustParse(t, "x^2 + i*x/2", nil), -inf, inf)
	for _, n := range []int{0, 1, 16, 17, 50} {
		x, re, im := make([]float64, n), make([]float64, n+1), make([]float64, n+1)
		for k := range x {
			x[k] = float64(k)
		}
		if allocations := testing.AllocsPerRun(200, func() { p.Eval(x, re, im) }); allocations > 0 {
			t.Errorf("%d points: %v allocations", n, allocations)
		}
		for k, at := range append(x, 0) {
			if re[k] != at*at || im[k] != at/2 {
				t.Errorf("%d points: entry %d is %v, %v", n, k, re[k], im[k])
			}
		}
	}
}

func TestEvalNear(t *testing.T) {
	const pi = math.Pi
	versine := func(d float64) float64 { return 2 * math.Sin(d/2) * math.Sin(d/2) }
	tests := []struct {
		src          string
		anchor, side float64
		truth        func(d float64) float64 // of the distance from the anchor
	}{
		{"1-x^2", 1, -1, func(d float64) float64 { return d * (2 - d) }},
		{"1/sqrt(1-x^2)", -1, 1, func(d float64) float64 { return 1 / math.Sqrt(d*(2-d)) }},
		{"1-2*x+x^2", 1, -1, func(d float64) float64 { return d * d }},
		{"x^2-0.6*x+0.09", 0.3, 1, func(d float64) float64 { return d * d }},
		{"x*(x-2/3)/2+1/18", 1.0 / 3, 1, func(d float64) float64 { return d * d / 2 }},
		{"1-2*x^2+x^4", -1, 1, func(d float64) float64 { return d * d * (2 - d) * (2 - d) }},
		{"1-x^4", 1, -1, func(d float64) float64 { return d * (2 - d) * (1 + (1-d)*(1-d)) }},
		{"x^2-2", math.Sqrt2, 1, func(d float64) float64 { return d * (2*math.Sqrt2 + d) }},
		{"abs(x-0.3)^(-0.75)", 0.3, -1, func(d float64) float64 { return math.Sqrt(math.Sqrt(d)) / d }},
		{"x-0.1*3", 0.3, 1, func(d float64) float64 { return d }},
		{"1/cos(x)^2", pi / 2, -1, func(d float64) float64 { return 1 / math.Sin(d) / math.Sin(d) }},
		{"tan(x)", pi / 2, -1, func(d float64) float64 { return 1 / math.Tan(d) }},
		{"1-sin(x)", pi / 2, 1, versine},
		{"1+cos(x)", pi, -1, versine},
		{"1-cos(x)", 0, 1, versine},
		{"sin(x)", pi, -1, math.Sin},
		{"sin(pi*x)", 3, -1, func(d float64) float64 { return math.Sin(pi * d) }},
		{"log(x)", 1, 1, math.Log1p},
		{"acos(x)", 1, -1, func(d float64) float64 { return 2 * math.Asin(math.Sqrt(d/2)) }},
		{"pi/2-asin(x)", 1, -1, func(d float64) float64 { return 2 * math.Asin(math.Sqrt(d/2)) }},
		{"acosh(x)", 1, 1, func(d float64) float64 { return 2 * math.Asinh(math.Sqrt(d/2)) }},
		{"atanh(x)", 1, -1, func(d float64) float64 { return math.Log((2-d)/d) / 2 }},
		{"exp(x)-1", 0, -1, func(d float64) float64 { return math.Expm1(-d) }},
		{"cosh(x)-1", 0, 1, func(d float64) float64 { return 2 * math.Sinh(d/2) * math.Sinh(d/2) }},
		{"1-1/x", 1, 1, func(d float64) float64 { return d / (1 + d) }},
		{"sqrt(x)-2", 4, 1, func(d float64) float64 { return d / (2 + math.Sqrt(4+d)) }},
		{"atan(x)-pi/4", 1, 1, func(d float64) float64 { return math.Atan(d / (2 + d)) }},
		{"1-erfc(x)", 0, 1, math.Erf},
		{"1+x*log(x)", 0, 1, func(d float64) float64 { return 1 + d*math.Log(d) }},
		{"exp(-100*x)+exp(-200*x)", 0, 1, func(d float64) float64 { return math.Exp(-100*d) + math.Exp(-200*d) }},
		{"im((1+2i)/(1-x^2))", 1, -1, func(d float64) float64 { return 2 / (d * (2 - d)) }},
		{"-re(exp(i*x)-1)", 2 * pi, 1, versine},
		{"abs(sqrt((x-1)*(3+4i)))", 1, 1, func(d float64) float64 { return math.Sqrt(5 * d) }},
	}
	for _, test := range tests {
		span := between(test.anchor, test.anchor+test.side/4)
		p := mustPiece(t, mustParse(t, test.src, nil), span.lo, span.hi)
		for _, d := range []float64{0.25, 0.01, 1e-5, 1e-12, 1e-17, 1e-40, 1e-150} {
			var re, im [1]float64
			p.EvalNear(test.anchor, []float64{test.side * d}, re[:], im[:])
			if want := test.truth(d); !(relativeError(complex(re[0], im[0]), complex(want, 0)) < 6*epsilon) {
				t.Errorf("%s at %v%+g: got %v, want %v", test.src, test.anchor, test.side*d, re[0], want)
			}
		}
	}
}

// Away from special points the two evaluations differ by rounding alone, which Noise must cover.
func TestMultipleRootsAtBothEndsAreFactored(t *testing.T) {
	p := mustPiece(t, mustParse(t, "1/(1-2*x^2+x^4)", nil), -1, 1)
	const d = 0x1p-30
	for _, x := range []float64{-1 + d, 1 - d} {
		want := 1 / (d * d * (2 - d) * (2 - d))
		if got := valueAt(p, x); !(relativeError(got, complex(want, 0)) < 4*epsilon) {
			t.Errorf("at %v: got %v, want %v", x, got, want)
		}
		if bound := p.Bound(x-d/4, x+d/4); !(want < bound && bound < 4*want) {
			t.Errorf("around %v: the bound is %v, want a little above %v", x, bound, want)
		}
	}
}

func TestEvalNearAgreesWithinNoise(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 1500 {
		src := strings.ReplaceAll(randomExpression(rng, 3, false), "X", "x")
		src = []string{"", "gamma(3.5+sin", "acos(0.9*sin", "acosh(3+sin", "cbrt(2+sin", "expm1(sin", "sinh(sin", "log1p(0.9*sin"}[rng.IntN(8)] + "(" + src + ")"
		src += strings.Repeat(")", strings.Count(src, "(")-strings.Count(src, ")"))
		p := mustPiece(t, mustParse(t, src, nil), -inf, inf)
		anchor := float64(rng.IntN(4096)-2048) / 1024
		offset := math.Ldexp(float64(rng.IntN(2048)-1024), -10-rng.IntN(30))
		var near [1]float64
		p.EvalNear(anchor, []float64{offset}, near[:], nil)
		plain, noise := real(valueAt(p, anchor+offset)), p.Noise(anchor+offset)
		if !(math.Abs(near[0]-plain) <= 4*(noise+p.Noise(anchor))) {
			t.Errorf("%s at %v%+g: %v and %v differ by more than %v", src, anchor, offset, near[0], plain, noise)
		}
	}
}

func TestNoise(t *testing.T) {
	tests := []struct {
		src     string
		x, want float64
	}{
		{"3", 1, 0}, {"x", 1e-20, 1e-36}, {"1-x^2", 1, 3e-16}, {"sin(1e6*x)", math.Pi, 7e-10},
		{"1+sech(x)", 1000, 1e-16}, {"1-cos(x)", 1e-9, 3e-16}, {"sqrt(1-x)", 1, 1e-8}, {"i*x", 1e9, 1e-7},
	}
	for _, test := range tests {
		got := mustPiece(t, mustParse(t, test.src, nil), test.x, test.x).Noise(test.x)
		if !(test.want/2 <= got && got <= 2*test.want) {
			t.Errorf("%s at %v: got %v, want about %v", test.src, test.x, got, test.want)
		}
	}
}

func TestBound(t *testing.T) {
	const huge = 1e30
	tests := []struct {
		src         string
		lo, hi      float64
		least, most float64
	}{
		{"2*cos(2*x)", 0, math.Pi, 2.6, 3},
		{"1/(1+exp((x-7)/0.01))", 8, 100, 0, 1},
		{"1/(1+exp((x-7)/0.01))", -100, 6, 1, 2},
		{"1/(1+exp((x-7)/0.01))", 6, 8, huge, inf},
		{"sech(1000*x)^2 + tanh(1000*x)", 0.1, 50, 1, 2},
		{"tanh(1000*x)", -1, 1, huge, inf},
		{"exp(-((x-.4)/1e-6)^2)", 0.5, 1, 0, 1},
		{"exp(-((x-.4)/1e-6)^2)", 0, 1, huge, inf},
		{"erf(1e4*x)", 0.2, 1, 1, 2},
		{"erf(1e4*x)", -1, 1, huge, inf},
		{"1/(1+1e12*x^2)", -1, 2, huge, inf},
		{"atan(1e6*x)", -1, 2, huge, inf},
		{"atan(1e6*x) + asinh(x)", 1, 2, 3, 4},
		{"log(1+exp(100*x))", 1, 2, 200, 500},
		{"sqrt(x)", 0, 1, inf, inf},
		{"log(x)", 1e-200, 2e-200, 460, 500},
		{"x^-0.9", 1e-300, 2e-300, 1e270, 2e270},
		{"1/sqrt(1-x^2)", 0.5, 0.75, 1.5, 2},
		{"acos(x)", 0.5, 1, inf, inf},
		{"gamma(x)", -1.6, -1.4, 2.6, 4},
		{"gamma(x)", -1.1, -0.9, inf, inf},
		{"cbrt(x) + x^3", -2, -1, 9, 11},
		{"1/(x+1e-6i)", -1, 2, huge, inf},
		{"1/(1e-200*(x+i))", -0.1, 0.1, 1e200, 3e200},
		{"sech(x+0.3i)", 5, 500, 0.01, 1},
		{"sin(1e12*x)", 0, 1e-3, huge, inf},
	}
	for _, test := range tests {
		got := mustPiece(t, mustParse(t, test.src, nil), test.lo, test.hi).Bound(test.lo, test.hi)
		if !(test.least <= got && got <= test.most) {
			t.Errorf("%s on [%g, %g]: got %v, want %v to %v", test.src, test.lo, test.hi, got, test.least, test.most)
		}
	}
}

func TestBoundExceptLeavesOutOnlyTheSingularPart(t *testing.T) {
	const lo, hi = -1.0 / 16, 1
	for src, want := range map[string][2]float64{
		"sin(x)/x":               {0.9, 1.1},
		"sin(x)/x + x":           {1.9, 2.1},
		"sin(x)/x + exp(-2e3*x)": {1e50, inf},
		"sin(x)/x + 1/(x-0.75)":  {inf, inf},
	} {
		piece := mustPiece(t, mustParse(t, src, nil), 0, 0.5)
		if got := piece.BoundExcept(lo, hi, -1e-300, 1e-300); !(want[0] <= got && got <= want[1]) {
			t.Errorf("%s: got %v, want %v to %v", src, got, want[0], want[1])
		}
	}
}

// A scalar with a complex parameter is the analytic continuation of the formula.
func TestBoundCoversTheRectangle(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for checked := 0; checked < 1000; {
		src := randomExpression(rng, 3, false)
		if strings.Contains(src, "erf") || strings.Contains(src, "re(") {
			continue
		}
		checked++
		p := mustPiece(t, mustParse(t, strings.ReplaceAll(src, "X", "x"), nil), -inf, inf)
		lo, width := 4*rng.Float64()-2, math.Ldexp(1, 1-rng.IntN(6))
		bound := p.Bound(lo, lo+width)
		for k := range 5 {
			z := complex(lo+width*float64(k)/4, width/8)
			value, err := Scalar(src, &Scope{Parameters: map[string]complex128{"X": z}})
			if err == nil && !(cmplx.Abs(value) <= bound*(1+1e-9)+1e-14) {
				t.Errorf("%s at %v is %v, above the bound %v", src, z, value, bound)
			}
		}
		if tight, value := p.Bound(lo, lo+1e-7), cmplx.Abs(valueAt(p, lo)); !(tight <= 2*value+0.01) {
			t.Errorf("%s at %v: the bound on a short panel is %v, the value %v", src, lo, tight, value)
		}
	}
}

func TestPiecewise(t *testing.T) {
	inner := Piecewise([]float64{1.5}, []*Formula{Constant(2i), mustParse(t, "abs(x-1.75)", nil)})
	f := Piecewise([]float64{1, 2}, []*Formula{mustParse(t, "1/(x-5)", nil), inner, Constant(3)})
	if got := mustBreaks(t, f, -inf, inf, false); f.IsReal() || !slices.Equal(got, []float64{1, 1.5, 1.75, 2}) {
		t.Errorf("got breaks %v, IsReal %v", got, f.IsReal())
	}
	scope := &Scope{Functions: map[string]*Formula{"f": f}}
	g := mustParse(t, "x*f(2-x)+f(3)", scope)
	if got := mustBreaks(t, g, 0, inf, false); !slices.Equal(got, []float64{0.25, 0.5, 1}) {
		t.Errorf("got breaks %v", got)
	}
	for x, want := range map[float64]complex128{-1: 0, 0.125: 3 + 0.125*0.125, 0.75: 3 + 1.5i, 5: 3 - 5.0/8} {
		if p, _, _ := pieceAround(t, g, x); valueAt(p, x) != want {
			t.Errorf("at %v: got %v, want %v", x, valueAt(p, x), want)
		}
	}
	if got := mustBreaks(t, mustParse(t, "f(x^2)", scope), 1.3, 3, false); !slices.Equal(got, []float64{math.Sqrt(1.75), math.Sqrt2}) {
		t.Errorf("got breaks %v", got)
	}
	if got := valueAt(mustPiece(t, Piecewise([]float64{1}, nil), 0, 1), 0.5); !cmplx.IsNaN(got) {
		t.Errorf("with too few pieces: got %v", got)
	}
}

func TestManyPieces(t *testing.T) {
	const n = 100_000
	breaks, pieces := make([]float64, n-1), make([]*Formula, n)
	for k := range pieces {
		pieces[k] = Constant(complex(float64(k), 0))
	}
	for k := range breaks {
		breaks[k] = float64(k + 1)
	}
	f := Piecewise(breaks, pieces)
	for scale, f := range map[float64]*Formula{1: f, 2: mustParse(t, "2*f", &Scope{Functions: map[string]*Formula{"f": f}})} {
		if !slices.Equal(mustBreaks(t, f, 0, n, true), breaks) {
			t.Fatal("the breaks differ from those given")
		}
		for k := 0.0; k < n; k++ {
			if got, _ := mustPiece(t, f, k, k+1).Constant(); real(got) != scale*k {
				t.Fatalf("piece %v is %v", k, got)
			}
		}
	}
}

func BenchmarkFormula(b *testing.B) {
	for name, src := range map[string]string{
		"mathieu":     "2*cos(2*x)",
		"woods-saxon": "-50/(1+exp((x-7)/0.6))*(1-(5/3)/(1+exp(-(x-7)/0.6)))",
		"pole":        "1/(x+0.1)^2",
		"layers":      "abs(x-1) < 0.5 ? 3 : 4",
		"quadratic":   "50*(x^2 > 2)",
	} {
		f := mustParse(b, src, nil)
		p := mustPiece(b, f, 0, 0.5)
		var x, re [blockSize]float64
		for k := range x {
			x[k] = float64(k) / 32
		}
		for task, run := range map[string]func(){
			"parse":  func() { _, _ = Parse(src, nil) },
			"breaks": func() { _, _ = f.Breaks(b.Context(), 0, math.Pi, false, 100) },
			"piece":  func() { _, _ = f.Piece(0, 0.5) },
			"eval":   func() { p.Eval(x[:], re[:], nil) },
			"bound":  func() { p.Bound(0, 0.5) },
		} {
			b.Run(name+"/"+task, func(b *testing.B) {
				for b.Loop() {
					run()
				}
			})
		}
	}
}

package analytic_test

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"spps/internal/formula/analytic"
	"spps/internal/formula/interval"
	"spps/internal/num"
)

type function struct {
	name string
	make func(b *analytic.Builder, z analytic.Ref) analytic.Ref
	want func(complex128) complex128
}

func row(op analytic.Op, parameter complex128) func(*analytic.Builder, analytic.Ref) analytic.Ref {
	return func(b *analytic.Builder, z analytic.Ref) analytic.Ref { return b.Make(op, parameter, z) }
}

var functions = []function{
	{"exp", row(analytic.Exp, 0), cmplx.Exp},
	{"expm1", row(analytic.Expm1, 0), func(z complex128) complex128 { return cmplx.Exp(z) - 1 }},
	{"log", row(analytic.Log, 0), cmplx.Log},
	{"log1p", row(analytic.Log1p, 0), func(z complex128) complex128 { return cmplx.Log(1 + z) }},
	{"sin", row(analytic.Sin, 0), cmplx.Sin},
	{"cos", row(analytic.Cos, 0), cmplx.Cos},
	{"sinh", row(analytic.Sinh, 0), cmplx.Sinh},
	{"cosh", row(analytic.Cosh, 0), cmplx.Cosh},
	{"sqrt", row(analytic.Sqrt, 0), cmplx.Sqrt},
	{"z^5", row(analytic.IntegerPower, 5), func(z complex128) complex128 { return z * z * z * z * z }},
	{"z^-1.3", row(analytic.RealPower, -1.3), func(z complex128) complex128 { return cmplx.Pow(z, -1.3) }},
	{"asin", (*analytic.Builder).Asin, cmplx.Asin},
	{"acos", (*analytic.Builder).Acos, cmplx.Acos},
	{"atan", (*analytic.Builder).Atan, cmplx.Atan},
	{"asinh", (*analytic.Builder).Asinh, cmplx.Asinh},
	{"acosh", (*analytic.Builder).Acosh, cmplx.Acosh},
	{"z/(2 - z)", func(b *analytic.Builder, z analytic.Ref) analytic.Ref {
		return b.Apply(analytic.Div, z, b.Apply(analytic.Sub, b.Number(2), z))
	}, func(z complex128) complex128 { return z / (2 - z) }},
}

// program returns that of f(t·λ) for a term t.
func (f function) program() (analytic.Program, analytic.Ref) {
	b := analytic.NewBuilder()
	root := f.make(b, b.Apply(analytic.Mul, b.Make(analytic.Term, 0), b.Apply(analytic.Eigenvalue)))
	program, roots := b.Program.Extract(root)
	return program, roots[0]
}

func at(p analytic.Program, root analytic.Ref, lambda complex128, term float64) analytic.Jet {
	e := p.Evaluator(2)
	e.Run(lambda, func(int) []complex128 { return []complex128{1, complex(term, 0)} })
	return e.Of(root)[1]
}

func TestValuesAndSlopesAreThoseOfTheLibrary(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 1))
	for _, f := range functions {
		program, root := f.program()
		for range 200 {
			lambda := complex(4*random.Float64()-2, 4*random.Float64()-2)
			z := 1.5 * lambda
			if min(math.Abs(real(z)), math.Abs(imag(z))) < 0.1 {
				continue // the difference quotient would come too near a cut
			}
			const h = 1e-6
			got, slope := at(program, root, lambda, 1.5), 1.5*(f.want(z+h)-f.want(z-h))/(2*h)
			if cmplx.Abs(got.Value-f.want(z)) > 1e-13*(1+cmplx.Abs(got.Value)) || cmplx.Abs(got.Slope-slope) > 1e-7*(1+cmplx.Abs(slope)) {
				t.Fatalf("%s at %v: got %+v, want %v with the slope %v", f.name, z, got, f.want(z), slope)
			}
		}
	}
}

func TestEnclosuresHoldValuesAndSlopes(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(2, 2))
	around := func(centre, width float64) interval.Interval {
		return interval.Interval{Lo: centre - width*random.Float64(), Hi: centre + width*random.Float64()}
	}
	holds := func(b analytic.Box, z complex128) bool { return b.Re.Contains(real(z)) && b.Im.Contains(imag(z)) }
	for _, f := range functions {
		program, root := f.program()
		out, bounded := make([]analytic.Enclosure, len(program)), 0
		for range 2000 {
			lambda, term, width := complex(2*random.NormFloat64(), 2*random.NormFloat64()), 0.5+random.Float64(), math.Pow(10, 1-7*random.Float64())
			terms := around(term, width/10)
			program.Enclose(analytic.Box{Re: around(real(lambda), width), Im: around(imag(lambda), width)}, func(int) analytic.Box { return analytic.Box{Re: terms} }, out)
			jet, got := at(program, root, lambda, term), out[root]
			if !holds(got.Value, jet.Value) || !holds(got.Slope, jet.Slope) {
				t.Fatalf("%s at %v·%v: %+v is not in %+v", f.name, term, lambda, jet, got)
			}
			if got.Value.Re.Width() < 1 {
				bounded++
			}
		}
		if bounded < 1000 {
			t.Errorf("%s: only %d enclosures are narrow", f.name, bounded)
		}
	}
}

// The expanded (λ - 1)³ cancels near 1, and is exact in rational arithmetic.
func TestSizeBoundsTheRoundingError(t *testing.T) {
	t.Parallel()
	b := analytic.NewBuilder()
	root := b.Number(1)
	for _, coefficient := range [...]complex128{-3, 3, -1} {
		root = b.Apply(analytic.Add, b.Apply(analytic.Mul, root, b.Apply(analytic.Eigenvalue)), b.Number(coefficient))
	}
	for k := range 100 {
		x := 1 + 1e-5*math.Sqrt(float64(k))
		exact := new(big.Rat).SetFloat64(x - 1)
		want, _ := new(big.Rat).Mul(exact, new(big.Rat).Mul(exact, exact)).Float64()
		if got := b.Program.At(complex(x, 0))[root]; math.Abs(real(got.Value)-want) > num.Eps*got.Size || got.Size > 20 {
			t.Fatalf("at %v: got %+v, want %v", x, got, want)
		}
	}
}

func TestDerivativesAsNodesAreThoseOfTheEvaluator(t *testing.T) {
	t.Parallel()
	for _, f := range functions {
		b := analytic.NewBuilder()
		root := f.make(b, b.Apply(analytic.Mul, b.Make(analytic.Term, 0), b.Apply(analytic.Eigenvalue)))
		slope := b.Derivatives()[root]
		if got, want := at(b.Program, slope, 0.4+0.3i, 1.5).Value, at(b.Program, root, 0.4+0.3i, 1.5).Slope; !(cmplx.Abs(got-want) <= 1e-14*cmplx.Abs(want)) {
			t.Errorf("%s: got %v, want %v", f.name, got, want)
		}
	}
}

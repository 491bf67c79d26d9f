package puiseux_test

import (
	"math"
	"math/cmplx"
	"testing"

	"spps/internal/formula/analytic"
	"spps/internal/formula/puiseux"
	"spps/internal/num"
)

type build func(b *analytic.Builder, x analytic.Ref) analytic.Ref

func expand(f build, x puiseux.Series, lambda complex128) puiseux.Series {
	b := analytic.NewBuilder()
	root := f(b, b.Apply(analytic.Term))
	e := puiseux.Expand(b.Program, x, false)
	e.Run(lambda)
	return e.Nodes[root]
}

func TestSeriesSumToTheirFunctions(t *testing.T) {
	t.Parallel()
	const lambda, centre, z = 0.7 + 0.2i, 1.5, 0.3
	for op, want := range map[analytic.Op]func(complex128) complex128{
		analytic.Exp: cmplx.Exp, analytic.Log: cmplx.Log, analytic.Sin: cmplx.Sin, analytic.Cos: cmplx.Cos, analytic.Sinh: cmplx.Sinh, analytic.Cosh: cmplx.Cosh, analytic.Sqrt: cmplx.Sqrt,
		analytic.Expm1:        func(w complex128) complex128 { return cmplx.Exp(w) - 1 },
		analytic.Log1p:        func(w complex128) complex128 { return cmplx.Log(1 + w) },
		analytic.Neg:          func(w complex128) complex128 { return -w },
		analytic.IntegerPower: func(w complex128) complex128 { return w * w * w * w * w },
		analytic.RealPower:    func(w complex128) complex128 { return w * w * w * w * w },
	} {
		s := expand(func(b *analytic.Builder, x analytic.Ref) analytic.Ref {
			return b.Make(op, 5, b.Apply(analytic.Div, b.Apply(analytic.Eigenvalue), x))
		}, puiseux.Constant(centre).Plus(1, puiseux.Monomial(1, 1)), lambda)
		if got, _ := num.Polynomial[complex128](s.Coefficients).At(z); s.Order != 0 || !(cmplx.Abs(got-want(lambda/(centre+z))) < 1e-14) {
			t.Errorf("operation %d gives z^%v·%v, want %v", op, s.Order, got, want(lambda/(centre+z)))
		}
	}
}

func TestOrdersAreThoseAfterCancellation(t *testing.T) {
	t.Parallel()
	nearZero, nearPi := puiseux.Monomial(1, 1), puiseux.Constant(math.Pi).Plus(-1, puiseux.Monomial(1, 1))
	for name, c := range map[string]struct {
		f     build
		x     puiseux.Series
		order float64
		first complex128
	}{
		"x - sin x": {func(b *analytic.Builder, x analytic.Ref) analytic.Ref {
			return b.Apply(analytic.Sub, x, b.Apply(analytic.Sin, x))
		}, nearZero, 3, 1.0 / 6},
		"sin x at π": {func(b *analytic.Builder, x analytic.Ref) analytic.Ref { return b.Apply(analytic.Sin, x) }, nearPi, 1, 1},
		"sin(x)^-0.3": {func(b *analytic.Builder, x analytic.Ref) analytic.Ref {
			return b.Make(analytic.RealPower, -0.3, b.Apply(analytic.Sin, x))
		}, nearZero, -0.3, 1},
	} {
		if s := expand(c.f, c.x, 0); s.Order != c.order || cmplx.Abs(s.Coefficients[0]-c.first) > 1e-15 {
			t.Errorf("%s starts with %v·z^%v", name, s.Coefficients[0], s.Order)
		}
	}
}

func TestLogarithmsAndUnlikePowersHaveNoSeries(t *testing.T) {
	t.Parallel()
	for name, f := range map[string]build{
		"log x": func(b *analytic.Builder, x analytic.Ref) analytic.Ref { return b.Apply(analytic.Log, x) },
		"exp(1/x)": func(b *analytic.Builder, x analytic.Ref) analytic.Ref {
			return b.Apply(analytic.Exp, b.Apply(analytic.Div, b.Number(1), x))
		},
		"x + sqrt x": func(b *analytic.Builder, x analytic.Ref) analytic.Ref {
			return b.Apply(analytic.Add, x, b.Apply(analytic.Sqrt, x))
		},
	} {
		if s := expand(f, puiseux.Monomial(1, 1), 0); s.Exists() || s.Times(puiseux.Constant(2)).Plus(1, puiseux.Constant(1)).Exists() {
			t.Errorf("%s has the series %+v", name, s)
		}
	}
}

func TestLeadingTermsDropWhatHasNoSeries(t *testing.T) {
	t.Parallel()
	b := analytic.NewBuilder()
	x := b.Apply(analytic.Term)
	// This is (log x - x^π) - 2x.
	root := b.Apply(analytic.Sub, b.Apply(analytic.Sub, b.Apply(analytic.Log, x), b.Make(analytic.RealPower, math.Pi, x)), b.Apply(analytic.Add, x, x))
	if s := puiseux.Expand(b.Program, puiseux.Monomial(1, 1), true).Nodes[root]; s.Order != 1 || len(s.Coefficients) != 1 || s.Coefficients[0] != -2 {
		t.Errorf("got %+v, want -2x", s)
	}
}

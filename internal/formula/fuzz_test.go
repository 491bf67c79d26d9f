package formula_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"
	"time"
	"unicode/utf8"

	"spps/internal/formula"
)

// FuzzParse reads any text in each of the three modes, and then uses what was accepted as the solver would.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"2*cos(2*x)", "-2^2 + 2^3^2", "np.where(0 <= x <= 4, 1, 0)", "sin(x).^2./x", "E^x*Exp[-x] + 1.5*^-3",
		"x < beta ? 20i : 0", "not x > 0 and x != 1 || !x", "π×x² − 1", "(11+1j)/(λ - 1)", "(lambda - i)^3",
		"mod(x, 0.3) + floor(x) + heaviside(x)", "max(abs(x), sqrt(x), 1)", "T(2*x) + g/T(0)", "gamma(erf(x))^tan(i*x)",
		"2*(x > 1) - 3*(0 < x < 0.5)", "1/(x^2 - 2*x + 1)", "log(abs(x - 0.3))", "0/0", "2x", "0,5", "((x)", "\xff",
		"mod(x,0.3)^-1.5", "asin(x+i)/gamma(x)", "floor(1/x)*inf", "x²^", "(-1)^floor(x)", "max(tan(x), 1e308*x, -inf)",
		"log1p(erfc(x)-1)/acosh(x^x)", "Piecewise[{{2 \\[Pi] x, x < 1.`9}}, Log[2, x]]", "@(x) hypot(ｘ, atan2(x, -1));",
		// An exponent that overflows, where the power is 0.
		"x^3^33^3",
	} {
		f.Add(seed)
	}
	table, err := formula.Table("T", []float64{-4, 0, 1, 4}, []complex128{1, 2, -1, 0}, formula.Cubic, formula.NoExtension)
	if err != nil {
		f.Fatal(err)
	}
	scope := &formula.Scope{
		Parameters: map[string]complex128{"beta": 0.5, "z": 1 + 2i},
		Functions:  map[string]*formula.Formula{"T": table, "g": formula.Piecewise([]float64{0.5}, []*formula.Formula{formula.Constant(1i), table})},
		Limits:     formula.Limits{Depth: 20, Length: 300},
	}
	f.Fuzz(func(t *testing.T, src string) {
		accepted := func(err error) bool {
			fault, ok := errors.AsType[*formula.Error](err)
			if err != nil && (!ok || fault.Detail == "" || fault.Column < 1 || fault.Column > utf8.RuneCountInString(src)+1) {
				t.Fatalf("the error does not point into the text: %v", err)
			}
			return err == nil
		}
		if z, err := formula.Scalar(src, scope); accepted(err) && holdsNaN(z) {
			t.Errorf("the scalar is %v", z)
		}
		if terms, err := formula.Polynomial(src, scope, 4); accepted(err) && (len(terms) > 5 || slices.ContainsFunc(terms, holdsNaN)) {
			t.Errorf("the polynomial is %v", terms)
		}
		_, errRead := formula.Read(src, scope, formula.Setting{})
		_, errRelation := formula.Read(src, scope, formula.Setting{Unknowns: []string{"u"}, Ends: &[2]float64{0, 1}})
		accepted(errRead)
		accepted(errRelation)
		if parsed, err := formula.Parse(src, scope); accepted(err) {
			checkPieces(t, parsed, -1, 2)
			checkPieces(t, parsed, -2, inf)
		}
	})
}

func holdsNaN(z complex128) bool { return math.IsNaN(real(z)) || math.IsNaN(imag(z)) }

// checkPieces cuts a formula at its break points, and evaluates every piece.
func checkPieces(t *testing.T, f *formula.Formula, lo, hi float64) {
	const limit = 20
	// The deadline only keeps the fuzzer moving: a search that is cut short is no failure.
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	breaks, err := f.BreaksWithin(ctx, lo, hi, true, limit, math.MaxInt)
	if err != nil {
		return
	}
	left := lo
	for _, right := range append(slices.Clone(breaks), hi) {
		if !(left < right) {
			t.Fatalf("the break points %v do not rise within (%v, %v)", breaks, lo, hi)
		}
		if piece, err := f.Piece(left, right); err == nil {
			var re, im [1]float64
			x := innerPoint(left, right)
			piece.EvalNear(left, []float64{x - left}, 0, re[:], im[:])
			if math.IsNaN(piece.Bound(left, x)) || math.IsNaN(piece.Noise(x)) {
				t.Errorf("NaN from Bound or Noise at %v", x)
			}
			if piece.Eval([]float64{x}, 0, re[:], im[:]); f.IsReal() && im[0] != 0 {
				t.Errorf("a real formula has the imaginary part %v on (%v, %v)", im[0], left, right)
			}
		}
		left = right
	}
}

// innerPoint returns a point of [left, right), of which only right may be infinite.
func innerPoint(left, right float64) float64 {
	const t = 0.7291
	if math.IsInf(right, 1) {
		return min(left+max(1, math.Abs(left))*t/(1-t), math.MaxFloat64)
	}
	if x := left*(1-t) + right*t; left < x && x < right {
		return x
	}
	return left
}

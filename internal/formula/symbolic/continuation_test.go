package symbolic_test

import (
	"math/cmplx"
	"testing"

	"spps/internal/formula/eval"
	"spps/internal/formula/expr"
	"spps/internal/formula/formulatest"
	"spps/internal/formula/interval"
	"spps/internal/formula/symbolic"
)

func pieceOf(t *testing.T, text string) *eval.Piece {
	t.Helper()
	return formulatest.MustPiece(t, formulatest.MustParse(t, text, nil), 1, 2)
}

func TestContinuedPiecesHaveTheirComplexValues(t *testing.T) {
	t.Parallel()
	const z = 1.5 + 0.9i
	for text, want := range map[string]complex128{
		"sech(x)^2 - tanh(x)/x":      1/(cmplx.Cosh(z)*cmplx.Cosh(z)) - cmplx.Tanh(z)/z,
		"x^1.3*log(x) + sqrt(1 + x)": cmplx.Pow(z, 1.3)*cmplx.Log(z) + cmplx.Sqrt(1+z),
		"exp(-x)*sin(x) + cos(2*x)":  cmplx.Exp(-z)*cmplx.Sin(z) + cmplx.Cos(2*z),
		"atan(x) + log1p(x)":         cmplx.Atan(z) + cmplx.Log(1+z),
	} {
		var c expr.ComplexBuilder
		c.Reset()
		continued, ok := symbolic.Continued(&c, pieceOf(t, text), c.Product(c.Number(z), expr.Complex{Re: expr.X}))
		if got := new(eval.Piece(c.Extract(continued, nil))).ValueNear(1, 0); !ok || !(cmplx.Abs(got-want) <= 1e-14*cmplx.Abs(want)) {
			t.Errorf("%s: got %v, %v, want %v", text, got, ok, want)
		}
	}
}

func TestBoxesWithAPoleOrACutAreNotContinued(t *testing.T) {
	t.Parallel()
	box := interval.Rectangle(interval.Interval{Lo: 1, Hi: 2}, 2)
	for text, want := range map[string]bool{"sech(x)": true, "sqrt(x)": true, "sech(x - 1.5)": false, "sqrt(1 + x^4)": false} {
		if _, got := symbolic.ContinuedBox(pieceOf(t, text), box); got != want {
			t.Errorf("%s: got %v", text, got)
		}
	}
}

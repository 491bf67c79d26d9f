package coefficient

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"spps/internal/fault"
	"spps/internal/formula"
	"spps/internal/formula/analytic"
	"spps/internal/solver/mesh"
	"spps/internal/solver/system"
)

func parsed(t *testing.T, src string) mesh.Coefficient {
	t.Helper()
	f, err := formula.Parse(src, nil)
	if err != nil {
		t.Fatal(err)
	}
	return Of(f, 1000)
}

func TestPiecesAndTheirAlgebra(t *testing.T) {
	c := parsed(t, "x < 1 ? x^2 : exp(3*x)")
	if breaks, err := c.Breaks(t.Context(), 0, 2, false, 10); err != nil || !slices.Equal(breaks, []float64{1}) {
		t.Fatalf("got the breaks %v, %v; want 1", breaks, err)
	}
	left, errLeft := c.Piece(0, 1)
	right, errRight := c.Piece(1, 2)
	if err := errors.Join(errLeft, errRight); err != nil {
		t.Fatal(err)
	}
	e := complex(math.Exp(1.5), 0)
	for name, test := range map[string]struct {
		piece mesh.Piece
		want  complex128
	}{
		"sum": {left.Plus(right), 0.25 + e}, "product": {left.Times(right), e / 4}, "quotient": {right.Over(left), 4 * e},
		"derivative": {right.Derivative(), 3 * e}, "logarithmic derivative": {left.LogDerivative(), 4}, "multiple": {left.Scaled(8i), 2i},
	} {
		if got := test.piece.ValueNear(0.5, 0); !(cmplx.Abs(got-test.want) <= 1e-15*cmplx.Abs(test.want)) {
			t.Errorf("the %s at 0.5 is %v, want %v", name, got, test.want)
		}
	}
}

func TestErrorsGetTheirCodes(t *testing.T) {
	for cause, want := range map[error]fault.Code{formula.ErrUnresolved: fault.Unresolved, formula.ErrUncovered: fault.IllPosed} {
		if refusal, ok := errors.AsType[*fault.Refusal](forSolver(fmt.Errorf("at 1: %w", cause))); !ok || refusal.Code != want {
			t.Errorf("%v: got %+v, want the code %s", cause, refusal, want)
		}
	}
}

func TestEntriesAddToAPolynomial(t *testing.T) {
	b := analytic.NewBuilder()
	root := b.Apply(analytic.Sqrt, b.Apply(analytic.Eigenvalue))
	entries := Entries{Program: b.Program, Roots: []analytic.Ref{root}, At: []system.Place{{Row: 1, Column: 0}}}
	values, slopes, sizes := make([]complex128, 4), make([]complex128, 4), make([]float64, 4)
	// The matrix is [[1, 0], [λ + sqrt(λ), 5]].
	entries.Plus(system.Polynomial{{1, 0, 0, 5}, {0, 0, 1, 0}}, 2).At(4, values, slopes, sizes)
	if !slices.Equal(values, []complex128{1, 0, 6, 5}) || !slices.Equal(slopes, []complex128{0, 0, 1.25, 0}) || sizes[2] < 6 {
		t.Errorf("got the values %v, slopes %v and sizes %v", values, slopes, sizes)
	}
}

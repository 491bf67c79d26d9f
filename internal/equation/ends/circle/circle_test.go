package circle_test

import (
	"math"
	"math/cmplx"
	"testing"

	"spps/internal/equation/ends/chart"
	"spps/internal/equation/ends/circle"
	"spps/internal/num"
	"spps/internal/solver/limitcircle"
	"spps/internal/solver/mesh"
	"spps/internal/solver/mesh/meshtest"
	"spps/internal/solver/normalform"
	"spps/internal/solver/system"
)

// In space the solution like 1/x + 2 is (cos kx + 2 sin(kx)/k)/x. The second component is x²u'.
func TestAPointInteractionHasItsSphericalWave(t *testing.T) {
	t.Parallel()
	var pieces []mesh.Piece
	for _, text := range []string{"1", "0", "1", "2/x", "1/x^2"} {
		piece, err := meshtest.Coefficients(t, text, "0", "0")[0].Piece(0, 1)
		if err != nil {
			t.Fatal(err)
		}
		pieces = append(pieces, piece)
	}
	end := circle.Circle{
		Chart: chart.Chart{Outward: -1}, Ratios: normalform.Of(&mesh.Segment{Pieces: pieces}, []complex128{1, 1, 1}).WithDrift(pieces[3]), Compliance: pieces[4],
		H: num.Polynomial[complex128]{0, 0, 1}, Like: &limitcircle.Like{F: meshtest.Coefficients(t, "1/x + 2", "0", "0")[0]}, Real: true,
	}
	const k = 7
	wave := func(x float64) []complex128 {
		sin, cos := math.Sincos(k * x)
		return []complex128{complex((cos+2*sin/k)/x, 0), complex(x*(2*cos-k*sin)-cos-2*sin/k, 0)}
	}
	c, err := end.Close(t.Context(), system.Demand{Purpose: system.ForModes, Points: []complex128{k}}, 0.5)
	if err != nil {
		t.Fatal(err)
	}
	row, y := make([]complex128, 2), wave(c.X)
	if c.At(k, row, make([]complex128, 2), make([]float64, 2)); !(cmplx.Abs(row[0]*y[0]+row[1]*y[1]) < 1e-14*cmplx.Abs(row[0]*y[0])) {
		t.Errorf("at %v the row %v does not vanish on %v", c.X, row, y)
	}
	for j, want := range wave(c.X / 100) {
		if got := c.Continue(k, y)(c.X / 100)[j]; !(cmplx.Abs(got-want) < 1e-13*cmplx.Abs(want)) {
			t.Errorf("component %d is %v, want %v", j, got, want)
		}
	}
}

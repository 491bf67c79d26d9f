package acceptance_test

import (
	"math"
	"testing"

	"spps/internal/reference"
)

func assertRelative(t *testing.T, part string, mode int, x, got, want float64) {
	t.Helper()
	if off := math.Abs(got/want - 1); !(off <= modeAccuracy) {
		t.Errorf("%s of mode %d at %v is %v, want %v (off by %.1e)", part, mode, x, got, want, off)
	}
}

// The Hermite functions obey ψₙ₊₁ = (√2 x ψₙ - √n ψₙ₋₁)/√(n + 1) and ψₙ' = √(2n) ψₙ₋₁ - x ψₙ. They
// are down to 1e-196 at the outermost points, which are given in no order.
func TestOscillatorTailsKeepTheirDigits(t *testing.T) {
	t.Parallel()
	const count = 8
	points := []float64{30, -5, 12.5, -30, 20, -17, 6}
	f := modesAt(t, reference.Oscillator(35).Fields, count, points).Eigenfunctions
	for k, x := range points {
		previous, psi := 0.0, math.Exp(-x*x/2)/math.Sqrt(math.SqrtPi)
		for mode := range count {
			n := float64(mode)
			sign := math.Pow(-1, n) // positive in the left tail
			assertRelative(t, "u", mode, x, f.U[mode][k], sign*psi)
			assertRelative(t, "pdu", mode, x, f.PDU[mode][k], sign*(math.Sqrt(2*n)*previous-x*psi))
			previous, psi = psi, (math.Sqrt2*x*psi-math.Sqrt(n)*previous)/math.Sqrt(n+1)
		}
	}
}

// The reference shoots from the left, so it is exact in the left tail; parity gives the right one.
func TestSquareWellTailsKeepTheirDigits(t *testing.T) {
	t.Parallel()
	const count, edge = 4, -0.5
	p := reference.Clamped(slab(-25, edge, 1, 400, 1), slab(edge, -edge, 1, 0, 1), slab(-edge, 25, 1, 400, 1))
	points := []float64{edge, -24.9, -10, -2, 2, 10, 24.9}
	result := modesAt(t, p.Fields(), count, points)
	for mode, row := range result.Eigenvalues {
		lambda, err := p.Eigenvalue(mode, real(row.Value))
		if err != nil {
			t.Fatal(err)
		}
		u, pdu := result.Eigenfunctions.U[mode], result.Eigenfunctions.PDU[mode]
		norm := reference.Real(u[0]).Quo(p.Solution(lambda, edge).U)
		for k, x := range points {
			want, parityU, parityPDU := p.Solution(lambda, -math.Abs(x)), 1.0, 1.0
			if x > 0 {
				parityU = math.Pow(-1, float64(mode))
				parityPDU = -parityU
			}
			assertRelative(t, "u", mode, x, u[k], parityU*want.U.Mul(norm).Float())
			assertRelative(t, "pdu", mode, x, pdu[k], parityPDU*want.PDU.Mul(norm).Float())
		}
	}
}

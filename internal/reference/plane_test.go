package reference

import (
	"math"
	"math/cmplx"
	"testing"
)

func TestWindingCountsKnownZeros(t *testing.T) {
	// The string has the eigenvalues (nπ)², and the factor (λ - 5)² adds a double one.
	plain := Clamped(Slab(0, 1, 1, 0, 1))
	double := Problem{plain.Layers, Condition{U: []complex128{25, -10, 1}}, Dirichlet()}
	for name, c := range map[string]struct {
		problem Problem
		contour Contour
		want    int
	}{
		"figure 1":            {Table3(), Circle(0, 45), 12},
		"sparse branch":       {Table3(), Box([2]float64{0, 210}, [2]float64{-100, -1}), 5},
		"wide circle":         {plain, Circle(0, 1e7), 1006},
		"thin box":            {plain, Box([2]float64{0, 1e5}, [2]float64{-1e-3, 1e-3}), 100},
		"double just inside":  {double, Box([2]float64{0, 7}, [2]float64{-1e-5, 1}), 2},
		"double just outside": {double, Box([2]float64{0, 7}, [2]float64{1e-5, 1}), 0},
	} {
		if got, err := c.problem.Winding(c.contour); err != nil || got != c.want {
			t.Errorf("%s: got %d, %v, want %d", name, got, err, c.want)
		}
	}
}

func TestZerosFindsNoneTwice(t *testing.T) {
	const lowest, beside = math.Pi * math.Pi, math.Pi*math.Pi + 1e-12
	p := Clamped(Slab(0, 1, 1, 0, 1))
	if zeros, err := p.Zeros([]complex128{lowest, lowest}, 1); err == nil && zeros[1].Distance(lowest) < 1 {
		t.Errorf("a simple zero came back as %v", zeros)
	}
	p.Left.U = []complex128{-beside, 1}
	zeros, err := p.Zeros([]complex128{lowest, lowest}, 1)
	if err != nil || zeros[0].Sub(pi.square()).Abs() > lowest*Resolution || zeros[1].Distance(beside) > lowest*Resolution {
		t.Errorf("a close pair came back as %v, %v", zeros, err)
	}
}

func TestSeriesSumsToPhi(t *testing.T) {
	p := Table3()
	p.Left, p.Right = Condition{[]complex128{1, 2i, 3}, []complex128{1i, -1}}, Condition{[]complex128{2}, []complex128{0, 1}}
	for _, center := range []complex128{0, 30 - 7i, -1e5} {
		const terms, offset = 40, 0.5 + 0.25i
		coefficients, sum := p.Series(center, terms), zero
		for k := terms - 1; k >= 0; k-- {
			sum = sum.Mul(Complex(offset)).Add(coefficients[k])
		}
		if off := sum.Quo(p.Characteristic(Complex(center + offset))).Distance(1); off > Resolution {
			t.Errorf("about %v the sum is off by %.1e", center, off)
		}
	}
}

// Φ(-k²) = sinh k / k.
func TestLogPassesTheRangeOfAFloat(t *testing.T) {
	const k = 1e4
	got, want := Clamped(Slab(0, 1, 1, 0, 1)).Characteristic(Real(-k*k)).Mul(Complex(1i)).Log(), complex(k-math.Log(2*k), math.Pi/2)
	if cmplx.Abs(got-want) > 1e-15*k {
		t.Errorf("got %v, want %v", got, want)
	}
}

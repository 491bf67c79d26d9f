package num_test

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"spps/internal/num"
)

func TestConversionsAndSignsInBothFields(t *testing.T) {
	const z = 3 - 4i
	for name, ok := range map[string]bool{
		"IsReal":  num.IsReal[float64]() && !num.IsReal[complex128](),
		"Make":    num.Make[float64](3, -4) == 3 && num.Make[complex128](3, -4) == z,
		"From":    num.From[float64](z) == 3 && num.From[complex128](z) == z,
		"Complex": num.Complex(3.0) == 3 && num.Complex(z) == z,
		"Re":      num.Re(-3.0) == -3 && num.Re(z) == 3,
		"Conj":    num.Conj(3.0) == 3 && num.Conj(z) == 3+4i,
		"Scale":   num.Scale(2, 3.0) == 6 && num.Scale(2, z) == 6-8i,
		"Size":    num.Size(-3.0) == 3 && num.Size(z) == 7,
		"Abs":     num.Abs(-3.0) == 3 && num.Abs(z) == 5,
		"Inv":     num.Inv(-4.0) == -0.25 && num.Inv(2i) == -0.5i,
		"Sqrt":    num.Sqrt(9.0) == 3 && math.IsNaN(num.Sqrt(-1.0)) && num.Sqrt(z) == 2-1i && num.Sqrt(0i) == 0,
		"the cut": num.Sqrt(-4+0i) == 2i && num.Sqrt(cmplx.Conj(-4)) == -2i,
		"Finite": num.Finite(math.MaxFloat64) && num.Finite(z) && !num.Finite(math.NaN()) &&
			!num.Finite(complex(0, math.Inf(-1))),
	} {
		if !ok {
			t.Errorf("%s is wrong", name)
		}
	}
}

func exact(x float64) *big.Float { return new(big.Float).SetPrec(256).SetFloat64(x) }

// miss returns |a·b - c|/|c|, with the product and the difference taken in 256 bits.
func miss(a, b, c complex128) float64 {
	part := func(w, x, y, z, target float64) float64 {
		first, second := exact(w), exact(y)
		first.Add(first.Mul(first, exact(x)), second.Mul(second, exact(z)))
		relative, _ := first.Quo(first.Sub(first, exact(target)), exact(cmplx.Abs(c))).Float64()
		return relative
	}
	return math.Hypot(part(real(a), real(b), -imag(a), imag(b), real(c)), part(real(a), imag(b), imag(a), real(b), imag(c)))
}

// The sizes run past both points at which the squared modulus leaves the range of float64.
func TestComplexFunctionsAreAccurateAtEverySize(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for exponent := -950; exponent <= 950; exponent++ {
		z := complex(math.Ldexp(random.NormFloat64(), exponent), math.Ldexp(random.NormFloat64(), exponent+random.IntN(61)-30))
		if got, want := num.Abs(z), math.Hypot(real(z), imag(z)); !(math.Abs(got-want) <= 2*num.Eps*want) {
			t.Errorf("Abs(%v) = %v, want %v", z, got, want)
		}
		if got := num.Inv(z); !(miss(got, z, 1) <= 2*num.Eps) {
			t.Errorf("Inv(%v) = %v", z, got)
		}
		if got := num.Sqrt(z); !(miss(got, got, z) <= 4*num.Eps) || real(got) < 0 {
			t.Errorf("Sqrt(%v) = %v", z, got)
		}
	}
}

func TestPointsWithinRoundingAreOne(t *testing.T) {
	for _, c := range []struct {
		x, y float64
		same bool
	}{{0.3, math.Nextafter(0.3, 1), true}, {0, 0, true}, {0, 1e-300, false}, {1, 1 + 1e-14, false}, {1, math.Inf(1), false}} {
		if num.SamePoint(c.y, c.x) != c.same || num.Apart(c.x, c.y) == c.same {
			t.Errorf("%v and %v are one point: want %v", c.x, c.y, c.same)
		}
	}
}

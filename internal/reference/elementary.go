package reference

import (
	"math"
	"math/cmplx"
)

const (
	// smallArgument and seriesTerms go together: (2⁻⁸)¹³ / 26! is below 2⁻¹⁹².
	smallArgument = 0x1p-8
	seriesTerms   = 13
)

// inverseFactorials holds 1/k!.
var inverseFactorials = func() (table [2 * seriesTerms]Number) {
	table[0] = one
	for k := 1; k < len(table); k++ {
		table[k] = table[k-1].Quo(Real(float64(k)))
	}
	return table
}()

// coshSinhc returns C = cosh √z and S = sinh √z / √z. Both are entire in z, so no branch of the
// root is chosen, and negative z gives the circular functions. It sums their power series at z/4ᵏ
// and climbs back by C(4z) = C² + z S² and S(4z) = C S.
func coshSinhc(z Number) (c, s Number) {
	doublings := 0
	for size := z.Abs(); size > smallArgument; size /= 4 {
		doublings++
	}
	z = z.Mul(Real(math.Ldexp(1, -2*doublings)))
	c, s = zero, zero
	for k := seriesTerms - 1; k >= 0; k-- {
		c = c.Mul(z).Add(inverseFactorials[2*k])
		s = s.Mul(z).Add(inverseFactorials[2*k+1])
	}
	four := Real(4)
	for range doublings {
		c, s = c.square().Add(z.Mul(s.square())), c.Mul(s)
		z = z.Mul(four)
	}
	return c, s
}

// exp returns eˣ for real x.
func exp(x Number) Number {
	if x.sign() < 0 {
		return one.Quo(exp(x.neg())) // cosh x + sinh x would cancel
	}
	c, s := coshSinhc(x.square())
	return c.Add(x.Mul(s))
}

// sqrt returns the principal root of an x that is not negative. For a complex one, two Newton steps
// take 52 bits past the precision.
func sqrt(x Number) Number {
	if x.imagPart().sign() == 0 {
		return Number{re: newFloat().Sqrt(x.re)}
	}
	y := Complex(cmplx.Sqrt(x.Rounded()))
	for range 2 {
		y = y.Add(x.Quo(y)).Mul(Real(0.5))
	}
	return y
}

// cbrt returns the cube root of a real x ≠ 0. Two Newton steps take 52 bits past the precision.
func cbrt(x Number) Number {
	y := Real(math.Cbrt(x.Float()))
	for range 2 {
		y = y.Add(y).Add(x.Quo(y.square())).Quo(Real(3))
	}
	return y
}

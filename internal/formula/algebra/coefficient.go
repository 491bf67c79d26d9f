package algebra

import (
	"math"

	"spps/internal/num"
)

// residue is the size, relative to its terms, below which a sum of constants is taken for 0. Tuned: it
// covers the roundings of constants that were themselves computed, through products, powers and sums
// that lose a digit or two.
const residue = 512 * num.Eps

// times returns a b. Real operands give a real result even if one is infinite.
func times(a, b complex128) complex128 {
	if imag(a) == 0 && imag(b) == 0 {
		return complex(real(a)*real(b), 0)
	}
	return complex(plusReal(real(a)*real(b), -imag(a)*imag(b)), plusReal(real(a)*imag(b), imag(a)*real(b)))
}

// over returns a/b, which is exactly real if a is a real multiple of b.
func over(a, b complex128) complex128 {
	switch {
	case imag(a) == 0 && imag(b) == 0:
		return complex(real(a)/real(b), 0)
	case imag(b) == 0:
		return complex(real(a)/real(b), imag(a)/real(b))
	}
	ratio := a / b
	if math.Abs(imag(ratio)) < residue*math.Abs(real(ratio)) {
		return complex(real(ratio), 0)
	}
	return ratio
}

// plus returns a + b, with a part that is the residue of a cancellation set to 0.
func plus(a, b complex128) complex128 {
	return complex(plusReal(real(a), real(b)), plusReal(imag(a), imag(b)))
}

func plusReal(a, b float64) float64 {
	total := a + b
	switch {
	case math.Abs(total) < residue*math.Abs(a):
		return 0
	case math.Abs(total) < math.Abs(a)/2:
		return snapDecimal(total, math.Abs(a))
	}
	return total
}

// snapDecimal returns the short decimal that v is within rounding of, or else v. The scale is the size of
// what v was computed from. A sum that cancels in part would otherwise hand on an error that is large for
// its size, and keep a later sum from cancelling.
func snapDecimal(v, scale float64) float64 {
	const (
		digits      = 10 // tuned: at this length few numbers are near a decimal by chance
		exactPowers = 22 // derived: the powers of ten that float64 holds exactly
		roundings   = 4  // tuned: a number that is moved by chance must keep its accuracy
	)
	places := digits - int(math.Ceil(math.Log10(scale)))
	if places < 0 || places > exactPowers {
		return v
	}
	unit := math.Pow10(places)
	if short := math.Round(v*unit) / unit; math.Abs(short-v) <= roundings*num.Eps*scale {
		return short
	}
	return v
}

// agree reports whether a and b are equal but for rounding.
func agree(a, b complex128) bool { return a == b || num.Size(a-b) < residue*num.Size(a) }

// snapExponent returns the simple fraction that e is within rounding of, or else e, so that 7.3 - 2 is
// the same exponent as 5.3, and 7.3 - 6.3 is whole. The scale is the size of what e was computed from.
func snapExponent(e, scale float64) float64 {
	const denominator = 9 * 7 * 11 * 13 * 1e6 // tuned: six decimals, and the small primes
	if e == math.Trunc(e) {
		return e
	}
	if simple := math.Round(e*denominator) / denominator; math.Abs(simple-e) <= 2*num.Eps*scale {
		return simple
	}
	return e
}

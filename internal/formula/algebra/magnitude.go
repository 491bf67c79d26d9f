package algebra

import (
	"math"
	"slices"

	"spps/internal/formula/realmath"
	"spps/internal/num"
)

// A constant such as that of (x/1e-15)^50 is beyond the range of float64. A term holds it as its coefficient
// times a power of the one constant base, 2. That power depends only on the value of the constant and not
// on how it came about, so terms that can cancel are alike.

// magnitudeStep divides every power of 2 in a term. Tuned: it leaves coefficients within 1e±96, so that the
// product of three is in range, and ordinary terms have no such factor.
const magnitudeStep = 640

// normalBits is the largest power of 2 that is written as a constant (derived from the range of float64).
const normalBits = 1000

// isMagnitude reports whether f is a power of the base 2.
func (f factor) isMagnitude() bool {
	return f.base.kind == group && f.base.parts[0].isConstant() && f.base.parts[0].c == 2
}

// withMagnitude returns t·2^bits, with the constant shared out between the coefficient and a power of 2.
func (s *simplifier) withMagnitude(t term, bits float64) term {
	k := slices.IndexFunc(t.factors, factor.isMagnitude)
	if k < 0 && bits == 0 && within(t.c, 1<<(magnitudeStep/2)) || t.c == 0 || !num.Finite(t.c) {
		return t
	}
	if k >= 0 {
		bits, t = bits+t.factors[k].power, s.without(t, k)
	}
	total := bits + math.Log2(num.Size(t.c))
	kept := magnitudeStep * math.Round(total/magnitudeStep)
	if t.isConstant() && math.Abs(total) < normalBits {
		kept = 0
	}
	if t.c = shifted(t.c, bits-kept); kept != 0 {
		t.factors = s.mergeFactors(1, t.factors, s.raised(s.grouped(number(2)), kept).factors, 1).factors
	}
	return t
}

// shifted returns c·2^bits, which is exact if bits is whole.
func shifted(c complex128, bits float64) complex128 {
	whole := math.Round(max(-4*normalBits, min(bits, 4*normalBits)))
	return times(num.Ldexp(c, int(whole)), complex(math.Exp2(bits-whole), 0))
}

// splitPower returns a positive c to the power p, as mantissa·2^bits with bits whole.
func splitPower(c, p float64) (mantissa, bits float64) {
	if plain := realmath.Pow(c, p); within(complex(plain, 0), maxRaisedCoefficient) || !num.Finite(c) || !num.Finite(p) {
		return plain, 0
	}
	fraction, twos := math.Frexp(c)
	if math.Abs(p) > normalBits { // even the power of the fraction may be out of range
		root, half := splitPower(c, p/2)
		mantissa, twos = math.Frexp(root * root)
		return mantissa, 2*half + float64(twos)
	}
	bits = math.Round(float64(twos) * p)
	mantissa, more := math.Frexp(realmath.Pow(fraction, p) * math.Exp2(math.FMA(float64(twos), p, -bits)))
	return mantissa, bits + float64(more)
}

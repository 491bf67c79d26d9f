package frames

import (
	"math"

	"spps/internal/simd"
)

// Volume is the product of the volumes that a frame has lost, as Fraction·2^Exp at each λ.
type Volume struct {
	Fraction simd.Block
	Exp      [Lanes]int
}

// widestFraction is the power of 2 within which a Fraction is kept. Tuned: the next volume cannot take it out of range.
const widestFraction = 128

// Normalise moves the exponent of each of the first fractions to Exp, if one of them has become very large or small.
func (v *Volume) Normalise(width int) {
	// The biased exponent, less its least allowed value, has no high bit if it is in range. That needs no branch for each place.
	const fractionBits, bias = 52, 1023
	var outside uint64
	for _, fraction := range v.Fraction[:width] {
		outside |= math.Float64bits(fraction) - (bias-widestFraction)<<fractionBits
	}
	for lane := 0; outside >= 2*widestFraction<<fractionBits && lane < width; lane++ {
		fraction, exp := math.Frexp(v.Fraction[lane])
		v.Fraction[lane], v.Exp[lane] = fraction, v.Exp[lane]+exp
	}
}

package render

import (
	"math"
	"strconv"
)

// Plain decimals are used in this range, as Python does. Above it they would look like integers
// whose last digits are not those of the double, and readers would take them as such.
const (
	leastPlain = 1e-4
	mostPlain  = 1e16
)

// appendNumber appends the shortest decimal that reads back as x, which must be finite. Zero has no sign.
func appendNumber(out []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case size == 0:
		return append(out, '0')
	case size < leastPlain || size >= mostPlain:
		return strconv.AppendFloat(out, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(out, x, 'f', -1, 64)
}

// realPart and imaginaryPart are both NaN for a value that is not finite, so that no half of one is written.
func realPart(z complex128) float64 {
	if notFinite(z) {
		return math.NaN()
	}
	return real(z)
}

func imaginaryPart(z complex128) float64 { return realPart(complex(imag(z), real(z))) }

// partOf returns one of the two.
func partOf(z complex128, imaginary bool) float64 {
	if imaginary {
		return imaginaryPart(z)
	}
	return realPart(z)
}

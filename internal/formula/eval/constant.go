package eval

import (
	"math"
	"math/big"
	"strconv"

	"spps/internal/formula/ball"
	"spps/internal/num"
)

// A constant of a formula is a float64, but the user meant a tenth by 0.1, and 0.09 by 0.3². Raised
// precision needs the number that was meant. All the limits are tuned so that fewer than one in a
// hundred other numbers are mistaken for a simple one, and then by no more than their own rounding.
const (
	meantWithin       = 2 * num.Eps // the relative distance from the number that was meant
	maxBinaryDigits   = 32
	maxDecimalDigits  = 12
	maxFractionHeight = 1e10 // numerator times denominator
	maxPiHeight       = 1e7  // the same, for the factor of a power of π
)

// intendedNumber is the number that a constant stands for: ratio times a power of π, or else value itself.
type intendedNumber struct {
	value   float64
	ratio   *big.Rat
	piPower int
	// uncertain says that no simple number is near, so that value is off by its rounding.
	uncertain bool
}

func isShortBinary(c float64) bool { return math.Float64bits(c)<<(11+maxBinaryDigits) == 0 }

func intendedBy(c float64) intendedNumber {
	if isShortBinary(c) || !num.Finite(c) {
		return intendedNumber{value: c}
	}
	// A fraction goes first, since it is the less likely to be near by chance.
	if ratio := fractionNear(c, maxFractionHeight); ratio != nil {
		return intendedNumber{value: c, ratio: ratio}
	}
	for _, power := range [...]int{1, -1, 2, -2} {
		if ratio := fractionNear(c/math.Pow(math.Pi, float64(power)), maxPiHeight); ratio != nil {
			return intendedNumber{value: c, ratio: ratio, piPower: power}
		}
	}
	decimal := strconv.FormatFloat(c, 'e', maxDecimalDigits-1, 64)
	if near, err := strconv.ParseFloat(decimal, 64); err == nil && math.Abs(near-c) <= meantWithin*math.Abs(c) {
		ratio, _ := new(big.Rat).SetString(decimal)
		return intendedNumber{value: c, ratio: ratio}
	}
	return intendedNumber{value: c, uncertain: true}
}

// fractionNear returns the first convergent of the continued fraction of c that is near it, or nil.
func fractionNear(c, maxHeight float64) *big.Rat {
	size := math.Abs(c)
	above, below, lastAbove, lastBelow := math.Floor(size), 1.0, 1.0, 0.0
	// The denominators grow at least as the Fibonacci numbers do, which ends the loop.
	for rest := size - above; max(above, 1)*below <= maxHeight; {
		if math.Abs(above/below-size) <= meantWithin*size {
			return big.NewRat(int64(math.Copysign(above, c)), int64(below))
		}
		whole := math.Floor(1 / rest)
		rest = 1/rest - whole
		above, below, lastAbove, lastBelow = whole*above+lastAbove, whole*below+lastBelow, above, below
	}
	return nil
}

func (m intendedNumber) ball(bits ball.Precision) ball.Ball {
	if m.ratio == nil {
		return ball.Exact(m.value)
	}
	w := bits.Rational(m.ratio)
	switch {
	case m.piPower > 0:
		return bits.Mul(w, bits.IntegerPower(bits.Pi(), float64(m.piPower)))
	case m.piPower < 0:
		return bits.Div(w, bits.IntegerPower(bits.Pi(), float64(-m.piPower)))
	}
	return w
}

package reference

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
)

// precision leaves well over 100 good bits after the 30 or so doublings that index 1e8 takes.
const precision = 192

// Number is an immutable complex number in extended precision. The zero value is not usable.
type Number struct {
	re *big.Float
	// im is nil in a number that only real numbers went into, which spares them complex arithmetic.
	im *big.Float
}

var (
	zero = Real(0)
	one  = Real(1)
	pi   = constant("3.14159265358979323846264338327950288419716939937510582097494459")
	ln2  = constant("0.693147180559945309417232121458176568075500134360255254120680009")
)

func newFloat() *big.Float { return new(big.Float).SetPrec(precision) }

func constant(digits string) Number {
	re, _ := newFloat().SetString(digits)
	return Number{re: re}
}

// Real returns x exactly. It panics on NaN.
func Real(x float64) Number { return Number{re: newFloat().SetFloat64(x)} }

// Complex returns z exactly. It panics on NaN.
func Complex(z complex128) Number {
	if imag(z) == 0 {
		return Real(real(z))
	}
	return Number{Real(real(z)).re, Real(imag(z)).re}
}

// Parse reads the real and imaginary parts of a number from decimal text.
func Parse(re, im string) (Number, error) {
	x, okRe := newFloat().SetString(re)
	y, okIm := newFloat().SetString(im)
	if !okRe || !okIm {
		return zero, fmt.Errorf("%q and %q are not both decimal numbers", re, im)
	}
	if y.Sign() == 0 {
		y = nil
	}
	return Number{x, y}, nil
}

func (a Number) realPart() Number { return Number{re: a.re} }

func (a Number) imagPart() Number {
	if a.im == nil {
		return zero
	}
	return Number{re: a.im}
}

// Add returns a + b.
func (a Number) Add(b Number) Number {
	sum := Number{re: newFloat().Add(a.re, b.re)}
	if a.im != nil || b.im != nil {
		sum.im = a.imagPart().Add(b.imagPart()).re
	}
	return sum
}

// Sub returns a - b.
func (a Number) Sub(b Number) Number {
	difference := Number{re: newFloat().Sub(a.re, b.re)}
	if a.im != nil || b.im != nil {
		difference.im = a.imagPart().Sub(b.imagPart()).re
	}
	return difference
}

// Mul returns a b.
func (a Number) Mul(b Number) Number {
	if a.im == nil && b.im == nil {
		return Number{re: newFloat().Mul(a.re, b.re)}
	}
	x, y, s, t := a.realPart(), a.imagPart(), b.realPart(), b.imagPart()
	return Number{x.Mul(s).Sub(y.Mul(t)).re, x.Mul(t).Add(y.Mul(s)).re}
}

// Quo returns a / b, for b ≠ 0.
func (a Number) Quo(b Number) Number {
	if b.im != nil {
		return a.Mul(b.conjugate()).Quo(b.Mul(b.conjugate()).realPart())
	}
	quotient := Number{re: newFloat().Quo(a.re, b.re)}
	if a.im != nil {
		quotient.im = newFloat().Quo(a.im, b.re)
	}
	return quotient
}

func (a Number) neg() Number { return zero.Sub(a) }

func (a Number) conjugate() Number { return Number{a.re, a.imagPart().neg().re} }

func (a Number) square() Number { return a.Mul(a) }

// sign is that of the real part.
func (a Number) sign() int { return a.re.Sign() }

// Float returns the float64 nearest to the real part.
func (a Number) Float() float64 {
	x, _ := a.re.Float64()
	return x
}

// Rounded returns the nearest complex128.
func (a Number) Rounded() complex128 { return complex(a.Float(), a.imagPart().Float()) }

// Abs returns |a|, rounded.
func (a Number) Abs() float64 { return cmplx.Abs(a.Rounded()) }

func (a Number) isZero() bool { return a.sign() == 0 && a.imagPart().sign() == 0 }

// Log returns the principal logarithm, rounded, of an a that may lie far outside a float64's range.
func (a Number) Log() complex128 {
	exponent := a.Mul(a.conjugate()).re.MantExp(nil) / 2
	unit := Number{re: newFloat().SetMantExp(one.re, -exponent)}
	return cmplx.Log(a.Mul(unit).Rounded()) + complex(float64(exponent)*math.Ln2, 0)
}

// Distance returns |a - z|, rounded only after the subtraction.
func (a Number) Distance(z complex128) float64 { return a.Sub(Complex(z)).Abs() }

// String gives enough digits to show an error far below one unit in the last place of a float64.
func (a Number) String() string {
	if a.im == nil {
		return fmt.Sprintf("%.22g", a.re)
	}
	return fmt.Sprintf("%.22g%+.22gi", a.re, a.im)
}

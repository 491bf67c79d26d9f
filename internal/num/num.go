// Package num lets the numerics be written once for float64 and complex128. It holds the arithmetic
// that Go's generics lack for a Scalar, fast operations on binary exponents, and Polynomial.
//
// Go compiles a generic function separately for the two types, and the size of T is a constant in each
// copy, so a branch on that size costs nothing. The functions test it directly, not through IsReal, to
// stay within the compiler's budget for inlining.
package num

import (
	"math"
	"math/cmplx"
	"unsafe"
)

// Scalar is the field that a problem is solved in.
type Scalar interface{ float64 | complex128 }

// Eps is the spacing of float64 values at 1.
const Eps = 0x1p-52

// realSize is the size of a float64 in bytes.
const realSize = 8

// IsReal reports whether T is float64.
func IsReal[T Scalar]() bool {
	var x T
	return unsafe.Sizeof(x) == realSize
}

// Make returns re + i im, or re alone if T is real.
func Make[T Scalar](re, im float64) T {
	var x T
	if unsafe.Sizeof(x) == realSize {
		return *(*T)(unsafe.Pointer(&re))
	}
	z := complex(re, im)
	return *(*T)(unsafe.Pointer(&z))
}

// From converts z, dropping its imaginary part if T is real.
func From[T Scalar](z complex128) T { return Make[T](real(z), imag(z)) }

// Complex widens x.
func Complex[T Scalar](x T) complex128 {
	if unsafe.Sizeof(x) == realSize {
		return complex(*(*float64)(unsafe.Pointer(&x)), 0)
	}
	return *(*complex128)(unsafe.Pointer(&x))
}

// Re returns the real part.
func Re[T Scalar](x T) float64 { return *(*float64)(unsafe.Pointer(&x)) }

// Conj returns the complex conjugate.
func Conj[T Scalar](x T) T {
	if unsafe.Sizeof(x) == realSize {
		return x
	}
	z := cmplx.Conj(*(*complex128)(unsafe.Pointer(&x)))
	return *(*T)(unsafe.Pointer(&z))
}

// Scale returns s x.
func Scale[T Scalar](s float64, x T) T {
	if unsafe.Sizeof(x) == realSize {
		return x * *(*T)(unsafe.Pointer(&s))
	}
	z := *(*complex128)(unsafe.Pointer(&x))
	z = complex(s*real(z), s*imag(z))
	return *(*T)(unsafe.Pointer(&z))
}

// Size returns |Re x| + |Im x|, a cheap bound of |x| that is at most √2 too large.
func Size[T Scalar](x T) float64 {
	if unsafe.Sizeof(x) == realSize {
		return math.Abs(*(*float64)(unsafe.Pointer(&x)))
	}
	z := *(*complex128)(unsafe.Pointer(&x))
	return math.Abs(real(z)) + math.Abs(imag(z))
}

// Abs returns |x|.
func Abs[T Scalar](x T) float64 { return abs(x, modulus) }

// Inv returns 1/x.
func Inv[T Scalar](x T) T { return inv(x, reciprocal) }

// Sqrt returns the principal square root; NaN for a negative float64.
func Sqrt[T Scalar](x T) T { return sqrt(x, complexSqrt) }

// The next three take their complex branch as an argument. The compiler charges little for calling
// one, so they stay within its budget for inlining, and the real branch becomes one instruction.

func abs[T Scalar](x T, ofComplex func(complex128) float64) float64 {
	if unsafe.Sizeof(x) == realSize {
		return math.Abs(*(*float64)(unsafe.Pointer(&x)))
	}
	return ofComplex(*(*complex128)(unsafe.Pointer(&x)))
}

func inv[T Scalar](x T, ofComplex func(complex128) complex128) T {
	if unsafe.Sizeof(x) == realSize {
		return 1 / x
	}
	*(*complex128)(unsafe.Pointer(&x)) = ofComplex(*(*complex128)(unsafe.Pointer(&x)))
	return x
}

func sqrt[T Scalar](x T, ofComplex func(complex128) complex128) T {
	if unsafe.Sizeof(x) == realSize {
		*(*float64)(unsafe.Pointer(&x)) = math.Sqrt(*(*float64)(unsafe.Pointer(&x)))
	} else {
		*(*complex128)(unsafe.Pointer(&x)) = ofComplex(*(*complex128)(unsafe.Pointer(&x)))
	}
	return x
}

// Finite reports whether x is neither infinite nor NaN.
func Finite[T Scalar](x T) bool { return Size(x) <= math.MaxFloat64 }

// A squared modulus between these bounds has neither overflowed nor lost bits to underflow, so the
// textbook formulas hold; they are several times faster than the guarded ones of the library.
// Derived, with a margin: the smaller square still counts down to 2⁻⁵³ of the sum, and 2⁻⁹⁵³ is normal.
const (
	smallestSquare = 0x1p-900
	largestSquare  = 0x1p+900
)

func modulus(z complex128) float64 {
	if square := real(z)*real(z) + imag(z)*imag(z); square > smallestSquare && square < largestSquare {
		return math.Sqrt(square)
	}
	return cmplx.Abs(z)
}

func reciprocal(z complex128) complex128 {
	if square := real(z)*real(z) + imag(z)*imag(z); square > smallestSquare && square < largestSquare {
		return complex(real(z)/square, -imag(z)/square)
	}
	return 1 / z
}

func complexSqrt(z complex128) complex128 {
	large := math.Sqrt(0.5*modulus(z) + 0.5*math.Abs(real(z)))
	if large == 0 {
		return 0
	}
	if real(z) >= 0 {
		return complex(large, 0.5*imag(z)/large)
	}
	return complex(0.5*math.Abs(imag(z))/large, math.Copysign(large, imag(z)))
}

// MergeUlps is the distance, in units of the last place, within which two points count as one. Tuned: it covers the
// few roundings that separate pi/2 from the pole of tan, 0.1*3 from 0.3, or one jump as two formulas find it.
const MergeUlps = 4

// Apart reports whether b is above a by more than rounding.
func Apart(a, b float64) bool { return b-a > MergeUlps*Eps*min(math.Abs(a), math.Abs(b)) }

// SamePoint reports whether two finite points differ only by rounding.
func SamePoint(x, y float64) bool { return Finite(x-y) && !Apart(min(x, y), max(x, y)) }

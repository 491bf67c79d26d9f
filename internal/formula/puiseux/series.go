// Package puiseux expands the nodes of an analytic program about a point, as z^ν times a power series in z.
//
// The order ν is any real number, but terms that are added must differ by whole powers. A logarithm, an essential
// singularity or a sum of unlike powers has no such series, and neither has anything that is made of it.
package puiseux

import (
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/num"
)

// Length is the most coefficients that a series keeps. Tuned: it leaves a few for cancellation beyond those that
// Frobenius's method sums.
const Length = 56

// Series is z^Order·Σ Coefficients[k]·zᵏ. The first coefficient is not 0, and the series 0 has none.
type Series struct {
	Order        float64
	Coefficients []complex128
	// Truncated says that the coefficients after the last are unknown, and not 0.
	Truncated bool
}

// none stands for a function without a series.
var none = Series{Order: math.NaN(), Truncated: true}

// Exists reports whether the function has a series.
func (s Series) Exists() bool { return !math.IsNaN(s.Order) }

// IsZero reports whether all the coefficients that are known are 0.
func (s Series) IsZero() bool { return len(s.Coefficients) == 0 && s.Exists() }

// Constant returns the series of a number.
func Constant(value complex128) Series {
	if value == 0 {
		return Series{}
	}
	return Series{Coefficients: []complex128{value}}
}

// Monomial returns factor·z^order.
func Monomial(factor complex128, order float64) Series {
	return Series{Order: order, Coefficients: []complex128{factor}}
}

// known returns the number of coefficients that are.
func (s Series) known() int {
	if s.Truncated {
		return len(s.Coefficients)
	}
	return Length
}

// wholeOrder is the distance within which an order counts as a whole number. Tuned: orders are sums of a few exponents.
const wholeOrder = 1e-12

// Offset returns by how many whole powers the order exceeds another, or false if that is no whole number.
func (s Series) Offset(order float64) (int, bool) {
	whole := math.Round(s.Order - order)
	return int(whole), math.Abs(s.Order-order-whole) <= wholeOrder*max(1, math.Abs(order)) && math.Abs(whole) < math.MaxInt32
}

// cancellation is the share of its terms up to which a leading coefficient is 0. Tuned: it covers a formula's roundings.
const cancellation = 64 * num.Eps

// Plus returns s + factor·t.
func (s Series) Plus(factor complex128, t Series) Series {
	switch {
	case t.IsZero():
		return s
	case s.IsZero():
		return t.Times(Constant(factor))
	case t.Order < s.Order:
		return t.Times(Constant(factor)).Plus(1, s)
	}
	shift, whole := t.Offset(s.Order)
	if !whole {
		return none
	}
	length, known := max(len(s.Coefficients), shift+len(t.Coefficients)), min(s.known(), shift+t.known())
	sum := Series{s.Order, make([]complex128, min(length, known)), s.Truncated || t.Truncated || length > known}
	copy(sum.Coefficients, s.Coefficients)
	leading := 0
	for k := range sum.Coefficients {
		size := num.Size(sum.Coefficients[k])
		if k >= shift && k-shift < len(t.Coefficients) {
			sum.Coefficients[k] += factor * t.Coefficients[k-shift]
		}
		if leading == k && num.Size(sum.Coefficients[k]) <= cancellation*size && num.Finite(size) {
			leading++
		}
	}
	sum.Order, sum.Coefficients = sum.Order+float64(leading), sum.Coefficients[leading:]
	return sum
}

// trimmed drops the leading coefficients that are 0.
func (s Series) trimmed() Series {
	for len(s.Coefficients) > 0 && s.Coefficients[0] == 0 {
		s.Order, s.Coefficients = s.Order+1, s.Coefficients[1:]
	}
	return s
}

// Times returns the product.
func (s Series) Times(t Series) Series {
	switch {
	case s.IsZero() || t.IsZero():
		return Series{}
	case !s.Exists() || !t.Exists():
		return none
	}
	length, known := len(s.Coefficients)+len(t.Coefficients)-1, min(s.known(), t.known())
	product := Series{s.Order + t.Order, make([]complex128, min(length, known)), s.Truncated || t.Truncated || length > known}
	for j, factor := range s.Coefficients[:min(len(s.Coefficients), known)] {
		out := product.Coefficients[j:]
		for k := 0; factor != 0 && k < min(len(out), len(t.Coefficients)); k++ {
			out[k] += factor * t.Coefficients[k]
		}
	}
	return product
}

// over returns the quotient.
func (s Series) over(t Series) Series {
	switch {
	case len(t.Coefficients) == 0 || !s.Exists():
		return none
	case s.IsZero() || len(t.Coefficients) == 1 && !t.Truncated:
		return s.Times(Monomial(1/t.Coefficients[0], -t.Order))
	}
	c := make([]complex128, min(s.known(), t.known()))
	copy(c, s.Coefficients)
	for k := range c {
		for j := 1; j <= min(k, len(t.Coefficients)-1); j++ {
			c[k] -= t.Coefficients[j] * c[k-j]
		}
		c[k] /= t.Coefficients[0]
	}
	return Series{s.Order - t.Order, c, true}
}

// raised returns the principal power, given that of the first coefficient. It follows from s w' = p s' w.
func (s Series) raised(p float64, first complex128) Series {
	if len(s.Coefficients) == 1 && !s.Truncated {
		return Monomial(first, p*s.Order)
	}
	a, c := s.Coefficients, make([]complex128, s.known())
	c[0] = first
	for k := 1; k < len(c); k++ {
		for j := 1; j <= min(k, len(a)-1); j++ {
			c[k] += num.Scale(p*float64(j)-float64(k-j), a[j]*c[k-j])
		}
		c[k] /= num.Scale(float64(k), a[0])
	}
	return Series{p * s.Order, c, true}
}

// taylor returns the coefficients from z⁰ on, or nil if the series is no Taylor series.
func (s Series) taylor() []complex128 {
	shift, whole := s.Offset(0)
	switch {
	case s.IsZero():
		return make([]complex128, Length)
	case !whole || shift < 0:
		return nil
	}
	a := make([]complex128, min(Length, shift+s.known()))
	copy(a[min(shift, len(a)):], s.Coefficients)
	return a
}

// ofPair returns the series f of a function of s, where f' = g s' and g' = sign·f s'. first gives f and g at a number.
func (s Series) ofPair(sign float64, first func(complex128) (f, g complex128)) Series {
	a := s.taylor()
	if a == nil {
		return none
	}
	f, g := make([]complex128, len(a)), make([]complex128, len(a))
	f[0], g[0] = first(a[0])
	// The operand is itself rounded, as π/2 is.
	if num.Size(f[0]) <= cancellation*min(1, num.Size(a[0]))*num.Size(g[0]) {
		f[0] = 0
	}
	for k := 1; k < len(a); k++ {
		for j := 1; j <= k; j++ {
			step := num.Scale(float64(j)/float64(k), a[j])
			f[k], g[k] = f[k]+step*g[k-j], g[k]+num.Scale(sign, step*f[k-j])
		}
	}
	return Series{0, f, true}.trimmed()
}

// log returns the principal logarithm, from s w' = s'.
func (s Series) log() Series {
	if shift, whole := s.Offset(0); !whole || shift != 0 || s.IsZero() {
		return none
	}
	a := s.taylor()
	c := slices.Clone(a)
	if c[0] = cmplx.Log(a[0]); num.Size(c[0]) <= cancellation {
		c[0] = 0
	}
	for k := 1; k < len(a); k++ {
		for j := 1; j < k; j++ {
			c[k] -= num.Scale(float64(j)/float64(k), c[j]*a[k-j])
		}
		c[k] /= a[0]
	}
	return Series{0, c, true}.trimmed()
}

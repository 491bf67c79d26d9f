package formula

import (
	"math"
	"math/cmplx"
)

// pair is a complex expression, as its real and imaginary parts. It is real if im is zero.
type pair struct{ re, im ref }

func (z pair) isReal() bool { return z.im == zero }

// part returns the real part for 0 and the imaginary part for 1.
func (z pair) part(which float64) ref {
	if which == 0 {
		return z.re
	}
	return z.im
}

// algebra writes complex operations out in real ones. Where the operands are real it makes just the
// real operation, and where they are constants, a constant.
type algebra struct{ builder }

func (c *algebra) number(z complex128) pair { return pair{c.constant(real(z)), c.constant(imag(z))} }

func (c *algebra) valueOf(z pair) (value complex128, ok bool) {
	re, knownRe := c.known(z.re)
	im, knownIm := c.known(z.im)
	return complex(re, im), knownRe && knownIm
}

func (c *algebra) sum(z, w pair) pair { return pair{c.add(z.re, w.re), c.add(z.im, w.im)} }

func (c *algebra) difference(z, w pair) pair { return pair{c.sub(z.re, w.re), c.sub(z.im, w.im)} }

func (c *algebra) negative(z pair) pair { return pair{c.neg(z.re), c.neg(z.im)} }

func (c *algebra) conjugate(z pair) pair { return pair{z.re, c.neg(z.im)} }

func (c *algebra) timesI(z pair) pair { return pair{c.neg(z.im), z.re} }

func (c *algebra) overI(z pair) pair { return pair{z.im, c.neg(z.re)} }

// term multiplies two parts, of which an absent one stays absent even beside an infinity.
func (c *algebra) term(u, v ref) ref {
	if u == zero || v == zero {
		return zero
	}
	return c.mul(u, v)
}

func (c *algebra) product(z, w pair) pair {
	if z.isReal() && w.isReal() {
		return pair{re: c.mul(z.re, w.re)}
	}
	return pair{
		c.sub(c.term(z.re, w.re), c.term(z.im, w.im)),
		c.add(c.term(z.re, w.im), c.term(z.im, w.re)),
	}
}

func (c *algebra) quotient(z, w pair) pair {
	top, knownTop := c.valueOf(z)
	bottom, knownBottom := c.valueOf(w)
	switch {
	case z.isReal() && w.isReal():
		return pair{re: c.div(z.re, w.re)}
	case w.isReal():
		return pair{c.div(z.re, w.re), c.div(z.im, w.re)}
	case knownTop && knownBottom:
		return c.number(top / bottom)
	case w.re == zero:
		return c.quotient(c.overI(z), pair{re: w.im})
	}
	// Dividing twice by |w| keeps |w|² from overflowing.
	size := pair{re: c.modulus(w)}
	return c.quotient(c.product(z, c.quotient(c.conjugate(w), size)), size)
}

func (c *algebra) inverse(z pair) pair { return c.quotient(c.number(1), z) }

func (c *algebra) modulus(z pair) ref {
	switch {
	case z.isReal():
		return c.abs(z.re)
	case z.re == zero:
		return c.abs(z.im)
	}
	return c.binary(opHypot, z.re, z.im)
}

// argument makes the angle of z in (-π, π] by the half-angle formula of each half-plane, which stays
// analytic across the imaginary axis, and across the cut once its side is decided.
func (c *algebra) argument(z pair) ref {
	if v, ok := c.valueOf(z); ok {
		return c.constant(cmplx.Phase(v))
	}
	size := c.modulus(z)
	angle := func(denominator ref) ref { return c.scale(2, c.unary(opAtan, c.div(z.im, denominator))) }
	right := angle(c.add(size, z.re))
	left := c.sub(c.scale(math.Pi, c.sideOfCut(z)), angle(c.sub(size, z.re)))
	return c.choose(z.re, left, c.scale(math.Pi/2, c.sign(z.im)), right)
}

// sideOfCut makes 1 on and above the real axis, and -1 below it.
func (c *algebra) sideOfCut(z pair) ref {
	one := c.constant(1)
	return c.choose(z.im, c.constant(-1), one, one)
}

func (c *algebra) pick(u ref, below, at, above pair) pair {
	if v, ok := c.known(u); ok && math.IsNaN(v) {
		return pair{re: u}
	}
	return pair{c.choose(u, below.re, at.re, above.re), c.choose(u, below.im, at.im, above.im)}
}

// maxComplexProductPower is the highest whole power of a complex number taken by repeated squaring,
// which has no cut and keeps i² real.
const maxComplexProductPower = 1 << 20

// The inverse functions follow Kahan, "Branch cuts for complex elementary functions": built from
// sqrt(1 ± z), they have the principal cuts and no cancellation.

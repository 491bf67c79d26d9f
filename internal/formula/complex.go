package formula

import (
	"math"
	"math/cmplx"
)

// The elementary functions of a complex argument, written out in real operations.

// staysReal reports whether op of z is to be a real operation: z is real, and not a constant outside
// the domain.
func (c *algebra) staysReal(op opcode, z pair) bool {
	v, known := c.known(z.re)
	n := node{op: op}
	return z.isReal() && (!known || math.IsNaN(v) || n.domain().holds(v))
}

func (c *algebra) sqrt(z pair) pair {
	if c.staysReal(opSqrt, z) {
		return pair{re: c.unary(opSqrt, z.re)}
	}
	if v, ok := c.valueOf(z); ok {
		return c.number(cmplx.Sqrt(v))
	}
	// The larger part of the root is sqrt((|z| + |Re z|)/2); the smaller follows by division.
	size, side := c.modulus(z), c.sideOfCut(z)
	root := func(u ref) ref { return c.unary(opSqrt, c.scale(0.5, u)) }
	smaller := func(larger ref) ref { return c.div(c.scale(0.5, z.im), larger) }
	left, axis, right := root(c.sub(size, z.re)), root(c.abs(z.im)), root(c.add(size, z.re))
	return c.pick(z.re,
		pair{c.mul(side, smaller(left)), c.mul(side, left)},
		pair{axis, c.mul(side, axis)},
		pair{right, smaller(right)})
}

func (c *algebra) log(z pair) pair {
	if c.staysReal(opLog, z) {
		return pair{re: c.unary(opLog, z.re)}
	}
	return pair{c.unary(opLog, c.modulus(z)), c.argument(z)}
}

func (c *algebra) log1p(z pair) pair {
	if c.staysReal(opLog1p, z) {
		return pair{re: c.unary(opLog1p, z.re)}
	}
	shifted := c.sum(c.number(1), z)
	// |1 + z|² - 1 keeps the digits of a small z; from Re z = -1/2 down, 1 + z does.
	excess := c.add(c.mul(z.re, c.add(c.constant(2), z.re)), c.mul(z.im, z.im))
	small, plain := c.scale(0.5, c.unary(opLog1p, excess)), c.unary(opLog, c.modulus(shifted))
	return pair{c.choose(c.add(z.re, c.constant(0.5)), plain, small, small), c.argument(shifted)}
}

func (c *algebra) polar(size, angle ref) pair {
	return pair{c.term(size, c.unary(opCos, angle)), c.term(size, c.unary(opSin, angle))}
}

func (c *algebra) exp(z pair) pair { return c.polar(c.unary(opExp, z.re), z.im) }

// expm1 uses eᵃ cos b - 1 = (eᵃ - 1) cos b - 2 sin²(b/2).
func (c *algebra) expm1(z pair) pair {
	versine := c.scale(2, c.raise(c.unary(opSin, c.scale(0.5, z.im)), 2))
	return pair{c.sub(c.term(c.unary(opExpm1, z.re), c.unary(opCos, z.im)), versine), c.exp(z).im}
}

func (c *algebra) raised(z, w pair) pair {
	exponent, known := c.known(w.re)
	known = known && w.isReal()
	switch {
	case z.isReal() && w.isReal() && (!known || isWhole(exponent) || math.IsInf(exponent, 0) || c.staysReal(opRealPower, z)):
		return pair{re: c.power(z.re, w.re)}
	case z.isReal() && c.equals(z.re, math.E):
		return c.exp(w)
	case known && isWhole(exponent) && math.Abs(exponent) <= maxComplexProductPower:
		return c.bySquaring(z, int(exponent))
	case known && isWhole(2*exponent) && math.Abs(exponent) <= maxComplexProductPower:
		return c.bySquaring(c.sqrt(z), int(2*exponent))
	case w.isReal():
		return c.polar(c.power(c.modulus(z), w.re), c.mul(w.re, c.argument(z)))
	}
	return c.exp(c.product(w, c.log(z)))
}

func (c *algebra) bySquaring(z pair, n int) pair {
	switch {
	case n < 0:
		return c.inverse(c.bySquaring(z, -n))
	case n == 0:
		return c.number(1)
	case n%2 == 1:
		return c.product(z, c.bySquaring(z, n-1))
	}
	half := c.bySquaring(z, n/2)
	return c.product(half, half)
}

func (c *algebra) sinh(z pair) pair {
	return pair{
		c.term(c.unary(opSinh, z.re), c.unary(opCos, z.im)),
		c.term(c.unary(opCosh, z.re), c.unary(opSin, z.im)),
	}
}

func (c *algebra) cosh(z pair) pair {
	return pair{
		c.term(c.unary(opCosh, z.re), c.unary(opCos, z.im)),
		c.term(c.unary(opSinh, z.re), c.unary(opSin, z.im)),
	}
}

// damped makes sinh z, cosh z and 1, each divided by cosh(Re z). Their ratios are the other
// hyperbolic functions, and none of them overflows.
func (c *algebra) damped(z pair) (sinh, cosh, one pair) {
	tanh, sin, cos := c.unary(opTanh, z.re), c.unary(opSin, z.im), c.unary(opCos, z.im)
	return pair{c.term(tanh, cos), sin}, pair{cos, c.term(tanh, sin)}, pair{re: c.reciprocal(c.unary(opCosh, z.re))}
}

func (c *algebra) tanh(z pair) pair {
	sinh, cosh, _ := c.damped(z)
	return c.quotient(sinh, cosh)
}

func (c *algebra) coth(z pair) pair {
	sinh, cosh, _ := c.damped(z)
	return c.quotient(cosh, sinh)
}

func (c *algebra) sech(z pair) pair {
	_, cosh, one := c.damped(z)
	return c.quotient(one, cosh)
}

func (c *algebra) csch(z pair) pair {
	sinh, _, one := c.damped(z)
	return c.quotient(one, sinh)
}

func (c *algebra) asin(z pair) pair {
	if c.staysReal(opAsin, z) {
		return pair{re: c.unary(opAsin, z.re)}
	}
	minus, plus := c.sqrt(c.difference(c.number(1), z)), c.sqrt(c.sum(c.number(1), z))
	return pair{
		c.argument(pair{c.product(minus, plus).re, z.re}),
		c.unary(opAsinh, c.product(c.conjugate(minus), plus).im),
	}
}

func (c *algebra) acos(z pair) pair {
	if c.staysReal(opAcos, z) {
		return pair{re: c.unary(opAcos, z.re)}
	}
	minus, plus := c.sqrt(c.difference(c.number(1), z)), c.sqrt(c.sum(c.number(1), z))
	return pair{
		c.scale(2, c.argument(pair{plus.re, minus.re})),
		c.unary(opAsinh, c.product(c.conjugate(plus), minus).im),
	}
}

func (c *algebra) acosh(z pair) pair {
	if c.staysReal(opAcosh, z) {
		return pair{re: c.unary(opAcosh, z.re)}
	}
	minus, plus := c.sqrt(c.difference(z, c.number(1))), c.sqrt(c.sum(z, c.number(1)))
	return pair{
		c.unary(opAsinh, c.product(c.conjugate(minus), plus).re),
		c.scale(2, c.argument(pair{plus.re, minus.im})),
	}
}

func (c *algebra) atanh(z pair) pair {
	return c.product(c.number(0.5), c.difference(c.log1p(z), c.log1p(c.negative(z))))
}

func (c *algebra) asinh(z pair) pair {
	if z.isReal() {
		return pair{re: c.unary(opAsinh, z.re)}
	}
	return c.timesI(c.asin(c.overI(z)))
}

func (c *algebra) atan(z pair) pair {
	if z.isReal() {
		return pair{re: c.unary(opAtan, z.re)}
	}
	return c.overI(c.atanh(c.timesI(z)))
}

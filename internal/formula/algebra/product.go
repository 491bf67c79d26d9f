package algebra

import (
	"math"
	"math/cmplx"

	"spps/internal/formula/realmath"
	"spps/internal/num"
)

const (
	// maxFactors is the most factors in a term. Tuned: the derivative of a term has their square.
	maxFactors = 12

	// maxCoefficient bounds the coefficient of a product, and its reciprocal (derived from the range of
	// float64). Beyond it the constants stay with their factors.
	maxCoefficient = 1e300

	// maxRaisedCoefficient is the same for a power such as (x/1000)^50, beyond which it is split.
	// Tuned: it leaves most of the range to the factors.
	maxRaisedCoefficient = 1e100

	// maxFoldedExponent is the largest constant exponent that joins the coefficient (derived: e²³⁰ = 1e100).
	maxFoldedExponent = 230
)

func within(c complex128, limit float64) bool { return 1/limit <= num.Size(c) && num.Size(c) <= limit }

// multiply returns a b.
func (s *simplifier) multiply(a, b term) term { return s.combine(a, b, 1, times(a.c, b.c)) }

// divide returns a/b.
func (s *simplifier) divide(a, b term) term { return s.combine(a, b, -1, over(a.c, b.c)) }

// combine returns a·b^sign for a sign of ±1, given the coefficient c of the result.
func (s *simplifier) combine(a, b term, sign float64, c complex128) term {
	s.steps++
	switch {
	case a.c == 0 || b.c == 0 || a.isConstant() && b.isConstant():
		return constant(c)
	case !within(c, maxCoefficient) && !a.alike(b):
		return s.productOfGroups(a, b, sign)
	case b.isConstant():
		return s.withMagnitude(a.withCoefficient(c), 0)
	}
	product := s.mergeFactors(c, a.factors, b.factors, sign)
	if len(product.factors) > maxFactors {
		product = s.productOfGroups(a.withoutExponential(), b.withoutExponential(), sign)
	}
	switch {
	case b.exponent == nil:
		product.exponent = a.exponent
	case a.exponent == nil:
		product = product.withExponent(b.exponent.scaled(complex(sign, 0)))
	default:
		product = product.withExponent(s.add(*a.exponent, b.exponent.scaled(complex(sign, 0))))
	}
	return s.withMagnitude(product.withCoefficient(product.c), 0)
}

// productOfGroups returns a·b^sign with nothing merged.
func (s *simplifier) productOfGroups(a, b term, sign float64) term {
	return s.mergeFactors(1, s.raised(s.grouped(a), 1).factors, s.raised(s.grouped(b), 1).factors, sign)
}

// mergeFactors returns c·Π a·Π b^sign.
func (s *simplifier) mergeFactors(c complex128, a, b []factor, sign float64) term {
	t := term{c: c, factors: s.newFactors(len(a) + len(b))}
	for _, g := range b {
		g.power *= sign
		for len(a) > 0 && a[0].base.id < g.base.id {
			t.factors, a = append(t.factors, a[0]), a[1:]
		}
		if len(a) > 0 && a[0].base == g.base {
			var orientation float64
			g, orientation = mergePowers(a[0], g)
			t.c, a = times(t.c, complex(orientation, 0)), a[1:]
		}
		if g.power != 0 {
			t.factors = append(t.factors, g)
		}
	}
	t.factors = append(t.factors, a...)
	return t
}

// mergePowers returns the product of two powers of one base, as a factor and a sign.
func mergePowers(f, g factor) (product factor, sign float64) {
	product = factor{f.base, snapExponent(f.power+g.power, math.Abs(f.power)+math.Abs(g.power)), f.negated || g.negated}
	sign = 1
	if product.negated {
		for _, h := range [...]factor{f, g} {
			if !h.negated {
				sign *= math.Pow(-1, h.power) // NaN for roots of both u and -u, which have no value together
			}
		}
	}
	product, turn := product.normalized()
	return product, sign * turn
}

// normalized takes the sign out of a whole power of a negated base.
func (f factor) normalized() (plain factor, sign float64) {
	if f.negated && f.isWhole() {
		return factor{base: f.base, power: f.power}, math.Pow(-1, f.power)
	}
	return f, 1
}

// withExponent returns t, which has no exponential, times exp(e).
func (t term) withExponent(e term) term {
	switch {
	case e.c == 0:
	case e.isConstant() && math.Abs(real(e.c)) <= maxFoldedExponent && within(t.c, maxRaisedCoefficient):
		t.c = times(t.c, cmplx.Exp(e.c))
	default:
		t.exponent = &e
	}
	return t
}

// power returns t to a constant power other than 0. The term must be real.
func (s *simplifier) power(t term, p float64) term {
	if t.isConstant() {
		return number(realmath.Pow(real(t.c), p))
	}
	var result term
	if realmath.IsWhole(p) {
		result = s.raiseFactors(math.Pow(math.Copysign(1, real(t.c)), p), t.factors, p)
	} else {
		result = s.root(t, p)
	}
	mantissa, bits := splitPower(math.Abs(real(t.c)), p)
	result = result.scaled(complex(mantissa, 0))
	if t.exponent != nil {
		result = result.withExponent(t.exponent.scaled(complex(p, 0)))
	}
	return s.withMagnitude(result, bits)
}

// raiseFactors returns c·Π factorsᵖ, for a whole p or factors that keep their signs.
func (s *simplifier) raiseFactors(c float64, factors []factor, p float64) term {
	raised := s.newFactors(len(factors))
	for _, f := range factors {
		f.power = snapExponent(f.power*p, math.Abs(f.power*p))
		f, sign := f.normalized()
		raised, c = append(raised, f), c*sign
	}
	return term{c: complex(c, 0), factors: raised}
}

// root returns (sign(c)·Π factors)ᵖ for a p that is not whole. Factors of unknown sign stay together,
// since only their product must be positive.
func (s *simplifier) root(t term, p float64) term {
	var known, unknown []factor
	for _, f := range t.factors {
		if f.keepsSign() {
			known = append(known, f)
		} else {
			unknown = append(unknown, f)
		}
	}
	result, sign := s.raiseFactors(1, known, p), math.Copysign(1, real(t.c))
	switch {
	case len(unknown) == 0 && sign > 0:
		return result
	case len(unknown) == 1 && !realmath.IsEven(unknown[0].power):
		unknown[0].negated = sign < 0
		return s.multiply(result, s.raiseFactors(1, unknown, p))
	case len(unknown) == 1 && sign > 0:
		square := s.grouped(s.raised(unknown[0].base, 2))
		return s.multiply(result, s.raised(square, unknown[0].power/2*p))
	}
	return s.multiply(result, s.raised(s.grouped(term{c: complex(sign, 0), factors: unknown}), p))
}

package reference

import "math"

// expansion holds the coefficients of 1, t, t², … in t = λ - center, up to a fixed length.
type expansion []Number

// expand returns the first terms of a polynomial in λ, by Horner's rule.
func expand(coefficients []complex128, center Number, terms int) expansion {
	f := make(expansion, terms)
	for k := range f {
		f[k] = zero
	}
	for j := len(coefficients) - 1; j >= 0; j-- {
		for k := terms - 1; k > 0; k-- {
			f[k] = f[k].Mul(center).Add(f[k-1])
		}
		f[0] = f[0].Mul(center).Add(Complex(coefficients[j]))
	}
	return f
}

func (f expansion) times(g expansion) expansion {
	product := make(expansion, len(f))
	for k := range product {
		product[k] = zero
		for j := range k + 1 {
			if !f[j].isZero() && !g[k-j].isZero() {
				product[k] = product[k].Add(f[j].Mul(g[k-j]))
			}
		}
	}
	return product
}

// plus returns f + factor g.
func (f expansion) plus(factor Number, g expansion) expansion {
	sum := make(expansion, len(f))
	for k := range sum {
		sum[k] = f[k].Add(factor.Mul(g[k]))
	}
	return sum
}

// Series returns the first Taylor coefficients of Φ about a point, for constant layers.
func (p Problem) Series(center complex128, terms int) []Number {
	at := Complex(center)
	inLambda := func(coefficients ...complex128) expansion { return expand(coefficients, at, terms) }
	u, flux := inLambda().plus(one.neg(), inLambda(p.Left.PDU...)), inLambda(p.Left.U...)
	for _, l := range p.Layers {
		stiffness, q, r, ok := l.Constants()
		if !ok {
			panic("reference: a series in λ needs constant layers")
		}
		h, v := Real(l.To).Sub(Real(l.From)), inLambda(q, -r)
		compliance := h.Quo(Complex(stiffness))
		c, s := expandCoshSinhc(v[0].Mul(h).Mul(compliance), Complex(-r).Mul(h).Mul(compliance), terms)
		u, flux = c.times(u).plus(compliance, s.times(flux)), c.times(flux).plus(h, s.times(v.times(u)))
	}
	return inLambda(p.Right.U...).times(u).plus(one, inLambda(p.Right.PDU...).times(flux))
}

// expandCoshSinhc expands the C and S of coshSinhc at z + rate t. The functions ηₘ = (2 d/dz)ᵐ S,
// with η₋₁ = C, obey ηₘ₋₁ = (2m + 1) ηₘ + z ηₘ₊₁. They are its minimal solution, so running it
// downwards from any start finds them up to a factor (Miller's method).
func expandCoshSinhc(z, rate Number, terms int) (c, s expansion) {
	// Past m = 2 √|z| each step shrinks the error of the start over tenfold, and 10⁻⁶⁰ < 2⁻¹⁹².
	const runUp = 60
	eta := make([]Number, terms+1) // eta[k] is ηₖ₋₁
	above, current := zero, one
	for m := terms + runUp + int(2*math.Sqrt(z.Abs())); m >= 0; m-- {
		above, current = current, current.Mul(Real(float64(2*m+1))).Add(z.Mul(above))
		if m <= terms {
			eta[m] = current
		}
	}
	// C and S never vanish together, so a least-squares fit to both always gives the factor.
	cosh, sinhc := coshSinhc(z)
	fit := func(a, b Number) Number { return a.Mul(eta[0].conjugate()).Add(b.Mul(eta[1].conjugate())) }
	factor := fit(cosh, sinhc).Quo(fit(eta[0], eta[1]))
	for k := range terms {
		c, s = append(c, eta[k].Mul(factor)), append(s, eta[k+1].Mul(factor))
		factor = factor.Mul(rate).Quo(Real(float64(2 * (k + 1))))
	}
	return c, s
}

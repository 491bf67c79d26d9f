package reference

import "math"

// wide is the unevaluated sum hi + lo: a real number of about 106 bits (Dekker, 1971). It is many
// times faster than math/big, which the long recurrences of a Taylor step need.
type wide struct{ hi, lo float64 }

func widen(x float64) wide { return wide{hi: x} }

// exactSum returns a + b without rounding, by Knuth's two-sum.
func exactSum(a, b float64) wide {
	sum := a + b
	fromB := sum - a
	return wide{sum, (a - (sum - fromB)) + (b - fromB)}
}

func (a wide) add(b wide) wide {
	sum := exactSum(a.hi, b.hi)
	return exactSum(sum.hi, sum.lo+a.lo+b.lo)
}

func (a wide) sub(b wide) wide { return a.add(wide{-b.hi, -b.lo}) }

func (a wide) mul(b wide) wide {
	product := float64(a.hi * b.hi) // the conversion forbids fusing it into a later sum
	return exactSum(product, math.FMA(a.hi, b.hi, -product)+a.hi*b.lo+a.lo*b.hi)
}

func (a wide) quo(b wide) wide {
	first := a.hi / b.hi
	return exactSum(first, a.sub(b.times(first)).hi/b.hi)
}

func (a wide) times(x float64) wide { return a.mul(widen(x)) }

func (a wide) over(x float64) wide { return a.quo(widen(x)) }

// reciprocals holds 1/k from k = 1 on, since a product costs a third of a quotient.
var reciprocals = func() (table [taylorTerms + 1]wide) {
	for k := 1; k < len(table); k++ {
		table[k] = widen(1).over(float64(k))
	}
	return table
}()

var widePi = pi.wide()

// cosSin reduces a to [-π/2, π/2], where the terms of the series past taylorTerms are below 1e-50.
func (a wide) cosSin() (cos, sin wide) {
	halfTurns := math.Round(a.hi / math.Pi)
	a = a.sub(widePi.times(halfTurns))
	term := widen(1 - 2*math.Abs(math.Mod(halfTurns, 2)))
	for k := 1; k < taylorTerms; k += 2 {
		cos, term = cos.add(term), term.mul(a).mul(reciprocals[k])
		sin, term = sin.add(term), term.mul(a).mul(reciprocals[k+1]).times(-1)
	}
	return cos, sin
}

func (a wide) number() Number { return Real(a.hi).Add(Real(a.lo)) }

// wide rounds the real part.
func (a Number) wide() wide {
	hi := a.Float()
	return wide{hi, a.Sub(Real(hi)).Float()}
}

// series holds the coefficients of 1, t, t², …; those past its end are 0.
type series []wide

func (f series) term(k int) wide {
	if k < 0 || k >= len(f) {
		return wide{}
	}
	return f[k]
}

// productTerm returns the coefficient of tᵏ in f g.
func (f series) productTerm(g series, k int) wide {
	var sum wide
	for j := max(0, k-len(g)+1); j <= min(k, len(f)-1); j++ {
		sum = sum.add(f[j].mul(g[k-j]))
	}
	return sum
}

// plus returns f + factor g.
func (f series) plus(factor wide, g series) series {
	sum := make(series, max(len(f), len(g)))
	for k := range sum {
		sum[k] = f.term(k).add(factor.mul(g.term(k)))
	}
	return sum
}

func (f series) scaled(factor wide) series { return series(nil).plus(factor, f) }

func (f series) atOne() wide {
	var sum wide
	for _, c := range f {
		sum = sum.add(c)
	}
	return sum
}

// bound is at least |f(t)| for |t| ≤ 1.
func (f series) bound() float64 {
	sum := 0.0
	for _, c := range f {
		sum += math.Abs(c.hi)
	}
	return sum
}

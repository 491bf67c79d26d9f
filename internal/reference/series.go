package reference

import "math"

// series holds the coefficients of 1, t, t², …; those past its end are 0.
type series []doubleDouble

func (f series) term(k int) doubleDouble {
	if k < 0 || k >= len(f) {
		return doubleDouble{}
	}
	return f[k]
}

// productTerm returns the coefficient of tᵏ in f g.
func (f series) productTerm(g series, k int) doubleDouble {
	var sum doubleDouble
	for j := max(0, k-len(g)+1); j <= min(k, len(f)-1); j++ {
		sum = sum.add(f[j].mul(g[k-j]))
	}
	return sum
}

// plus returns f + factor g.
func (f series) plus(factor doubleDouble, g series) series {
	sum := make(series, max(len(f), len(g)))
	for k := range sum {
		sum[k] = f.term(k).add(factor.mul(g.term(k)))
	}
	return sum
}

func (f series) scaled(factor doubleDouble) series { return series(nil).plus(factor, f) }

func (f series) atOne() doubleDouble {
	var sum doubleDouble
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

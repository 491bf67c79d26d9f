package reference

import "math"

// doubleDouble is the unevaluated sum hi + lo: a real number of about 106 bits (Dekker, 1971). It is many
// times faster than math/big, which the long recurrences of a Taylor step need.
type doubleDouble struct{ hi, lo float64 }

func fromFloat(x float64) doubleDouble { return doubleDouble{hi: x} }

// exactSum returns a + b without rounding, by Knuth's two-sum.
func exactSum(a, b float64) doubleDouble {
	sum := a + b
	fromB := sum - a
	return doubleDouble{sum, (a - (sum - fromB)) + (b - fromB)}
}

func (a doubleDouble) add(b doubleDouble) doubleDouble {
	sum := exactSum(a.hi, b.hi)
	return exactSum(sum.hi, sum.lo+a.lo+b.lo)
}

func (a doubleDouble) sub(b doubleDouble) doubleDouble { return a.add(doubleDouble{-b.hi, -b.lo}) }

func (a doubleDouble) mul(b doubleDouble) doubleDouble {
	product := float64(a.hi * b.hi) // the conversion forbids fusing it into a later sum
	return exactSum(product, math.FMA(a.hi, b.hi, -product)+a.hi*b.lo+a.lo*b.hi)
}

func (a doubleDouble) quo(b doubleDouble) doubleDouble {
	first := a.hi / b.hi
	return exactSum(first, a.sub(b.times(first)).hi/b.hi)
}

func (a doubleDouble) times(x float64) doubleDouble { return a.mul(fromFloat(x)) }

func (a doubleDouble) over(x float64) doubleDouble { return a.quo(fromFloat(x)) }

// reciprocals holds 1/k from k = 1 on, since a product costs a third of a quotient.
var reciprocals = func() (table [taylorTerms + 1]doubleDouble) {
	for k := 1; k < len(table); k++ {
		table[k] = fromFloat(1).over(float64(k))
	}
	return table
}()

var doubleDoublePi = pi.doubleDouble()

// cosSin reduces a to [-π/2, π/2], where the terms of the series past taylorTerms are below 1e-50.
func (a doubleDouble) cosSin() (cos, sin doubleDouble) {
	halfTurns := math.Round(a.hi / math.Pi)
	a = a.sub(doubleDoublePi.times(halfTurns))
	term := fromFloat(1 - 2*math.Abs(math.Mod(halfTurns, 2)))
	for k := 1; k < taylorTerms; k += 2 {
		cos, term = cos.add(term), term.mul(a).mul(reciprocals[k])
		sin, term = sin.add(term), term.mul(a).mul(reciprocals[k+1]).times(-1)
	}
	return cos, sin
}

func (a doubleDouble) number() Number { return Real(a.hi).Add(Real(a.lo)) }

// doubleDouble rounds the real part.
func (a Number) doubleDouble() doubleDouble {
	hi := a.Float()
	return doubleDouble{hi, a.Sub(Real(hi)).Float()}
}

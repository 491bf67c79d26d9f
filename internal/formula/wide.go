package formula

import "math"

// wide is a double-double number: the unevaluated sum hi + lo, with hi the float64 nearest to it.
type wide struct{ hi, lo float64 }

var widePi = wide{math.Pi, 1.2246467991473532e-16}

// exactSum is Knuth's error-free addition.
func exactSum(a, b float64) wide {
	sum := a + b
	if !isFinite(sum) {
		return wide{hi: sum}
	}
	part := sum - a
	return wide{sum, (a - (sum - part)) + (b - part)}
}

func exactProduct(a, b float64) wide {
	product := float64(a * b) // the conversion keeps the compiler from fusing it with a later sum
	if !isFinite(product) {
		return wide{hi: product}
	}
	return wide{product, math.FMA(a, b, -product)}
}

// corrected returns a + small, ignoring a correction that overflow has spoiled.
func (a wide) corrected(small float64) wide {
	if !isFinite(small) {
		return a
	}
	return exactSum(a.hi, a.lo+small)
}

func (a wide) neg() wide { return wide{-a.hi, -a.lo} }

func (a wide) add(b wide) wide { return exactSum(a.hi, b.hi).corrected(a.lo + b.lo) }

func (a wide) sub(b wide) wide { return a.add(b.neg()) }

func (a wide) mul(b wide) wide { return exactProduct(a.hi, b.hi).corrected(a.hi*b.lo + a.lo*b.hi) }

func (a wide) div(b wide) wide {
	quotient := wide{hi: a.hi / b.hi}
	return quotient.corrected(a.sub(quotient.mul(b)).hi / b.hi)
}

// raise returns aⁿ for a whole n from 0 to maxWhole.
func (a wide) raise(n float64) wide {
	result := wide{hi: 1}
	for bits := uint64(n); bits != 0; bits >>= 1 {
		if bits&1 != 0 {
			result = result.mul(a)
		}
		a = a.mul(a)
	}
	return result
}

// tangent is a value and its derivative with respect to x.
type tangent struct {
	value wide
	slope float64
}

// precise evaluates the real part of p at x, using work, which has an entry for each node.
// Algebraic operations are good to about thirty digits; the other functions round once, but see all
// the digits of their operand.
func (p *program) precise(x float64, work []tangent) tangent {
	for i := range p.nodes {
		n := &p.nodes[i]
		if n.op == opConstant {
			work[i] = tangent{value: wide{hi: n.value}}
			continue
		}
		if n.op == opX {
			work[i] = tangent{wide{hi: x}, 1}
			continue
		}
		a, b := work[n.args[0]], work[n.args[1]]
		rounded := wide{hi: n.at(a.value.hi, b.value.hi)}
		byA, byB := n.partials(a.value.hi, b.value.hi, rounded.hi)
		var value wide
		switch {
		case n.op == opAdd:
			value = a.value.add(b.value)
		case n.op == opSub:
			value = a.value.sub(b.value)
		case n.op == opMul:
			value = a.value.mul(b.value)
		case n.op == opDiv:
			value = a.value.div(b.value)
		case n.op == opIntegerPower && n.value < maxWhole:
			value = a.value.raise(n.value)
		case n.op == opSqrt:
			value = rounded.corrected(byA * a.value.sub(rounded.mul(rounded)).hi)
		default:
			value = rounded.corrected(byA*a.value.lo + byB*b.value.lo)
		}
		work[i] = tangent{value, times(byA, a.slope) + times(byB, b.slope)}
	}
	return work[p.re]
}

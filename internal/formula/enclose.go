package formula

import "math"

// jet encloses a node and its derivative over an interval of x, rounding errors included. Over a
// single point, the width of the value is the noise of the evaluation.
type jet struct {
	value, slope interval

	// gain bounds the factor by which a non-linear operation magnifies a change of its operand.
	gain float64
}

// hazards say how an enclosure has lost its information.
type hazards uint8

const (
	overflowed   hazards = 1 << iota // a node is beyond the range of float64 throughout
	vagueDivisor                     // a divisor cannot be told from 0
	lostPhase                        // neighbouring floats are a radian apart in a sine or cosine
)

// enclose fills jets, which has an entry for each node, for x in the given interval.
func (p *program) enclose(x interval, jets []jet) (met hazards) {
	for i := range p.nodes {
		n := &p.nodes[i]
		a, b := &jets[n.args[0]], &jets[n.args[1]]
		switch {
		case n.op == opConstant:
			jets[i] = jet{value: point(n.value).widened(0)}
			continue
		case n.op == opX:
			jets[i] = jet{value: x, slope: point(1)}
			continue
		case a.value.isEmpty() || b.value.isEmpty():
			jets[i] = jet{value: nothing, slope: nothing}
			continue
		case n.op == opDiv && b.value.holds(0):
			met |= vagueDivisor
		case (n.op == opSin || n.op == opCos) && a.value.smallest() >= maxWhole:
			met |= lostPhase
		}
		j := n.enclose(a, b)
		// The widening is itself rounded, hence the extra half unit.
		allowance := n.roundoff() + epsilon/2
		j.value, j.slope = j.value.widened(allowance), j.slope.widened(2*allowance)
		if n.is(nonNegative) {
			j.value.lo = max(j.value.lo, 0)
		}
		if j.value.smallest() > math.MaxFloat64/2 {
			met |= overflowed
		}
		jets[i] = j
	}
	return met
}

func (n *node) enclose(a, b *jet) jet {
	switch n.op {
	case opAdd:
		return jet{value: a.value.add(b.value), slope: a.slope.add(b.slope)}
	case opSub:
		return jet{value: a.value.sub(b.value), slope: a.slope.sub(b.slope)}
	case opNeg:
		return jet{value: a.value.neg(), slope: a.slope.neg()}
	case opMul:
		if a.value == point(0) && !b.value.isBounded() || b.value == point(0) && !a.value.isBounded() {
			return jet{value: everything, slope: everything} // an underflow times an overflow
		}
		return jet{value: a.value.mul(b.value), slope: a.slope.mul(b.value).add(a.value.mul(b.slope))}
	case opDiv:
		value := a.value.div(b.value)
		return jet{value, a.slope.sub(value.mul(b.slope)).div(b.value), 1 / b.value.smallest()}
	case opHypot:
		value := interval{
			math.Hypot(a.value.smallest(), b.value.smallest()),
			math.Hypot(a.value.largest(), b.value.largest()),
		}.widened(0)
		share := func(part *jet) interval { return part.value.div(value).meet(interval{-1, 1}).mul(part.slope) }
		return jet{value, share(a).add(share(b)), 1 / value.lo}
	default:
		value, slope := n.ranges(a.value)
		return jet{value, slope.mul(a.slope), slope.largest()}
	}
}

// ranges returns the ranges over u of a function of one operand and of its derivative.
func (n *node) ranges(u interval) (value, slope interval) {
	switch n.op {
	case opSin:
		return u.sincos()
	case opCos:
		sin, cos := u.sincos()
		return cos, sin.neg()
	case opGamma:
		value, logSlope := u.gamma()
		return value, value.mul(logSlope)
	default:
		if u = u.meet(n.domain()); u.isEmpty() {
			return nothing, nothing
		}
		return u.image(func(v float64) float64 { return n.at(v, 0) }), u.image(n.slope)
	}
}

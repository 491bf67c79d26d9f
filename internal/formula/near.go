package formula

import "math"

const (
	// snapRoundings is how many times its rounding error a value at the anchor may be from 0 and
	// still be taken for 0. It matches the distance within which break points are merged.
	snapRoundings = 4 * mergeUlps

	// snapCeiling stops the snapping where the rounding error is no longer small against the terms.
	snapCeiling = 1e-6
)

// shift is the value of a node near the anchor, and its change from the anchor. Each has its own
// relative accuracy. The change is not finite if the value at the anchor is not.
type shift struct{ value, change float64 }

// EvalNear is Eval at anchor + offset, with the sum never rounded: 1 - x² at anchor 1 keeps its
// relative accuracy for offsets down to 1e-300. A sub-expression that is within rounding of 0 at the
// anchor is taken to be exactly 0 there. Changes that cancel each other, as in x - sin(x) at 0, still
// lose digits.
func (p *Piece) EvalNear(anchor float64, offsets, re, im []float64) {
	work := workspaces.Get().(*workspace)
	defer workspaces.Put(work)
	anchors := p.anchorsAt(anchor, work)
	shifts := sized(&work.shifts, len(p.nodes))
	for k, offset := range offsets {
		for i := range p.nodes {
			switch n := &p.nodes[i]; n.op {
			case opConstant:
				shifts[i] = shift{value: n.value}
			case opX:
				shifts[i] = shift{anchor + offset, offset}
			default:
				a, b := n.args[0], n.args[1]
				shifts[i] = n.shifted(anchors[i].value, n.onEdge(anchors[a]).value, anchors[b].value, shifts[a], shifts[b])
			}
		}
		re[k] = shifts[p.re].value
		if im != nil {
			im[k] = shifts[p.im].value
		}
	}
}

// anchorsAt returns the value of each node at an anchor.
func (p *program) anchorsAt(anchor float64, work *workspace) []estimate {
	anchors := sized(&work.estimates, len(p.nodes))
	for i := range p.nodes {
		n := &p.nodes[i]
		anchors[i] = n.anchored(anchor, anchors[n.args[0]], anchors[n.args[1]])
	}
	return anchors
}

func (e estimate) isNear(target, scale float64) bool {
	return math.Abs(e.value-target) <= min(snapRoundings*e.noise, snapCeiling*scale)
}

// onEdge moves an operand that is within rounding of a branch point at ±1 onto it.
func (n *node) onEdge(a estimate) estimate {
	if n.op == opAsin || n.op == opAcos || n.op == opAcosh || n.op == opLog1p {
		if edge := math.Copysign(1, a.value); a.isNear(edge, 1) {
			return estimate{value: edge}
		}
	}
	return a
}

// anchored returns the value of n at the anchor x, snapped to 0 if it is the residue of a cancellation.
func (n *node) anchored(x float64, a, b estimate) estimate {
	e := n.estimate(x, n.onEdge(a), b)
	switch {
	case (n.op == opAdd || n.op == opSub) && e.isNear(0, math.Abs(a.value)),
		(n.op == opSin || n.op == opCos || n.op == opLog) && e.isNear(0, min(1, math.Abs(a.value))):
		return estimate{}
	}
	return e
}

// shifted applies n to the operands a and b. At the anchor they are a0 and b0, and n is w0.
func (n *node) shifted(w0, a0, b0 float64, a, b shift) shift {
	value := n.at(a.value, b.value)
	change := n.change(w0, a0, b0, a, b)

	// Most operations keep the relative accuracy of their operands. Those with a zero or a branch
	// point away from 0 do not, and take their value from the anchor for as long as that is nearer.
	nearer := math.Abs(a.change)+math.Abs(b.change) <= 2*(math.Abs(a.value)+math.Abs(b.value))
	switch n.op {
	case opAdd, opSub:
		if nearer && isFinite(w0+change) {
			return shift{w0 + change, change}
		}
	case opSin, opCos, opLog, opAsin, opAcos, opAcosh:
		if nearer && isFinite(change) && math.Abs(w0) <= max(1, 2*math.Abs(w0+change)) {
			return shift{w0 + change, change}
		}
	case opLog1p:
		if nearer && a.value < -0.5 {
			value = log((1 + a0) + a.change)
		}
	default:
	}
	if plain := value - w0; !isFinite(change) || !(2*math.Abs(plain) < max(math.Abs(value), math.Abs(w0))) {
		change = plain
	}
	return shift{value, change}
}

// change returns n(a, b) - w0 by an identity that does not cancel while the operands' changes are small.
func (n *node) change(w0, a0, b0 float64, a, b shift) float64 {
	u, d := a.value, a.change
	switch n.op {
	case opAdd, opSub, opNeg:
		return n.at(d, b.change)
	case opMul:
		return (a0*b.change + b0*d) + d*b.change
	case opDiv:
		return (d - w0*b.change) / b.value
	case opHypot:
		sum := w0 + math.Hypot(u, b.value)
		return d*((a0+u)/sum) + b.change*((b0+b.value)/sum)
	case opIntegerPower, opRealPower:
		if n.value == 2 {
			return d * (a0 + u)
		}
		return w0 * math.Expm1(n.value*math.Log1p(d/a0))
	case opSqrt:
		return d / (w0 + math.Sqrt(u))
	case opCbrt:
		return w0 * math.Expm1(math.Log1p(d/a0)/3)
	case opExp, opExpm1:
		return math.Exp(a0) * math.Expm1(d)
	case opLog:
		return math.Log1p(d / a0)
	case opLog1p:
		return math.Log1p(d / (1 + a0))
	case opSin, opCos:
		half := math.Sin(d / 2)
		return flatAtExtremum(n.slope(a0), a0)*math.Sin(d) - 2*w0*half*half
	case opSinh:
		return 2 * math.Cosh(a0+d/2) * math.Sinh(d/2)
	case opCosh:
		return 2 * math.Sinh(a0+d/2) * math.Sinh(d/2)
	case opTanh:
		return math.Sinh(d) / math.Cosh(a0) / math.Cosh(u)
	case opAtan:
		return math.Atan2(d, 1+a0*u)
	case opAsin, opAcos:
		c0, c := cosineOf(a0), math.Sqrt(((1-a0)-d)*((1+a0)+d))
		angle := math.Atan2(crossDifference(a0, c0, a, c), c*c0+u*a0)
		if n.op == opAcos {
			return -angle
		}
		return angle
	case opAsinh:
		return math.Asinh(crossDifference(a0, math.Hypot(1, a0), a, math.Hypot(1, u)))
	case opAcosh:
		return math.Asinh(crossDifference(a0, math.Sqrt((a0-1)*(a0+1)), a, math.Sqrt(((a0-1)+d)*(u+1))))
	default:
		return n.integratedSlope(a0, d)
	}
}

// flatAtExtremum returns the slope of a sine or cosine at angle, or 0 if the angle is within rounding
// of an extremum.
func flatAtExtremum(slope, angle float64) float64 {
	if (estimate{slope, epsilon / 2 * math.Abs(angle)}).isNear(0, 1) {
		return 0
	}
	return slope
}

// crossDifference returns ±(u c0 - u0 c), where c² and c0² are u² and u0² plus or minus a constant:
// the sine or sinh of a difference. For u and u0 of one sign it is (u² - u0²)/(u c0 + u0 c).
func crossDifference(u0, c0 float64, u shift, c float64) float64 {
	switch {
	case u.change == 0:
		return 0
	case u.value*u0 <= 0:
		return u.value*c0 - u0*c
	}
	return u.change * ((u.value + u0) / (u.value*c0 + u0*c))
}

// integratedSlope returns n(u + d) - n(u) for erf, erfc and gamma by three-point Gauss quadrature, or
// NaN if the step is too long for that; a plain difference then loses no more than two digits.
func (n *node) integratedSlope(u, d float64) float64 {
	const longest = 0.01 // in units of the length on which n varies; the error is its sixth power / 2e6
	length := 1 / (1 + 2*math.Abs(u))
	if n.op == opGamma {
		length = min(1, gammaPoleDistance(interval{u, u})) / 4
	}
	if !(math.Abs(d) <= longest*length) {
		return math.NaN()
	}
	middle, reach := u+d/2, d/2*math.Sqrt(0.6)
	return d * (5*n.slope(middle-reach) + 8*n.slope(middle) + 5*n.slope(middle+reach)) / 18
}

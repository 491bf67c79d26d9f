package formula

import "math"

// estimate is a computed value and the size of its rounding error.
type estimate struct{ value, noise float64 }

// Noise estimates the absolute rounding error of Eval at x, that of x itself included, by a running
// error analysis of first order. Constants count as exact. It is +Inf where the value is not finite.
func (p *Piece) Noise(x float64) float64 {
	work := workspaces.Get().(*workspace)
	defer workspaces.Put(work)
	estimates := sized(&work.estimates, len(p.nodes))
	for i := range p.nodes {
		n := &p.nodes[i]
		estimates[i] = n.estimate(x, estimates[n.args[0]], estimates[n.args[1]])
	}
	re, im := estimates[p.re], estimates[p.im]
	if !isFinite(re.value) || !isFinite(im.value) {
		return math.Inf(1)
	}
	return math.Hypot(re.noise, im.noise)
}

// estimate applies n to its operands. An infinite value has no noise: all that can follow from it
// is an exact limit, such as 1/cosh(1000) = 0, or no value at all.
func (n *node) estimate(x float64, a, b estimate) estimate {
	switch n.op {
	case opConstant:
		return estimate{value: n.value}
	case opX:
		return estimate{x, n.roundoff() * math.Abs(x)}
	default:
	}
	value := n.at(a.value, b.value)
	if !isFinite(value) {
		return estimate{value: value}
	}
	var inherited float64
	switch n.op {
	case opDiv:
		inherited = (a.noise + math.Abs(value)*b.noise) / math.Abs(b.value)
	case opHypot:
		inherited = math.Hypot(a.noise, b.noise)
	default:
		byA, byB := n.partials(a.value, b.value, value)
		inherited = times(math.Abs(byA), a.noise) + times(math.Abs(byB), b.noise)
	}
	if !isFinite(inherited) {
		// A vertical tangent, as of sqrt at 0: step into the domain instead.
		moved := n.at(a.value+a.noise, b.value)
		if math.IsNaN(moved) {
			moved = n.at(a.value-a.noise, b.value)
		}
		inherited = math.Abs(moved - value)
	}
	if math.IsNaN(inherited) {
		inherited = math.Inf(1)
	}
	return estimate{value, inherited + times(n.roundoff(), math.Abs(value))}
}

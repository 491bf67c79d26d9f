package formula

import "math"

// search identifies an expression, by a hash of its structure, and the levels sought in it.
type search struct {
	hash   uint64
	levels *levels
}

func (r *resolver) watchSingularities(u ref) {
	n := &r.nodes[u]
	if n.op == opHypot {
		r.watch(u, atZero)
	} else if k, at := n.singularities(); at != nil {
		r.watch(n.args[k], at)
	}
}

// watch, during a hunt, finds the points where u, which is analytic in the interval, meets a level.
func (r *resolver) watch(u ref, at *levels) {
	if !r.hunting || r.stopped() {
		return
	}
	if at != atZero {
		r.findCrossings(u, at)
		return
	}
	// Zeros are traced to the factors they come from, where they are simple and cannot underflow.
	clear(r.factors)
	for stack := append(make([]ref, 0, 8), u); len(stack) > 0 && r.err == nil; {
		u, stack = stack[len(stack)-1], stack[:len(stack)-1]
		n := &r.nodes[u]
		operand := n.args[0]
		switch {
		case n.is(positive), n.op == opGamma, r.factors[u]:
		case n.op == opMul:
			r.factors[u] = true
			stack = append(stack, operand, n.args[1])
		case n.op == opNeg, n.op == opDiv, n.op == opIntegerPower, n.op == opRealPower, n.op.keepsSign():
			stack = append(stack, operand)
		case n.op == opSin:
			r.findCrossings(operand, atSineZeros)
		case n.op == opCos:
			r.findCrossings(operand, atCosineZeros)
		case n.op == opLog, n.op == opAcos, n.op == opAcosh:
			r.findCrossings(operand, atOne)
		default:
			r.findCrossings(u, atZero)
		}
	}
}

func (r *resolver) findCrossings(u ref, at *levels) {
	if !r.varies(u) {
		return
	}
	s := r.load(u)
	s.levels = at
	if r.nodes[u].is(affine) {
		r.err = s.solveAffine()
		return
	}
	// The interval was cut at whatever an earlier search over all of it found.
	key := search{r.hash(&s.code), at}
	if done, ok := r.searched[key]; ok && done.lo <= r.lo && r.hi <= done.hi {
		return
	}
	r.searched[key] = interval{r.lo, r.hi}
	r.err = s.scan()
}

// hash depends on the expression alone, not on the order of its nodes.
func (r *resolver) hash(p *program) uint64 {
	mix := func(h, v uint64) uint64 {
		const golden = 0x9e3779b97f4a7c15 // 2⁶⁴ over the golden ratio: odd, with well-spread bits
		h = (h ^ v) * golden
		h = (h ^ h>>32) * golden
		return h ^ h>>29
	}
	hashes := sized(&r.hashes, len(p.nodes))
	hashes[zero] = 0
	for i := 1; i < len(p.nodes); i++ {
		n := &p.nodes[i]
		own := mix(mix(0, uint64(n.op)+1), math.Float64bits(n.value))
		hashes[i] = mix(mix(own, hashes[n.args[0]]), hashes[n.args[1]])
	}
	return hashes[p.re]
}

package formula

import "slices"

// maxExpansion is the highest degree of a polynomial in which a multiple root is recognised: that of
// (1 - x²)⁴, written out.
const maxExpansion = 8

// expansion holds the Taylor coefficients at an anchor of a node that is a polynomial in x.
type expansion struct {
	degree int // -1 for any other node
	c      [maxExpansion + 1]estimate
}

// The operations on coefficients.
var (
	adding      = node{op: opAdd}
	multiplying = node{op: opMul}
)

// factored returns p with each polynomial whose terms cancel to a multiple root at the anchor written
// in powers of x - anchor. 1 - 2x + x² has no digits left within 1e-8 of 1, nor can it be enclosed
// there; (x - 1)² has neither fault. It returns p itself if there is no such polynomial.
func (p *Piece) factored(anchor float64) *Piece {
	expansions := p.expand(anchor)
	cancels := func(i int) bool {
		n := &p.nodes[i]
		return i < len(expansions) && n.isCurvedSum() && expansions[i].hasMultipleRoot() && !expansions[n.args[0]].hasMultipleRoot()
	}
	found := false
	for i := range expansions {
		found = found || cancels(i)
	}
	if !found {
		return p
	}
	var b builder
	b.reset()
	made := make([]ref, len(p.nodes))
	for i := range p.nodes {
		switch n := &p.nodes[i]; {
		case n.op == opX:
			made[i] = variable
		case cancels(i):
			made[i] = expansions[i].build(&b, b.sub(variable, b.constant(anchor)))
		default:
			made[i] = b.rebuild(n, [4]ref{made[n.args[0]], made[n.args[1]]})
		}
	}
	return &Piece{b.extract(pair{made[p.re], made[p.im]}, nil)}
}

func (n *node) isCurvedSum() bool { return (n.op == opAdd || n.op == opSub) && !n.is(affine) }

// hasMultipleRoot reports whether the polynomial vanishes at the anchor, and its slope too.
func (e *expansion) hasMultipleRoot() bool {
	return e.degree >= 2 && e.c[0].value == 0 && e.c[1].value == 0
}

// build makes the polynomial at the offset t, as a power of t times the rest by Horner's rule.
func (e *expansion) build(b *builder, t ref) ref {
	order := 0
	for order < e.degree && e.c[order].value == 0 {
		order++
	}
	rest := zero
	for j := e.degree; j >= order; j-- {
		rest = b.add(b.constant(e.c[j].value), b.mul(rest, t))
	}
	return b.mul(rest, b.raise(t, float64(order)))
}

// expand returns an expansion for each node up to the last curved sum that vanishes at the anchor, if
// any does. A coefficient that is the residue of a cancellation becomes 0.
func (p *program) expand(anchor float64) []expansion {
	if !isFinite(anchor) || !slices.ContainsFunc(p.nodes, func(n node) bool { return n.isCurvedSum() }) {
		return nil
	}
	work := workspaces.Get().(*workspace)
	defer workspaces.Put(work)
	anchors := p.anchorsAt(anchor, work)
	count := len(p.nodes)
	for count > 0 && (anchors[count-1].value != 0 || !p.nodes[count-1].isCurvedSum()) {
		count--
	}
	all := make([]expansion, count)
	for i := range all {
		n := &p.nodes[i]
		all[i] = n.expanded(&all[n.args[0]], &all[n.args[1]])
		all[i].c[0] = anchors[i]
	}
	return all
}

// expanded applies n to two expansions. It need not set the constant term.
func (n *node) expanded(a, b *expansion) (e expansion) {
	switch {
	case n.op == opConstant:
	case n.op == opX:
		e.degree, e.c[1].value = 1, 1
	case a.degree < 0 || b.degree < 0:
		e.degree = -1
	case n.op == opAdd, n.op == opSub, n.op == opNeg:
		e.degree = max(a.degree, b.degree)
		for j := 1; j <= e.degree; j++ {
			e.c[j] = n.anchored(0, a.c[j], b.c[j])
		}
	case n.op == opDiv && b.degree == 0:
		e.degree = a.degree
		for j := 1; j <= e.degree; j++ {
			e.c[j] = n.estimate(0, a.c[j], b.c[0])
		}
	case n.op == opMul:
		e = a.times(b)
	case n.op == opIntegerPower && n.value <= maxExpansion:
		e = *a
		for k := 1; k < int(n.value) && e.degree >= 0; k++ {
			e = e.times(a)
		}
	default:
		e.degree = -1
	}
	return e
}

func (e *expansion) times(f *expansion) (product expansion) {
	if product.degree = e.degree + f.degree; product.degree > maxExpansion {
		return expansion{degree: -1}
	}
	for j := 0; j <= e.degree; j++ {
		for k := 0; k <= f.degree; k++ {
			product.c[j+k] = adding.anchored(0, product.c[j+k], multiplying.estimate(0, e.c[j], f.c[k]))
		}
	}
	return product
}

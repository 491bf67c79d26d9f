package formula

import "slices"

// Copying programs into a builder, and out of it.

// rebuild makes the operation of n, which is not a look-up, on other operands.
func (b *builder) rebuild(n *node, args [4]ref) ref {
	u, v := args[0], args[1]
	switch n.op {
	case opConstant:
		return b.constant(n.value)
	case opAdd:
		return b.add(u, v)
	case opSub:
		return b.sub(u, v)
	case opMul:
		return b.mul(u, v)
	case opDiv:
		return b.div(u, v)
	case opNeg:
		return b.neg(u)
	case opChoose:
		return b.choose(u, v, args[2], args[3])
	case opFloor:
		return b.floor(u)
	case opPendingPower:
		return b.power(u, v)
	default:
		return b.apply(node{op: n.op, args: args, value: n.value})
	}
}

// substitute makes f(x).
func (b *builder) substitute(f *Formula, x ref) pair {
	source := &f.whole.program
	made := make([]ref, len(source.nodes))
	for i := range source.nodes {
		switch n := &source.nodes[i]; n.op {
		case opX:
			made[i] = x
		case opLookup:
			made[i] = b.lookUp(source.tables[n.table], n.value, made[n.args[0]])
		default:
			made[i] = b.rebuild(n, [4]ref{made[n.args[0]], made[n.args[1]], made[n.args[2]], made[n.args[3]]})
		}
	}
	return pair{made[source.re], made[source.im]}
}

// mark lists the nodes that z needs, and marks their places until unmark is called.
func (b *builder) mark(z pair) []ref {
	for len(b.place) < len(b.nodes) {
		b.place = append(b.place, zero)
	}
	order := b.order[:0]
	order = append(order, zero)
	reach := func(u ref) {
		if u != zero && b.place[u] == zero {
			b.place[u] = none
			order = append(order, u)
		}
	}
	reach(z.re)
	reach(z.im)
	for k := 1; k < len(order); k++ {
		for _, arg := range b.nodes[order[k]].args {
			reach(arg)
		}
	}
	b.order = order
	return order
}

func (b *builder) unmark() {
	for _, u := range b.order {
		b.place[u] = zero
	}
}

// length returns the number of nodes that extract would give.
func (b *builder) length(z pair) int {
	defer b.unmark()
	return len(b.mark(z))
}

// extract returns the program of z alone, in the storage of into if that is large enough. Its cost
// does not depend on the other nodes of the builder.
func (b *builder) extract(z pair, into []node) program {
	defer b.unmark()
	order := b.mark(z)
	slices.Sort(order)
	into = slices.Grow(into[:0], len(order))
	for k, u := range order {
		b.place[u] = ref(k)
		n := b.nodes[u]
		for j, arg := range n.args {
			n.args[j] = b.place[arg]
		}
		into = append(into, n)
	}
	return program{nodes: into, re: b.place[z.re], im: b.place[z.im], tables: b.tables}
}

package formula

import (
	"math"
	"slices"
)

// builder makes nodes, folding constants and sharing equal sub-expressions.
type builder struct {
	nodes []node
	index map[identity]ref // in use once nodes is longer than shortList

	tables    []lookup
	uncovered error // of the latest constant that fell outside a table, and so became NaN

	place []ref // scratch of extract, all zero between calls
	order []ref
}

// identity tells nodes apart. It holds no float and no padding, so a map hashes it as plain memory.
type identity struct {
	op, table int32
	args      [4]ref
	value     uint64
}

// shortList is the length up to which a scan of the nodes is faster than a map (tuned).
const shortList = 48

// variable is the node x of every builder.
const variable ref = 1

func (b *builder) reset() {
	b.nodes = append(b.nodes[:0],
		node{op: opConstant, traits: nonNegative | affine},
		node{op: opX, traits: affine})
	b.tables, b.uncovered = nil, nil
	clear(b.index)
}

func (b *builder) emit(n node) ref {
	n.traits = deriveTraits(&n, b.nodes)
	for i := range b.nodes[:min(len(b.nodes), shortList)] {
		if m := &b.nodes[i]; m.op == n.op && m.value == n.value && m.args == n.args && m.table == n.table {
			return ref(i)
		}
	}
	next := ref(len(b.nodes))
	if next >= shortList {
		key := identity{int32(n.op), n.table, n.args, math.Float64bits(n.value)}
		if known, ok := b.index[key]; ok {
			return known
		}
		if b.index == nil {
			b.index = map[identity]ref{}
		}
		b.index[key] = next
	}
	b.nodes = append(b.nodes, n)
	return next
}

func (b *builder) constant(v float64) ref { return b.emit(node{op: opConstant, value: v}) }

// known returns the value of a constant node.
func (b *builder) known(u ref) (v float64, ok bool) {
	return b.nodes[u].value, b.nodes[u].op == opConstant
}

func (b *builder) equals(u ref, want float64) bool {
	v, ok := b.known(u)
	return ok && v == want
}

// apply makes an analytic operation, or its value if the operands are constants.
func (b *builder) apply(n node) ref {
	u, knownU := b.known(n.args[0])
	v, knownV := b.known(n.args[1])
	if knownU && knownV {
		return b.constant(n.at(u, v))
	}
	if knownV && (n.op == opAdd || n.op == opMul) {
		n.args[0], n.args[1] = n.args[1], n.args[0]
	}
	return b.emit(n)
}

func (b *builder) unary(op opcode, u ref) ref { return b.apply(node{op: op, args: [4]ref{u}}) }

func (b *builder) binary(op opcode, u, v ref) ref { return b.apply(node{op: op, args: [4]ref{u, v}}) }

func (b *builder) varies(u ref) bool { return b.nodes[u].op != opConstant }

func (b *builder) neg(u ref) ref {
	if b.nodes[u].op == opNeg {
		return b.nodes[u].args[0]
	}
	return b.unary(opNeg, u)
}

func (b *builder) add(u, v ref) ref {
	switch {
	case u == zero:
		return v
	case v == zero:
		return u
	}
	return b.binary(opAdd, u, v)
}

func (b *builder) sub(u, v ref) ref {
	switch {
	case v == zero:
		return u
	case u == zero:
		return b.neg(v)
	case u == v && b.varies(u):
		return zero
	}
	return b.binary(opSub, u, v)
}

func (b *builder) mul(u, v ref) ref {
	switch {
	case u == zero && b.varies(v), v == zero && b.varies(u):
		return zero
	case b.equals(u, 1):
		return v
	case b.equals(v, 1):
		return u
	case u == v:
		return b.raise(u, 2)
	}
	return b.binary(opMul, u, v)
}

func (b *builder) div(u, v ref) ref {
	if b.equals(v, 1) || u == zero && b.varies(v) {
		return u
	}
	return b.binary(opDiv, u, v)
}

func (b *builder) scale(c float64, u ref) ref { return b.mul(b.constant(c), u) }

func (b *builder) reciprocal(u ref) ref { return b.div(b.constant(1), u) }

// raise makes u to a constant power.
func (b *builder) raise(u ref, exponent float64) ref {
	base, known := b.known(u)
	switch {
	case known:
		return b.constant(pow(base, exponent))
	case exponent == 0:
		return b.constant(1)
	case exponent == 1:
		return u
	case exponent == 0.5:
		return b.unary(opSqrt, u)
	case !isWhole(exponent):
		return b.emit(node{op: opRealPower, args: [4]ref{u}, value: exponent})
	case exponent < 0:
		return b.reciprocal(b.raise(u, -exponent))
	}
	return b.emit(node{op: opIntegerPower, args: [4]ref{u}, value: exponent})
}

func (b *builder) power(u, v ref) ref {
	if b.equals(u, math.E) {
		return b.unary(opExp, v)
	}
	if exponent, ok := b.known(v); ok {
		return b.raise(u, exponent)
	}
	if b.nodes[v].is(branching) {
		return b.emit(node{op: opPendingPower, args: [4]ref{u, v}})
	}
	return b.unary(opExp, b.mul(v, b.unary(opLog, u)))
}

// choose makes the value that is below, at or above according to the sign of u.
func (b *builder) choose(u, below, at, above ref) ref {
	v, known := b.known(u)
	switch {
	case !known && below == at && at == above:
		return at
	case !known:
		return b.emit(node{op: opChoose, args: [4]ref{u, below, at, above}})
	case v < 0:
		return below
	case v == 0:
		return at
	case v > 0:
		return above
	}
	return u
}

// gap makes an expression with the sign of u - v; equal infinities count as equal.
func (b *builder) gap(u, v ref) ref {
	if u == v {
		return zero
	}
	return b.sub(u, v)
}

func (b *builder) abs(u ref) ref {
	if b.nodes[u].is(nonNegative) {
		return u
	}
	return b.choose(u, b.neg(u), u, u)
}

func (b *builder) sign(u ref) ref { return b.choose(u, b.constant(-1), zero, b.constant(1)) }

func (b *builder) floor(u ref) ref {
	if v, ok := b.known(u); ok {
		return b.constant(math.Floor(v))
	}
	return b.emit(node{op: opFloor, args: [4]ref{u}})
}

// lookUp makes the real (0) or imaginary (1) part of table at u.
func (b *builder) lookUp(table lookup, part float64, u ref) ref {
	if v, ok := b.known(u); ok {
		if math.IsNaN(v) {
			return u
		}
		return table.at(b, table.knots().upTo(v), part, u)
	}
	index := slices.Index(b.tables, table)
	if index < 0 {
		index, b.tables = len(b.tables), append(b.tables, table)
	}
	made := b.emit(node{op: opLookup, args: [4]ref{u}, value: part, table: int32(index)})
	if p, ok := table.(*piecewise); ok && p.written != nil && p.written.whole.has(gate) {
		b.nodes[made].traits |= gate
	}
	return made
}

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

// extract returns the program of z alone, in the storage of into if that is large enough. Its cost
// does not depend on the other nodes of the builder.
func (b *builder) extract(z pair, into []node) program {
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
	result := program{nodes: into, re: b.place[z.re], im: b.place[z.im], tables: b.tables}
	for _, u := range order {
		b.place[u] = zero
	}
	b.order = order
	return result
}

package formula

import "math"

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

func (b *builder) varies(u ref) bool { return b.nodes[u].op != opConstant }

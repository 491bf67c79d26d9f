package formula

import (
	"math"
	"slices"
)

// The operations of a builder that branch.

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

package formula

import "math"

// The analytic operations of a builder, each with its simplifications.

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

package formula

// ref is the index of a node in its list.
type ref = int32

const (
	zero ref = 0  // every list starts with the constant 0, at which unused operands point
	none ref = -1 // no node
)

type opcode uint8

const (
	opConstant opcode = iota
	opX
	opAdd
	opSub
	opMul
	opDiv
	opNeg
	opHypot

	// Analytic functions of one operand.
	opIntegerPower // to the power node.value, a whole number from 2 up
	opRealPower    // to the power node.value, not a whole number
	opSqrt
	opCbrt
	opExp
	opExpm1
	opLog
	opLog1p
	opSin
	opCos
	opAsin
	opAcos
	opAtan
	opSinh
	opCosh
	opTanh
	opAsinh
	opAcosh
	opErf
	opErfc
	opGamma

	// Operations that wait for an interval to be decided on. No Piece holds one.
	opChoose // operand 1, 2 or 3, as operand 0 is below, at or above zero
	opFloor
	opLookup       // the real (node.value = 0) or imaginary (1) part of node.table at operand 0
	opPendingPower // a power whose exponent branches, and so may yet prove a whole number
)

// traits are facts about a node that hold for every x at which it has a value.
type traits uint8

const (
	nonNegative traits = 1 << iota
	positive           // also where it underflows
	affine             // a x + b
	branching          // holds an undecided operation
	singular           // holds an operation that may not be analytic everywhere
	gate               // where it is 0, a decision made it so, as in (x > 0) * f
)

// node is one real operation.
type node struct {
	op     opcode
	traits traits
	table  int32 // of a look-up, as an index: nodes without pointers cost the collector nothing
	args   [4]ref
	value  float64
}

func (n *node) is(t traits) bool { return n.traits&t != 0 }

// program is a list of nodes, operands first, with the two that hold its result.
type program struct {
	nodes  []node
	re, im ref
	tables []lookup
}

func (p *program) has(t traits) bool { return p.nodes[p.re].is(t) || p.nodes[p.im].is(t) }

// lookup is a function given stretch by stretch: a *piecewise or a *table.
type lookup interface {
	// knots are the points between the stretches.
	knots() *levels

	// at makes the real (0) or imaginary (1) part at the constant u, between knot k-1 and knot k.
	at(b *builder, k int, part float64, u ref) ref
}

// singularities returns the operand of n that decides whether n is analytic, and the values of that
// operand at which it is not, or nil. A hypot is singular at its own zeros, which is left to callers.
func (n *node) singularities() (operand int, at *levels) {
	switch n.op {
	case opDiv:
		return 1, atZero
	case opRealPower, opSqrt, opCbrt, opLog:
		return 0, atZero
	case opLog1p:
		return 0, atMinusOne
	case opAsin, opAcos:
		return 0, atPlusMinusOne
	case opAcosh:
		return 0, atOne
	case opGamma:
		return 0, atGammaPoles
	default:
		return 0, nil
	}
}

// deriveTraits returns the traits of n from those of its operands among nodes.
func deriveTraits(n *node, nodes []node) traits {
	a, b := &nodes[n.args[0]], &nodes[n.args[1]]
	t := signTraits(n, a.traits, b.traits)
	for _, arg := range n.args {
		t |= nodes[arg].traits & (branching | singular)
	}
	if k, at := n.singularities(); at != nil {
		operand := &nodes[n.args[k]]
		if operand.op != opConstant && (at != atZero || !operand.is(positive)) {
			t |= singular
		}
	}
	steps := func(m *node) bool { return m.op == opConstant || m.is(gate) }
	switch n.op {
	case opConstant, opX:
		t |= affine
	case opAdd, opSub, opNeg:
		t |= a.traits & b.traits & affine
		if steps(a) && steps(b) {
			t |= gate
		}
	case opMul:
		t |= (a.traits | b.traits) & gate
		if a.op == opConstant {
			t |= b.traits & affine
		}
	case opDiv:
		t |= a.traits & gate
		if b.op == opConstant {
			t |= a.traits & affine
		}
	case opIntegerPower:
		t |= a.traits & gate
	case opHypot:
		if t&positive == 0 {
			t |= singular
		}
	case opChoose:
		t |= branching
		if steps(b) && steps(&nodes[n.args[2]]) && steps(&nodes[n.args[3]]) {
			t |= gate
		}
	case opFloor, opLookup, opPendingPower:
		t |= branching
	default:
	}
	return t
}

// signTraits returns what is known of the sign of n, given the traits of its first two operands.
func signTraits(n *node, a, b traits) traits {
	const both = nonNegative | positive
	switch n.op {
	case opConstant:
		if n.value > 0 {
			return both
		}
		if n.value == 0 {
			return nonNegative
		}
	case opAdd:
		if a&b&nonNegative != 0 {
			return (a | b) & both
		}
	case opMul, opDiv:
		return a & b & both
	case opHypot:
		return nonNegative | (a|b)&positive
	case opIntegerPower:
		if isEven(n.value) {
			return nonNegative | a&positive
		}
		return a & both
	case opRealPower, opSqrt:
		return nonNegative | a&positive
	case opExp, opCosh, opErfc:
		return both
	default:
		if n.op.keepsSign() {
			return a & both
		}
	}
	return 0
}

// keepsSign reports whether f(u) has the sign of u, wherever it is defined.
func (op opcode) keepsSign() bool {
	switch op {
	case opSqrt, opCbrt, opExpm1, opLog1p, opAsin, opAtan, opSinh, opTanh, opAsinh, opErf:
		return true
	default:
		return false
	}
}

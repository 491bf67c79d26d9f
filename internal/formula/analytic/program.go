// Package analytic holds functions that are analytic in λ, as a graph of complex operations on λ and on terms.
// A term is a real function of x whose values the caller supplies.
//
// An [Evaluator] gives values, derivatives by λ and bounds of the rounding error. [Program.Enclose] encloses
// values and derivatives for λ in a rectangle and each term in another. A [Hazard] says where an operation is
// not analytic. All branches are the principal ones.
package analytic

import (
	"math"
	"slices"
)

// Ref is the index of a node in its program.
type Ref = int32

// Op is the operation of a node.
type Op uint8

// The operations. Those from Exp on are the rows of the table of functions.
const (
	Constant Op = iota
	Eigenvalue
	Term   // number Node.Value
	Select // operand 1, 2 or 3, as operand 0 is -1, 0 or 1
	Add
	Sub
	Mul
	Div
	Neg
	Exp
	Expm1
	Log
	Log1p
	Sin
	Cos
	Sinh
	Cosh
	Sqrt
	IntegerPower // to the power Node.Value, a whole number from 2 up
	RealPower    // to the power Node.Value
)

// Node is one operation. Operands that it does not take are 0, the node of the constant 0.
type Node struct {
	Op    Op
	Args  [4]Ref
	Value complex128
	// Varies says that it depends on a term.
	Varies bool
}

// Program is a list of nodes, operands first.
type Program []Node

// Builder makes a program, sharing equal nodes.
type Builder struct {
	Program Program
	index   map[Node]Ref
}

// NewBuilder returns a builder that holds the constant 0.
func NewBuilder() *Builder { return &Builder{Program{{}}, map[Node]Ref{}} }

// Make returns the node of an operation with a parameter.
func (b *Builder) Make(op Op, value complex128, operands ...Ref) Ref {
	n := Node{Op: op, Value: value, Varies: op == Term}
	for k, u := range operands {
		n.Args[k], n.Varies = u, n.Varies || b.Program[u].Varies
	}
	u, known := b.index[n]
	if !known && n != b.Program[0] {
		u, b.Program = Ref(len(b.Program)), append(b.Program, n)
		b.index[n] = u
	}
	return u
}

// Apply returns the node of an operation without a parameter.
func (b *Builder) Apply(op Op, operands ...Ref) Ref { return b.Make(op, 0, operands...) }

// Number returns the node of a constant.
func (b *Builder) Number(z complex128) Ref { return b.Make(Constant, z) }

// Extract returns the program of some nodes alone, and their places in it.
func (p Program) Extract(roots ...Ref) (Program, []Ref) {
	order, place := []Ref{0}, map[Ref]Ref{0: 0}
	reach := func(nodes []Ref) {
		for _, u := range nodes {
			if _, seen := place[u]; !seen {
				order, place[u] = append(order, u), 0
			}
		}
	}
	reach(roots)
	for k := 1; k < len(order); k++ {
		reach(p[order[k]].Args[:])
	}
	slices.Sort(order)
	part, places := make(Program, len(order)), make([]Ref, len(roots))
	for k, u := range order {
		place[u], part[k] = Ref(k), p[u]
		for j, arg := range p[u].Args {
			part[k].Args[j] = place[arg]
		}
	}
	for k, u := range roots {
		places[k] = place[u]
	}
	return part, places
}

// Terms lists the numbers of those that the program reads.
func (p Program) Terms() (numbers []int) {
	for _, n := range p {
		if n.Op == Term {
			numbers = append(numbers, int(real(n.Value)))
		}
	}
	return numbers
}

// HazardKind says what makes a Hazard.
type HazardKind uint8

// The kinds of hazard.
const (
	// Zero is where all the nodes are 0.
	Zero HazardKind = iota
	// Cut is where the one node is real and not positive.
	Cut
)

// Hazard is a set of λ and x on which something is not analytic.
type Hazard struct {
	Kind  HazardKind
	Nodes []Ref
	// Guard is a node that is 0 at the x where the hazard does not count, or 0 if it always does.
	Guard Ref
}

// Hazards returns those of the operation of node u itself. The factors of a divisor are taken one by one, which
// keeps their enclosures narrow.
func (b *Builder) Hazards(u, guard Ref) []Hazard {
	switch n := b.Program[u]; n.Op {
	case Div:
		return b.zerosOf(nil, n.Args[1], guard, map[Ref]bool{})
	case Log, Sqrt, RealPower:
		return []Hazard{{Cut, []Ref{n.Args[0]}, guard}}
	case Log1p:
		return []Hazard{{Cut, []Ref{b.Apply(Add, b.Number(1), n.Args[0])}, guard}}
	default:
		return nil
	}
}

func (b *Builder) zerosOf(found []Hazard, u, guard Ref, seen map[Ref]bool) []Hazard {
	if seen[u] {
		return found
	}
	seen[u] = true
	switch n := b.Program[u]; {
	case n.Op == Mul:
		return b.zerosOf(b.zerosOf(found, n.Args[0], guard, seen), n.Args[1], guard, seen)
	case n.Op == Div, n.Op == Neg, n.Op == IntegerPower:
		return b.zerosOf(found, n.Args[0], guard, seen)
	case n.Op == Term, n.Op == Exp, n.Op == Sqrt, n.Op == RealPower, n.Op == Constant && n.Value != 0:
		// A zero of a term is none in λ, and that of a root lies on its cut.
		return found
	}
	return append(found, Hazard{Zero, []Ref{u}, guard})
}

// The inverse functions, as logarithms whose roots have the principal cuts.

// Asinh returns log(z + sqrt(z² + 1)).
func (b *Builder) Asinh(z Ref) Ref {
	return b.Apply(Log, b.Apply(Add, z, b.Apply(Sqrt, b.Apply(Add, b.Make(IntegerPower, 2, z), b.Number(1)))))
}

// Acosh returns log(z + sqrt(z + 1) sqrt(z - 1)).
func (b *Builder) Acosh(z Ref) Ref {
	one := b.Number(1)
	return b.Apply(Log, b.Apply(Add, z, b.Apply(Mul, b.Apply(Sqrt, b.Apply(Add, z, one)), b.Apply(Sqrt, b.Apply(Sub, z, one)))))
}

// Asin returns -i asinh(iz).
func (b *Builder) Asin(z Ref) Ref {
	return b.Apply(Mul, b.Number(-1i), b.Asinh(b.Apply(Mul, b.Number(1i), z)))
}

// Acos returns π/2 - asin z.
func (b *Builder) Acos(z Ref) Ref { return b.Apply(Sub, b.Number(math.Pi/2), b.Asin(z)) }

// Atan returns (log(1 + iz) - log(1 - iz))/2i.
func (b *Builder) Atan(z Ref) Ref {
	iz := b.Apply(Mul, b.Number(1i), z)
	return b.Apply(Mul, b.Number(-0.5i), b.Apply(Sub, b.Apply(Log1p, iz), b.Apply(Log1p, b.Apply(Neg, iz))))
}

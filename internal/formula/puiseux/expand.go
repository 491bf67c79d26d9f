package puiseux

import (
	"math/cmplx"

	"spps/internal/formula/analytic"
)

// Expansion holds the series of every node of a program that holds no Select. Its term 0 is x, and any other has no series.
// It serves one goroutine.
type Expansion struct {
	program analytic.Program
	// Nodes holds those that depend on λ as the last run left them.
	Nodes    []Series
	spectral []bool
	leading  bool
}

// Expand returns the expansion for a series of x, with the nodes that are free of λ filled in.
//
// With leading set, a sum that has no series takes that of one operand: the one that has any, or else the lower power. The
// results are then guesses, which the caller must compare with the functions.
func Expand(program analytic.Program, x Series, leading bool) *Expansion {
	e := &Expansion{program, make([]Series, len(program)), make([]bool, len(program)), leading}
	for u, n := range program {
		switch e.spectral[u] = n.Op == analytic.Eigenvalue || e.spectral[n.Args[0]] || e.spectral[n.Args[1]]; {
		case n.Op == analytic.Term && n.Value != 0:
			e.Nodes[u] = none
		case n.Op == analytic.Term:
			e.Nodes[u] = x
		case n.Op == analytic.Constant:
			e.Nodes[u] = Constant(n.Value)
		case !e.spectral[u]:
			e.Nodes[u] = e.operate(&n)
		}
	}
	return e
}

// Run fills in the other nodes.
func (e *Expansion) Run(lambda complex128) {
	for u := range e.program {
		if n := &e.program[u]; n.Op == analytic.Eigenvalue {
			e.Nodes[u] = Constant(lambda)
		} else if e.spectral[u] {
			e.Nodes[u] = e.operate(n)
		}
	}
}

func (e *Expansion) operate(n *analytic.Node) Series {
	s, t := e.Nodes[n.Args[0]], e.Nodes[n.Args[1]]
	switch n.Op {
	case analytic.Add:
		return e.sum(s, 1, t)
	case analytic.Sub:
		return e.sum(s, -1, t)
	case analytic.Neg:
		return s.Times(Constant(-1))
	case analytic.Mul:
		return s.Times(t)
	case analytic.Div:
		return s.over(t)
	case analytic.IntegerPower:
		power := Constant(1)
		for rest := uint64(min(real(n.Value), 1<<62)); rest > 0; rest, s = rest/2, s.Times(s) {
			if rest%2 == 1 {
				power = power.Times(s)
			}
		}
		return power
	case analytic.Sqrt, analytic.RealPower:
		switch {
		case len(s.Coefficients) == 0:
			return s
		case n.Op == analytic.Sqrt:
			return s.raised(0.5, cmplx.Sqrt(s.Coefficients[0]+0))
		}
		return s.raised(real(n.Value), cmplx.Pow(s.Coefficients[0]+0, n.Value))
	case analytic.Log:
		return s.log()
	case analytic.Log1p:
		return s.Plus(1, Constant(1)).log()
	case analytic.Expm1:
		return s.ofPair(1, exponential).Plus(-1, Constant(1))
	case analytic.Exp:
		return s.ofPair(1, exponential)
	case analytic.Sin:
		return s.ofPair(-1, func(z complex128) (f, g complex128) { return cmplx.Sin(z), cmplx.Cos(z) })
	case analytic.Cos:
		return s.ofPair(-1, func(z complex128) (f, g complex128) { return cmplx.Cos(z), -cmplx.Sin(z) })
	case analytic.Sinh:
		return s.ofPair(1, func(z complex128) (f, g complex128) { return cmplx.Sinh(z), cmplx.Cosh(z) })
	case analytic.Cosh:
		return s.ofPair(1, func(z complex128) (f, g complex128) { return cmplx.Cosh(z), cmplx.Sinh(z) })
	default:
		return none
	}
}

// sum returns s + factor·t.
func (e *Expansion) sum(s Series, factor complex128, t Series) Series {
	sum := s.Plus(factor, t)
	switch {
	case sum.Exists() || !e.leading || s.IsZero() || t.IsZero():
		return sum
	case !t.Exists() || s.Order < t.Order:
		return s
	}
	return t.Times(Constant(factor))
}

func exponential(z complex128) (f, g complex128) { f = cmplx.Exp(z); return f, f }

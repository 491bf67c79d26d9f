package symbolic

import (
	"cmp"
	"math"
	"slices"

	"spps/internal/fault"
	"spps/internal/formula/analytic"
	"spps/internal/formula/breaks"
	"spps/internal/formula/expr"
	"spps/internal/formula/interval"
)

// Lowering writes expressions without deltas as one analytic program, whose terms are their largest parts that are
// free of λ.
type Lowering struct {
	*analytic.Builder
	// Terms are real, and none is a constant multiple of another as far as Factored can tell.
	Terms []expr.Ref
	// Hazards lists those of each node after those of its operands.
	Hazards []analytic.Hazard
	// Err is the first refusal. All results are void if there is one.
	Err error

	space   *Space
	numbers map[expr.Ref]int
	made    map[guarded]analytic.Ref
}

// guarded is a node in a branch. The guard is 1 where the branch is taken and 0 elsewhere, or is expr.None.
type guarded struct{ node, guard expr.Ref }

// Lowering returns an empty one.
func (s *Space) Lowering() *Lowering {
	return &Lowering{Builder: analytic.NewBuilder(), space: s, numbers: map[expr.Ref]int{}, made: map[guarded]analytic.Ref{}}
}

// Term returns the number of a function of x, which it adds if it is new.
func (l *Lowering) Term(u expr.Ref) int {
	number, known := l.numbers[u]
	if !known {
		number, l.Terms = len(l.Terms), append(l.Terms, u)
		l.numbers[u] = number
	}
	return number
}

// Lower returns the node of z.
func (l *Lowering) Lower(z expr.Complex) analytic.Ref { return l.parts(z.Re, z.Im, expr.None) }

func (l *Lowering) parts(re, im, guard expr.Ref) analytic.Ref {
	if value, constant := l.space.ValueOf(expr.Complex{Re: re, Im: im}); constant {
		return l.Number(value)
	}
	if im == expr.Zero {
		return l.node(re, guard)
	}
	if factor, base := l.space.Factored(expr.Complex{Re: re, Im: im}); base.IsReal() {
		return l.Apply(analytic.Mul, l.Number(factor), l.node(base.Re, guard))
	}
	second := l.Apply(analytic.Mul, l.Number(1i), l.node(im, guard))
	return l.Apply(analytic.Add, l.node(re, guard), second)
}

// term returns the node of a function of x. It is 0 outside its branch, where it may have no value.
func (l *Lowering) term(u, guard expr.Ref) analytic.Ref {
	s := l.space
	factor, base := s.factored(u)
	if !s.Varies(base) {
		return l.Number(complex(factor, 0))
	}
	if guard != expr.None {
		base = s.choice(guard, expr.Zero, expr.Zero, base)
	}
	term := l.Make(analytic.Term, complex(float64(l.Term(base)), 0))
	if factor == 1 {
		return term
	}
	return l.Apply(analytic.Mul, l.Number(complex(factor, 0)), term)
}

func (s *Space) choice(test, below, at, above expr.Ref) expr.Ref {
	return s.Rebuild(&expr.Node{Op: expr.OpChoose}, [4]expr.Ref{test, below, at, above})
}

var (
	// plainOps are the operations that an analytic program has too.
	plainOps = map[expr.Op]analytic.Op{
		expr.OpEigenvalue: analytic.Eigenvalue, expr.OpAdd: analytic.Add, expr.OpSub: analytic.Sub, expr.OpMul: analytic.Mul, expr.OpNeg: analytic.Neg,
		expr.OpIntegerPower: analytic.IntegerPower, expr.OpRealPower: analytic.RealPower, expr.OpSqrt: analytic.Sqrt,
		expr.OpExp: analytic.Exp, expr.OpExpm1: analytic.Expm1, expr.OpLog: analytic.Log, expr.OpLog1p: analytic.Log1p,
		expr.OpSin: analytic.Sin, expr.OpCos: analytic.Cos, expr.OpSinh: analytic.Sinh, expr.OpCosh: analytic.Cosh,
	}
	// composedOps are those that it makes of others.
	composedOps = map[expr.Op]func(*analytic.Builder, analytic.Ref) analytic.Ref{
		expr.OpAsin: (*analytic.Builder).Asin, expr.OpAcos: (*analytic.Builder).Acos, expr.OpAtan: (*analytic.Builder).Atan,
		expr.OpAsinh: (*analytic.Builder).Asinh, expr.OpAcosh: (*analytic.Builder).Acosh,
	}
)

func (l *Lowering) node(u, guard expr.Ref) (w analytic.Ref) {
	s := l.space
	n := s.Nodes[u]
	if !n.Is(expr.Spectral) {
		return l.term(u, guard)
	}
	w, known := l.made[guarded{u, guard}]
	if known {
		return w
	}
	if l.Err = cmp.Or(l.Err, s.checkCount(len(s.Nodes)+len(l.made))); l.Err != nil {
		return 0
	}
	op, plain := plainOps[n.Op]
	switch {
	case n.Op == expr.OpSqrt, n.Op == expr.OpRealPower:
		w = l.root(&n, op, guard)
	case plain:
		w = l.Make(op, complex(n.Value, 0), l.node(n.Args[0], guard), l.node(n.Args[1], guard))
		l.watch(w, guard)
	case composedOps[n.Op] != nil:
		operand := l.node(n.Args[0], guard)
		w = composedOps[n.Op](l.Builder, operand)
		l.watchAbove(w, operand, guard)
	case n.Op == expr.OpComplex:
		w = l.parts(n.Args[0], n.Args[1], guard)
	case n.Op == expr.OpDiv:
		w = l.quotient(n.Args[0], n.Args[1], guard)
	case n.Op == expr.OpChoose:
		w = l.selection(n.Args, guard)
	default:
		l.Err = fault.Refuse(fault.Unsupported, "", "%s cannot take the eigenvalue; use sums, products, quotients, powers, exp, log, and the circular and hyperbolic functions and their inverses",
			cmp.Or(n.Op.Operator().Name, "a table, or the derivative of gamma,"))
	}
	l.made[guarded{u, guard}] = w
	return w
}

// watch adds the hazards of one node.
func (l *Lowering) watch(w analytic.Ref, guard expr.Ref) {
	for _, hazard := range l.Builder.Hazards(w, 0) {
		if guard != expr.None {
			hazard.Guard = l.term(guard, expr.None)
		}
		l.Hazards = append(l.Hazards, hazard)
	}
}

// watchAbove adds those of the few nodes between an operand and a function of it.
func (l *Lowering) watchAbove(w, operand analytic.Ref, guard expr.Ref) {
	if w > operand {
		n := l.Program[w]
		l.watchAbove(n.Args[0], operand, guard)
		l.watchAbove(n.Args[1], operand, guard)
		l.watch(w, guard)
	}
}

// quotient makes the reciprocal of each factor of the divisor that is free of λ a term, so that its poles are in sight.
func (l *Lowering) quotient(above, below, guard expr.Ref) analytic.Ref {
	s := l.space
	free, rest := s.freeFactor(below)
	w := l.node(above, guard)
	if one := s.one(); free != one {
		w = l.Apply(analytic.Mul, w, l.term(s.Div(one, free), guard))
	}
	if s.Varies(rest) {
		w = l.Apply(analytic.Div, w, l.node(rest, guard))
		l.watch(w, guard)
	}
	return w
}

// root takes a factor that is free of λ and never negative out of a root, whose cut its zeros would otherwise meet for every λ.
func (l *Lowering) root(n *expr.Node, op analytic.Op, guard expr.Ref) analytic.Ref {
	s := l.space
	free, rest := s.freeFactor(n.Args[0])
	if values, _ := breaks.Range(s.Function(expr.Complex{Re: free}), interval.Between(s.Ends[0], s.Ends[1])); !s.Varies(free) || !(values.Lo >= 0) {
		free, rest = s.one(), n.Args[0]
	}
	w := l.Make(op, complex(n.Value, 0), l.node(rest, guard))
	if l.watch(w, guard); !s.Varies(free) {
		return w
	}
	return l.Apply(analytic.Mul, l.term(s.Rebuild(n, [4]expr.Ref{free}), guard), w)
}

// freeFactor returns u as a product whose first factor is free of λ.
func (s *Space) freeFactor(u expr.Ref) (free, rest expr.Ref) {
	switch n := s.Nodes[u]; {
	case !n.Is(expr.Spectral):
		return u, s.one()
	case n.Op == expr.OpNeg:
		free, rest = s.freeFactor(n.Args[0])
		return s.Neg(free), rest
	case n.Op == expr.OpMul:
		for k, arg := range n.Args[:2] {
			if !s.Nodes[arg].Is(expr.Spectral) {
				free, rest = s.freeFactor(n.Args[1-k])
				return s.Mul(arg, free), rest
			}
		}
	case n.Op == expr.OpDiv:
		if free, rest = s.freeFactor(n.Args[0]); s.Varies(free) {
			return free, s.Div(rest, n.Args[1])
		}
	}
	return s.one(), u
}

// selection lowers a choice, each branch under its own guard.
func (l *Lowering) selection(args [4]expr.Ref, guard expr.Ref) analytic.Ref {
	s := l.space
	one := s.one()
	operands := [4]analytic.Ref{l.term(s.choice(args[0], s.Constant(-1), expr.Zero, one), guard)}
	for k, arg := range args[1:] {
		var taken [3]expr.Ref
		for j := range taken {
			if args[1+j] == arg {
				taken[j] = one
			}
		}
		inner := s.choice(args[0], taken[0], taken[1], taken[2])
		if guard != expr.None {
			inner = s.choice(guard, expr.Zero, expr.Zero, inner)
		}
		operands[1+k] = l.node(arg, inner)
	}
	return l.Apply(analytic.Select, operands[:]...)
}

// Generic is a λ at which nothing special is likely to happen.
const Generic = complex(math.Phi, 1/math.Pi)

// ValueAt returns an expression that is free of x at one λ.
func (s *Space) ValueAt(z expr.Complex, lambda complex128) (analytic.Jet, error) {
	if value, constant := s.ValueOf(z); constant {
		return analytic.Jet{Value: value, Size: math.Abs(real(value)) + math.Abs(imag(value))}, nil
	}
	l := s.Lowering()
	root := l.Lower(z)
	if l.Err != nil {
		return analytic.Jet{}, l.Err
	}
	return l.Program.At(lambda)[root], nil
}

// Sample returns z at the generic λ, and at points in rising order.
func (s *Space) Sample(z expr.Complex, x []float64) ([]complex128, error) {
	if value, constant := s.ValueOf(z); constant {
		return slices.Repeat([]complex128{value}, len(x)), nil
	}
	l := s.Lowering()
	root := l.Lower(z)
	if l.Err != nil {
		return nil, l.Err
	}
	terms := make([][]complex128, len(l.Terms))
	for k, term := range l.Terms {
		stretches, err := s.Stretches(s.Function(expr.Complex{Re: term}), s.Ends[0], s.Ends[1], false, s.Limits.Breaks)
		if err != nil {
			return nil, s.Refusal(err)
		}
		for _, at := range x {
			for len(stretches) > 1 && stretches[0].Hi < at {
				stretches = stretches[1:]
			}
			terms[k] = append(terms[k], stretches[0].ValueNear(at, 0))
		}
	}
	e := l.Program.Evaluator(len(x))
	e.Run(Generic, func(number int) []complex128 { return terms[number] })
	values := make([]complex128, len(x))
	for k, jet := range e.Of(root) {
		values[k] = jet.Value
	}
	return values, nil
}

// Frozen returns the limit of z at x from the side on which other lies, which is a function of λ alone.
func (s *Space) Frozen(z expr.Complex, x, other float64) (expr.Complex, error) {
	return s.replaceFree(z, func(u expr.Ref) (expr.Ref, error) {
		value, err := s.limit(expr.Complex{Re: u}, x, other, true)
		return s.Constant(real(value)), err
	})
}

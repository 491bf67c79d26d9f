package symbolic

import (
	"cmp"
	"math"

	"spps/internal/formula/analytic"
	"spps/internal/formula/breaks"
	"spps/internal/formula/eval"
	"spps/internal/formula/expr"
	"spps/internal/formula/interval"
	"spps/internal/num"
)

// This file takes an expression off the real axis of x, on a stretch where it does not branch.

// OnStretch returns z with its branches decided as between lo and hi, where it has no break point.
func (s *Space) OnStretch(z expr.Complex, lo, hi float64) (expr.Complex, error) {
	return s.replaceFree(z, func(u expr.Ref) (expr.Ref, error) {
		if !s.Nodes[u].Is(expr.Branching) {
			return u, nil
		}
		piece, err := breaks.Resolve(s.Function(expr.Complex{Re: u}), lo, hi)
		if err != nil {
			return 0, s.Refusal(err)
		}
		return s.Piece(piece).Re, nil
	})
}

// Collected returns z with the coefficient of each power of λ as one simplified function, if it is a polynomial, and else
// with its parts that are free of λ simplified.
func (s *Space) Collected(z expr.Complex) expr.Complex {
	monomials, err := s.Powers(z)
	if err != nil {
		z, _ = s.replaceFree(z, func(u expr.Ref) (expr.Ref, error) { return s.Simplified(expr.Complex{Re: u}).Re, nil })
		return z
	}
	return s.changedTerms(monomials, s.Simplified)
}

// Distributed returns factor·z, collected. The factor is free of λ, and is taken into the sums and products of z as far as the
// parts that are free of λ, so that their limits are not those of 0 times infinity.
func (s *Space) Distributed(factor expr.Ref, z expr.Complex) expr.Complex {
	made := map[[2]expr.Ref]expr.Ref{}
	var into func(factor, u expr.Ref) expr.Ref
	into = func(factor, u expr.Ref) expr.Ref {
		w, known := made[[2]expr.Ref{factor, u}]
		n := s.Nodes[u]
		free, rest := s.freeFactor(u)
		switch {
		case known, u == expr.Zero:
		case !n.Is(expr.Spectral), s.CheckSize() != nil:
			w = s.Mul(factor, u)
		case rest != u:
			w = into(s.Mul(factor, free), rest)
		case n.Op == expr.OpAdd, n.Op == expr.OpSub, n.Op == expr.OpComplex:
			w = s.Rebuild(&n, [4]expr.Ref{into(factor, n.Args[0]), into(factor, n.Args[1])})
		case n.Op == expr.OpDiv:
			free, rest = s.freeFactor(n.Args[1])
			w = s.Div(into(s.Div(factor, free), n.Args[0]), rest)
		case n.Op == expr.OpMul && s.DependsOnX(expr.Complex{Re: n.Args[1]}):
			w = s.Mul(n.Args[0], into(factor, n.Args[1]))
		case n.Op == expr.OpMul:
			w = s.Mul(into(factor, n.Args[0]), n.Args[1])
		default:
			w = s.Mul(factor, u)
		}
		made[[2]expr.Ref{factor, u}] = w
		return w
	}
	return s.Collected(expr.Complex{Re: into(factor, z.Re), Im: into(factor, z.Im)})
}

// Unfolded writes expressions that do not branch as a program whose term 0 is x. A function that has no complex version becomes
// a further term, and whole is then false.
func (s *Space) Unfolded(b *analytic.Builder, list []expr.Complex) (roots []analytic.Ref, whole bool) {
	made, whole := map[expr.Ref]analytic.Ref{}, true
	parts := func(re, im analytic.Ref) analytic.Ref {
		return b.Apply(analytic.Add, re, b.Apply(analytic.Mul, b.Number(1i), im))
	}
	for _, z := range list {
		for _, u := range s.Needed(z) {
			n := s.Nodes[u]
			x, y := made[n.Args[0]], made[n.Args[1]]
			switch op, plain := plainOps[n.Op]; {
			case plain:
				made[u] = b.Make(op, complex(n.Value, 0), x, y)
			case composedOps[n.Op] != nil:
				made[u] = composedOps[n.Op](b, x)
			case n.Op == expr.OpConstant:
				made[u] = b.Number(complex(n.Value, 0))
			case n.Op == expr.OpX:
				made[u] = b.Apply(analytic.Term)
			case n.Op == expr.OpComplex:
				made[u] = parts(x, y)
			case n.Op == expr.OpDiv:
				made[u] = b.Apply(analytic.Div, x, y)
			case n.Op == expr.OpTanh:
				made[u] = b.Apply(analytic.Div, b.Apply(analytic.Sinh, x), b.Apply(analytic.Cosh, x))
			case n.Op == expr.OpHypot:
				made[u] = b.Apply(analytic.Sqrt, b.Apply(analytic.Add, b.Apply(analytic.Mul, x, x), b.Apply(analytic.Mul, y, y)))
			default:
				made[u], whole = b.Make(analytic.Term, complex(float64(u), 0)), false
			}
		}
		if roots = append(roots, made[z.Re]); !z.IsReal() {
			roots[len(roots)-1] = parts(made[z.Re], made[z.Im])
		}
	}
	return roots, whole
}

// Continued makes a real piece at a complex argument, without branches. It holds where ContinuedBox succeeds, and
// reports false if the piece holds a function that is not continued.
func Continued(c *expr.ComplexBuilder, piece *eval.Piece, argument expr.Complex) (_ expr.Complex, ok bool) {
	one, made := c.Number(1), make([]expr.Complex, len(piece.Nodes))
	// The half-angle formula gives the principal argument everywhere off the cut.
	angle := func(z expr.Complex) expr.Ref {
		return c.Scale(2, c.Unary(expr.OpAtan, c.Div(z.Im, c.Add(c.Modulus(z), z.Re))))
	}
	log := func(z expr.Complex) expr.Complex {
		return expr.Complex{Re: c.Unary(expr.OpLog, c.Modulus(z)), Im: angle(z)}
	}
	power := func(z expr.Complex, p float64) expr.Complex {
		return c.Product(expr.Complex{Re: c.Raise(c.Modulus(z), p)}, c.Exp(expr.Complex{Im: c.Scale(p, angle(z))}))
	}
	functions := map[expr.Op]func(z expr.Complex) expr.Complex{
		expr.OpNeg: c.Negative, expr.OpExp: c.Exp, expr.OpExpm1: c.Expm1, expr.OpSinh: c.Sinh, expr.OpCosh: c.Cosh, expr.OpTanh: c.Tanh, expr.OpLog: log,
		expr.OpSqrt:  func(z expr.Complex) expr.Complex { return power(z, 0.5) },
		expr.OpLog1p: func(z expr.Complex) expr.Complex { return log(c.Sum(one, z)) },
		expr.OpSin:   func(z expr.Complex) expr.Complex { return c.OverI(c.Sinh(c.TimesI(z))) },
		expr.OpCos:   func(z expr.Complex) expr.Complex { return c.Cosh(c.TimesI(z)) },
		expr.OpAtan: func(z expr.Complex) expr.Complex {
			return c.Product(c.Number(-0.5i), c.Difference(log(c.Sum(one, c.TimesI(z))), log(c.Difference(one, c.TimesI(z)))))
		},
	}
	for u, n := range piece.Nodes {
		z, w := made[n.Args[0]], made[n.Args[1]]
		switch n.Op {
		case expr.OpConstant:
			made[u] = c.Number(complex(n.Value, 0))
		case expr.OpX:
			made[u] = argument
		case expr.OpAdd:
			made[u] = c.Sum(z, w)
		case expr.OpSub:
			made[u] = c.Difference(z, w)
		case expr.OpMul:
			made[u] = c.Product(z, w)
		case expr.OpDiv:
			made[u] = c.Quotient(z, w)
		case expr.OpIntegerPower:
			made[u] = c.Pow(z, c.Number(complex(n.Value, 0)))
		case expr.OpRealPower:
			made[u] = power(z, n.Value)
		case expr.OpHypot:
			made[u] = power(c.Sum(c.Product(z, z), c.Product(w, w)), 0.5)
		default:
			if isErf(n.Op) {
				made[u] = expr.Complex{Re: c.Unary(n.Op, z.Re)} // it is ±1 wherever ContinuedBox succeeds
				continue
			}
			if functions[n.Op] == nil {
				return expr.Complex{}, false
			}
			made[u] = functions[n.Op](z)
		}
	}
	return made[piece.Re], !c.Has(made[piece.Re], expr.Branching)
}

func isErf(op expr.Op) bool { return op.Operator().Name == "erf" }

// ContinuedBox encloses a real piece for x in a box. It reports false unless the piece is analytic there, with the operand of
// every root and logarithm in the right half-plane, so that its continuation is the principal value.
func ContinuedBox(piece *eval.Piece, x interval.Box) (_ interval.Box, ok bool) {
	boxes := make([]interval.Box, len(piece.Nodes))
	for u, n := range piece.Nodes {
		z, w, least := boxes[n.Args[0]], boxes[n.Args[1]], math.Inf(1)
		switch n.Op {
		case expr.OpConstant:
			boxes[u] = interval.ConstantBox(n.Value)
			continue
		case expr.OpX:
			boxes[u] = x
			continue
		case expr.OpSqrt, expr.OpRealPower, expr.OpLog:
			least = z.Re.Lo
		case expr.OpLog1p:
			least = 1 + z.Re.Lo
		case expr.OpHypot:
			least = z.Square().Add(w.Square()).Re.Lo
		default:
			// Derived: erf z differs from ±1 by at most exp(-Re z²), which is then below a rounding.
			const settled = 40
			if isErf(n.Op) && z.Square().Re.Lo > settled && z.Re.Mig() > 0 {
				one := interval.Point(1).Widened(num.Eps)
				boxes[u] = interval.Box{Re: interval.Point(math.Copysign(1, z.Re.Lo)).Widened(num.Eps), Height: num.Eps, Modulus: one}
				continue
			} else if isErf(n.Op) {
				return interval.Box{}, false
			}
		}
		if boxes[u], ok = n.Op.Operator().Box(z, w, n.Value); !ok || !(least > 0) || boxes[u].Re.IsEmpty() {
			return interval.Box{}, false
		}
	}
	return boxes[piece.Re], true
}

// replaceFree returns z with a function applied to its largest parts that are free of λ. That must make the test of every
// choice a constant.
func (s *Space) replaceFree(z expr.Complex, replace func(expr.Ref) (expr.Ref, error)) (_ expr.Complex, err error) {
	made := map[expr.Ref]expr.Ref{}
	var at func(u expr.Ref) expr.Ref
	at = func(u expr.Ref) expr.Ref {
		w, known := made[u]
		switch n := s.Nodes[u]; {
		case known, err != nil:
		case !n.Is(expr.Spectral):
			w, err = replace(u)
			err = cmp.Or(err, s.Context.Err())
		case n.Op == expr.OpChoose:
			// The sign of a test beside a point counts, and not its value there.
			sign, _ := s.ConstantValue(at(s.choice(n.Args[0], s.Constant(-1), expr.Zero, s.one())))
			w = at(n.Args[2+cmp.Compare(sign, 0)])
		case n.Op == expr.OpLookup:
			w = u
		default:
			w = s.Rebuild(&n, [4]expr.Ref{at(n.Args[0]), at(n.Args[1])})
		}
		made[u] = w
		return w
	}
	z = expr.Complex{Re: at(z.Re), Im: at(z.Im)}
	return z, err
}

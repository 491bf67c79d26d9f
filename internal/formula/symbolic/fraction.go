package symbolic

import (
	"maps"
	"slices"

	"spps/internal/formula/expr"
)

// Divisor is a factor of a denominator, with its exponent.
type Divisor struct {
	Base     expr.Complex
	Exponent int
}

// fraction is a node over a product of others, each with its exponent.
type fraction struct {
	above expr.Ref
	below map[expr.Ref]int
}

// mostExponent caps the exponent of a divisor, which nested powers could otherwise make overflow. Derived: a
// higher power of anything but 1 leaves the range of double precision.
const mostExponent = 1 << 30

// Cleared returns a row of functions of λ alone times the least product that holds each of their divisors as it
// is written, and the factors of that product. A divisor inside a function stays where it is.
func (s *Space) Cleared(row []expr.Complex) (cleared []expr.Complex, divisors []Divisor, err error) {
	if !slices.ContainsFunc(row, func(z expr.Complex) bool { return s.Has(z, expr.Spectral) }) {
		return row, nil, nil
	}
	known := map[expr.Ref]fraction{}
	var parts []fraction
	for _, z := range row {
		for _, u := range s.Needed(z) {
			if _, ok := known[u]; !ok {
				known[u] = s.fractionOf(u, known)
			}
			if err := s.CheckSize(); err != nil {
				return nil, nil, err
			}
		}
		parts = append(parts, known[z.Re], known[z.Im])
	}
	above, below := s.overCommon(parts...)
	for k := range row {
		cleared = append(cleared, expr.Complex{Re: above[2*k], Im: above[2*k+1]})
	}
	for _, u := range slices.Sorted(maps.Keys(below)) {
		divisors = append(divisors, Divisor{expr.Complex{Re: u}, below[u]})
	}
	return cleared, divisors, nil
}

// fractionOf returns that of a node from those of its operands.
func (s *Space) fractionOf(u expr.Ref, known map[expr.Ref]fraction) fraction {
	n := s.Nodes[u]
	a, b := known[n.Args[0]], known[n.Args[1]]
	below := map[expr.Ref]int{}
	switch n.Op {
	case expr.OpAdd, expr.OpSub, expr.OpNeg, expr.OpComplex:
		above, common := s.overCommon(a, b)
		return fraction{s.Rebuild(&n, [4]expr.Ref{above[0], above[1]}), common}
	case expr.OpMul:
		maps.Copy(below, a.below)
		for v, exponent := range b.below {
			below[v] = min(below[v]+exponent, mostExponent)
		}
		return fraction{s.Mul(a.above, b.above), below}
	case expr.OpIntegerPower:
		for v, exponent := range a.below {
			below[v] = int(min(float64(exponent)*n.Value, mostExponent))
		}
		return fraction{s.Raise(a.above, n.Value), below}
	case expr.OpDiv:
		// Divisors that both operands have cancel.
		above, _ := s.overCommon(a, b)
		return fraction{s.Div(above[0], s.addFactors(below, above[1], 1)), below}
	default:
		return fraction{above: u}
	}
}

// addFactors adds those of a power of u that hold λ to a product, and returns the constant that is left.
func (s *Space) addFactors(product map[expr.Ref]int, u expr.Ref, exponent int) expr.Ref {
	switch n := s.Nodes[u]; {
	case !n.Is(expr.Spectral):
		return s.Raise(u, float64(exponent))
	case s.Context.Err() != nil:
	case n.Op == expr.OpNeg:
		return s.Mul(s.Raise(s.Constant(-1), float64(exponent)), s.addFactors(product, n.Args[0], exponent))
	case n.Op == expr.OpMul:
		return s.Mul(s.addFactors(product, n.Args[0], exponent), s.addFactors(product, n.Args[1], exponent))
	case n.Op == expr.OpIntegerPower:
		return s.addFactors(product, n.Args[0], int(min(float64(exponent)*n.Value, mostExponent)))
	}
	product[u] = min(product[u]+exponent, mostExponent)
	return s.one()
}

// overCommon returns the numerators of fractions over their least common denominator.
func (s *Space) overCommon(fractions ...fraction) (above []expr.Ref, below map[expr.Ref]int) {
	below = map[expr.Ref]int{}
	for _, f := range fractions {
		for u, exponent := range f.below {
			below[u] = max(below[u], exponent)
		}
	}
	factors := slices.Sorted(maps.Keys(below))
	for _, f := range fractions {
		for _, u := range factors {
			f.above = s.MulParts(f.above, s.Raise(u, float64(below[u]-f.below[u])))
		}
		above = append(above, f.above)
	}
	return above, below
}

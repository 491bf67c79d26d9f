package symbolic

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"spps/internal/formula/expr"
)

// ErrNotPolynomial says that an expression is no short sum of whole powers of the eigenvalue.
var ErrNotPolynomial = errors.New("not a polynomial in the eigenvalue and its reciprocal")

// Monomial is λ^Power times a coefficient that is free of λ.
type Monomial struct {
	Power       int
	Coefficient expr.Complex
}

// maxPower bounds the powers of any part of an expression. Tuned: twice the default limit on the degree of
// a condition, whose leading terms may cancel.
const maxPower = 32

// Powers returns the terms of z in rising powers of the eigenvalue, without those that are 0.
func (s *Space) Powers(z expr.Complex) ([]Monomial, error) {
	if z == (expr.Complex{}) {
		return nil, nil
	}
	if !s.Has(z, expr.Spectral) {
		return s.alone(z), nil
	}
	if s.powers == nil {
		s.powers = map[expr.Ref][]Monomial{}
	}
	isOpen := func(u expr.Ref) bool {
		if !s.Nodes[u].Is(expr.Spectral) {
			return false
		}
		_, known := s.powers[u]
		return !known
	}
	var needed []expr.Ref
	if isOpen(z.Re) || isOpen(z.Im) {
		needed = s.Needed(z)
	}
	for _, u := range needed {
		if isOpen(u) {
			if err := s.CheckSize(); err != nil {
				return nil, err
			}
			s.powers[u] = s.expand(u)
		}
	}
	re, im := s.powersOf(z.Re), s.powersOf(z.Im)
	if re == nil || im == nil {
		return nil, ErrNotPolynomial
	}
	return s.joinParts(re, im), nil
}

// joinParts returns re + i·im in rising powers.
func (s *Space) joinParts(re, im []Monomial) []Monomial {
	terms := []Monomial{}
	for _, power := range powersIn(re, im) {
		terms = s.accumulate(terms, power, s.Sum(coefficientOf(re, power), s.TimesI(coefficientOf(im, power))))
	}
	return terms
}

// powersOf returns the terms of a node that has been expanded, or nil if it has none of this form.
func (s *Space) powersOf(u expr.Ref) []Monomial {
	switch {
	case s.Nodes[u].Is(expr.Spectral):
		return s.powers[u]
	case u == expr.Zero:
		return []Monomial{}
	}
	return s.alone(expr.Complex{Re: u})
}

// alone returns the terms of a z that is free of λ.
func (s *Space) alone(z expr.Complex) []Monomial {
	const together = 32 // tuned: about so many serve an equation that is written by hand
	if len(s.monomials) == 0 {
		s.monomials = make([]Monomial, together)
	}
	terms := s.monomials[:1:1]
	terms[0], s.monomials = Monomial{0, z}, s.monomials[1:]
	return terms
}

func coefficientOf(terms []Monomial, power int) expr.Complex {
	if k := slices.IndexFunc(terms, func(t Monomial) bool { return t.Power == power }); k >= 0 {
		return terms[k].Coefficient
	}
	return expr.Complex{}
}

// powersIn returns the powers that any of the lists has, in rising order.
func powersIn(lists ...[]Monomial) (powers []int) {
	for _, list := range lists {
		for _, t := range list {
			powers = append(powers, t.Power)
		}
	}
	slices.Sort(powers)
	return slices.Compact(powers)
}

// expand returns the terms of a node from those of its operands.
func (s *Space) expand(u expr.Ref) []Monomial {
	n := s.Nodes[u]
	var operands [len(n.Args)][]Monomial
	for k, arg := range n.Args {
		if operands[k] = s.powersOf(arg); operands[k] == nil {
			return nil
		}
	}
	a, b := operands[0], operands[1]
	// termwise applies an operation that is linear in some operands to each part of their terms of each power.
	termwise := func(first, last int) []Monomial {
		terms := []Monomial{}
		for _, power := range powersIn(operands[first : last+1]...) {
			re, im := n.Args, n.Args
			for k := first; k <= last; k++ {
				z := coefficientOf(operands[k], power)
				re[k], im[k] = z.Re, z.Im
			}
			terms = s.accumulate(terms, power, expr.Complex{Re: s.Rebuild(&n, re), Im: s.Rebuild(&n, im)})
		}
		return terms
	}
	switch {
	case n.Op == expr.OpEigenvalue:
		return []Monomial{{1, s.Number(1)}}
	case n.Op == expr.OpComplex:
		return s.joinParts(a, b)
	case n.Op == expr.OpAdd:
		terms := []Monomial{}
		for _, power := range powersIn(a, b) {
			terms = s.accumulate(terms, power, s.Plus(coefficientOf(a, power), coefficientOf(b, power)))
		}
		return terms
	case n.Op == expr.OpSub, n.Op == expr.OpNeg:
		return termwise(0, 1)
	case n.Op == expr.OpChoose:
		return termwise(1, 3)
	case n.Op == expr.OpJumps:
		return termwise(0, 0)
	case n.Op == expr.OpMul:
		return s.convolve(a, b, s.Product, 1)
	case n.Op == expr.OpDiv && n.Args[1] == expr.Zero: // a branch of a complex quotient
		return s.convolve(a, []Monomial{{}}, func(z, _ expr.Complex) expr.Complex { return expr.Complex{Re: s.Div(z.Re, expr.Zero)} }, -1)
	case n.Op == expr.OpDiv && len(b) == 1:
		return s.convolve(a, b, s.Quotient, -1)
	case n.Op == expr.OpIntegerPower && len(a) == 1 && n.Value*math.Abs(float64(a[0].Power)) <= maxPower:
		return []Monomial{{int(n.Value) * a[0].Power, s.Pow(a[0].Coefficient, s.Number(complex(n.Value, 0)))}}
	case n.Op == expr.OpIntegerPower && n.Value <= maxPower:
		product := a
		for k := 1; k < int(n.Value) && product != nil; k++ {
			product = s.convolve(product, a, s.Product, 1)
		}
		return product
	}
	return nil
}

// convolve returns the product (sign 1) or the quotient (sign -1) of two sums, term by term.
func (s *Space) convolve(a, b []Monomial, operation func(z, w expr.Complex) expr.Complex, sign int) []Monomial {
	terms := []Monomial{}
	for _, t := range a {
		for _, u := range b {
			power := t.Power + sign*u.Power
			if max(power, -power) > maxPower {
				return nil
			}
			terms = s.accumulate(terms, power, operation(t.Coefficient, u.Coefficient))
		}
	}
	return terms
}

// accumulate adds a term to a sum.
func (s *Space) accumulate(terms []Monomial, power int, coefficient expr.Complex) []Monomial {
	if k := slices.IndexFunc(terms, func(t Monomial) bool { return t.Power == power }); k >= 0 {
		coefficient = s.Sum(terms[k].Coefficient, coefficient)
		terms = slices.Delete(terms, k, k+1)
	}
	if coefficient == (expr.Complex{}) {
		return terms
	}
	return append(terms, Monomial{power, coefficient})
}

// Polynomial makes the sum of some terms.
func (s *Space) Polynomial(monomials []Monomial) expr.Complex {
	return s.changedTerms(monomials, func(z expr.Complex) expr.Complex { return z })
}

// changedTerms is Polynomial with a function applied to each coefficient.
func (s *Space) changedTerms(monomials []Monomial, change func(expr.Complex) expr.Complex) (sum expr.Complex) {
	for _, m := range monomials {
		power := expr.Complex{Re: s.one()}
		if m.Power != 0 {
			power.Re = s.Raise(s.Eigenvalue(), float64(m.Power))
		}
		sum = s.Sum(sum, s.Multiplied(change(m.Coefficient), power))
	}
	return sum
}

// LimitAtEnd returns that of a function of x and λ at the left (0) or right (1) end.
func (s *Space) LimitAtEnd(z expr.Complex, side int) (limit expr.Complex, err error) {
	monomials, err := s.Powers(z)
	if errors.Is(err, ErrNotPolynomial) || len(monomials) > 0 && monomials[0].Power < 0 {
		return s.Frozen(z, s.Ends[side], s.Ends[1-side])
	}
	limit = s.changedTerms(monomials, func(coefficient expr.Complex) expr.Complex {
		value, errLimit := s.AtEnd(coefficient, side)
		err = cmp.Or(err, errLimit)
		return s.Number(value)
	})
	return limit, err
}

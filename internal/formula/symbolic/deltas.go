package symbolic

import (
	"cmp"
	"errors"
	"math/cmplx"
	"slices"

	"spps/internal/fault"
	"spps/internal/formula/expr"
	"spps/internal/num"
)

// Mass is the term Strength·λ^Power·δ(x - X).
type Mass struct {
	X        float64
	Power    int
	Strength complex128
	// Factor, unless it is 0, multiplies it too. It is a function of λ alone, and no polynomial.
	Factor expr.Complex
}

// sidedMass is a Mass with the strengths that the values of its factor on the left and on the right give.
type sidedMass struct {
	x         float64
	power     int
	factor    expr.Complex
	strengths [2]complex128
	// size is the sum of the moduli of what went into them.
	size float64
}

// Deltas returns z without its deltas, and those in rising order of x. z must be linear in them, and
// what multiplies one must be continuous there.
func (s *Space) Deltas(z expr.Complex) (regular expr.Complex, masses []Mass, err error) {
	if !s.Has(z, expr.Distribution) {
		return z, nil, nil
	}
	d := separation{Space: s, regular: map[expr.Ref]expr.Ref{}, at: map[expr.Ref]float64{}}
	nodes := slices.DeleteFunc(s.Needed(z), func(u expr.Ref) bool { return !s.Nodes[u].Is(expr.Distribution) })
	for _, u := range nodes {
		if err := cmp.Or(s.CheckSize(), d.visit(u)); err != nil {
			return regular, nil, err
		}
	}
	var sided []sidedMass
	for part, root := range [2]expr.Ref{z.Re, z.Im} {
		found, err := d.masses(nodes, root, [2]complex128{1, 1i}[part])
		if err != nil {
			return regular, nil, err
		}
		sided = append(sided, found...)
	}
	masses, err = collect(sided)
	return expr.Complex{Re: d.without(z.Re), Im: d.without(z.Im)}, masses, err
}

// separation is the state of one call of Deltas.
type separation struct {
	*Space
	// regular holds each node with its deltas set to 0.
	regular map[expr.Ref]expr.Ref
	// at holds the place of one delta for each node that really has any.
	at map[expr.Ref]float64
}

func (d *separation) without(u expr.Ref) expr.Ref {
	if made, ok := d.regular[u]; ok {
		return made
	}
	return u
}

func (d *separation) holdsDelta(u expr.Ref) bool {
	_, ok := d.at[u]
	return ok
}

// visit finds the regular part of a node, and checks that it is linear in the deltas of its operands.
func (d *separation) visit(u expr.Ref) error {
	n := d.Nodes[u]
	args := n.Args
	for k, arg := range n.Args {
		args[k] = d.without(arg)
		x, holds := d.at[arg]
		switch {
		case !holds:
			continue
		case n.Op == expr.OpJumps:
			return fault.Refuse(fault.IllPosed, "", "at x = %.12g this takes the derivative of a delta, or the second derivative of a jump, which has no meaning here; leave the derivative outside the whole product, as in (k*u')'", x)
		case n.Op == expr.OpAdd, n.Op == expr.OpSub, n.Op == expr.OpNeg, n.Op == expr.OpChoose && k > 0,
			n.Op == expr.OpDiv && k == 0, n.Op == expr.OpMul && !d.holdsDelta(n.Args[1-k]):
		default:
			return fault.Refuse(fault.IllPosed, "", "the delta at x = %.12g, from delta(…) or from the derivative of a jump, stands in a power, a divisor, a function or a product with another delta, which has no meaning; let it only multiply the unknown", x)
		}
		d.at[u] = x
	}
	switch n.Op {
	case expr.OpDelta, expr.OpJumps:
		comb, err := d.comb(u, args[0], args[1])
		if d.regular[u] = expr.Zero; len(comb) > 0 {
			d.at[u] = comb[0].x
		}
		return err
	case expr.OpLookup:
		d.regular[u] = d.LookUp(d.Tables[n.Table], n.Value, args[0])
	default:
		d.regular[u] = d.Rebuild(&n, args)
	}
	return nil
}

// masses returns the deltas of root, times unit. The factor of each is the derivative of root by it, which
// one pass from the root to the leaves gives for all.
func (d *separation) masses(nodes []expr.Ref, root expr.Ref, unit complex128) (found []sidedMass, err error) {
	factors := map[expr.Ref]expr.Ref{root: d.Constant(1)}
	for _, u := range slices.Backward(nodes) {
		n, factor := d.Nodes[u], factors[u]
		if factor == expr.Zero || !d.holdsDelta(u) {
			continue
		}
		if n.Op == expr.OpDelta || n.Op == expr.OpJumps {
			if found, err = d.appendMasses(found, d.combs[u], factor, unit); err != nil {
				return nil, err
			}
			continue
		}
		for k, arg := range n.Args {
			if !d.holdsDelta(arg) {
				continue
			}
			// The node is linear in this operand, so its factor goes in that one's place, and 0 in that of any other summand.
			var args [len(n.Args)]expr.Ref
			switch n.Op {
			case expr.OpMul, expr.OpDiv:
				args[1-k] = d.without(n.Args[1-k])
			case expr.OpChoose:
				args[0] = d.without(n.Args[0])
			}
			args[k] = factor
			factors[arg] = d.Add(factors[arg], d.Rebuild(&n, args))
		}
	}
	return found, nil
}

// appendMasses appends the spikes of a comb, each times a factor and unit.
func (s *Space) appendMasses(found []sidedMass, comb []spike, factor expr.Ref, unit complex128) ([]sidedMass, error) {
	terms, err := s.Powers(expr.Complex{Re: factor})
	if errors.Is(err, ErrNotPolynomial) {
		return s.appendAnalytic(found, comb, expr.Complex{Re: factor}, unit)
	} else if err != nil {
		return nil, err
	}
	for _, t := range terms {
		for _, at := range comb {
			m := sidedMass{x: at.x, power: at.power + t.Power, factor: at.factor}
			for side, end := range s.Ends {
				value, err := s.Limit(t.Coefficient, at.x, end)
				if err = cmp.Or(err, s.Context.Err()); err != nil {
					return nil, err
				}
				m.strengths[side] = unit * at.strength * value
				m.size += cmplx.Abs(m.strengths[side])
			}
			if found = append(found, m); len(found) > spareMasses*s.Limits.Breaks {
				return nil, fault.Refuse(fault.LimitExceeded, "", "this passes the limit of %d deltas; give fewer", s.Limits.Breaks)
			}
		}
	}
	return found, nil
}

// appendAnalytic is appendMasses for a factor that is no polynomial. Its two sides are compared at the generic λ.
func (s *Space) appendAnalytic(found []sidedMass, comb []spike, factor expr.Complex, unit complex128) ([]sidedMass, error) {
	for _, at := range comb {
		sides, differ, err := s.sides(factor, at.x)
		if err = cmp.Or(err, s.CheckSize()); err != nil {
			return nil, err
		}
		strength := unit * at.strength
		m := sidedMass{at.x, at.power, sides[0], [2]complex128{strength, strength}, 2 * cmplx.Abs(strength)}
		if differ {
			m.strengths[1] = 0
		}
		if at.factor != (expr.Complex{}) {
			m.factor = s.Product(at.factor, m.factor)
		}
		if m.factor != (expr.Complex{}) || differ {
			found = append(found, m)
		}
	}
	return found, nil
}

// sides returns the limits of z on the left and on the right of x, and whether they differ at the generic λ.
func (s *Space) sides(z expr.Complex, x float64) (sides [2]expr.Complex, differ bool, err error) {
	for side, end := range s.Ends {
		if sides[side], err = s.Frozen(z, x, end); err != nil {
			return sides, false, err
		}
	}
	left, err := s.ValueAt(sides[0], Generic)
	right, errRight := s.ValueAt(sides[1], Generic)
	return sides, !(cmplx.Abs(left.Value-right.Value) <= continuity*(left.Size+right.Size)), cmp.Or(err, errRight)
}

const (
	// spareMasses is the number of terms that may make up one delta. Derived: two parts of two powers.
	spareMasses = 4
	// continuity is the relative difference between the two sides up to which a factor counts as continuous.
	// Tuned: it covers the rounding of two different formulas.
	continuity = 256 * num.Eps
)

// collect adds up the masses of each place, power and factor.
func collect(sided []sidedMass) (masses []Mass, err error) {
	slices.SortStableFunc(sided, func(a, b sidedMass) int { return cmp.Compare(a.x, b.x) })
	for k := 1; k < len(sided); k++ {
		if !num.Apart(sided[k-1].x, sided[k].x) {
			sided[k].x = sided[k-1].x
		}
	}
	slices.SortStableFunc(sided, func(a, b sidedMass) int {
		return cmp.Or(cmp.Compare(a.x, b.x), a.power-b.power, int(a.factor.Re-b.factor.Re), int(a.factor.Im-b.factor.Im))
	})
	for len(sided) > 0 {
		total := sided[0]
		for sided = sided[1:]; len(sided) > 0 && sided[0].x == total.x && sided[0].power == total.power && sided[0].factor == total.factor; sided = sided[1:] {
			total.strengths[0] += sided[0].strengths[0]
			total.strengths[1] += sided[0].strengths[1]
			total.size += sided[0].size
		}
		left, right := total.strengths[0], total.strengths[1]
		switch {
		case !num.Finite(total.size):
			return nil, fault.Refuse(fault.IllPosed, "", "what multiplies the delta at x = %.12g has no finite value there; give the delta a finite strength", total.x)
		case cmplx.Abs(left-right) > continuity*total.size:
			return nil, fault.Refuse(fault.IllPosed, "", "the delta at x = %.12g, from delta(…) or from the derivative of a jump, multiplies something that jumps there too, or the highest derivative has a factor that does, which has no meaning; put what jumps inside the derivative, as in (k*u')' + a*delta(x - c)*u", total.x)
		case cmplx.Abs(left+right) > num.Eps*total.size:
			masses = append(masses, Mass{total.x, total.power, (left + right) / 2, total.factor})
		}
	}
	return masses, nil
}

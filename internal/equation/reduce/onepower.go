package reduce

import (
	"errors"
	"slices"

	"spps/internal/fault"
	"spps/internal/formula/symbolic"
	"spps/internal/formula/syntax"
)

// powerSet holds the powers of λ in a sum, in rising order. With each it has the least height of the terms with that power.
type powerSet struct {
	count           int
	powers, heights [2]int
}

// add adds a term, and reports whether there are still at most two powers.
func (s *powerSet) add(power, height int) bool {
	k, found := slices.BinarySearch(s.powers[:s.count], power)
	switch {
	case found:
		s.heights[k] = min(s.heights[k], height)
	case s.count == len(s.powers):
		return false
	default:
		s.powers[1], s.heights[1] = s.powers[0], s.heights[0]
		s.powers[k], s.heights[k], s.count = power, height, s.count+1
	}
	return true
}

// powerSets returns that of each operand and last of the whole, or nil if one has more than two powers or is no polynomial.
func (r reduction) powerSets(l linear, orders orders) ([]powerSet, error) {
	sets := make([]powerSet, len(l.terms))
	for k, terms := range l.terms {
		if k < len(l.quantities) && l.quantities[k].Kind == syntax.Plain {
			sets[k].add(0, orders.of[l.quantities[k].Unknown])
		}
		for j, coefficient := range terms {
			if coefficient == zero {
				continue
			}
			monomials, err := r.Powers(coefficient)
			if errors.Is(err, symbolic.ErrNotPolynomial) {
				return nil, nil
			} else if err != nil {
				return nil, fault.At(l.field, err)
			}
			for _, m := range monomials {
				for i, height := range sets[j].heights[:sets[j].count] {
					if l.quantities[j].Kind == syntax.Derivative {
						height--
					}
					if !sets[k].add(m.Power+sets[j].powers[i], height) {
						return nil, nil
					}
				}
			}
		}
	}
	return sets, nil
}

// inOnePower returns the k for which the relations are linear in s = λ^k, and rewrites them with s in the place of
// λ. If there is no such k, it returns 1.
//
// A relation with the powers a and b is linear in λ^(b-a) and in its reciprocal. As in Sturm–Liouville form, the one
// is taken that leaves the highest derivatives free of s. Failing that it is the power as typed, and the positive
// one if the equations disagree.
func (r reduction) inOnePower(equations, conditions []linear, orders orders) (power int, err error) {
	all := slices.Concat(equations, conditions)
	sets := make([][]powerSet, len(all))
	for k, l := range all {
		if sets[k], err = r.powerSets(l, orders); sets[k] == nil {
			return 1, err
		}
		whole := sets[k][len(l.quantities)]
		if whole.count < 2 {
			continue
		}
		powers := whole.powers
		own, isEquation := powers[1]-powers[0], k < len(equations)
		if low, high := whole.heights[0], whole.heights[1]; isEquation && high < low || powers[1] == 0 && (high == low || !isEquation) {
			own = -own
		}
		switch {
		case power == 0:
			power = own
		case own != power && own != -power:
			return 1, nil
		case isEquation:
			power = max(power, own)
		}
	}
	if power == 0 {
		return 0, r.refuseNoEigenvalue()
	}
	if power == 1 {
		all = equations // as beside p, q and r, a condition with the factor λ holds at 0
	}
	for k, l := range all {
		if err := r.rewrite(l, sets[k], power); err != nil {
			return 0, fault.At(l.field, err)
		}
	}
	return power, nil
}

// rewrite divides each operand of a relation by the power of λ that makes it linear in s, and writes it in s.
func (r reduction) rewrite(l linear, sets []powerSet, power int) error {
	offsets := make([]int, len(sets))
	for k, terms := range l.terms {
		if offsets[k] = sets[k].powers[0]; sets[k].count == 2 && power < 0 {
			offsets[k] = sets[k].powers[1]
		}
		for j, coefficient := range terms {
			if coefficient == zero || power == 1 && offsets[j] == offsets[k] {
				continue
			}
			monomials, err := r.Powers(coefficient)
			if err != nil {
				return err
			}
			terms[j] = zero
			for _, m := range monomials {
				terms[j] = r.Sum(terms[j], r.Multiplied(m.Coefficient, r.raised((m.Power+offsets[j]-offsets[k])/power)))
			}
		}
	}
	return nil
}

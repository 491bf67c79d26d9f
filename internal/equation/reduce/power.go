package reduce

import (
	"errors"
	"slices"

	"spps/internal/fault"
	"spps/internal/formula/expr"
	"spps/internal/formula/symbolic"
	"spps/internal/solver"
)

// monomials returns z in powers of λ. It must not hold a delta.
func (r reduction) monomials(z expr.Complex) ([]symbolic.Monomial, error) {
	regular, masses, err := r.Deltas(z)
	if err != nil {
		return nil, err
	}
	if len(masses) > 0 {
		return nil, refuseDeltaOnJump(masses[0].X)
	}
	monomials, err := r.Powers(regular)
	if errors.Is(err, symbolic.ErrNotPolynomial) {
		return nil, errNotStandard
	}
	return monomials, err
}

func refuseDeltaOnJump(x float64) error {
	return fault.Refuse(fault.IllPosed, "", "at x = %.12g a delta, from delta(…) or from the derivative of a jump, multiplies something that jumps there or is differentiated, which has no meaning; put what jumps inside the derivative, as in (k*u')', and let a delta multiply only what stays continuous", x)
}

// withoutEigenvalue returns the factor of the lowest power of λ in z, which is not 0.
func (r reduction) withoutEigenvalue(z expr.Complex) (expr.Complex, error) {
	monomials, err := r.monomials(z)
	if err != nil || len(monomials) == 0 {
		return z, err
	}
	return monomials[0].Coefficient, nil
}

// powerOf returns the power of λ for an equation that leaves it to the conditions.
func (r reduction) powerOf(conditions conditions) (int, error) {
	for _, c := range conditions.list {
		var powers []int
		for _, t := range c.jet {
			monomials, err := r.monomials(t.coefficient)
			if err != nil {
				return 0, fault.At(c.field, err)
			}
			for _, m := range monomials {
				powers = append(powers, m.Power)
			}
		}
		slices.Sort(powers)
		switch powers = slices.Compact(powers); {
		case len(powers) > 2:
			return 1, nil
		case len(powers) == 2 && powers[1] == 0:
			return powers[0], nil
		case len(powers) == 2:
			return powers[1] - powers[0], nil
		}
	}
	return 0, r.refuseNoEigenvalue()
}

func (r reduction) refuseNoEigenvalue() error {
	return fault.Refuse(fault.IllPosed, r.Equations[0].Field, `the eigenvalue %s does not occur, or only as a factor of everything; write it into the equation, or give its name in the field "eigenvalue"`, r.Eigenvalue)
}

// degrees returns the function that takes each power of λ in a condition to that of s = λ^power.
func (r reduction) degrees(power int, monomials []symbolic.Monomial) (func(int) int, error) {
	lowest, highest := monomials[0].Power, monomials[0].Power
	for _, m := range monomials {
		lowest, highest = min(lowest, m.Power), max(highest, m.Power)
	}
	if power == 1 {
		return func(of int) int { return of - min(lowest, 0) }, nil
	}
	offset := lowest
	if power < 0 {
		offset = highest
	}
	if slices.ContainsFunc(monomials, func(m symbolic.Monomial) bool { return m.Power != offset && m.Power != offset+power }) {
		return nil, errNotStandard
	}
	return func(of int) int { return (of - offset) / power }, nil
}

// raised makes λ^power.
func (r reduction) raised(power int) expr.Complex {
	if power < 0 {
		return r.Over(r.one, r.raised(-power))
	}
	product := r.one
	for range power {
		product = r.Times(product, expr.Complex{Re: r.Space.Eigenvalue()})
	}
	return product
}

// polynomial makes one in λ.
func (r reduction) polynomial(terms solver.Polynomial) (sum expr.Complex) {
	for power, coefficient := range terms {
		sum = r.Sum(sum, r.Times(r.Number(coefficient), r.raised(power)))
	}
	return sum
}

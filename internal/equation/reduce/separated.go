package reduce

import (
	"cmp"
	"slices"

	"spps/internal/equation"
	"spps/internal/fault"
	"spps/internal/formula/expr"
	"spps/internal/formula/symbolic"
	"spps/internal/num"
	"spps/internal/solver"
	"spps/internal/solver/mesh"
)

// impose sets the conditions of a problem.
func (r reduction) impose(typed *equation.Problem, form *standardForm, all conditions) (err error) {
	problem := typed.Standard
	if r.Coupling != nil {
		problem.Coupling, err = r.periodic(form)
		return fault.At("coupling", err)
	}
	count := len(all.list)
	for side, free := range all.free {
		if !free {
			continue
		}
		regular, err := r.isRegular(form, side)
		if err != nil {
			return fault.At(mesh.Side(side).String(), err)
		}
		if !regular || r.Statement.Ends[side].Kind == Named {
			count++
		}
	}
	if count != 2 {
		return r.refuseCount(count, 2)
	}
	if err := r.checkIndependent(all.list); err != nil {
		return err
	}
	if typed.Tied = all.tie(); typed.Tied {
		if err := r.refuseLike(); err != nil {
			return err
		}
		if k := slices.IndexFunc(all.list, func(c condition) bool { return c.named != nil }); k >= 0 && slices.ContainsFunc(r.Statement.Ends[:], func(end End) bool { return end.Kind == Absent }) {
			return fault.Refuse(fault.IllPosed, all.list[k].field, `one condition ties both ends, and a second is missing; add it, as "u'(0) = u'(1)" beside "u(0) = u(1)", or give "coupling": "periodic" instead`)
		}
		return fault.At(all.list[0].field, r.tie(problem, form, all.list))
	}
	ends, taken := [2]*solver.Condition{&problem.Left, &problem.Right}, [2]bool{}
	for _, c := range all.list {
		side := 0
		if c.holds(1) {
			side = 1
		}
		if taken[side] || all.free[side] {
			return errNotStandard
		}
		taken[side] = true
		if f := r.Statement.Ends[side].Like; f != nil && c.named != nil {
			*ends[side] = r.like(f, typed.Unknown)
		} else if *ends[side], err = r.separated(form, c, side); err != nil {
			return fault.At(c.field, err)
		}
	}
	for side, free := range all.free {
		if free {
			*ends[side], err = r.bounded(form, side)
		}
		if err != nil {
			return fault.At(mesh.Side(side).String(), err)
		}
	}
	return nil
}

// allFinite reports whether an end is finite, and the functions have finite limits there.
func (r reduction) allFinite(side int, functions ...expr.Complex) (bool, error) {
	for _, z := range functions {
		if value, err := r.AtEnd(z, side); err != nil || !num.Finite(value) {
			return false, err
		}
	}
	return num.Finite(r.Space.Ends[side]), nil
}

// keepsSlope reports whether w' and p w' differ at an end by a finite factor that is not 0.
func (r reduction) keepsSlope(form *standardForm, side int) (bool, error) {
	return r.allFinite(side, form.a, r.Over(r.one, form.a), form.growth)
}

// isRegular reports whether every coefficient is finite at an end, so that it needs a condition.
func (r reduction) isRegular(form *standardForm, side int) (bool, error) {
	return r.allFinite(side, form.a, r.Over(r.one, form.a), form.growth, form.e, form.w, r.logSlope(form))
}

// bounded returns the condition that u be bounded. Where u/w is singular, w itself may be regular.
func (r reduction) bounded(form *standardForm, side int) (solver.Condition, error) {
	if finite, err := r.allFinite(side, r.logSlope(form)); err != nil || !finite && num.Finite(r.Space.Ends[side]) {
		return solver.Condition{Kind: solver.Dirichlet}, err
	}
	return solver.Condition{Kind: solver.Bounded}, nil
}

// inTermsOfW returns the part of a jet at one end as (slope·w' + value·w)·u/w.
func (r reduction) inTermsOfW(form *standardForm, terms jet, side int) (sum firstOrder, err error) {
	for _, t := range terms {
		if t.side != side {
			continue
		}
		f := firstOrder{value: r.one}
		if t.unknown == 1 {
			f = firstOrder{slope: form.a}
		}
		for range t.order {
			f = r.differentiated(form, f)
			if err := r.CheckSize(); err != nil {
				return sum, err
			}
		}
		sum = r.plus(sum, t.coefficient, f)
	}
	return sum, nil
}

// differentiated returns (G f)'/G for G = u/w, with the second derivative of w taken from the equation.
func (r reduction) differentiated(form *standardForm, f firstOrder) firstOrder {
	next := firstOrder{r.Sum(r.Slope(f.slope, nil), f.value), r.Slope(f.value, nil)}
	if f.slope != zero {
		next = r.plus(next, r.Negative(f.slope), firstOrder{
			r.Sum(form.growth, r.Over(r.Slope(form.a, nil), form.a)),
			r.Over(r.Sum(form.e, r.Times(r.raised(form.power), form.w)), form.a),
		})
	}
	return r.plus(next, r.logSlope(form), f)
}

// separated restates a condition at one end.
func (r reduction) separated(form *standardForm, c condition, side int) (solver.Condition, error) {
	if c.named != nil && (form.given || c.named.Kind == solver.Dirichlet) {
		return *c.named, nil
	}
	f, err := r.inTermsOfW(form, c.jet, side)
	if err != nil {
		return solver.Condition{}, err
	}
	values, err := r.monomials(f.value)
	slopes, errSlopes := r.monomials(f.slope)
	if err = cmp.Or(err, errSlopes); err != nil {
		return solver.Condition{}, err
	}
	all := slices.Concat(slopes, values)
	if len(all) == 0 {
		return solver.Condition{}, refuseDependent(c.field)
	}
	degree, err := r.degrees(form.power, all)
	if err != nil {
		return solver.Condition{}, err
	}
	// limits returns a polynomial in s at the end, after the condition has been divided by a function.
	limits := func(monomials []symbolic.Monomial, divisor expr.Complex) (sum solver.Polynomial) {
		for _, m := range monomials {
			value, errLimit := r.AtEnd(r.Over(m.Coefficient, divisor), side)
			sum, err = sum.Plus(1, term(value, degree(m.Power))), cmp.Or(err, errLimit)
		}
		return sum
	}
	onlySlope := len(c.jet) == 1 && c.jet[0].order == 1
	keepsSlope, err := r.keepsSlope(form, side)
	condition := solver.Condition{Kind: solver.Robin, U: limits(values, r.one), DU: limits(slopes, r.one)}
	vanishes := len(condition.U)+len(condition.DU) == 0
	if !keepsSlope || !isFinite(condition.U) || !isFinite(condition.DU) || vanishes {
		// The condition is the limit of the ratio of its terms.
		divisor := all[0].Coefficient
		condition.U, condition.DU = limits(values, divisor), limits(slopes, divisor)
		if !keepsSlope && len(slopes) > 0 {
			pU := limits(values, r.Over(divisor, r.Times(form.m, form.a)))
			if err == nil && onlySlope && !num.Finite(r.Space.Ends[side]) {
				return r.withoutFlux(form, condition.DU, pU, side)
			}
			condition = atSingularEnd(condition, pU, onlySlope)
		}
	}
	condition = simplest(condition)
	if err == nil && num.Finite(r.Space.Ends[side]) && slices.ContainsFunc(c.jet, func(t jetTerm) bool { return t.order+t.unknown > 0 }) {
		condition, err = r.judged(form, condition, values, slopes, side, onlySlope)
	}
	switch {
	case err != nil:
	case vanishes && condition.Kind != solver.Dirichlet && slices.ContainsFunc(c.jet, func(t jetTerm) bool { return t.order > 1 }):
		// The equation may have cancelled whole terms unseen, and the ratio of what is left of them means nothing.
		err = fault.Refuse(fault.Unsupported, "", "every term of this condition tends to 0 at %v, once the equation stands in for its second derivative; state it with the unknown and its first derivative", r.Space.Ends[side])
	case !form.given && !keepsSlope && len(condition.DU) > 0:
		err = fault.Refuse(fault.IllPosed, "", `the end at %v is singular, so the derivative has no value there that a condition could set; give "bounded", or set the flux, as in "k*u' = a*u" for (k*u')'`, r.Space.Ends[side])
	}
	return condition, err
}

// atSingularEnd restates U w + DU w' = 0 where p is 0 or infinite, given the limit of p U. onlySlope says
// that the user asked for u' = 0, which there means that no flux passes.
func atSingularEnd(c solver.Condition, pU solver.Polynomial, onlySlope bool) solver.Condition {
	switch {
	case len(pU) == 0 && onlySlope:
		return solver.Condition{Kind: solver.Neumann}
	case len(pU) > 0 && isFinite(pU), len(pU) == 0 && (len(c.U) == 0 || !isFinite(c.U)):
		return solver.Condition{Kind: solver.Robin, U: pU, PDU: c.DU}
	}
	return c
}

// withoutFlux restates u' = 0 at infinity, which is pU w + pdu p w' = 0.
//
// It selects the principal solution unless 1/p and r are both integrable, for which x² r/p must tend to 0.
// Only then does it matter that a shift gives w another flux than u.
func (r reduction) withoutFlux(form *standardForm, pdu, pU solver.Polynomial, side int) (solver.Condition, error) {
	if form.shift == zero || len(pU) == 0 {
		return solver.Condition{Kind: solver.Neumann}, nil
	}
	x := r.Distance(0)
	weight, err := r.AtEnd(r.Over(r.Times(x, x, form.w), form.a), side)
	if err != nil || weight != 0 {
		return solver.Condition{Kind: solver.Neumann}, err
	}
	if rate, err := r.AtEnd(r.Times(x, r.rate(form)), side); err != nil || rate == 0 && isFinite(pU) {
		return solver.Condition{Kind: solver.Robin, U: pU, PDU: pdu}, err
	}
	return solver.Condition{}, fault.Refuse(fault.Unsupported, "", `the factor of the first derivative has no integral in closed form, so the flux at infinity is not known; give "bounded" for the solution that is least there, or end the interval far out`)
}

func isFinite(terms solver.Polynomial) bool {
	return !slices.ContainsFunc(terms, func(z complex128) bool { return !num.Finite(z) })
}

// simplest gives a condition its name if it has one. An infinite factor of w leaves w = 0.
func simplest(c solver.Condition) solver.Condition {
	switch slopes := len(c.DU) + len(c.PDU); {
	case c.Kind != solver.Robin:
	case !isFinite(c.U), slopes == 0 && len(c.U) == 1:
		return solver.Condition{Kind: solver.Dirichlet}
	case len(c.PDU) == 1 && len(c.U) == 0:
		return solver.Condition{Kind: solver.Neumann}
	}
	return c
}

package reduce

import (
	"cmp"
	"math/cmplx"
	"slices"

	"spps/internal/coefficient"
	"spps/internal/fault"
	"spps/internal/formula/expr"
	"spps/internal/formula/symbolic"
	"spps/internal/formula/syntax"
	"spps/internal/num"
	"spps/internal/solver"
	"spps/internal/solver/mesh"
	"spps/internal/solver/system"
)

// boundaryRow is a condition on y(Lo) followed by y(Hi), with its denominators cleared.
type boundaryRow struct {
	// entries are functions of λ alone. If all are polynomials, they are those too.
	entries     []expr.Complex
	polynomials []solver.Polynomial
	divisors    []symbolic.Divisor
}

// impose sets the conditions of the system, which has so many unknowns.
func (f *firstOrderSystem) impose(conditions []linear, unknowns int) error {
	open := slices.Index(f.open[:], true)
	if f.Coupling != nil && open >= 0 {
		return fault.At("coupling", refuseTieToOpenEnd(open))
	} else if f.Coupling != nil {
		f.couple()
		return nil
	}
	var (
		sums   []sum
		fields []string
	)
	for _, c := range conditions {
		s, err := f.onState(c)
		taken, errOpen := f.atOpenEnd(c, s)
		if err = cmp.Or(err, errOpen); err != nil {
			return fault.At(c.field, err)
		}
		if !taken {
			sums, fields = append(sums, s), append(fields, c.field)
		}
	}
	for side, open := range f.open {
		if !f.outgoingAt(side) || open {
			continue
		}
		name := mesh.Side(side).String()
		s, err := f.outgoingCondition(side)
		if err != nil {
			return fault.At(name, err)
		}
		sums, fields = append(sums, s), append(fields, name)
	}
	if len(sums) > f.order || open < 0 && len(sums) < f.order {
		return f.refuseCount(len(sums), f.order)
	}
	rows, values := make([]boundaryRow, len(sums)), make([][]complex128, len(sums))
	for i, s := range sums {
		var err error
		if rows[i], values[i], err = f.atEnds(s); err != nil {
			return fault.At(fields[i], err)
		}
	}
	if i := firstDependent(values); i >= 0 {
		return refuseDependent(fields[i])
	}
	l := f.Lowering()
	f.removeSpuriousZeros(rows, l)
	f.setConditions(rows, l)
	if err := f.singular.Add(f.Space, l); err != nil || open < 0 {
		return fault.At(append(fields, "equation")[0], err)
	}
	return f.openEnds(len(rows), unknowns)
}

// couple sets y(Hi) = ±exp(i·phase)·y(Lo).
func (f *firstOrderSystem) couple() {
	factor := f.Coupling.Matrix[0][0] * cmplx.Exp(1i*f.Coupling.Phase)
	factor = complex(real(factor), num.Cancelled(imag(factor), cmplx.Abs(factor)))
	matrix := newPolynomialMatrix(f.order, 2*f.order)
	for k := range f.order {
		f.addTo(matrix, system.Place{Row: k, Column: k}, 0, -factor)
		f.addTo(matrix, system.Place{Row: k, Column: f.order + k}, 0, 1)
	}
	f.problem.Conditions, f.problem.Tied = matrix.terms, f.order
}

// onState returns a condition as a sum of y(Lo) and y(Hi), whose factors are still functions of x. Derivatives
// come from the system, so a flux that the user wrote comes out as the state that it is.
func (f *firstOrderSystem) onState(c linear) (whole sum, err error) {
	// Until the end, the state at no named end comes after those at both.
	unplaced := 2 * f.order
	values := make([]sum, len(c.terms))
	for k, terms := range c.terms {
		whole = nil
		for j, factor := range terms {
			if factor != zero {
				whole = f.combined(whole, factor, values[j])
			}
		}
		// A delta inside the interval is nothing to an end.
		if whole, err = f.withoutDeltas(whole); cmp.Or(err, f.CheckSize()) != nil {
			return nil, cmp.Or(err, f.CheckSize())
		}
		if k == len(c.quantities) {
			break
		}
		switch q := c.quantities[k]; q.Kind {
		case syntax.Plain:
			values[k] = f.shifted(f.unknowns[q.Unknown], unplaced)
		case syntax.Derivative:
			values[k] = f.shifted(f.differentiated(f.shifted(whole, -unplaced)), unplaced)
		default:
			values[k] = f.shifted(whole, int(q.Kind-syntax.AtLeft)*f.order-unplaced)
		}
	}
	own := whole.from(unplaced)
	return f.combined(whole[:len(whole)-len(own)], f.one, f.shifted(own, c.side*f.order-unplaced)), nil
}

// atEnds takes the limits of a condition, and returns it with its values at the generic λ. If the limits at one end
// are infinite or all 0, the condition is that of the ratios of its terms.
func (f *firstOrderSystem) atEnds(s sum) (row boundaryRow, values []complex128, err error) {
	divisors := []expr.Complex{f.one}
	if len(s) > 0 && s[0].of/f.order == s[len(s)-1].of/f.order {
		for _, t := range s {
			monomials, _ := f.Powers(t.by) // what is no polynomial offers no divisor
			for _, m := range monomials {
				divisors = append(divisors, m.Coefficient)
			}
		}
	}
	vanishes := false
	for _, divisor := range divisors {
		row.entries, values = make([]expr.Complex, 2*f.order), make([]complex128, 2*f.order)
		var size float64
		for _, t := range s {
			if row.entries[t.of], err = f.LimitAtEnd(f.Divided(t.by, divisor), t.of/f.order); err != nil {
				return row, nil, err
			}
			at, err := f.ValueAt(row.entries[t.of], symbolic.Generic)
			if values[t.of], size = at.Value, size+num.Size(at.Value); err != nil {
				return row, nil, err
			}
		}
		if vanishes = vanishes || size == 0; size > 0 && num.Finite(size) {
			row.entries, row.divisors, err = f.Cleared(row.entries)
			row.polynomials = f.polynomials(row.entries)
			return row, values, err
		}
	}
	if vanishes {
		return row, nil, refuseDependent("")
	}
	return row, nil, fault.Refuse(fault.Unsupported, "", "a factor of this condition has no finite value at its end; write it in the quantities that the equation differentiates, as in k*u' = 3*u")
}

// polynomials returns functions of λ alone as such, or nil if one is none.
func (r reduction) polynomials(functions []expr.Complex) []solver.Polynomial {
	list := make([]solver.Polynomial, len(functions))
	for k, z := range functions {
		monomials, ok, _ := r.polynomialIn(z) // a space that is too large is refused in the end
		if !ok {
			return nil
		}
		for _, m := range monomials {
			value, _ := r.ValueOf(m.Coefficient)
			list[k] = list[k].Plus(1, term(value, m.Power))
		}
	}
	return list
}

// holds reports whether an entry is not 0.
func (row *boundaryRow) holds(column int) bool {
	if row.polynomials != nil {
		return row.polynomials[column].Degree() >= 0
	}
	return row.entries[column] != zero
}

// setConditions writes out the rows, in the order of the ends that they hold.
func (f *firstOrderSystem) setConditions(rows []boundaryRow, l *symbolic.Lowering) {
	const left, tied, right = -1, 0, 1
	kind := func(row boundaryRow) int {
		var held [2]int
		for column := range row.entries {
			if row.holds(column) {
				held[column/f.order] = 1
			}
		}
		return held[0]*left + held[1]*right
	}
	slices.SortStableFunc(rows, func(a, b boundaryRow) int { return kind(a) - kind(b) })
	matrix := newPolynomialMatrix(f.order, 2*f.order)
	var general coefficient.Entries
	for i, row := range rows {
		switch kind(row) {
		case left:
			f.problem.Left++
		case tied:
			f.problem.Tied++
		case right:
			i += f.order - len(rows) // past those that an open end stands for
		}
		for j, entry := range row.entries {
			if place := (system.Place{Row: i, Column: j}); row.polynomials != nil {
				for power, value := range row.polynomials[j] {
					f.addTo(matrix, place, power, value)
				}
			} else if entry != zero {
				general.At, general.Roots = append(general.At, place), append(general.Roots, l.Lower(entry))
			}
		}
	}
	f.problem.Conditions = f.extracted(l, general).Plus(matrix.terms, matrix.columns)
}

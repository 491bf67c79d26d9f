package reduce

import (
	"slices"

	"spps/internal/fault"
	"spps/internal/formula/expr"
	"spps/internal/formula/syntax"
	"spps/internal/solver"
	"spps/internal/solver/mesh"
)

// derivative names one of an unknown at an end.
type derivative struct{ side, unknown, order int }

// jetTerm is a derivative times a function, which is taken at the same end.
type jetTerm struct {
	derivative
	coefficient expr.Complex
}

// jet is a sum of terms with distinct derivatives.
type jet []jetTerm

// add returns the sum with one more term.
func (r reduction) add(sum jet, of derivative, coefficient expr.Complex) jet {
	if k := slices.IndexFunc(sum, func(t jetTerm) bool { return t.derivative == of }); k >= 0 {
		coefficient = r.Sum(sum[k].coefficient, coefficient)
		sum = slices.Delete(sum, k, k+1)
	}
	if coefficient == zero {
		return sum
	}
	return append(sum, jetTerm{of, coefficient})
}

// expand writes out a relation by the product rule, which holds just inside an end. What names no end is taken at side.
func (r reduction) expand(relation *Relation, side int) (jet, error) {
	terms, err := r.terms(&relation.Relation)
	if err != nil {
		return nil, err
	}
	jets := make([]jet, len(terms))
	for k := range jets {
		var operand jet
		for j, coefficient := range terms[k] {
			for _, t := range jets[j] {
				operand = r.add(operand, t.derivative, r.Times(coefficient, t.coefficient))
			}
		}
		if err := r.CheckSize(); err != nil {
			return nil, err
		}
		if jets[k] = operand; k == len(relation.Quantities) {
			break
		}
		switch q := relation.Quantities[k]; q.Kind {
		case syntax.Plain:
			jets[k] = jet{{derivative{side, q.Unknown, 0}, r.one}}
		case syntax.Derivative:
			jets[k] = nil
			for _, t := range operand {
				jets[k] = r.add(jets[k], t.derivative, r.Slope(t.coefficient, nil))
				jets[k] = r.add(jets[k], derivative{t.side, t.unknown, t.order + 1}, t.coefficient)
			}
		default:
			for j := range operand {
				operand[j].side = int(q.Kind - syntax.AtLeft)
			}
		}
	}
	return jets[len(jets)-1], nil
}

// condition says that a jet is 0.
type condition struct {
	jet   jet
	field string
	// named, if not nil, is the keyword or object that it was given as.
	named *solver.Condition
	// text, if not nil, is what it was given as at the end side. Its jet is then set by expanded.
	text *Relation
	side int
}

// holds reports whether the condition takes anything at an end.
func (c condition) holds(side int) bool {
	return slices.ContainsFunc(c.jet, func(t jetTerm) bool { return t.side == side })
}

// conditions is all that the ends say.
type conditions struct {
	list []condition
	// free marks the ends that were given as bounded or as an empty list.
	free [2]bool
}

// tie reports whether one condition holds both ends.
func (all conditions) tie() bool {
	return slices.ContainsFunc(all.list, func(c condition) bool { return c.holds(0) && c.holds(1) })
}

// listed returns the conditions of both ends.
func (r reduction) listed(orders orders) (all conditions) {
	if r.Coupling != nil {
		return all
	}
	for side := range r.Statement.Ends {
		end, other := &r.Statement.Ends[side], &r.Statement.Ends[1-side]
		switch {
		case r.outgoingAt(side), end.Kind == Absent && len(other.Texts) >= orders.total:
		case end.Kind == Text && len(end.Texts) == 0, end.Kind == Named && end.Named.Kind == solver.Bounded:
			all.free[side] = true
		case end.Kind != Text:
			all.list = append(all.list, r.named(&end.Named, side, orders)...)
		}
		for k := range end.Texts {
			all.list = append(all.list, condition{field: end.Texts[k].Field, text: &end.Texts[k], side: side})
		}
	}
	return all
}

// expanded returns the conditions with the jet of each text.
func (r reduction) expanded(orders orders) (all conditions, err error) {
	all = r.listed(orders)
	for k := range all.list {
		c := &all.list[k]
		if c.text == nil {
			continue
		}
		if c.jet, err = r.expand(c.text, c.side); err != nil {
			return all, fault.At(c.field, err)
		}
		for j := range c.jet {
			// A delta inside the interval is nothing to an end.
			if c.jet[j].coefficient, _, err = r.Deltas(c.jet[j].coefficient); err != nil {
				return all, fault.At(c.field, err)
			}
		}
	}
	return all, nil
}

// named returns the conditions that a keyword or an object stands for.
func (r reduction) named(given *solver.Condition, side int, orders orders) (list []condition) {
	vanish := func(terms ...jetTerm) {
		terms = slices.DeleteFunc(terms, func(t jetTerm) bool { return t.coefficient == zero })
		list = append(list, condition{jet: terms, field: mesh.Side(side).String(), named: given, side: side})
	}
	for unknown, order := range orders.of {
		value, slope := derivative{side, unknown, 0}, derivative{side, unknown, 1}
		switch {
		case given.Kind == solver.Dirichlet, given.Kind == solver.Like: // for "like", the jet only marks the end
			for k := range order / 2 {
				vanish(jetTerm{derivative{side, unknown, k}, r.one})
			}
		case order != 2:
		case given.Kind == solver.Neumann:
			vanish(jetTerm{slope, r.one})
		default:
			vanish(jetTerm{value, r.polynomial(given.U)}, jetTerm{slope, r.polynomial(given.DU)}, jetTerm{derivative{side, 1, 0}, r.polynomial(given.PDU)})
		}
	}
	return list
}

package reduce

import (
	"context"
	"slices"
	"sync"

	"spps/internal/equation"
	"spps/internal/equation/singular"
	"spps/internal/fault"
	"spps/internal/formula"
	"spps/internal/formula/expr"
	"spps/internal/formula/syntax"
	"spps/internal/num"
	"spps/internal/solver"
	"spps/internal/solver/mesh"
)

// linear is a relation with the coefficient of each quantity in the operand of each, and last in the whole.
type linear struct {
	quantities []syntax.Quantity
	terms      [][]expr.Complex
	field      string
	// side is the end at which a condition takes what names none.
	side int
	// dirichlet says that a condition was given by that word, by "like" or by default, and so is not checked at an open end.
	dirichlet bool
}

// firstOrderSystem is the state of the work on y' = A y. Its sums are in y, whose parts are numbered from 0.
type firstOrderSystem struct {
	reduction
	order int
	// slopes holds the rows of A, and unknowns the user's. Both hold deltas until the jumps are taken out.
	slopes, unknowns []sum
	// divisors lists what the equations were divided by, if it holds λ.
	divisors []expr.Complex
	// terms holds those of the problem, and formulas the same as written out.
	terms    []expr.Ref
	formulas []*formula.Formula
	// open marks the ends that are singular or infinite, and atOpen holds the conditions that were given there.
	open   [2]bool
	atOpen [2][][]expr.Complex

	problem  *solver.System
	singular *singular.Set
}

func (r reduction) newSystem(order int) *firstOrderSystem {
	return &firstOrderSystem{
		reduction: r, order: order, singular: &singular.Set{}, open: [2]bool{!num.Finite(r.Lo), !num.Finite(r.Hi)},
		problem: &solver.System{Lo: r.Lo, Hi: r.Hi, Order: order, Real: !r.isOutgoing()},
	}
}

// system returns the problem of a statement that has no Sturm–Liouville form.
func (r reduction) system(terms [][][]expr.Complex, orders orders) (*equation.Problem, error) {
	equations := make([]linear, len(terms))
	for k := range equations {
		equations[k] = linear{quantities: r.Equations[k].Quantities, terms: terms[k], field: r.Equations[k].Field}
	}
	f, scalar := r.newSystem(orders.total), len(r.Unknowns) == 1 && orders.total == 2
	if side := slices.IndexFunc(r.Statement.Ends[:], func(end End) bool { return end.Kind == Outgoing }); side >= 0 && !scalar {
		return nil, fault.Refuse(fault.Unsupported, mesh.Side(side).String(), `"outgoing" is for one equation of second order; give the conditions as texts, on a finite interval`)
	}
	if err := r.refuseLike(); err != nil && !scalar {
		return nil, err
	}
	conditions, err := r.linearConditions(orders)
	if err != nil {
		return nil, err
	}
	power := 1
	if !r.isOutgoing() {
		if power, err = r.inOnePower(equations, conditions, orders); err != nil {
			return nil, err
		}
	}
	if err := f.chooseState(equations, orders); err != nil {
		return nil, fault.At("equation", err)
	}
	problem := &equation.Problem{
		Power: power, Typed: true, Variable: r.Variable, Eigenvalue: r.Eigenvalue,
		Unknown: equation.Unknown{Name: r.Unknowns[0]},
	}
	return problem, f.finish(problem, orders.of, conditions)
}

// givenSystem turns a problem that was given as p, q and r into the system for u and p u'.
func (r reduction) givenSystem(problem *equation.Problem, orders orders) error {
	form, f := r.givenForm(problem), r.newSystem(orders.total)
	f.unknowns = []sum{r.only(0), r.only(1)}
	f.slopes = []sum{{{1, r.Divided(r.one, form.a)}}, r.combined(nil, r.Negative(r.Sum(form.e, r.Times(r.raised(1), form.w))), r.only(0))}
	conditions, err := r.linearConditions(orders)
	if err != nil {
		return err
	}
	f.interfaces(problem.Standard.Interfaces)
	if err := f.finish(problem, []int{orders.total}, conditions); err != nil {
		return err
	}
	problem.Standard = nil
	return nil
}

// finish writes out the system with its conditions.
func (f *firstOrderSystem) finish(problem *equation.Problem, orders []int, conditions []linear) error {
	f.singular.Name = problem.PowerName()
	if err := f.assemble(); err != nil {
		return fault.At("equation", err)
	}
	if err := f.impose(conditions, len(orders)); err != nil {
		return err
	}
	if f.problem.Singular == nil && !f.singular.IsEmpty() {
		f.problem.Singular = f.singular.Check
	}
	problem.System, problem.Outgoing, problem.SingularEnds = f.problem, f.isOutgoing(), f.open
	problem.Readout = equation.Readout{Names: f.Unknowns[:len(orders)], Orders: orders, Sums: f.readout(len(orders))}
	return f.CheckSize()
}

// differentiated returns the derivative of a sum between the break points.
func (f *firstOrderSystem) differentiated(s sum) sum {
	out := f.changed(s, func(z expr.Complex) expr.Complex { return f.Slope(z, nil) })
	for _, t := range s {
		out = f.combined(out, t.by, f.slopes[t.of])
	}
	return out
}

// readout returns the function that writes out the first unknowns and the slopes on demand. It is the last user of the space.
func (f *firstOrderSystem) readout(count int) func(ctx context.Context) (unknowns, slopes [][]formula.Summand, err error) {
	var lock sync.Mutex
	return func(ctx context.Context) (unknowns, slopes [][]formula.Summand, err error) {
		lock.Lock()
		defer lock.Unlock()
		f.Context = ctx
		written := func(sums []sum) [][]formula.Summand {
			list := make([][]formula.Summand, len(sums))
			for k := 0; k < len(sums) && ctx.Err() == nil; k++ {
				for _, t := range sums[k] {
					list[k] = append(list[k], formula.Summand{Component: t.of, Factor: f.Function(t.by)})
				}
			}
			return list
		}
		return written(f.unknowns[:count]), written(f.slopes), ctx.Err()
	}
}

// linearConditions returns the terms of each.
func (r reduction) linearConditions(orders orders) (list []linear, err error) {
	given := r.listed(orders).list
	list = make([]linear, 0, len(given))
	for _, c := range given {
		l := linear{field: c.field, side: c.side, dirichlet: c.named != nil && c.named.Kind == solver.Dirichlet}
		if c.named != nil && c.named.Kind == solver.Like {
			c.jet, l.dirichlet = r.wronskian(c.side), true
		}
		if c.text == nil {
			l.quantities, l.terms = r.chains(c.jet)
		} else if l.terms, err = r.terms(&c.text.Relation); err != nil {
			return nil, fault.At(c.field, err)
		} else {
			l.quantities = c.text.Quantities
		}
		list = append(list, l)
	}
	return list, nil
}

// chains writes a jet at one end as a relation, with a quantity for each derivative on the way to those that it holds.
func (r reduction) chains(of jet) (quantities []syntax.Quantity, terms [][]expr.Complex) {
	var whole []expr.Complex
	for _, t := range of {
		quantities, terms = append(quantities, syntax.Quantity{Unknown: t.unknown}), append(terms, nil)
		for range t.order {
			quantities = append(quantities, syntax.Quantity{Kind: syntax.Derivative})
			terms = append(terms, append(make([]expr.Complex, len(terms)-1), r.one))
		}
		whole = append(append(whole, make([]expr.Complex, t.order)...), t.coefficient)
	}
	return quantities, append(terms, whole)
}

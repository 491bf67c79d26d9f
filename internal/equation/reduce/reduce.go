// Package reduce turns a typed equation and its conditions into a Sturm–Liouville problem or, failing that,
// into a system of first order.
//
// An equation of second order in u is first written, without differentiating anything that may jump, as
//
//	y = H u,   z = A y' + B y,   z' + C y' + (D + s W) y = 0,
//
// where y and z are the continuous quantities and s is a power of λ (flux.go). An integrating factor, or a
// change of unknown where that has no closed form, removes B and C (standard.go). The conditions are
// expanded in derivatives of u (jet.go), counted (count.go), and restated for the new unknown (separated.go,
// coupled.go).
//
// Any other problem becomes y' = A(x, λ) y for the sums y that its equations differentiate (system.go). They are
// written in one power of λ where they can be (onepower.go), collected by nested derivatives (nest.go), and
// solved for the derivatives of the state (state.go, eliminate.go). A is then parted into polynomials, other
// analytic functions and jumps (assemble.go), and the conditions are restated for y (boundary.go, spurious.go).
package reduce

import (
	"context"
	"errors"
	"strconv"

	"spps/internal/equation"
	"spps/internal/fault"
	"spps/internal/formula"
	"spps/internal/formula/expr"
	"spps/internal/formula/symbolic"
	"spps/internal/solver"
)

// Statement is an eigenvalue problem as it was typed.
type Statement struct {
	Lo, Hi               float64
	Variable, Eigenvalue string
	Unknowns             []string
	// Equations are as many as the unknowns.
	Equations []Relation
	Ends      [2]End
	// Coupling, if not nil, takes the place of Ends. Its matrix is plus or minus the identity.
	Coupling *solver.Coupling
	Limits   Limits
}

// Limits bounds the work of a reduction.
type Limits struct {
	// Breaks and Terms are as for a symbolic.Space.
	Breaks, Terms int
	// Order bounds that of a system.
	Order int
}

// Relation is an equation or a condition, with the field that a refusal of it names.
type Relation struct {
	formula.Relation
	Field string
}

// End holds what was given for one end.
type End struct {
	Kind EndKind
	// Named is the keyword or object of an end that is not Text.
	Named solver.Condition
	Texts []Relation
	// Like is the formula of a Named condition of that kind.
	Like *formula.Formula
}

// EndKind says how an End was given.
type EndKind int

// The kinds of end. An Absent one is Dirichlet's, unless the other end holds all the conditions.
const (
	Absent EndKind = iota
	Named
	Text
	Outgoing
)

// reduction is the state of the work on one statement.
type reduction struct {
	*symbolic.Space
	*Statement
	one  expr.Complex
	room *sumRoom
}

func newReduction(ctx context.Context, statement *Statement) reduction {
	space := symbolic.NewSpace(ctx, statement.Lo, statement.Hi, symbolic.Limits{Breaks: statement.Limits.Breaks, Terms: statement.Limits.Terms})
	return reduction{Space: space, Statement: statement, one: space.Number(1), room: new(sumRoom)}
}

// Equation returns the problem that stands for a statement. Its error is a *fault.Refusal, or that of ctx.
func Equation(ctx context.Context, statement *Statement) (*equation.Problem, error) {
	r := newReduction(ctx, statement)
	terms, orders, err := r.equationTerms()
	if err != nil {
		return nil, err
	}
	if len(r.Unknowns) > 1 || orders.total != 2 || r.isOutgoing() {
		return r.system(terms, orders)
	}
	problem, err := r.sturmLiouville(terms, orders)
	return problem, orElse(err, func() (_ *equation.Problem, err error) {
		problem, err = r.system(terms, orders)
		return problem, err
	})
}

// equationTerms returns the terms of each equation, and the orders.
func (r reduction) equationTerms() (terms [][][]expr.Complex, o orders, err error) {
	terms = make([][][]expr.Complex, len(r.Equations))
	for k := range terms {
		if terms[k], err = r.terms(&r.Equations[k].Relation); err != nil {
			return nil, o, fault.At(r.Equations[k].Field, err)
		}
	}
	o, err = r.orders(terms)
	return terms, o, err
}

// errNotStandard says that a problem has no Sturm–Liouville form.
var errNotStandard = errors.New("no Sturm–Liouville form")

// orElse makes a system if the error says that there is no Sturm–Liouville form, or none that is supported. A refusal
// of the second kind stands if the system is refused too, or has a singular end, at which it knows fewer conditions.
func orElse(err error, makeSystem func() (*equation.Problem, error)) error {
	if errors.Is(err, errNotStandard) {
		_, err = makeSystem()
	} else if refusal, ok := errors.AsType[*fault.Refusal](err); ok && refusal.Code == fault.Unsupported {
		if problem, errSystem := makeSystem(); errSystem == nil && problem.System.Open == nil {
			return nil
		}
	}
	return err
}

// sturmLiouville returns the problem of one equation of second order.
func (r reduction) sturmLiouville(terms [][][]expr.Complex, orders orders) (*equation.Problem, error) {
	conditions, err := r.expanded(orders)
	if err != nil {
		return nil, err
	}
	field := r.Equations[0].Field
	flux, err := r.fluxForm(r.Equations[0].Quantities, terms[0])
	if err != nil {
		return nil, fault.At(field, err)
	}
	form, err := r.standardForm(flux, r.Coupling != nil || conditions.tie())
	if err != nil {
		return nil, fault.At(field, err)
	}
	if form.power == 0 {
		if form.power, err = r.powerOf(conditions); err != nil {
			return nil, err
		}
	}
	problem, err := r.problem(form)
	if err != nil {
		return nil, fault.At(field, err)
	}
	return problem, r.impose(problem, form, conditions)
}

// Conditions sets those of a problem that was given as p, q and r. The unknowns of the statement are u and
// p u', and it has no equations. If the conditions need it, the problem becomes a system for these two.
func Conditions(ctx context.Context, statement *Statement, problem *equation.Problem) error {
	r := newReduction(ctx, statement)
	second := orders{of: []int{2}, total: 2}
	if r.isOutgoing() {
		return r.givenSystem(problem, second)
	}
	conditions, err := r.expanded(second)
	if err != nil {
		return err
	}
	return orElse(r.impose(problem, r.givenForm(problem), conditions), func() (*equation.Problem, error) { return problem, r.givenSystem(problem, second) })
}

// CheckCoefficient refuses a p, q or r that holds the derivative of a jump, which is a delta.
func CheckCoefficient(ctx context.Context, statement *Statement, field string, f *formula.Formula) error {
	if !f.Function().Code.Has(expr.Distribution) {
		return nil
	}
	r := newReduction(ctx, statement)
	_, masses, err := r.Deltas(r.Substitute(f.Function(), expr.X))
	if err == nil && len(masses) > 0 {
		err = fault.Refuse(fault.IllPosed, "", `this differentiates a jump at x = %.12g, which gives a delta; state the problem as an "equation", or give an entry of "interfaces"`, masses[0].X)
	}
	return fault.At(field, err)
}

// zero is the expression 0.
var zero expr.Complex

// plural returns a count with its noun.
func plural(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return strconv.Itoa(count) + " " + noun
}

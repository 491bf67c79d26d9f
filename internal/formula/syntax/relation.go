package syntax

import (
	"context"
	"iter"
	"slices"
	"strings"

	"spps/internal/formula/breaks"
	"spps/internal/formula/expr"
	"spps/internal/formula/tree"
	"spps/internal/num"
)

// Relation is an equation or a condition, with all its terms on one side. It is linear and homogeneous in
// its quantities, each of which is an expr.OpUnknown with its place in the list as its number.
type Relation struct {
	expr.Function
	Quantities []Quantity
}

// Quantity is an unknown, or what an operator makes of an expression in the quantities before it.
type Quantity struct {
	Kind QuantityKind
	// Unknown is the place of a plain unknown in Setting.Unknowns.
	Unknown int
	Operand expr.Function
	// Order is the number of derivatives nested in it, and Column where it was first written.
	Order, Column int

	operand expr.Complex
}

// QuantityKind says what a Quantity is.
type QuantityKind uint8

// The kinds of quantity.
const (
	Plain QuantityKind = iota
	Derivative
	AtLeft
	AtRight
)

// Setting is what a relation is read in, besides its scope.
type Setting struct {
	// Unknowns are canonical names.
	Unknowns []string
	// Ends is the interval of a condition, and nil for an equation.
	Ends *[2]float64
}

func (in Setting) mode() Mode {
	if in.Ends != nil {
		return conditionMode
	}
	return equationMode
}

// relation is the parser's state within a Relation.
type relation struct {
	unknowns   []string
	ends       *[2]float64
	quantities []Quantity
	// survey, if not nil, gathers the names that may be unknowns. Nothing is checked to be linear then.
	survey *survey
	// inference, if not nil, adds to the unknowns as they are met.
	inference *Inference
}

// maxQuantities bounds the quantities of one relation. Tuned: the coefficient of each costs a pass over
// the whole formula, and a system of the highest order has some hundred.
const maxQuantities = 256

// usualQuantities bounds the room that is made for them at first. Tuned to equations that are written by hand.
const usualQuantities = 8

// CompileRelation returns the equation or condition that src stands for. Its error is an *Error.
func CompileRelation(src string, scope Scope, limits Limits, in Setting) (Relation, error) {
	return compileRelation(src, scope, limits, in.mode(), &relation{unknowns: in.Unknowns, ends: in.Ends})
}

func compileRelation(src string, scope Scope, limits Limits, m Mode, state *relation) (r Relation, err error) {
	defer catch(&err)
	p := newParser(src, scope, limits, m)
	defer p.release()
	// Each prime makes at most one quantity, and each unknown one.
	state.quantities = make([]Quantity, 0, min(strings.Count(src, "'")+max(len(state.unknowns), 1), usualQuantities))
	p.relation = state
	z := p.sides()
	if r.Function, err = p.finish(z); err != nil {
		return r, err
	}
	if z == (expr.Complex{}) {
		fail(1, "every term cancels or is 0, so this says 0 = 0; check the signs and the parameters, and name the unknown, as in u = 0")
	}
	if !p.Has(z, expr.Unknown) {
		p.noUnknown(1)
	}
	r.Quantities = p.relation.quantities
	for k := range r.Quantities {
		if q := &r.Quantities[k]; q.Kind != Plain {
			q.Operand.Code = p.Extract(q.operand, nil)
			p.grow(len(q.Operand.Code.Nodes), q.Column)
		}
	}
	return r, nil
}

// sides reads "left = right", SymPy's Eq(left, right) or one side alone, and returns their difference.
func (p *parser) sides() expr.Complex {
	p.advance()
	if p.token.kind == tokenEnd {
		fail(1, "the text is empty; write an equation such as u'' + lambda*u = 0")
	}
	var open token
	if p.token.text == "Eq" && !p.defines("Eq") && strings.HasPrefix(p.lexer.rest, "(") {
		p.advance()
		open = p.advance()
	}
	first := p.token.column
	z := p.conditional()
	if p.seesEquals() || open.opens() && p.sees(",") {
		at := p.advance()
		second := p.token.column
		w := p.conditional()
		p.reading.join(2, tree.Binary, "=")
		p.requireHomogeneous(z, first, w, second)
		z = p.trackNaN(at, p.Difference(z, w))
	}
	if p.seesEquals() {
		fail(p.token.column, "found a second %s; give each equation or condition as its own text in a list", quote(p.token.raw))
	}
	if open.opens() {
		p.closeBracket(open)
	}
	if p.sees(",") && p.token.column != p.commaAt {
		fail(p.token.column, `found ","; give each equation or condition as its own text in a list, and the interval in "interval"`)
	}
	return z
}

// seesEquals reports whether the sign between the two sides of a relation is next.
func (p *parser) seesEquals() bool { return p.relation != nil && p.depth == 0 && p.sees("=", "==") }

// quantity makes the symbol of a quantity, which is the same for equal ones.
func (p *parser) quantity(q Quantity) expr.Complex {
	list := &p.relation.quantities
	k := slices.IndexFunc(*list, func(other Quantity) bool {
		return other.Kind == q.Kind && other.Unknown == q.Unknown && other.operand == q.operand
	})
	if k < 0 {
		if k, *list = len(*list), append(*list, q); k == maxQuantities {
			failAtLimit(q.Column, "this passes the limit of %d different unknowns and derivatives; collect the terms", maxQuantities)
		}
	}
	return expr.Complex{Re: p.Unknown(k)}
}

// quantitiesIn yields those that z holds directly.
func (p *parser) quantitiesIn(z expr.Complex) iter.Seq[*Quantity] {
	return func(yield func(*Quantity) bool) {
		needed := []expr.Ref{expr.Zero, z.Re}
		if !z.IsReal() || p.Nodes[z.Re].Op != expr.OpUnknown {
			needed = p.Needed(z)
		}
		p.grow(len(needed), p.previous.column)
		for _, u := range needed {
			if n := &p.Nodes[u]; n.Op == expr.OpUnknown && !yield(&p.relation.quantities[int(n.Value)]) {
				return
			}
		}
	}
}

// unknown makes the unknown of a name, if it is one.
func (p *parser) unknown(t token) (z expr.Complex, ok bool) {
	if p.column != nil {
		return p.modeName(t)
	}
	if p.relation == nil || t.qualified {
		return z, false
	}
	if p.relation.survey != nil {
		p.noteCandidate(t)
	} else if p.relation.inference != nil {
		p.infer(t)
	}
	k := slices.Index(p.relation.unknowns, t.text)
	if k < 0 {
		return z, false
	}
	z = p.quantity(Quantity{Unknown: k, Column: t.column})
	p.noteName(t, z)
	return z, true
}

// operate makes the quantity of a kind from z.
func (p *parser) operate(at token, kind QuantityKind, z expr.Complex) expr.Complex {
	q := Quantity{Kind: kind, operand: z, Column: at.column}
	for inner := range p.quantitiesIn(z) {
		if inner.Kind >= AtLeft {
			fail(at.column, "this is taken at an end already; put the end last, as in u'(0) or (k*u')(0)")
		}
		q.Order = max(q.Order, inner.Order)
		p.noteEnclosed(inner)
	}
	if kind == Derivative {
		q.Order = p.order(at, complex(float64(q.Order+1), 0))
	}
	return p.quantity(q)
}

// derivativeOfUnknown makes the derivative of an expression that holds an unknown. It is not expanded,
// because what is differentiated is continuous.
func (p *parser) derivativeOfUnknown(at token, z expr.Complex) expr.Complex {
	if p.column != nil {
		return p.modeSlope(at, z)
	}
	if p.relation.survey != nil {
		p.noteDerivative(z)
		return z
	}
	return p.operate(at, Derivative, z)
}

// endAt returns the end of a condition's interval that an argument names, to within rounding.
func (p *parser) endAt(argument expr.Ref) (side int, ok bool) {
	x, constant := p.ConstantValue(argument)
	if p.mode != conditionMode || !constant {
		return 0, false
	}
	side = sideOf(x, *p.relation.ends)
	return side, side >= 0
}

// sideOf returns the end that x is within rounding of, or -1.
func sideOf(x float64, ends [2]float64) int {
	return slices.IndexFunc(ends[:], func(end float64) bool {
		return x == end || num.SamePoint(x, end)
	})
}

// unknownAt makes an expression that holds an unknown at an argument other than the variable.
func (p *parser) unknownAt(at token, z expr.Complex, argument expr.Ref) expr.Complex {
	if p.column != nil {
		return p.term(at, Term{Kind: PointValue}, z, p.place(at, argument))
	}
	side, ok := p.endAt(argument)
	switch {
	case p.relation.survey != nil:
		return z
	case p.mode != conditionMode:
		fail(at.column, "in an equation the only argument of an unknown is %s; for a product write *(...)", shorten(p.variableName))
	case !ok:
		fail(at.column, "a condition can take an unknown only at an end of the interval, %v or %v; name one of those, or for a product write *(...)", p.relation.ends[0], p.relation.ends[1])
	}
	return p.operate(at, AtLeft+QuantityKind(side), z)
}

// applied makes f at an argument. In a condition, an end is approached from within the interval.
func (p *parser) applied(at token, f *expr.Function, argument expr.Ref) expr.Complex {
	side, ok := p.endAt(argument)
	if !ok || f.Code.Has(expr.Spectral) {
		return p.inline(at, f, argument)
	}
	p.grow(f.Size, at.column)
	end, other := p.relation.ends[side], p.relation.ends[1-side]
	piece, err := breaks.Outer(context.Background(), f, end, other)
	if err != nil {
		fail(at.column, "%v", err)
	}
	return p.trackNaN(at, p.Number(breaks.Limit(piece, end, other)))
}

// checksUnknown reports whether z holds an unknown, in which the relation must be linear.
func (p *parser) checksUnknown(z expr.Complex) bool {
	return p.relation != nil && p.relation.survey == nil && p.Has(z, expr.Unknown)
}

func (p *parser) notLinear(at token) {
	switch {
	case at.text == "and":
		fail(at.column, "found %s; give each equation or condition as its own text in a list", quote(at.raw))
	case p.mode == conditionMode && at.raw == "|":
		fail(at.column, `found "|"; name the end as an argument, as in u'(0)`)
	case p.mode == conditionMode && slices.Contains([]string{"abs", "<", "<="}, at.text):
		fail(at.column, `this %s makes a term that is not linear; for a solution that stays finite at a singular end, give "bounded"`, quote(at.raw))
	}
	hint := ""
	if at.text == "^" {
		hint = ", and write a derivative as u'' or diff(u, " + shorten(p.variableName) + ", 2)"
	}
	fail(at.column, "this %s makes a term that is not linear in %s; linearise it about a known state%s",
		quote(at.raw), shorten(strings.Join(p.relation.unknowns, ", ")), hint)
}

func (p *parser) noUnknown(column int) {
	remedy := "multiply it by the unknown, or remove it"
	if p.mode == conditionMode {
		remedy = "put 0 for an outside value, and leave out a condition that only sets the scale"
	}
	fail(column, "this term does not hold %s, and an eigenvalue problem is homogeneous; %s", shorten(strings.Join(p.relation.unknowns, " or ")), remedy)
}

// requireHomogeneous refuses two terms or branches, which start at the columns given, if only one holds an unknown.
func (p *parser) requireHomogeneous(z expr.Complex, ofZ int, w expr.Complex, ofW int) {
	switch inZ, inW := p.checksUnknown(z), p.checksUnknown(w); {
	case inZ && !inW && w != expr.Complex{}:
		p.noUnknown(ofW)
	case inW && !inZ && z != expr.Complex{}:
		p.noUnknown(ofZ)
	}
}

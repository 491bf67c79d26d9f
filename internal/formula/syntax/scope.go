package syntax

import (
	"math/cmplx"
	"slices"
	"strings"

	"spps/internal/formula/expr"
)

// Scope supplies the names that a request defines. A word is given as it is written in the text.
type Scope interface {
	Parameter(word string) (value complex128, ok bool)
	// Function returns nil if there is no such function.
	Function(word string) *expr.Function
	// ParameterNames and FunctionNames are sorted. They serve to suggest a name for a misspelt one.
	ParameterNames() []string
	FunctionNames() []string
	// Roles returns the canonical names of the variable and of the eigenvalue.
	Roles() (variable, eigenvalue string)
}

// lookUpValue returns the value of a name that is not called: a parameter, the variable, or a constant.
func (p *parser) lookUpValue(t token) (z expr.Complex, ok bool) {
	if !t.qualified {
		if value, ok := p.scope.Parameter(t.raw); ok {
			if cmplx.IsNaN(value) {
				fail(t.column, "the parameter %s has no value; give it a number", quote(t.raw))
			}
			return p.Number(value), true
		}
		if p.hasRole(t.text) {
			return p.variable(t), true
		}
	}
	value, ok := constants[t.text]
	if !ok {
		value, ok = booleans[t.text]
	}
	return p.Number(value), ok
}

func (p *parser) isValue(t token) bool {
	_, ok := p.lookUpValue(t)
	return ok
}

// hasRole reports whether a name is that of the variable or of the eigenvalue.
func (p *parser) hasRole(name string) bool {
	return SameName(name, p.variableName) || SameName(name, p.eigenvalueName)
}

// defines reports whether the request gives a name its meaning, which then goes before any built-in one.
func (p *parser) defines(word string) bool {
	_, isParameter := p.scope.Parameter(word)
	return isParameter || p.scope.Function(word) != nil || p.hasRole(Canonical(word))
}

// hasVariable reports whether the formula may depend on x.
func (p *parser) hasVariable() bool { return p.mode != ScalarMode && p.mode != PolynomialMode }

// requireVariable refuses a function without an argument, where the formula cannot depend on x.
func (p *parser) requireVariable(t token) {
	if !p.hasVariable() {
		fail(t.column, "%[1]s is a function of %[3]s, and this value cannot depend on %[3]s; give it an argument, as in %[2]s(0)", quote(t.raw), shorten(t.raw), shorten(p.variableName))
	}
}

// variable returns the variable or the eigenvalue, if this formula may hold it.
func (p *parser) variable(t token) expr.Complex {
	switch isVariable := SameName(t.text, p.variableName); {
	case isVariable && !p.hasVariable():
		fail(t.column, "this value cannot depend on %s; put a number in its place", shorten(t.text))
	case isVariable, p.mode == PolynomialMode:
		return expr.Complex{Re: expr.X}
	case p.column != nil:
		return p.symbol(Eigenvalue)
	case p.mode < FunctionMode:
		fail(t.column, `%[1]s may appear only in boundary conditions, interfaces, and an "equation" with its "functions"; a term %[1]s*f(x)*u of the equation is given by r = f(x)`, shorten(p.eigenvalueName))
	}
	return expr.Complex{Re: p.Eigenvalue()}
}

func (p *parser) function(t token) *expr.Function {
	if t.qualified {
		return nil
	}
	return p.scope.Function(t.raw)
}

// inline makes f(x), and adds the length of f to that of the formula.
func (p *parser) inline(t token, f *expr.Function, x expr.Ref) expr.Complex {
	if f.Code.Has(expr.Spectral) && p.mode < columnMode {
		fail(t.column, "%s depends on %s, so only the equation and conditions written as text may use it", quote(t.raw), shorten(p.eigenvalueName))
	}
	p.grow(f.Size, t.column)
	p.notation = p.notation.or(notation{complex: f.WrittenComplex || !f.IsReal()})
	p.hasContinued = p.hasContinued || f.Continued
	if p.column != nil && f.Code.Has(expr.Spectral) {
		return p.atEigenvalue(t, f, x, Eigenvalue)
	}
	return p.trackNaN(t, p.Substitute(f, x))
}

// nameOperand makes the operand for a name that is not called, or fails with a suggestion.
func (p *parser) nameOperand(t token) expr.Complex {
	if f := p.function(t); f != nil {
		p.requireVariable(t)
		z := p.inline(t, f, expr.X)
		p.noteName(t, z)
		return z
	}
	if z, ok := p.lookUpValue(t); ok {
		p.refuseStiffness(t)
		p.noteName(t, z)
		p.notation.complex = !z.IsReal()
		return z
	}
	if strings.EqualFold(t.text, "nan") {
		fail(t.column, "NaN is not a number that can be used; check the program that wrote it")
	}
	if _, ok := findBuiltin(t.text); ok {
		fail(t.column, `%s is a function; write %s(...), or give the name a value in "parameters"`, quote(t.raw), t.raw)
	}
	p.unknownName(t)
	return expr.Complex{}
}

// unknownName fails with the likeliest remedy first: the variable's own name, a known name, or a value.
func (p *parser) unknownName(t token) {
	guess := Nearest(t.text, p.valueNames())
	name, role, others := p.variableName, "variable", otherVariables[CoefficientMode]
	if p.mode == PolynomialMode {
		name, role, others = p.eigenvalueName, "eigenvalue", otherVariables[PolynomialMode]
	}
	// A formula that has the variable already is unlikely to hold it under a second name.
	lacks := func(name string) bool {
		return !slices.ContainsFunc(Names(p.source), func(word string) bool { return SameName(Canonical(word), name) })
	}
	lacksVariable := lacks(name) && p.mode != ScalarMode && p.column == nil
	if p.relation != nil {
		p.misreadName(t)
	}
	switch {
	case p.mode == conditionMode && !slices.ContainsFunc(p.relation.unknowns, func(name string) bool { return !lacks(name) }):
		fail(t.column, `unknown name %s; a condition must hold the unknown, which is called %s here`, quote(t.raw), shorten(strings.Join(p.relation.unknowns, " or ")))
	case lacksVariable && (slices.Contains(others, t.text) || t.text == "x") && !strings.EqualFold(guess, t.text):
		fail(t.column, `unknown name %[1]s; the %[2]s is called %[3]s, so write that or add "%[2]s": %[1]s; if this is a constant, give it a value in "parameters"`,
			quote(t.raw), role, shorten(name))
	case guess != "" && guess != t.text:
		fail(t.column, `unknown name %s; did you mean %s? If not, give it a value in "parameters"`, quote(t.raw), quote(guess))
	case p.column != nil:
		fail(t.column, `unknown name %s; here the eigenvalue is called %s, the variable %s and the mode %s, and any other name needs a value in "parameters"`,
			quote(t.raw), shorten(p.eigenvalueName), shorten(p.variableName), shorten(p.column.Unknowns[0]))
	case p.mode == equationMode && lacks(p.eigenvalueName):
		fail(t.column, `unknown name %[1]s; if it is the eigenvalue, add "eigenvalue": %[1]s, and if not, give it a value in "parameters"`, quote(t.raw))
	case lacksVariable && p.mode != PolynomialMode && p.mode != conditionMode:
		fail(t.column, `unknown name %s; give it a value in "parameters", or write %s if it is the variable`, quote(t.raw), shorten(name))
	}
	fail(t.column, `unknown name %s; give it a value in "parameters"`, quote(t.raw))
}

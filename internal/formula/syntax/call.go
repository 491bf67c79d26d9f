package syntax

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"spps/internal/formula/expr"
)

// Calls of built-in functions, and of those in the scope.

func (p *parser) call(t token) expr.Complex {
	own := p.function(t)
	f, isBuiltin := findBuiltin(t.text)
	variant, isVariant := dialectCall(t, p.token)
	switch {
	case own != nil && isBuiltin:
		fail(t.column, `%s is both a built-in function and one in "functions"; rename the latter`, quote(t.raw))
	case own != nil:
		p.noteName(t, expr.Complex{})
		f = builtin{1, 1, true, func(_ *expr.ComplexBuilder, args []expr.Complex) expr.Complex { return p.applied(t, own, args[0].Re) }}
	case t.text == "Piecewise" && p.sees("["):
		return p.piecewiseCall()
	case isVariant:
		f = variant
	case !isBuiltin:
		p.unknownFunction(t)
	}
	open, mark := p.advance(), p.reading.mark()
	var args []expr.Complex
	var first, all notation
	if !p.sees(")", "]") {
		args = append(args, p.nested(p.conditional))
		first, all = p.notation, p.notation
		for p.sees(",") {
			p.advance()
			args = append(args, p.nested(p.conditional))
			all = all.or(p.notation)
		}
	}
	p.closeBracket(open)
	if len(args) > f.most && p.commaAt > open.column && f.most == 1 {
		p.decimalComma()
	}
	if len(args) < f.fewest || len(args) > f.most {
		fail(t.column, "%s takes %s, but is given %d", quote(t.raw), f.arity(), len(args))
	}
	p.notation = all.or(notation{complex: isComplexModule(t.module())})
	if own != nil {
		p.reading.apply(false)
		return p.invoke(t, f, args)
	}
	p.reading.call(mark, t, isVariant)
	return p.callBuiltin(t, f, args, first)
}

// callBuiltin makes the value of a call and sets its notation, given that of the first argument.
func (p *parser) callBuiltin(t token, f builtin, args []expr.Complex, first notation) expr.Complex {
	name := standardName(t.text)
	if name == "pow" {
		return p.toPower(t, args[0], first, args[1])
	}
	z := p.continuing(func() expr.Complex { return p.invoke(t, f, args) }, args...)
	if len(args) == 1 && followsC99(t, first) {
		z = p.onSideOfZero(name, args[0], first, z)
	}
	switch {
	case name == "complex", strings.EqualFold(t.text, "complex128"):
		p.notation.complex = true
	case name == "conj":
		p.notation.minusRe, p.notation.minusIm = first.minusRe, first.complex && !first.minusIm
	case f.realOnly, takesParts(name) && name != "sign":
		p.notation = notation{}
	}
	return z
}

// takesParts reports whether a function looks at the real and imaginary parts of its argument.
func takesParts(name string) bool {
	switch name {
	case "re", "im", "conj", "abs", "sign", "boole":
		return true
	}
	return strings.HasPrefix(name, "logical_")
}

// isAnalytic reports whether a function that takes only real arguments is analytic all the same.
func isAnalytic(name string) bool {
	return slices.ContainsFunc(expr.Analytic(), func(op expr.Op) bool { return op.Operator().Name == name })
}

func (p *parser) invoke(at token, f builtin, args []expr.Complex) expr.Complex {
	switch name := standardName(at.text); {
	case name == "if" && p.mode != PolynomialMode:
		p.requireAnalytic(at, args[0])
		p.requireHomogeneous(args[1], at.column, args[2], at.column)
	case p.mode >= FunctionMode && f.realOnly && !isAnalytic(name), takesParts(name):
		p.requireAnalytic(at, args...)
	default:
		p.requireLinear(at, args...)
	}
	if f.realOnly {
		for k, z := range args {
			args[k] = p.asReal(at, z)
		}
	}
	return p.trackNaN(at, f.make(&p.ComplexBuilder, args))
}

func (f builtin) arity() string {
	switch f.most {
	case 1:
		return "1 argument"
	case f.fewest:
		return fmt.Sprintf("%d arguments", f.most)
	case math.MaxInt:
		return fmt.Sprintf("%d or more arguments", f.fewest)
	}
	return fmt.Sprintf("%d or %d arguments", f.fewest, f.most)
}

func (p *parser) unknownFunction(t token) {
	if p.isValue(t) {
		fail(t.column, "%s is not a function; for a product write %s*(...)", quote(t.raw), shorten(t.raw))
	}
	if p.relation != nil {
		p.misreadCall(t)
	}
	if instead, ok := ambiguousFunctions[strings.ToLower(t.text)]; ok {
		fail(t.column, "unknown function %s; write %s", quote(t.raw), instead)
	}
	if p.column != nil {
		if Nearest(t.text, []string{"integral", "integrate", "int"}) != "" {
			fail(t.column, "unknown function %s; write integral(f), or integral(f, a, b)", quote(t.raw))
		}
		if t.text == "u" || t.text == "pdu" {
			fail(t.column, "unknown function %[1]s; the mode is called %[2]s here, so write as in %[2]s(0) or %[2]s'(0)", quote(t.raw), shorten(p.column.Unknowns[0]))
		}
	}
	if guess := Nearest(t.text, functionNames(p.scope)); guess != "" && guess != t.text {
		fail(t.column, "unknown function %s; did you mean %s?", quote(t.raw), quote(guess))
	}
	fail(t.column, `unknown function %s; define it in "functions"`, quote(t.raw))
}

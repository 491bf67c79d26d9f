package formula

import (
	"math/cmplx"
	"strings"
)

// What a name stands for where it is not called.

// meaning returns what a name stands for when it is not called.
func (p *parser) meaning(t token) (z pair, ok bool) {
	if !t.qualified {
		if value, ok := p.scope.Parameters[p.scope.Declared(t.raw)]; ok {
			if cmplx.IsNaN(value) {
				fail(t.column, "the parameter %s has no value; give it a number", quote(t.raw))
			}
			return p.number(value), true
		}
		if t.text == "x" || isLambda(t.text) {
			return p.unknown(t), true
		}
	}
	value, ok := constants[t.text]
	if !ok {
		value, ok = truths[t.text]
	}
	return p.number(value), ok
}

func (p *parser) isValue(t token) bool {
	_, ok := p.meaning(t)
	return ok
}

// unknown returns the variable x or lambda, if it is the one that this formula may hold.
func (p *parser) unknown(t token) pair {
	switch {
	case t.text == "x" && p.mode != coefficientMode:
		fail(t.column, "this value cannot depend on x; put a number in its place")
	case t.text != "x" && p.mode != polynomialMode:
		fail(t.column, "lambda may appear only in boundary conditions and interfaces; a term lambda*f(x)*u of the equation is given by r = f(x)")
	}
	return pair{re: variable}
}

func (p *parser) function(t token) *Formula {
	if t.qualified {
		return nil
	}
	return p.scope.Functions[p.scope.Declared(t.raw)]
}

func (p *parser) expand(t token, f *Formula, x ref) pair {
	p.grow(f.size, t.column)
	return p.noted(t, p.substitute(f, x))
}

func (p *parser) named(t token) pair {
	if f := p.function(t); f != nil {
		if p.mode != coefficientMode {
			fail(t.column, "%s is a function of x, and this value cannot depend on x; give it an argument, as in %s(0)", quote(t.raw), shorten(t.raw))
		}
		return p.expand(t, f, variable)
	}
	if z, ok := p.meaning(t); ok {
		return z
	}
	if strings.EqualFold(t.text, "nan") {
		fail(t.column, "NaN is not a number that can be used; check the program that wrote it")
	}
	if _, ok := findBuiltin(t.text); ok {
		fail(t.column, `%s is a function; write %s(...), or give the name a value in "parameters"`, quote(t.raw), t.raw)
	}
	if guess := nearest(t.text, p.scope.valueNames()); guess != "" && guess != t.text {
		fail(t.column, `unknown name %s; did you mean %s? If not, give it a value in "parameters"`, quote(t.raw), quote(guess))
	}
	fail(t.column, `unknown name %s; give it a value in "parameters"`, quote(t.raw))
	return pair{}
}

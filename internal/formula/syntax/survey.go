package syntax

import (
	"slices"
	"strings"

	"spps/internal/formula/expr"
)

// Candidate is a name that may be an unknown of an equation, because the request does not define it.
type Candidate struct {
	Name string
	// Builtin says that it is a constant such as E, unless it is an unknown.
	Builtin bool
	// Differentiated says that a derivative is taken of it alone, and Enclosed of an expression that holds it.
	Differentiated, Enclosed bool
}

// survey holds a Candidate for each of the relation's unknowns.
type survey struct{ candidates []Candidate }

// Candidates reads an equation in which every free name counts as an unknown, and returns those names in
// order of first use. Its error is an *Error.
func Candidates(src string, scope Scope, limits Limits) (candidates []Candidate, err error) {
	defer catch(&err)
	p := newParser(src, scope, limits, equationMode)
	defer p.release()
	p.relation = &relation{survey: &survey{}}
	if p.sides(); p.token.kind != tokenEnd {
		p.unexpected("an operator or the end of the formula")
	}
	return p.relation.survey.candidates, nil
}

// noteCandidate lists a name that has just been read, unless it has another meaning here.
func (p *parser) noteCandidate(t token) {
	if free, constant := p.isFree(t); free {
		p.relation.unknowns = append(p.relation.unknowns, t.text)
		p.relation.survey.candidates = append(p.relation.survey.candidates, Candidate{Name: t.text, Builtin: constant})
	}
}

// isFree reports whether a name that has just been read may be a further unknown, and whether it is a constant if not.
func (p *parser) isFree(t token) (free, constant bool) {
	if slices.Contains(p.relation.unknowns, t.text) || p.defines(t.raw) {
		return false, false
	}
	_, constant = constants[t.text]
	if _, truth := booleans[t.text]; truth || constant && len(t.text) > 1 {
		return false, constant
	}
	if !p.token.opens() {
		return true, constant
	}
	// Before anything but one name in brackets, it is a call or a constant factor.
	_, isVariant := dialectCall(t, p.token)
	_, isFunction := findBuiltin(t.text)
	return p.seesVariableAlone() && !isFunction && !isVariant, constant
}

// seesVariableAlone reports whether the brackets that open here hold one name and nothing else.
func (p *parser) seesVariableAlone() bool {
	rest := strings.TrimLeftFunc(p.lexer.rest, isBlank)
	if length := prefixLength(rest, ContinuesName); length > 0 {
		return strings.IndexAny(strings.TrimLeftFunc(rest[length:], isBlank), ")]") == 0
	}
	return strings.HasPrefix(rest, `\[`)
}

// noteDerivative records that z is differentiated.
func (p *parser) noteDerivative(z expr.Complex) {
	alone := z.IsReal() && p.Nodes[z.Re].Op == expr.OpUnknown
	for q := range p.quantitiesIn(z) {
		c := &p.relation.survey.candidates[q.Unknown]
		c.Differentiated, c.Enclosed = c.Differentiated || alone, true
	}
}

package syntax

import (
	"fmt"
	"slices"

	"spps/internal/formula/expr"
	"spps/internal/formula/realmath"
	"spps/internal/formula/tree"
)

// The rules of the grammar. From the loosest binding to the tightest: ?:, or, and, not, comparisons,
// sums, products, signs, powers. Runs of one level are loops, so only true nesting takes stack.

func (p *parser) conditional() expr.Complex {
	var cases [][2]expr.Complex
	var branches notation
	mark := p.reading.mark()
	z := p.disjunction()
	for p.sees("?") {
		question := p.advance()
		p.requireAnalytic(question, z)
		cases = append(cases, [2]expr.Complex{z, p.nested(p.conditional)})
		branches = branches.or(p.notation)
		if !p.sees(":") {
			p.unexpected(fmt.Sprintf(`":" and a value for the "?" at column %d`, question.column))
		}
		p.advance()
		z = p.disjunction()
		p.notation = branches.or(p.notation)
	}
	if cases != nil {
		p.reading.gather(mark, tree.Cases, "")
	}
	return p.firstTrue(cases, z)
}

// firstTrue makes the value of the first pair of condition and value whose condition holds.
func (p *parser) firstTrue(cases [][2]expr.Complex, otherwise expr.Complex) expr.Complex {
	for _, c := range slices.Backward(cases) {
		p.requireHomogeneous(c[1], p.previous.column, otherwise, p.previous.column)
		otherwise = p.IfElse(c[0], c[1], otherwise)
	}
	return otherwise
}

func (p *parser) disjunction() expr.Complex {
	z := p.conjunction()
	for p.sees("or") {
		at, w := p.advance(), p.conjunction()
		p.requireAnalytic(at, z, w)
		p.reading.join(2, tree.Binary, "or")
		z, p.notation = p.Or(z, w), notation{}
	}
	return z
}

func (p *parser) conjunction() expr.Complex {
	z := p.negation()
	for p.sees("and") {
		at, w := p.advance(), p.negation()
		p.requireAnalytic(at, z, w)
		p.reading.join(2, tree.Binary, "and")
		z, p.notation = p.And(z, w), notation{}
	}
	return z
}

func (p *parser) negation() expr.Complex {
	// Mathematica's ! binds as loosely as Python's not.
	if !p.sees("not") && (!p.mathematica || p.token.raw != "!") {
		return p.comparison()
	}
	at, z := p.advance(), p.nested(p.negation)
	p.reading.join(1, tree.Prefix, "not")
	p.requireAnalytic(at, z)
	p.notation = notation{}
	return p.Not(z)
}

// comparison reads a < b < c as a < b and b < c.
func (p *parser) comparison() expr.Complex {
	left := p.addition()
	result := left
	for first := true; p.sees("<", "<=", ">", ">=", "==", "!=") && !p.seesEquals(); first = false {
		at, right := p.advance(), p.addition()
		p.requireAnalytic(at, left, right)
		if at.text != "==" && at.text != "!=" {
			left, right = p.asReal(at, left), p.asReal(at, right)
		}
		link, kind := p.Compare(comparisons[at.text], left, right), tree.Binary
		if !first {
			link.Re, kind = p.MulParts(result.Re, link.Re), tree.Link
		}
		p.reading.join(2, kind, at.text)
		result, left, p.notation = link, right, notation{}
	}
	return result
}

func (p *parser) addition() expr.Complex {
	first := p.token.column
	z := p.multiplication()
	terms := append(make([]addend, 0, minOperands), addend{Complex: z})
	for p.sees("+", "-") {
		at, ofZ := p.advance(), p.notation
		column := p.token.column
		term := addend{p.multiplication(), at.text == "-"}
		p.reading.join(2, tree.Binary, at.text)
		p.requireHomogeneous(z, first, term.Complex, column)
		p.noteArithmetic(at.text, z, ofZ, term.Complex)
		z, terms = p.trackNaN(at, p.addTerm(z, term)), append(terms, term)
	}
	if gathered, ok := p.mergeSum(terms); ok {
		return gathered
	}
	return z
}

func (p *parser) multiplication() expr.Complex {
	z := p.signed()
	for divided := false; p.sees("*", "/", "%") || p.seesFactor(); {
		at, next, unsigned := token{column: p.token.column, raw: "*", text: "*"}, p.token, p.seesFactor()
		// Neither 1/2 x nor e^2x says how far its first operator reaches, unless an unknown follows.
		adjacent := p.token.column == p.previous.end()
		ambiguous := unsigned && (divided && (adjacent || !p.isMathematica()) || adjacent && p.exponentEnd == p.token.column)
		if !unsigned {
			at = p.advance()
		}
		ofZ := p.notation
		w := p.signed()
		p.reading.join(2, tree.Binary, at.text)
		if divided = at.text != "*"; ambiguous && (p.relation == nil || p.relation.survey == nil) && !p.Has(w, expr.Unknown) {
			fail(next.column, "it is not clear whether %s belongs to the quotient or the power before it; write * before it, or use brackets", quote(next.raw))
		}
		p.noteArithmetic(at.text, z, ofZ, w)
		switch at.text {
		case "*":
			if p.checksUnknown(z) && p.checksUnknown(w) {
				p.notLinear(at)
			}
			z = p.trackNaN(at, p.Product(z, w))
		case "/":
			p.requireLinear(at, w)
			z = p.trackNaN(at, p.Quotient(z, w))
		default:
			z = p.invoke(at, builtins["mod"], []expr.Complex{z, w})
		}
	}
	return z
}

func (p *parser) signed() expr.Complex { return p.signsBefore(p.exponentiation) }

// signsBefore reads any signs, and then the part that they apply to.
func (p *parser) signsBefore(part func() expr.Complex) expr.Complex {
	if !p.sees("-", "+", "!") {
		return part()
	}
	at, z := p.advance(), p.nested(func() expr.Complex { return p.signsBefore(part) })
	switch at.text {
	case "-":
		p.reading.join(1, tree.Prefix, "-")
		p.noteNegation()
		return p.Negative(z)
	case "!":
		p.reading.join(1, tree.Prefix, "not")
		p.requireAnalytic(at, z)
		p.notation = notation{}
		return p.Not(z)
	}
	return z
}

func (p *parser) exponentiation() expr.Complex {
	z := p.operand()
	if p.token.kind == tokenSuperscript {
		at := p.advance()
		p.reading.number(at.value)
		p.reading.join(2, tree.Binary, "^")
		return p.toPower(at, z, p.notation, p.Number(at.value))
	}
	for p.sees("^") {
		at, ofZ, exponent := p.advance(), p.notation, p.exponentiation
		if p.matlab { // its powers group to the left
			exponent = p.operand
		}
		z = p.toPower(at, z, ofZ, p.nested(func() expr.Complex { return p.signsBefore(exponent) }))
		p.reading.join(2, tree.Binary, "^")
		if p.previous.kind != tokenSymbol {
			p.exponentEnd = p.previous.end()
		}
	}
	return z
}

// toPower makes z to the power w, which has just been read.
func (p *parser) toPower(at token, z expr.Complex, ofZ notation, w expr.Complex) expr.Complex {
	n, ok := p.ValueOf(w)
	if !ok || imag(n) != 0 || !realmath.IsWhole(real(n)) || real(n) < 0 || real(n) > expr.MaxComplexProductPower {
		p.requireLinear(at, z, w)
	}
	if n != 1 && (p.checksUnknown(z) || p.checksUnknown(w)) {
		p.notLinear(at)
	}
	p.notation = ofZ.or(p.notation)
	power := p.continuing(func() expr.Complex { return p.Pow(z, w) }, z, w)
	if ofZ.minusIm && (ofZ.withJ && at.raw == "**" || followsC99(at, ofZ)) && z.IsReal() && w.IsReal() {
		power = p.Conjugate(power) // Python takes the lower side of the cut
	}
	return p.trackNaN(at, power)
}

func (p *parser) operand() expr.Complex {
	at := p.token.column
	z := p.postfixes(p.primary())
	p.noteLoose(at, z)
	return z
}

// primary reads an operand up to its primes. It reports whether a bracket after it holds its argument.
func (p *parser) primary() (z expr.Complex, applicable bool) {
	t := p.token
	p.notation = notation{}
	switch {
	case t.kind == tokenNumber:
		suffix := t.raw[len(t.raw)-1]
		p.notation.withJ = suffix == 'j' || suffix == 'J'
		p.notation.complex = p.notation.withJ || suffix == 'i' || suffix == 'I'
		p.reading.number(t.value)
		return p.Number(p.advance().value), false
	case t.kind == tokenName:
		if z, ok := p.leibniz(t); ok {
			return z, true
		}
		p.advance()
		return p.named(t)
	case p.sees("("), p.sees("[") && p.relation != nil:
		z = p.bracketed()
		return z, (p.mode == conditionMode || p.column != nil) && p.Has(z, expr.Unknown) && p.token.column == p.previous.end()
	case t.raw == "|":
		fail(t.column, `found "|"; write abs(...) for a modulus`)
	}
	p.unexpected(`a number, a name or "("`)
	return z, false
}

// named makes the operand that starts with a name, which has been read.
func (p *parser) named(t token) (z expr.Complex, applicable bool) {
	if z, ok := p.subscripted(t); ok {
		return z, true
	}
	if p.token.opens() && !t.qualified && !p.defines(t.raw) || t.qualified && t.text == "diff" {
		if z, ok := p.operatorCall(t); ok {
			p.noteCall(t)
			return z, p.Has(z, expr.Unknown) && p.token.column == p.previous.end()
		}
	}
	if z, ok := p.unknown(t); ok {
		return z, true
	}
	if f := p.function(t); f != nil && p.token.kind == tokenPrimes {
		z = p.inline(t, f, expr.X)
		p.noteName(t, z)
		z = p.differentiate(t, z, p.primes())
		if !p.token.opens() {
			p.requireVariable(t)
		}
		return z, true
	}
	// A parameter right before a bracket is no factor: it may be meant as a function, as in n(x).
	spaced := p.token.column > p.previous.end()
	if p.token.opens() && (!p.seesFactor() || !p.isValue(t) || !spaced && !p.hasRole(t.text)) {
		p.noteCall(t)
		return p.call(t), false
	}
	return p.nameOperand(t), false
}

// bracketed reads an expression in the brackets that open here.
func (p *parser) bracketed() expr.Complex {
	open := p.advance()
	z := p.nested(p.conditional)
	p.closeBracket(open)
	return z
}

func (p *parser) closeBracket(open token) {
	closer := ")"
	if open.text == "[" {
		closer = "]"
	}
	if !p.sees(closer) {
		p.unexpected(fmt.Sprintf("%q to close the %q at column %d", closer, open.raw, open.column))
	}
	p.advance()
}

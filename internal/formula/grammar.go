package formula

import (
	"fmt"
	"slices"
)

// The rules of the grammar. From the loosest binding to the tightest: ?:, or, and, not, comparisons,
// sums, products, signs, powers. Runs of one level are loops, so only true nesting takes stack.

func (p *parser) conditional() pair {
	var cases [][2]pair
	z := p.disjunction()
	for p.sees("?") {
		question := p.advance()
		p.requireFixed(question, z)
		cases = append(cases, [2]pair{z, p.nested(p.conditional)})
		if !p.sees(":") {
			p.unexpected(fmt.Sprintf(`":" and a value for the "?" at column %d`, question.column))
		}
		p.advance()
		z = p.disjunction()
	}
	return p.firstTrue(cases, z)
}

// firstTrue makes the value of the first pair of condition and value whose condition holds.
func (p *parser) firstTrue(cases [][2]pair, otherwise pair) pair {
	for _, c := range slices.Backward(cases) {
		otherwise = p.either(c[0], c[1], otherwise)
	}
	return otherwise
}

func (p *parser) disjunction() pair {
	z := p.conjunction()
	for p.sees("or") {
		at, w := p.advance(), p.conjunction()
		p.requireFixed(at, z, w)
		z = p.or(z, w)
	}
	return z
}

func (p *parser) conjunction() pair {
	z := p.negation()
	for p.sees("and") {
		at, w := p.advance(), p.negation()
		p.requireFixed(at, z, w)
		z = p.and(z, w)
	}
	return z
}

func (p *parser) negation() pair {
	if !p.sees("not") {
		return p.comparison()
	}
	at, z := p.advance(), p.nested(p.negation)
	p.requireFixed(at, z)
	return p.not(z)
}

// comparison reads a < b < c as a < b and b < c.
func (p *parser) comparison() pair {
	left := p.addition()
	result := left
	for first := true; p.sees("<", "<=", ">", ">=", "==", "!="); first = false {
		at, right := p.advance(), p.addition()
		p.requireFixed(at, left, right)
		if at.text != "==" && at.text != "!=" {
			p.requireReal(at, left, right)
		}
		link := p.compare(comparisons[at.text], left, right)
		if !first {
			link.re = p.term(result.re, link.re)
		}
		result, left = link, right
	}
	return result
}

func (p *parser) addition() pair {
	z := p.multiplication()
	terms := append(make([]addend, 0, fewestStairs), addend{pair: z})
	for p.sees("+", "-") {
		at := p.advance()
		term := addend{p.multiplication(), at.text == "-"}
		z, terms = p.noted(at, p.plus(z, term)), append(terms, term)
	}
	if gathered, ok := p.gathered(terms); ok {
		return gathered
	}
	return z
}

func (p *parser) multiplication() pair {
	z := p.signed()
	for p.sees("*", "/", "%") || p.seesFactor() {
		at := token{column: p.token.column, raw: "*", text: "*"}
		if !p.seesFactor() {
			at = p.advance()
		}
		switch w := p.signed(); at.text {
		case "*":
			z = p.noted(at, p.product(z, w))
		case "/":
			p.requireFixed(at, w)
			z = p.noted(at, p.quotient(z, w))
		default:
			z = p.invoke(at, builtins["mod"], []pair{z, w})
		}
	}
	return z
}

func (p *parser) signed() pair {
	if !p.sees("-", "+", "!") {
		return p.exponentiation()
	}
	at, z := p.advance(), p.nested(p.signed)
	switch at.text {
	case "-":
		return p.negative(z)
	case "!":
		p.requireFixed(at, z)
		return p.not(z)
	}
	return z
}

func (p *parser) exponentiation() pair {
	z := p.operand()
	if p.token.kind == tokenSuperscript {
		at := p.advance()
		return p.toPower(at, z, p.number(at.value))
	}
	if p.sees("^") {
		at := p.advance()
		return p.toPower(at, z, p.nested(p.signed))
	}
	return z
}

func (p *parser) toPower(at token, z, w pair) pair {
	n, ok := p.valueOf(w)
	if !ok || imag(n) != 0 || !isWhole(real(n)) || real(n) < 0 || real(n) > maxComplexProductPower {
		p.requireFixed(at, z, w)
	}
	return p.noted(at, p.raised(z, w))
}

func (p *parser) operand() pair {
	t := p.token
	switch {
	case t.kind == tokenNumber:
		return p.number(p.advance().value)
	case t.kind == tokenName:
		if p.advance(); p.token.opens() && (!p.seesFactor() || !p.isValue(t)) {
			return p.call(t)
		}
		return p.named(t)
	case p.sees("("):
		p.advance()
		z := p.nested(p.conditional)
		p.closeBracket(t)
		return z
	case t.raw == "|":
		fail(t.column, `found "|"; write abs(...) for a modulus`)
	}
	p.unexpected(`a number, a name or "("`)
	return pair{}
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

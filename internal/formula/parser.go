package formula

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
)

// mode says which variable a formula may hold.
type mode uint8

const (
	scalarMode      mode = iota // none
	coefficientMode             // x
	polynomialMode              // lambda
)

// parser compiles by recursive descent. From the loosest binding to the tightest: ?:, or, and, not,
// comparisons, sums, products, signs, powers. Runs of one level are loops, so only true nesting
// takes stack.
type parser struct {
	algebra
	lexer    lexer
	scope    *Scope
	limits   Limits
	mode     mode
	previous token
	token    token

	depth       int
	size        int // tokens read, and those of the functions used
	undefinedAt int // column of the first operation that gave NaN
	commaAt     int // column of the latest comma between two digits
}

// compile returns the program of src, and its size as Limits.Length counts it.
func compile(src string, scope *Scope, m mode) (code program, size int, err error) {
	defer catch(&err)
	if scope == nil {
		scope = &Scope{}
	}
	p := &parser{lexer: newLexer(src), scope: scope, mode: m, limits: Limits{
		Depth:  cmp.Or(scope.Limits.Depth, DefaultLimits.Depth),
		Length: cmp.Or(scope.Limits.Length, DefaultLimits.Length),
	}}
	p.nodes = make([]node, 0, 16)
	p.reset()
	p.advance()
	if p.token.kind == tokenEnd {
		fail(1, "the formula is empty; write a number or an expression")
	}
	z := p.conditional()
	if p.token.kind != tokenEnd {
		p.unexpected("an operator or the end of the formula")
	}
	code = p.extract(z, nil)
	if p.uncovered != nil && slices.ContainsFunc(code.nodes, func(n node) bool { return math.IsNaN(n.value) }) {
		fail(max(p.undefinedAt, 1), "%v", p.uncovered)
	}
	if p.isUndefined(z) {
		fail(max(p.undefinedAt, 1), "this has no value (as with 0/0 or inf - inf); check the numbers and parameters in it")
	}
	return code, max(p.size, len(code.nodes)), nil
}

func (t token) opens() bool { return t.kind == tokenSymbol && (t.text == "(" || t.text == "[") }

func (p *parser) advance() token {
	p.previous, p.token = p.token, p.lexer.next()
	if p.sees(",") && p.previous.kind == tokenNumber && isDigit(firstRune(p.lexer.rest)) &&
		p.previous.column+len(p.previous.raw) == p.token.column {
		p.commaAt = p.token.column
	}
	if p.token.kind != tokenEnd {
		p.grow(1, p.token.column)
	}
	return p.previous
}

func (p *parser) grow(by, column int) {
	p.size += by
	if max(p.size, len(p.nodes)-int(variable)-1) > p.limits.Length {
		fail(column, "the formula is longer than the limit of %d terms, with its functions written out; shorten it, or use a table or pieces",
			p.limits.Length)
	}
}

func (p *parser) sees(symbols ...string) bool {
	return p.token.kind == tokenSymbol && slices.Contains(symbols, p.token.text)
}

// nested parses a part one level further in.
func (p *parser) nested(part func() pair) pair {
	if p.depth++; p.depth > p.limits.Depth {
		fail(p.previous.column, "the formula is nested deeper than the limit of %d levels; write it more flatly", p.limits.Depth)
	}
	z := part()
	p.depth--
	return z
}

func (p *parser) isUndefined(z pair) bool {
	return math.IsNaN(p.nodes[z.re].value) && !p.varies(z.re) || math.IsNaN(p.nodes[z.im].value) && !p.varies(z.im)
}

// noted returns z, the result of the operator at, and remembers where NaN first arose. That is no
// error yet, for it may be in a branch that is not taken.
func (p *parser) noted(at token, z pair) pair {
	if p.undefinedAt == 0 && p.isUndefined(z) {
		p.undefinedAt = at.column
	}
	return z
}

// requireFixed refuses operands that hold lambda, for an operator that makes no polynomial of them.
func (p *parser) requireFixed(at token, operands ...pair) {
	for _, z := range operands {
		if _, ok := p.valueOf(z); !ok && p.mode == polynomialMode {
			fail(at.column, "%s of lambda does not give a polynomial; use only sums, products and whole powers of lambda", quote(at.raw))
		}
	}
}

func (p *parser) requireReal(at token, operands ...pair) {
	for _, z := range operands {
		if !z.isReal() {
			fail(at.column, "%s needs real values, but is given a complex one; take re(...), im(...) or abs(...) of it", quote(at.raw))
		}
	}
}

func (p *parser) unexpected(wanted string) {
	t := p.token
	switch {
	case t.kind == tokenEnd:
		fail(t.column, "the formula ends early; add %s", wanted)
	case t.column == p.commaAt:
		p.decimalComma()
	case t.kind == tokenName && t.text == "if":
		fail(t.column, `found "if" after a value; write condition ? a : b`)
	case t.kind == tokenNumber && p.previous.kind == tokenNumber:
		fail(t.column, "found %s right after the number %s; write one number, or put an operator between them",
			quote(t.raw), shorten(p.previous.raw))
	case t.kind == tokenName || t.kind == tokenNumber || p.sees("("):
		fail(t.column, "an operator is missing before %s; for a product write %s*%s", quote(t.raw), shorten(p.previous.raw), shorten(t.raw))
	}
	fail(t.column, "found %s; expected %s", quote(t.raw), wanted)
}

func (p *parser) decimalComma() {
	fail(p.commaAt, "this looks like a decimal comma; write numbers with a point, as in 0.5")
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
	for _, c := range slices.Backward(cases) {
		z = p.either(c[0], c[1], z)
	}
	return z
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
	for p.sees("*", "/", "%") {
		switch at, w := p.advance(), p.signed(); at.text {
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
		if p.advance(); p.token.opens() {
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

// meaning returns what a name stands for when it is not called.
func (p *parser) meaning(t token) (z pair, ok bool) {
	if !t.qualified {
		if value, ok := p.scope.Parameters[t.text]; ok {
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
	return p.number(value), ok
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
	return p.scope.Functions[t.text]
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

func (p *parser) call(t token) pair {
	own := p.function(t)
	f, isBuiltin := findBuiltin(t.text)
	switch {
	case own != nil && isBuiltin:
		fail(t.column, `%s is both a built-in function and one in "functions"; rename the latter`, quote(t.raw))
	case own != nil:
		f = builtin{1, 1, true, func(_ *algebra, args []pair) pair { return p.expand(t, own, args[0].re) }}
	case !isBuiltin:
		p.unknownFunction(t)
	}
	open := p.advance()
	var args []pair
	if !p.sees(")", "]") {
		args = append(args, p.nested(p.conditional))
		for p.sees(",") {
			p.advance()
			args = append(args, p.nested(p.conditional))
		}
	}
	p.closeBracket(open)
	if len(args) > f.most && p.commaAt > open.column && f.most == 1 {
		p.decimalComma()
	}
	if len(args) < f.fewest || len(args) > f.most {
		fail(t.column, "%s takes %s, but is given %d", quote(t.raw), f.arity(), len(args))
	}
	if name := strings.ToLower(t.text); own == nil && (name == "pow" || name == "power") {
		return p.toPower(t, args[0], args[1])
	}
	return p.invoke(t, f, args)
}

func (p *parser) invoke(at token, f builtin, args []pair) pair {
	p.requireFixed(at, args...)
	if f.realOnly {
		p.requireReal(at, args...)
	}
	return p.noted(at, f.make(&p.algebra, args))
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
	if _, ok := p.meaning(t); ok {
		fail(t.column, "%s is not a function; for a product write %s*(...)", quote(t.raw), shorten(t.raw))
	}
	if guess := nearest(t.text, p.scope.functionNames()); guess != "" && guess != t.text {
		fail(t.column, "unknown function %s; did you mean %s?", quote(t.raw), quote(guess))
	}
	fail(t.column, `unknown function %s; define it in "functions"`, quote(t.raw))
}

package syntax

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"spps/internal/formula/expr"
	"spps/internal/formula/realmath"
	"spps/internal/formula/tree"
)

// The spellings of derivatives, and Dirac's delta.

// MaxOrder bounds the order of one derivative. Tuned: twice that of any equation in common use, and low
// enough for the product rule to stay polynomial in size.
const MaxOrder = 32

// order returns n as the order of a derivative.
func (p *parser) order(at token, n complex128) int {
	switch {
	case imag(n) != 0 || !realmath.IsWhole(real(n)) || real(n) < 0:
		fail(at.column, "the order of a derivative must be a whole number from 0; write one such as 2")
	case real(n) > MaxOrder:
		failAtLimit(at.column, "this derivative passes the limit of order %d; lower it", MaxOrder)
	}
	return int(real(n))
}

// primes reads a run of primes, and returns their number.
func (p *parser) primes() int {
	t := p.advance()
	return p.order(t, t.value)
}

// differentiate makes a derivative of z, in the sense of distributions.
func (p *parser) differentiate(at token, z expr.Complex, order int) expr.Complex {
	p.reading.differentiate(order)
	for range order {
		if p.Has(z, expr.Unknown) {
			z = p.derivativeOfUnknown(at, z)
			continue
		}
		if p.mode == PolynomialMode && p.previous.kind == tokenSymbol {
			fail(at.column, "only a named function can be differentiated here, as in f'(0)")
		}
		p.noteKnownDerivative(at)
		p.grow(p.Length(z), at.column)
		z = p.trackNaN(at, p.Derivative(z))
		p.grow(0, at.column)
	}
	return z
}

// postfixes reads the primes after an operand and, if that is applicable, its argument.
func (p *parser) postfixes(z expr.Complex, applicable bool) expr.Complex {
	for {
		switch t := p.token; {
		case t.kind == tokenPrimes:
			if p.previous.kind == tokenNumber || t.column > p.previous.end() && t.raw[0] == '"' {
				fail(t.column, "found %s, which stands for a derivative, but not after a name or a bracket; remove it", quote(t.raw))
			}
			bracket := p.previous.kind == tokenSymbol
			z = p.differentiate(t, z, p.primes())
			applicable = applicable || bracket && p.token.column == p.previous.end()
		case p.sees(".diff"):
			p.advance()
			if !p.sees("(") {
				p.unexpected(`"(" and the variable, as in u(x).diff(x, 2)`)
			}
			open := p.advance()
			z, applicable = p.differentiate(t, z, p.orders(t)), false
			p.closeBracket(open)
		case t.kind == tokenName && p.previous.kind == tokenSymbol && t.column == p.previous.end() && p.hasVariable() && !p.defines(t.raw) && p.subscriptOrder(t.text) > 0:
			z, applicable = p.differentiate(t, z, p.order(t, complex(float64(p.subscriptOrder(p.advance().text)), 0))), true // (p*u_x)_x
		case applicable && t.opens(), p.sees(".subs"):
			of := p.notation
			argument := p.argument()
			p.requireAnalytic(t, argument)
			z, applicable, p.notation = p.valueAt(t, z, p.asReal(t, argument).Re), false, of
		default:
			return z
		}
	}
}

// argument reads where a function is taken: (a), Dedalus's (x=a), or SymPy's .subs(x, a).
func (p *parser) argument() expr.Complex {
	substitutes := p.sees(".subs")
	if substitutes {
		if p.advance(); !p.sees("(") {
			p.unexpected(`"(" and the variable, as in u(x).subs(x, 0)`)
		}
	}
	open, mark := p.advance(), p.reading.mark()
	z := p.nested(p.conditional)
	switch isVariable := z == (expr.Complex{Re: expr.X}); {
	case substitutes && (!isVariable || !p.sees(",")):
		fail(open.column, "only the variable can be replaced; write as in .subs(%s, 0)", shorten(p.variableName))
	case substitutes, isVariable && p.sees("="):
		if p.advance(); p.token.kind == tokenPrimes {
			fail(p.token.column, "an end is named by its value; write as in u(%s=0)", shorten(p.variableName))
		}
		p.reading.drop(mark)
		z = p.nested(p.conditional)
	}
	p.closeBracket(open)
	return z
}

// valueAt makes z, a function of the variable, at another argument.
func (p *parser) valueAt(at token, z expr.Complex, argument expr.Ref) expr.Complex {
	p.reading.apply(argument == expr.X)
	switch {
	case argument == expr.X:
		return z
	case p.Has(z, expr.Unknown):
		return p.unknownAt(at, z, argument)
	}
	f := &expr.Function{Code: p.Extract(z, nil)}
	f.Size = len(f.Code.Nodes)
	return p.applied(at, f, argument)
}

// fraction matches Leibniz's notation: the order, the name that is differentiated if there is one, and the
// denominator.
var (
	numerator   = `^[d∂](?:\s*(?:\^|\*\*)\s*(\d+)|([²³⁴⁵⁶⁷⁸⁹\d]))?\s*`
	denominator = `\s*/\s*[d∂](\pL[\pL\d_]*)(?:\s*(?:\^|\*\*)\s*(\d+)|([²³⁴⁵⁶⁷⁸⁹]))?`

	fraction        = regexp.MustCompile(numerator + `(?:(\pL[\pL\d_]*)(?:\((\pL[\pL\d_]*)\))?)?` + denominator)
	bracketOnTop    = regexp.MustCompile(numerator + `[(\[]`)
	denominatorOnly = regexp.MustCompile(`^` + denominator)
)

// matchFraction returns the groups of fraction. It first looks for the d below the line, which costs far less.
func matchFraction(text string) []string {
	_, below, _ := strings.Cut(text, "/")
	if r := firstRune(strings.TrimLeftFunc(below, isBlank)); r != 'd' && r != '∂' {
		return nil
	}
	return fraction.FindStringSubmatch(text)
}

// writtenOrder returns the order in the groups of a power and of a superscript, or 1 if both are empty.
func (p *parser) writtenOrder(at token, groups []string) int {
	digits := fromSuperscript.Replace(groups[0] + groups[1])
	if digits == "" {
		return 1
	}
	n, _ := strconv.ParseFloat(digits, 64) // infinite if out of range
	return p.order(at, complex(n, 0))
}

// orderBelow returns the order in the groups of a denominator, or false if it is no differential.
func (p *parser) orderBelow(at token, groups []string) (order int, ok bool) {
	by := Canonical(groups[0])
	if p.defines("d" + groups[0]) {
		return 0, false
	}
	if digits, found := strings.CutPrefix(by, p.variableName); found && len(digits) == 1 && isDigit(rune(digits[0])) {
		return p.writtenOrder(at, []string{digits, ""}), true // d2u/dx2
	}
	if by != p.variableName && (by == "x" || utf8.RuneCountInString(by) == 1 || slices.Contains(otherVariables[CoefficientMode], by)) {
		p.otherVariable(at, by)
	}
	return p.writtenOrder(at, groups[1:]), by == p.variableName
}

func (p *parser) otherVariable(at token, name string) {
	fail(at.column, `this is a derivative by %[1]s, but the variable is %[2]s; write %[2]s, or add "variable": %[3]s`, shorten(name), shorten(p.variableName), quote(name))
}

// skip moves on by some bytes from the start of the current token.
func (p *parser) skip(bytes int) {
	t := p.token
	p.token.width = utf8.RuneCountInString(t.rest[:bytes])
	p.lexer.rest, p.lexer.column = t.rest[bytes:], t.column+p.token.width
	p.token.kind, p.token.raw = tokenName, t.rest[:bytes]
	p.advance()
}

// leibniz reads du/dx, d^2u/dx^2, d/dx(…) or d(…)/dx, if one starts at the current token.
func (p *parser) leibniz(t token) (z expr.Complex, ok bool) {
	if t.text[0] != 'd' || !p.hasVariable() || t.text != "d" && p.defines(t.raw) || !strings.Contains(t.rest, "/") {
		return z, false
	}
	var above, below int
	if m := matchFraction(t.rest); m != nil && (m[4] == "" || Canonical(m[4]) == p.variableName) {
		if below, ok = p.orderBelow(t, m[5:]); !ok {
			return z, false
		}
		above = p.writtenOrder(t, m[1:])
		if p.skip(len(m[0])); m[3] != "" {
			z = p.plainName(token{kind: tokenName, column: t.column, raw: m[3], text: Canonical(m[3])})
		} else {
			z = p.nested(p.operatorOperand)
		}
	} else if m := bracketOnTop.FindStringSubmatch(t.rest); m != nil && !p.defines("d") {
		above = p.writtenOrder(t, m[1:])
		p.skip(len(m[0]) - len("("))
		z = p.bracketed()
		if m = denominatorOnly.FindStringSubmatch(p.token.rest); m != nil {
			below, ok = p.orderBelow(t, m[1:])
		}
		if !ok {
			fail(t.column, `"d" is not defined; for a derivative write d(...)/d%s, and for a product give d a value and write d*(...)`, shorten(p.variableName))
		}
		p.skip(len(m[0]))
	} else {
		return z, false
	}
	if above != below {
		fail(t.column, "this derivative has the order %d above the line and %d below; write as in d^2u/d%s^2", above, below, shorten(p.variableName))
	}
	return p.differentiate(t, z, above), true
}

// operatorOperand reads what d/dx acts on. Only a bracket or one name says how far that goes.
func (p *parser) operatorOperand() expr.Complex {
	if p.token.opens() {
		return p.bracketed()
	}
	if p.token.kind == tokenName {
		if z := p.operand(); p.Has(z, expr.Unknown) && !p.seesFactor() && !p.sees("*", "/", "^") {
			return z
		}
	}
	fail(p.token.column, "it is not clear what the derivative acts on; put that in brackets, as in d/d%s(...)", shorten(p.variableName))
	return expr.Complex{}
}

// plainName makes the operand of a name that stands within the spelling of a derivative.
func (p *parser) plainName(t token) expr.Complex {
	if z, ok := p.unknown(t); ok {
		return z
	}
	return p.nameOperand(t)
}

// subscriptOrder returns the order of a subscript such as _xx, or 0 if it is none.
func (p *parser) subscriptOrder(subscript string) int {
	order := strings.Count(subscript, p.variableName)
	if subscript != "_"+strings.Repeat(p.variableName, order) {
		return 0
	}
	return order
}

// subscripted reads a name such as u_xx, unless the request defines it. A parameter has no such
// derivative, since k_x is more likely a name of its own.
func (p *parser) subscripted(t token) (z expr.Complex, ok bool) {
	k := strings.LastIndexByte(t.text, '_')
	if k <= 0 || t.qualified || !p.hasVariable() || p.defines(t.raw) {
		return z, false
	}
	order := p.subscriptOrder(t.text[k:])
	if order == 0 || p.relation != nil && slices.Contains(p.relation.unknowns, t.text) {
		return z, false
	}
	base := token{kind: tokenName, column: t.column, raw: t.text[:k], text: t.text[:k]}
	if z, ok = p.unknown(base); !ok && p.function(base) != nil {
		z, ok = p.nameOperand(base), true
	}
	if ok {
		z = p.differentiate(t, z, p.order(t, complex(float64(order), 0)))
	}
	return z, ok
}

// operatorCall reads the arguments of diff, D, Derivative, dx, delta, left, right or integral, if that is the name.
func (p *parser) operatorCall(t token) (z expr.Complex, ok bool) {
	if p.column != nil && !slices.Contains(p.column.Unknowns, t.text) {
		if z, ok := p.columnCall(t); ok {
			return z, true
		}
	}
	isDerivative := t.text == "diff" || t.text == "D" || t.text == "Derivative" || t.text == "d"+p.variableName
	switch {
	case p.relation != nil && slices.Contains(p.relation.unknowns, t.text), p.column != nil && slices.Contains(p.column.Unknowns, t.text):
		return z, false
	case isDelta(t.text):
		return p.delta(t), true
	case p.mode == conditionMode && (t.text == "left" || t.text == "right"): // Dedalus's left(u)
		end := p.relation.ends[0]
		if t.text == "right" {
			end = p.relation.ends[1]
		}
		z = p.bracketed()
		p.reading.number(complex(end, 0))
		return p.valueAt(t, z, p.Constant(end)), true
	case !isDerivative || !p.hasVariable():
		return z, false
	case t.text == "Derivative" && p.sees("["): // Derivative[2][u][x]
		mark := p.reading.mark()
		n, _ := p.ValueOf(p.bracketed())
		p.reading.drop(mark)
		if !p.sees("[") {
			p.unexpected(`"[", as in Derivative[2][u][x]`)
		}
		return p.postfixes(p.differentiate(t, p.bracketed(), p.order(t, n)), true), true
	}
	open, order := p.advance(), 1
	if z = p.nested(p.conditional); p.sees(",") {
		of := p.notation
		p.advance()
		order, p.notation = p.orders(t), of
	}
	p.closeBracket(open)
	return p.differentiate(t, z, order), true
}

// orders reads what follows the first argument of diff, and returns the order in all: x, or x, 2, or
// x, x, or {x, 2}, or (x, 2), or x$2, or 2 alone.
func (p *parser) orders(at token) (total int) {
	defer p.reading.drop(p.reading.mark())
	closer, afterVariable := "", false
	for {
		if closer == "" && p.sees("{", "(") {
			closer = map[string]string{"{": "}", "(": ")"}[p.advance().text]
		}
		switch t := p.token; {
		case t.kind == tokenName && t.text == p.variableName:
			p.advance()
			total, afterVariable = total+1, true
		case t.kind == tokenName && !p.defines(t.raw) && t.text != "d":
			p.otherVariable(t, t.text)
		default:
			n, constant := p.ValueOf(p.nested(p.conditional))
			if !constant || t.kind == tokenName && !afterVariable {
				fail(t.column, "a derivative can be taken only by the variable here; write as in diff(u, %s, 2)", shorten(p.variableName))
			}
			if total += p.order(t, n); afterVariable {
				total--
			}
			afterVariable = false
		}
		if closer != "" && p.sees(closer) {
			closer = ""
			p.advance()
		}
		if total = p.order(at, complex(float64(total), 0)); !p.sees(",", "$") {
			return total
		}
		p.advance()
	}
}

func isDelta(name string) bool {
	return name == "delta" || name == "δ" || strings.EqualFold(name, "dirac") || strings.EqualFold(name, "diracdelta")
}

// delta reads the argument of Dirac's delta.
func (p *parser) delta(t token) expr.Complex {
	if p.column != nil {
		fail(t.column, "a delta cannot be integrated here; write the value at its point, as in %s(0.5)", shorten(p.column.Unknowns[0]))
	}
	if p.mode != FunctionMode && p.mode != equationMode {
		fail(t.column, `Dirac's delta can stand only in an "equation"; beside p, q and r, give an entry of "interfaces" with the matrix [[1, 0], [strength, 1]]`)
	}
	z := p.bracketed()
	p.reading.join(1, tree.Call, "delta")
	p.requireAnalytic(t, z)
	if _, constant := p.ValueOf(z); constant && (p.relation == nil || p.relation.survey == nil) {
		fail(t.column, "the argument of this delta does not depend on %[1]s; write as in delta(%[1]s - 1)", shorten(p.variableName))
	}
	return expr.Complex{Re: p.Delta(p.asReal(t, z).Re)}
}

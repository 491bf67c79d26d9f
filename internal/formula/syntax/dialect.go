package syntax

import (
	"fmt"
	"regexp"
	"strings"

	"spps/internal/formula/expr"
	"spps/internal/formula/tree"
)

// What NumPy, MATLAB and Mathematica write beyond the common language.

var (
	// functionHead starts an anonymous function of x in Python or MATLAB.
	functionHead = regexp.MustCompile(`^\s*(lambda\s+(\pL\w*)\s*:|@\s*\(\s*(\pL\w*)\s*\))`)
	// precisionMark follows the digits of a Mathematica number, as in 1.5`20.
	precisionMark = regexp.MustCompile("^``?[0-9]*(\\.[0-9]*)?")
)

// skipWrapper drops what surrounds an expression in a program: the head of a function of the variable
// (of any, if that is empty), and a last semicolon.
func (l *lexer) skipWrapper(m Mode, variable string) {
	if (m == CoefficientMode || m == FunctionMode) && strings.ContainsAny(l.rest, ":@") {
		if head := functionHead.FindStringSubmatch(l.rest); head != nil && (variable == "" || head[2]+head[3] == variable) {
			l.take(tokenEnd, len(head[0]))
		}
	}
	if trimmed, ok := strings.CutSuffix(strings.TrimRightFunc(l.rest, isBlank), ";"); ok {
		l.rest = trimmed
	}
}

// isMATLAB reports whether src starts with @(x) or has several .^ and no square bracket. One .^ proves
// nothing: Mathematica prints a power of the number "2." as 2.^x.
func isMATLAB(src string) bool {
	return strings.HasPrefix(strings.TrimSpace(src), "@") || strings.Count(src, ".^") > 1 && !strings.Contains(src, "[")
}

// namedCharacters are those that Mathematica copies as \[Name].
var namedCharacters = map[string]string{
	"Pi": "π", "Infinity": "∞", "ImaginaryI": "I", "ExponentialE": "E",
	"Alpha": "α", "Beta": "β", "Gamma": "γ", "Delta": "δ", "Epsilon": "ϵ", "CurlyEpsilon": "ε", "Zeta": "ζ", "Eta": "η",
	"Theta": "θ", "Kappa": "κ", "Lambda": "λ", "Mu": "μ", "Nu": "ν", "Xi": "ξ", "Rho": "ρ", "Sigma": "σ", "Tau": "τ",
	"Phi": "ϕ", "CurlyPhi": "φ", "Chi": "χ", "Psi": "ψ", "Omega": "ω", "HBar": "ℏ",
	"CapitalGamma": "Γ", "CapitalDelta": "Δ", "CapitalOmega": "Ω",
}

// namedCharacter reads \[Name] as the name of one letter, or returns nil.
func (l *lexer) namedCharacter() *token {
	after, ok := strings.CutPrefix(l.rest, `\[`)
	length := prefixLength(after, startsName)
	letter := namedCharacters[after[:length]]
	if !ok || letter == "" || !strings.HasPrefix(after[length:], "]") {
		return nil
	}
	t := l.take(tokenName, len(`\[]`)+length)
	t.raw, t.text = letter, letter
	return t
}

// end returns the column just after the token.
func (t token) end() int { return t.column + t.width }

// seesFactor reports whether a product is written here without its sign. Outside equations and their functions
// that is so only for a space in a formula with square brackets, which is Mathematica's.
func (p *parser) seesFactor() bool {
	spaced := p.token.column > p.previous.end()
	return (p.mathematica && spaced || p.relation != nil || p.mode == FunctionMode) &&
		(p.token.kind == tokenName && p.token.text != "if" || p.sees("(") || p.relation != nil && p.sees("[") ||
			p.mathematica && spaced && p.token.kind == tokenNumber && p.previous.kind != tokenNumber)
}

// isMathematica reports whether a text with square brackets can only be Mathematica's. An equation may
// also group with them, but Mathematica's has its unknown before one, as in u[x].
func (p *parser) isMathematica() bool {
	return p.mathematica && (p.relation == nil || strings.Contains(p.source, "["+p.variableName+"]") || strings.Contains(p.source, "=="))
}

// dialectCall returns the function that a call means in the language of its spelling, where
// languages disagree on the arguments or only some have it. A function of the request goes before it.
func dialectCall(name, open token) (f builtin, ok bool) {
	overBase := func(number, base int) builtin {
		return builtin{fewest: 1, most: 2, make: func(c *expr.ComplexBuilder, args []expr.Complex) expr.Complex {
			if len(args) == 1 {
				return c.Log(args[0])
			}
			return c.Quotient(c.Log(args[number]), c.Log(args[base]))
		}}
	}
	switch {
	case name.raw == "math.log", name.raw == "cmath.log", name.raw == "sympy.log", name.raw == "sp.log":
		return overBase(0, 1), true
	case name.raw == "Log" && open.text == "[":
		return overBase(1, 0), true
	case name.raw == "ArcTan" && open.text == "[":
		return builtin{fewest: 1, most: 2, make: func(c *expr.ComplexBuilder, args []expr.Complex) expr.Complex {
			switch {
			case len(args) == 1:
				return c.Atan(args[0])
			case !allReal(args):
				fail(name.column, "ArcTan[x, y] needs real values, but is given a complex one; take Re[...] of it")
			}
			return expr.Complex{Re: c.Argument(expr.Complex{Re: args[0].Re, Im: args[1].Re})}
		}}, true
	case strings.EqualFold(name.raw, "complex"):
		return builtin{fewest: 1, most: 2, make: func(c *expr.ComplexBuilder, args []expr.Complex) expr.Complex {
			if len(args) == 1 {
				return args[0]
			}
			return c.Sum(args[0], c.TimesI(args[1]))
		}}, true
	}
	return f, false
}

// piecewiseCall reads the arguments of Mathematica's Piecewise[{{value, condition}, ...}, otherwise].
func (p *parser) piecewiseCall() expr.Complex {
	expect := func(symbol string) {
		if !p.sees(symbol) {
			p.unexpected(fmt.Sprintf("%q, as in Piecewise[{{value, condition}, ...}, otherwise]", symbol))
		}
		p.advance()
	}
	open, mark := p.advance(), p.reading.mark()
	var cases [][2]expr.Complex
	var values notation
	for separator := "{"; separator == "{" || p.sees(","); separator = "," {
		expect(separator)
		expect("{")
		value := p.nested(p.conditional)
		values = values.or(p.notation)
		expect(",")
		condition := p.nested(p.conditional)
		p.reading.swap()
		p.requireAnalytic(open, condition)
		expect("}")
		cases = append(cases, [2]expr.Complex{condition, value})
	}
	expect("}")
	var otherwise expr.Complex
	if p.sees(",") {
		p.advance()
		otherwise = p.nested(p.conditional)
	} else {
		p.reading.number(0)
	}
	p.reading.gather(mark, tree.Cases, "")
	p.closeBracket(open)
	p.notation = values.or(p.notation)
	return p.firstTrue(cases, otherwise)
}

// ambiguousFunctions are the functions that languages define in different ways, each with what to write instead.
var ambiguousFunctions = map[string]string{
	"sinc":      "sin(x)/x, or sin(pi*x)/(pi*x) for that of NumPy and MATLAB",
	"round":     "floor(x + 0.5)",
	"rem":       "mod(a, b), which takes the sign of b",
	"fmod":      "mod(a, b), which takes the sign of b",
	"piecewise": "condition ? a : b",
}

// marksMissing reports whether src is what a spreadsheet or a data frame writes for no value.
func marksMissing(src string) bool {
	switch strings.ToLower(strings.TrimSpace(src)) {
	case "n/a", "#n/a", "na", "<na>", "null", "none", "-", "indeterminate":
		return true
	}
	return false
}

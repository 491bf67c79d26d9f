package syntax

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"sync"

	"spps/internal/formula/expr"
)

// Mode says which variables a formula may hold.
type Mode uint8

// The modes.
const (
	ScalarMode      Mode = iota // none
	CoefficientMode             // x
	PolynomialMode              // lambda
	columnMode                  // x, lambda and a mode
	FunctionMode                // x and lambda, with deltas
	equationMode                // those, and unknowns
	conditionMode               // the same, with unknowns at the ends too
)

// parser compiles by recursive descent, within the limits.
type parser struct {
	expr.ComplexBuilder
	source   string
	lexer    lexer
	scope    Scope
	limits   Limits
	mode     Mode
	previous token
	token    token
	// mathematica says that the text has square brackets, which only Mathematica's dialect uses.
	mathematica bool
	// matlab says that the text can only be MATLAB's.
	matlab bool
	// notation is that of the value that was read last.
	notation notation
	// hasContinued says that a function has been continued beyond its real domain.
	hasContinued bool

	// relation is the state of an equation or a condition, and nil in any other mode.
	relation *relation
	// column is that of a formula in a mode.
	column *column
	// reading, unless it is nil, notes the tree of the text.
	reading *reading
	// variableName and eigenvalueName are the names of x and lambda.
	variableName, eigenvalueName string

	depth       int
	size        int // tokens read, and those of the functions used
	undefinedAt int // column of the first operation that gave NaN
	exponentEnd int // column just after the latest exponent that has no brackets
	commaAt     int // column of the latest comma between two digits
}

// parsers is a pool, because the storage of a parser costs more to allocate than a short formula does to
// compile.
var parsers = sync.Pool{New: func() any { return new(parser) }}

func newParser(src string, scope Scope, limits Limits, m Mode) *parser {
	p := parsers.Get().(*parser)
	*p = parser{ComplexBuilder: p.ComplexBuilder, source: src, lexer: newLexer(src), scope: scope, mode: m, mathematica: strings.Contains(src, "["), limits: Limits{
		Depth:  cmp.Or(limits.Depth, DefaultLimits.Depth),
		Length: cmp.Or(limits.Length, DefaultLimits.Length),
	}}
	p.matlab, p.Continued = isMATLAB(src), false
	p.variableName, p.eigenvalueName = scope.Roles()
	p.lexer.equations = m >= equationMode
	p.lexer.skipWrapper(m, p.variableName)
	p.Reset()
	return p
}

// release drops every reference to the request, whose whole body the text of a token may keep alive.
func (p *parser) release() {
	if cap(p.Nodes) <= expr.MaxPooledNodes {
		p.Tables, p.LookupErr = nil, nil
		*p = parser{ComplexBuilder: p.ComplexBuilder}
		parsers.Put(p)
	}
}

// Compile returns the function that src stands for. Its error is an *Error.
func Compile(src string, scope Scope, limits Limits, m Mode) (f expr.Function, err error) {
	defer func() {
		if err != nil && marksMissing(src) {
			err = &Error{Column: 1, Detail: quote(src) + " marks a missing value; give a number"}
		}
	}()
	defer catch(&err)
	p := newParser(src, scope, limits, m)
	defer p.release()
	p.advance()
	if p.token.kind == tokenEnd {
		fail(1, "the formula is empty; write a number or an expression")
	}
	return p.finish(p.conditional())
}

// finish returns the function of z, which must have been read up to the end of the text.
func (p *parser) finish(z expr.Complex) (f expr.Function, err error) {
	if p.token.kind != tokenEnd {
		p.unexpected("an operator or the end of the formula")
	}
	code := p.Extract(z, nil)
	if p.LookupErr != nil && slices.ContainsFunc(code.Nodes, func(n expr.Node) bool { return math.IsNaN(n.Value) }) {
		fail(max(p.undefinedAt, 1), "%v", p.LookupErr)
	}
	if p.isUndefined(z) {
		return f, &Error{Column: max(p.undefinedAt, 1), NotFinite: true, Detail: "this has no value (as with 0/0 or inf - inf); check the numbers and parameters in it"}
	}
	return expr.Function{Code: code, Size: max(p.size, len(code.Nodes)), WrittenComplex: p.notation.complex, Continued: p.hasContinued}, nil
}

func (t token) opens() bool { return t.kind == tokenSymbol && (t.text == "(" || t.text == "[") }

// advance moves on by one token, and returns the one that it has passed.
func (p *parser) advance() token {
	p.step()
	return p.previous
}

// step is kept apart from advance, so that the copy of a token that nobody reads is optimised away.
func (p *parser) step() {
	p.previous = p.token
	p.token = *p.lexer.next()
	if p.sees(",") && p.previous.kind == tokenNumber && isDigit(firstRune(p.lexer.rest)) &&
		p.previous.end() == p.token.column {
		p.commaAt = p.token.column
	}
	if p.token.kind != tokenEnd {
		p.grow(1, p.token.column)
	}
}

func (p *parser) grow(by, column int) {
	p.size += by
	if max(p.size, len(p.Nodes)-int(expr.X)-1) > p.limits.Length {
		failAtLimit(column, "the formula is longer than the limit of %d terms, with its functions written out; shorten it, or use a table or pieces",
			p.limits.Length)
	}
}

func (p *parser) sees(symbols ...string) bool {
	for _, symbol := range symbols {
		// The first bytes mostly differ, and comparing them takes no call.
		if p.token.kind == tokenSymbol && p.token.text[0] == symbol[0] && p.token.text == symbol {
			return true
		}
	}
	return false
}

// nested parses a part one level further in.
func (p *parser) nested(part func() expr.Complex) expr.Complex {
	if p.depth++; p.depth > p.limits.Depth {
		failAtLimit(p.previous.column, "the formula is nested deeper than the limit of %d levels; write it more flatly", p.limits.Depth)
	}
	z := part()
	p.depth--
	return z
}

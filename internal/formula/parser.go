package formula

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"sync"
)

// mode says which variable a formula may hold.
type mode uint8

const (
	scalarMode      mode = iota // none
	coefficientMode             // x
	polynomialMode              // lambda
)

// parser compiles by recursive descent, within the limits.
type parser struct {
	algebra
	lexer    lexer
	scope    *Scope
	limits   Limits
	mode     mode
	previous token
	token    token
	// mathematica says that the text has square brackets.
	mathematica bool

	depth       int
	size        int // tokens read, and those of the functions used
	undefinedAt int // column of the first operation that gave NaN
	commaAt     int // column of the latest comma between two digits
}

// parsers lend their storage, which costs more to allocate than a short formula does to compile.
var parsers = sync.Pool{New: func() any { return new(parser) }}

func newParser(src string, scope *Scope, m mode) *parser {
	if scope == nil {
		scope = &Scope{}
	}
	p := parsers.Get().(*parser)
	*p = parser{algebra: p.algebra, lexer: newLexer(src), scope: scope, mode: m, mathematica: strings.Contains(src, "["), limits: Limits{
		Depth:  cmp.Or(scope.Limits.Depth, DefaultLimits.Depth),
		Length: cmp.Or(scope.Limits.Length, DefaultLimits.Length),
	}}
	p.lexer.skipFrame(m)
	p.reset()
	return p
}

// release drops every reference to the request, whose whole body the text of a token may keep alive.
func (p *parser) release() {
	if cap(p.nodes) <= maxPooled {
		p.tables, p.uncovered = nil, nil
		*p = parser{algebra: p.algebra}
		parsers.Put(p)
	}
}

// compile returns the program of src, and its size as Limits.Length counts it.
func compile(src string, scope *Scope, m mode) (code program, size int, err error) {
	defer func() {
		if err != nil && marksMissing(src) {
			err = &Error{Column: 1, Detail: quote(src) + " marks a missing value; give a number"}
		}
	}()
	defer catch(&err)
	p := newParser(src, scope, m)
	defer p.release()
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
		p.previous.end() == p.token.column {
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
		failAtLimit(column, "the formula is longer than the limit of %d terms, with its functions written out; shorten it, or use a table or pieces",
			p.limits.Length)
	}
}

func (p *parser) sees(symbols ...string) bool {
	return p.token.kind == tokenSymbol && slices.Contains(symbols, p.token.text)
}

// nested parses a part one level further in.
func (p *parser) nested(part func() pair) pair {
	if p.depth++; p.depth > p.limits.Depth {
		failAtLimit(p.previous.column, "the formula is nested deeper than the limit of %d levels; write it more flatly", p.limits.Depth)
	}
	z := part()
	p.depth--
	return z
}

package jsontree

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"
)

// Limits bounds a document.
type Limits struct {
	// Depth bounds the nesting of lists and objects, and so the parser's stack.
	Depth int
	// Values bounds the nodes of the tree, which are far larger than the two bytes of "0,".
	Values int
}

// maxKeyBytes bounds a key, since pointers repeat it. It is far above the length of any real name.
const maxKeyBytes = 256

// valuesPerCheck is how many values are read between two looks at the context: about a millisecond's worth.
const valuesPerCheck = 1 << 14

// Parse reads one JSON value from body. Its error is an *Error, or that of ctx.
func Parse(ctx context.Context, body []byte, limits Limits) (*Document, error) {
	document, err := parse(ctx, body, limits)
	if fault, ok := errors.AsType[*Error](err); ok && fault.Cause == Syntax {
		if other := foreign(body); other != nil {
			return nil, other
		}
	}
	return document, err
}

func parse(ctx context.Context, body []byte, limits Limits) (*Document, error) {
	source, err := toUTF8(body)
	if err != nil {
		return nil, err
	}
	p := parser{ctx: ctx, source: source, limits: limits}
	if p.skipSpace(); p.at == len(source) {
		return nil, p.fail(`the body is empty; send a JSON object such as {"interval": [0, "pi"]}`)
	}
	counts, total := countItems(source, limits)
	p.counts, p.storage = counts, make([]Value, total)
	document := &Document{Root: Value{offset: p.at}, source: source}
	if err := p.value(&document.Root, 0); err != nil {
		return nil, cmp.Or(ctx.Err(), error(err))
	}
	if p.skipSpace(); p.at < len(source) {
		return nil, p.unexpected("the end of the text")
	}
	return document, nil
}

// parser is a recursive descent over source; at is its cursor, which only moves forward.
type parser struct {
	ctx    context.Context
	source string
	at     int
	values int
	limits Limits
	// counts and storage are those of the lists and objects not yet opened.
	counts  []int32
	storage []Value
	// nan is the offset of a bare NaN in a list of the object being read, or 0.
	nan int
}

var literals = []struct {
	text string
	kind Kind
}{{"null", Null}, {"true", Bool}, {"false", Bool}, {"Infinity", Number}, {"-Infinity", Number}}

// count charges the value at the cursor to the limit.
func (p *parser) count() *Error {
	if p.values++; p.values > p.limits.Values {
		return errorAt(p.source, p.at, TooLarge, "the body holds more than the limit of %d values; send fewer", p.limits.Values)
	}
	if p.values%valuesPerCheck == 0 && p.ctx.Err() != nil {
		return p.fail("interrupted")
	}
	return nil
}

func (p *parser) value(v *Value, depth int) (err *Error) {
	if err := p.count(); err != nil {
		return err
	}
	next := p.peek()
	switch next {
	case '{':
		v.Kind = Object
		return p.items(v, '}', depth+1)
	case '[':
		v.Kind = List
		return p.items(v, ']', depth+1)
	case '"':
		v.Kind = String
		v.Text, err = p.text()
		return err
	}
	if !isDigit(next) {
		for _, literal := range literals {
			if strings.HasPrefix(p.source[p.at:], literal.text) {
				v.Kind, v.Text = literal.kind, literal.text
				p.at += len(literal.text)
				return nil
			}
		}
		if next != '-' {
			return p.unexpected("a value (a number such as 0.5, or a formula in double quotes)")
		}
	}
	v.Kind = Number
	v.Text, err = p.number()
	return err
}

// items reads the list or object that opens at the cursor.
func (p *parser) items(v *Value, closer byte, depth int) *Error {
	if depth > p.limits.Depth {
		return errorAt(p.source, p.at, TooLarge, "lists and objects nest deeper than the limit of %d; flatten them", p.limits.Depth)
	}
	p.at++
	v.Items = p.room()
	if p.skipSpace(); p.take(closer) {
		return nil
	}
	var keys keySet
	nan := 0
	for {
		v.Items = append(v.Items, Value{offset: p.at})
		item := &v.Items[len(v.Items)-1]
		if v.Kind == Object {
			if err := p.key(item); err != nil {
				return err
			}
			if keys.repeats(v.Items) {
				return duplicate(p.source, item)
			}
		}
		if at := p.at; v.Kind == List && p.takeNaN(v.Key) {
			nan, item.Kind = cmp.Or(nan, at), Null
			if err := p.count(); err != nil {
				return err
			}
		} else if err := p.value(item, depth); err != nil {
			return err
		}
		nan, p.nan = cmp.Or(nan, p.nan), 0
		if p.skipSpace(); p.take(closer) {
			return p.checkNaN(v, nan)
		}
		comma := p.at
		if !p.take(',') {
			return p.unexpected("a comma or " + string(closer))
		}
		if p.skipSpace(); p.peek() == closer {
			return errorAt(p.source, comma, Syntax, "JSON allows no trailing comma; remove it")
		}
	}
}

// keySet holds the keys of an object once there are too many to compare one by one.
type keySet map[string]bool

// repeats reports whether the last of some members has the key of an earlier one. It must be asked after each member.
func (s *keySet) repeats(members []Value) bool {
	const few = 16 // tuned; only speed depends on it
	last := len(members) - 1
	if last < few {
		return slices.ContainsFunc(members[:last], func(member Value) bool { return member.Key == members[last].Key })
	}
	if *s == nil {
		*s = keySet{}
	}
	for _, member := range members[len(*s):last] {
		(*s)[member.Key] = true
	}
	return (*s)[members[last].Key]
}

// key reads a member's key and the colon after it.
func (p *parser) key(member *Value) (err *Error) {
	if c := p.peek(); 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' {
		return p.fail("this key lacks its double quotes; if a shell took them away, send a file with curl -d @FILE")
	} else if c != '"' {
		return p.unexpected("a key in double quotes")
	}
	if member.Key, err = p.text(); err != nil {
		return err
	}
	if len(member.Key) > maxKeyBytes {
		return errorAt(p.source, member.offset, TooLarge, "this key is longer than the limit of %d bytes; shorten it", maxKeyBytes)
	}
	if p.skipSpace(); !p.take(':') {
		return p.unexpected("a colon")
	}
	p.skipSpace()
	return nil
}

// text reads the string that opens at the cursor. One without escapes shares the source's memory.
func (p *parser) text() (string, *Error) {
	start, escaped := p.at, false
	for p.at++; p.at < len(p.source); p.at++ {
		switch c := p.source[p.at]; {
		case c == '\\':
			escaped = true
			p.at++
		case c < ' ':
			return "", p.fail(`a text cannot hold a line break, a tab or another control character; remove it, or close the text with "`)
		case c == '"':
			p.at++
			if !escaped {
				return p.source[start+1 : p.at-1], nil
			}
			var text string
			if json.Unmarshal([]byte(p.source[start:p.at]), &text) != nil {
				return "", errorAt(p.source, start, Syntax, "this text holds a backslash that starts no JSON escape; remove it")
			}
			return text, nil
		}
	}
	return "", errorAt(p.source, start, Syntax, `this text is never closed; end it with "`)
}

func (p *parser) number() (string, *Error) {
	start := p.at
	p.take('-')
	switch {
	case p.take('0'):
		if isDigit(p.peek()) {
			return "", errorAt(p.source, start, Syntax, "a JSON number has no leading zeros; remove them")
		}
	case !p.digits():
		return "", p.unexpected("a digit (put a formula in double quotes)")
	}
	if p.take('.') && !p.digits() {
		return "", p.unexpected("a digit after the decimal point")
	}
	if p.take('e') || p.take('E') {
		if !p.take('-') {
			p.take('+')
		}
		if !p.digits() {
			return "", p.unexpected("the digits of an exponent")
		}
	}
	return p.source[start:p.at], nil
}

// digits skips a run of digits and reports whether there was one.
func (p *parser) digits() bool {
	start := p.at
	for isDigit(p.peek()) {
		p.at++
	}
	return p.at > start
}

func (p *parser) skipSpace() {
	for c := p.peek(); c == ' ' || c == '\n' || c == '\r' || c == '\t'; c = p.peek() {
		p.at++
	}
}

// peek returns the byte at the cursor, or 0 at the end.
func (p *parser) peek() byte {
	if p.at == len(p.source) {
		return 0
	}
	return p.source[p.at]
}

// take steps over c if it is at the cursor.
func (p *parser) take(c byte) bool {
	if p.peek() != c {
		return false
	}
	p.at++
	return true
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

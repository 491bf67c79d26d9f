package jsontree

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Cause is the kind of an Error.
type Cause int

// The causes.
const (
	// Syntax: the text is not JSON.
	Syntax Cause = iota
	// DuplicateKey: an object has a key twice.
	DuplicateKey
	// TooLarge: the text passes one of the Limits.
	TooLarge
)

// Error says where a text stops being acceptable. Line and Column count characters from 1.
type Error struct {
	Cause        Cause
	Line, Column int
	Detail       string
}

func (e *Error) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Detail)
}

// errorAt returns an Error at a byte offset. A line ends with LF, CR LF or CR.
func errorAt(source string, offset int, cause Cause, format string, args ...any) *Error {
	before := source[:offset]
	lineEnds := strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
	line := before[strings.LastIndexAny(before, "\r\n")+1:]
	return &Error{
		Cause:  cause,
		Line:   lineEnds + 1,
		Column: utf8.RuneCountInString(line) + 1,
		Detail: fmt.Sprintf(format, args...),
	}
}

func duplicate(source string, member *Value) *Error {
	return errorAt(source, member.offset, DuplicateKey, "the key %q is given twice; keep one", member.Key)
}

// habits are spellings from other languages and from word processors, with their remedies.
var habits = []struct{ prefix, remedy string }{
	{"'{", `JSON has no single quotes; if the Windows command prompt passed these on, send a file with curl -d @FILE`},
	{"'", `JSON has no single quotes; use "`},
	{"‘", `this is a typographic quote; use "`},
	{`\"`, "this quote is escaped once too often; remove the backslash, or send a file with curl -d @FILE"},
	{"```", "this is a Markdown fence; remove it, and the one at the end"},
	{"(", "JSON has no round brackets; write a list in [ ], and a formula in double quotes"},
	{"\u3000", "this is a full-width space; use a plain one"},
	{"“", `this is a typographic quote; use "`},
	{"”", `this is a typographic quote; use "`},
	{"„", `this is a typographic quote; use "`},
	{"\u00a0", "this is a no-break space; use a plain one"},
	{"−", "this is a typographic minus; use -"},
	{"NaN", nanRemedy},
	{"nan", nanRemedy},
	{"True", "write true in lower case"},
	{"False", "write false in lower case"},
	{"None", "write null for None"},
	{"//", "JSON has no comments; remove this one"},
	{"/*", "JSON has no comments; remove this one"},
	{"#", "JSON has no comments; remove this one"},
}

// unexpected explains why the text at the cursor is not what was wanted.
func (p *parser) unexpected(wanted string) *Error {
	rest := p.source[p.at:]
	if rest == "" {
		return p.fail("the text ends where %s should follow", wanted)
	}
	for _, habit := range habits {
		if strings.HasPrefix(rest, habit.prefix) {
			return p.fail("%s", habit.remedy)
		}
	}
	if p.at >= 2 && isDigit(rest[0]) && p.source[p.at-1] == ',' && isDigit(p.source[p.at-2]) {
		return p.fail("this looks like a decimal comma; write a decimal point")
	}
	if strings.EqualFold(rest[:min(len(rest), len("inf"))], "inf") {
		return p.fail(`write infinity as "inf" or "-inf", in double quotes`)
	}
	found, _ := utf8.DecodeRuneInString(rest)
	return p.fail("found %q where %s should be", found, wanted)
}

func (p *parser) fail(format string, args ...any) *Error {
	return errorAt(p.source, p.at, Syntax, format, args...)
}

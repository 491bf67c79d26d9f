package syntax

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	tokenEnd tokenKind = iota
	tokenNumber
	tokenName
	tokenSymbol
	tokenSuperscript
	tokenPrimes
)

type token struct {
	kind      tokenKind
	column    int
	raw       string     // as written
	text      string     // a symbol in its standard spelling, or a name without its module
	value     complex128 // of a number or a superscript; the number of primes
	width     int        // the characters in the text
	rest      string     // the text from the token on
	qualified bool       // a name written with a module, which no parameter can shadow
}

// lexer cuts a formula into tokens, one at a time.
type lexer struct {
	rest   string
	column int // of the start of rest
	// equations says that "=" and Maple's "$" are symbols.
	equations bool
	// taken is the latest token. The methods return a pointer to it, which holds until the next is taken.
	taken token
}

func newLexer(src string) lexer { return lexer{rest: toHalfWidth(src), column: 1} }

// spellings maps what people write to the standard symbols; of two that start alike, the longer
// comes first.
var spellings = [][2]string{
	{"(", "("}, {")", ")"}, {"+", "+"}, {"-", "-"}, {"**", "^"}, {"*", "*"}, {"/", "/"}, {"^", "^"}, {",", ","},
	{"<=", "<="}, {">=", ">="}, {"==", "=="}, {"!=", "!="}, {"~=", "!="}, {"<", "<"}, {">", ">"},
	{"&&", "and"}, {"&", "and"}, {"||", "or"}, {"|", "or"}, {"!", "!"}, {"~", "!"},
	{"?", "?"}, {":", ":"}, {"[", "["}, {"]", "]"}, {"{", "{"}, {"}", "}"}, {"%", "%"},
	{".*", "*"}, {"./", "/"}, {".^", "^"}, {".diff", ".diff"}, {".subs", ".subs"},
	{"−", "-"}, {"–", "-"}, {"‐", "-"}, {"‑", "-"}, {"×", "*"}, {"·", "*"}, {"⋅", "*"}, {"∗", "*"}, {"÷", "/"},
	{"≤", "<="}, {"≥", ">="}, {"≠", "!="},
}

// modules are the prefixes of names; of two that start alike, the longer comes last.
var modules = []string{
	"np.", "numpy.", "math.", "Math.", "cmath.", "scipy.special.", "special.", "jnp.", "torch.", "sympy.", "sp.",
	"np.emath.", "numpy.emath.", "emath.", "np.lib.scimath.", "numpy.lib.scimath.", "scimath.",
}

var (
	fromSuperscript = strings.NewReplacer(
		"⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9", "⁻", "-")
	toGoNumber = strings.NewReplacer("−", "-", "*^", "e")
)

// isBlank includes the format characters, such as zero-width spaces and byte-order marks.
func isBlank(r rune) bool {
	return (r <= ' ' || r >= utf8.RuneSelf) && (unicode.IsSpace(r) || unicode.Is(unicode.Cf, r))
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isSuperscript(r rune) bool { return strings.ContainsRune("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", r) }

// primesOf returns the number of primes that r stands for. Word processors turn them into quotation marks.
func primesOf(r rune) int {
	switch r {
	case '\'', '′', '’', '´':
		return 1
	case '"', '″', '”':
		return 2
	case '‴':
		return 3
	case '⁗':
		return 4
	}
	return 0
}

func startsName(r rune) bool { return r == '_' || unicode.IsLetter(r) }

// ContinuesName reports whether r may be part of a name. An accent may be a character of its own.
func ContinuesName(r rune) bool {
	return startsName(r) || isDigit(r) || r >= utf8.RuneSelf && ('₀' <= r && r <= '₉' || unicode.Is(unicode.Mn, r))
}

func firstRune(s string) rune {
	r, _ := utf8.DecodeRuneInString(s)
	return r
}

// prefixLength returns the length in bytes of the longest prefix of s whose characters are all accepted.
func prefixLength(s string, accept func(rune) bool) int {
	for k, r := range s {
		if !accept(r) {
			return k
		}
	}
	return len(s)
}

func (l *lexer) take(kind tokenKind, bytes int) *token {
	t := &l.taken
	t.kind, t.column, t.raw, t.text, t.rest = kind, l.column, l.rest[:bytes], l.rest[:bytes], l.rest
	t.value, t.width, t.qualified = 0, 0, false
	for range t.raw {
		t.width++
	}
	l.rest, l.column = l.rest[bytes:], l.column+t.width
	return t
}

func (l *lexer) next() *token {
	if blanks := prefixLength(l.rest, isBlank); blanks > 0 {
		l.take(tokenEnd, blanks)
	}
	r := firstRune(l.rest)
	switch {
	case l.rest == "":
		return l.take(tokenEnd, 0)
	case isDigit(r), r == '.' && isDigit(firstRune(l.rest[1:])):
		return l.number()
	case startsName(r):
		return l.name()
	case r == '∞':
		return l.take(tokenName, len("∞"))
	case r == '∂':
		t := l.take(tokenName, len("∂")+prefixLength(l.rest[len("∂"):], ContinuesName))
		t.text = "d" + strings.TrimPrefix(Canonical(t.raw[len("∂"):]), "_")
		return t
	case primesOf(r) > 0:
		t := l.take(tokenPrimes, prefixLength(l.rest, func(r rune) bool { return primesOf(r) > 0 }))
		for _, mark := range t.raw {
			t.value += complex(float64(primesOf(mark)), 0)
		}
		return t
	case (r == '=' || r == '$') && l.equations && !strings.HasPrefix(l.rest, "=="):
		return l.take(tokenSymbol, len("="))
	}
	for k := range spellings {
		if spelling := &spellings[k]; l.rest[0] == spelling[0][0] && strings.HasPrefix(l.rest, spelling[0]) {
			t := l.take(tokenSymbol, len(spelling[0]))
			t.text = spelling[1]
			return t
		}
	}
	if isSuperscript(r) {
		t := l.take(tokenSuperscript, prefixLength(l.rest, isSuperscript))
		power, err := strconv.Atoi(fromSuperscript.Replace(t.raw))
		if err != nil {
			fail(t.column, "%s is not a power; write it with ^", quote(t.raw))
		}
		t.value = complex(float64(power), 0)
		return t
	}
	if strings.HasPrefix(l.rest, "@@") {
		fail(l.column, `found "@@"; write a higher derivative as u'' or diff(u(x), x$2)`)
	}
	if t := l.namedCharacter(); t != nil {
		return t
	}
	fail(l.column, "%s", strayCharacter(r))
	return nil
}

func strayCharacter(r rune) string {
	switch r {
	case '=':
		return `found "="; write == to compare, and give only the right-hand side of a definition`
	case ';':
		return `found ";"; give one expression, with commas between arguments and points in numbers`
	case '.':
		return `found "." outside a number; remove it, along with the name of a module before it`
	case '\\':
		return `found a backslash; write plain text such as sin(pi*x)/2, not LaTeX`
	case '∇':
		return `found "∇"; write the operator out in one variable, as u'' or (r*u')'/r`
	case '`':
		return "found a backquote; write a derivative with primes, as in u''"
	case '√':
		return `found "√"; write sqrt(...)`
	case utf8.RuneError:
		return "found a character that was lost in a change of encoding; save the text as UTF-8"
	}
	return "found " + quote(string(r)) + ", which has no meaning in a formula; remove it"
}

func (l *lexer) name() *token {
	prefix, length := 0, prefixLength(l.rest, ContinuesName)
	if strings.HasPrefix(l.rest[length:], ".") {
		for _, module := range modules {
			if after, ok := strings.CutPrefix(l.rest, module); ok && startsName(firstRune(after)) {
				prefix, length = len(module), prefixLength(after, ContinuesName)
			}
		}
	}
	t := l.take(tokenName, prefix+length)
	t.text, t.qualified = Canonical(t.raw[prefix:]), prefix > 0
	if isKeyword(t.raw) {
		t.kind, t.text = tokenSymbol, strings.ToLower(t.raw)
	}
	return t
}

package syntax

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

func (l *lexer) number() *token {
	s := l.rest
	end := prefixLength(s, isDigit)
	if strings.HasPrefix(s[end:], ".") && !strings.HasPrefix(s[end:], ".^") {
		end += 1 + prefixLength(s[end+1:], isDigit)
	}
	digits := s[:end]
	if strings.HasPrefix(s[end:], "`") {
		end += len(precisionMark.FindString(s[end:]))
	}
	if length := exponentLength(s[end:]); length > 0 {
		digits += toGoNumber.Replace(s[end : end+length])
		end += length
	}
	size, err := strconv.ParseFloat(digits, 64)
	if err != nil {
		fail(l.column, "%s is too large for double precision; change the units, or write inf", quote(s[:end]))
	}
	value := complex(size, 0)
	if suffix := s[end : end+prefixLength(s[end:], ContinuesName)]; len(suffix) == 1 && strings.ContainsAny(suffix, "ijIJ") {
		value = complex(0, size)
		end++
	}
	t := l.take(tokenNumber, end)
	t.value = value
	return t
}

// exponentLength returns the length of the exponent that s starts with: e-3, or Mathematica's *^-3.
func exponentLength(s string) int {
	for _, mark := range [...]string{"e", "E", "*^"} {
		after, ok := strings.CutPrefix(s, mark)
		if !ok {
			continue
		}
		if r := firstRune(after); r == '+' || r == '-' || r == '−' {
			after = after[utf8.RuneLen(r):]
		}
		if digits := prefixLength(after, isDigit); digits > 0 {
			return len(s) - len(after) + digits
		}
	}
	return 0
}

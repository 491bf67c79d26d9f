package syntax

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// constants are the names with a fixed value. Those of one Latin letter may be shadowed.
var constants = map[string]complex128{
	"pi": math.Pi, "Pi": math.Pi, "PI": math.Pi, "π": math.Pi,
	"e": math.E, "E": math.E,
	"i": 1i, "I": 1i, "j": 1i,
	"inf": infinity, "Inf": infinity, "INF": infinity, "infinity": infinity, "Infinity": infinity, "∞": infinity,
}

// booleans are the names of the truth values. A parameter may shadow them.
var booleans = map[string]complex128{"True": 1, "true": 1, "False": 0, "false": 0}

// otherVariables holds what other texts call the variable of each mode. Tuned to common use.
var otherVariables = map[Mode][]string{
	CoefficientMode: {"y", "z", "t", "r", "s", "Y", "Z", "rho", "ρ", "theta", "θ", "xi", "ξ", "zeta", "ζ", "depth", "radius"},
	PolynomialMode:  {"l", "lam", "lamb", "lmb", "lmbd", "lambda_", "ev", "eig", "eigenvalue"},
}

var infinity = complex(math.Inf(1), 0)

func isKeyword(name string) bool {
	return len(name) == 3 && (strings.EqualFold(name, "and") || strings.EqualFold(name, "not")) || len(name) == 2 && strings.EqualFold(name, "or")
}

// SameName reports whether two canonical names are one: lambda and λ are.
func SameName(a, b string) bool {
	return a == b || a == "lambda" && b == "λ" || a == "λ" && b == "lambda"
}

// CheckName returns an error unless name may be defined beside those that are taken. It may shadow e,
// E, i, I or j, and it may be the name of a built-in function, which a call then still means.
func CheckName(name string, taken ...string) error {
	name = Canonical(name)
	_, constant := constants[name]
	switch {
	case name == "":
		return errors.New("the name is empty; use letters, digits and _, starting with a letter")
	case slices.ContainsFunc(taken, func(other string) bool { return SameName(name, other) }) || name == "if" || isKeyword(name) || constant && len(name) > 1:
		return fmt.Errorf("%s already has a meaning in formulas; choose another name", quote(name))
	case !IsIdentifier(name):
		return fmt.Errorf("%s cannot be written in a formula; use letters, digits and _, starting with a letter", quote(name))
	}
	return nil
}

// IsIdentifier reports whether a word is spelt as a name is.
func IsIdentifier(word string) bool {
	return word != "" && startsName(firstRune(word)) && prefixLength(word, ContinuesName) == len(word)
}

// IsBuiltin reports whether a call of name means a function of the language.
func IsBuiltin(name string) bool {
	_, ok := findBuiltin(Canonical(name))
	return ok
}

// Names returns the names in src that a scope could define or that stand for a value, each once, in
// order of appearance. Calls of built-in functions are left out. It stops at a character that Parse
// would refuse.
func Names(src string) (names []string) {
	var ignored error
	defer catch(&ignored)
	seen := map[string]bool{}
	l := newLexer(src)
	l.equations = true
	l.skipWrapper(CoefficientMode, "")
	var last token
	for {
		// A name is listed at once, in case the next token is faulty, and withdrawn if it is a call.
		t := *l.next()
		if t.kind == tokenEnd {
			return names
		}
		if last.kind == tokenName && t.opens() {
			if _, ok := findBuiltin(last.text); ok {
				names = names[:len(names)-1]
				delete(seen, last.raw)
			}
		}
		last = token{}
		if t.kind == tokenName && !t.qualified && !seen[t.raw] {
			names, seen[t.raw], last = append(names, t.raw), true, t
		}
	}
}

// Nearest returns the name that word is most likely a slip for, or "".
func Nearest(word string, known []string) string {
	length := utf8.RuneCountInString(word)
	const longest = 64 // characters; tuned to keep the edit distances cheap
	if length > longest {
		return ""
	}
	// A third of the letters may be wrong, and their case does not count (tuned).
	best, fewest := "", (length+1)/3+1
	for _, name := range known {
		if len(name) > utf8.UTFMax*longest {
			continue
		}
		if edits := levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(name)); edits < fewest {
			best, fewest = name, edits
		}
	}
	return best
}

func (p *parser) valueNames() []string {
	names := slices.Concat(p.scope.ParameterNames(), p.scope.FunctionNames(), []string{p.variableName, "pi", "inf", p.eigenvalueName})
	if p.relation != nil {
		names = append(names, p.relation.unknowns...)
	}
	if p.column != nil {
		names = append(names, p.column.modeNames()...)
	}
	return names
}

func functionNames(s Scope) []string {
	return slices.Concat(s.FunctionNames(), slices.Sorted(maps.Keys(builtins)),
		slices.Sorted(maps.Keys(aliases)))
}

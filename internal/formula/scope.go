package formula

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"spps/internal/formula/expr"
	"spps/internal/formula/syntax"
)

// Scope holds the names that a formula may use. A nil Scope holds none.
type Scope struct {
	Parameters map[string]complex128
	Functions  map[string]*Formula // written f, or f(u) for any real u
	Limits     Limits
	// Variable and Eigenvalue are canonical names. If empty, they are x and lambda.
	Variable, Eigenvalue string

	spellings map[string]string // see Declare
}

// Declare lets formulas reach the parameter or function of this name by any spelling that looks alike.
func (s *Scope) Declare(name string) {
	if s.spellings == nil {
		s.spellings = map[string]string{}
	}
	s.spellings[name] = name
	if canonical := Canonical(name); s.spellings[canonical] == "" {
		s.spellings[canonical] = name
	}
	for _, alias := range [...]string{"lambda", "λ"} {
		if syntax.SameName(alias, Canonical(name)) && s.spellings[alias] == "" {
			s.spellings[alias] = name
		}
	}
}

// Roles returns the names of the variable and of the eigenvalue.
func (s *Scope) Roles() (variable, eigenvalue string) {
	return cmp.Or(s.Variable, "x"), cmp.Or(s.Eigenvalue, "lambda")
}

// CheckName returns an error unless name may be that of a parameter or a function.
func (s *Scope) CheckName(name string) error {
	variable, eigenvalue := s.Roles()
	return syntax.CheckName(name, variable, eigenvalue)
}

// Declared returns the declared name that word spells, or else word. An exact match goes first.
func (s *Scope) Declared(word string) string {
	if s.spellings == nil {
		return word
	}
	if name, ok := s.spellings[word]; ok {
		return name
	}
	if name, ok := s.spellings[Canonical(word)]; ok {
		return name
	}
	return word
}

// Mentioned returns the declared names that a text uses, also within derivatives such as dV/dx and V_xx.
func (s *Scope) Mentioned(text string) []string {
	variable, _ := s.Roles()
	words := Names(text)
	leibniz := slices.Contains(words, "d"+variable) || slices.Contains(words, "d"+variable+"2")
	for k, word := range words {
		words[k] = s.Declared(word)
		base, suffix := word, word[strings.LastIndexByte(word, '_')+1:]
		switch {
		case s.spellings[words[k]] != "":
			continue
		case suffix != word && suffix != "" && strings.ReplaceAll(suffix, variable, "") == "":
			base = strings.TrimSuffix(word, "_"+suffix)
		case leibniz:
			base = strings.TrimLeft(strings.TrimPrefix(word, "d"), "0123456789")
		}
		words[k] = s.Declared(base)
	}
	return words
}

// emptyScope stands in for a nil Scope.
var emptyScope Scope

func (s *Scope) forParser() (syntax.Scope, Limits) {
	if s == nil {
		s = &emptyScope
	}
	return parserScope{s}, s.Limits
}

// parserScope implements syntax.Scope.
type parserScope struct{ *Scope }

func (s parserScope) Parameter(word string) (complex128, bool) {
	value, ok := s.Parameters[s.Declared(word)]
	return value, ok
}

func (s parserScope) Function(word string) *expr.Function {
	if f := s.Functions[s.Declared(word)]; f != nil {
		return &f.function
	}
	return nil
}

func (s parserScope) ParameterNames() []string { return slices.Sorted(maps.Keys(s.Parameters)) }

func (s parserScope) FunctionNames() []string { return slices.Sorted(maps.Keys(s.Functions)) }

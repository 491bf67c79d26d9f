package formula

import (
	"spps/internal/formula/syntax"
	"spps/internal/formula/tree"
	"spps/internal/num"
)

// Error is a fault in the text of a formula.
type Error = syntax.Error

// Limits bound the cost of a formula. A zero field stands for its value in DefaultLimits.
type Limits = syntax.Limits

// DefaultLimits are far above what people write.
var DefaultLimits = syntax.DefaultLimits

// Parse compiles a formula in x. Its error is an *Error.
func Parse(src string, scope *Scope) (*Formula, error) {
	return parse(src, scope, syntax.CoefficientMode)
}

// ParseFunction is Parse for a function of an equation, which may also hold the eigenvalue and deltas.
// Only relations can use one that does.
func ParseFunction(src string, scope *Scope) (*Formula, error) {
	return parse(src, scope, syntax.FunctionMode)
}

// ParseRelation compiles an equation or a condition. Its error is an *Error.
func ParseRelation(src string, scope *Scope, in syntax.Setting) (syntax.Relation, error) {
	names, limits := scope.forParser()
	return syntax.CompileRelation(src, names, limits, in)
}

// Read returns a function or, if the setting has unknowns, a relation as the parser reads it. Its error is an *Error.
func Read(src string, scope *Scope, in syntax.Setting) (*tree.Node, error) {
	names, limits := scope.forParser()
	return syntax.Read(src, names, limits, in)
}

type (
	// Column is a formula in a mode.
	Column = syntax.Column
	// ModeSetting is the problem whose modes it speaks of.
	ModeSetting = syntax.ModeSetting
)

// Summand is a factor times a component of a system.
type Summand = syntax.Summand

// ParseColumn compiles a formula in a mode. Its error is an *Error.
func ParseColumn(src string, scope *Scope, in ModeSetting) (Column, error) {
	names, limits := scope.forParser()
	return syntax.CompileColumn(src, names, limits, in)
}

// Candidates returns the names in an equation that may be unknowns. Its error is an *Error.
func Candidates(src string, scope *Scope) ([]syntax.Candidate, error) {
	names, limits := scope.forParser()
	return syntax.Candidates(src, names, limits)
}

// Infer is [syntax.Inference.Compile] in a scope.
func Infer(src string, scope *Scope, in *Inference) (r Relation, ok bool) {
	names, limits := scope.forParser()
	return in.Compile(src, names, limits)
}

func parse(src string, scope *Scope, mode syntax.Mode) (*Formula, error) {
	names, limits := scope.forParser()
	f, err := syntax.Compile(src, names, limits, mode)
	if err != nil {
		return nil, err
	}
	return &Formula{f}, nil
}

// Scalar evaluates a formula without x. The value may be infinite but is never NaN. Its error is an
// *Error.
func Scalar(src string, scope *Scope) (complex128, error) {
	names, limits := scope.forParser()
	f, err := syntax.Compile(src, names, limits, syntax.ScalarMode)
	if err != nil {
		return 0, err
	}
	return complex(f.Code.Nodes[f.Code.Re].Value, f.Code.Nodes[f.Code.Im].Value), nil
}

// Polynomial reads a polynomial in lambda (or λ). It has no trailing zeros, but the zero polynomial is
// {0}. Its error is an *Error.
func Polynomial(src string, scope *Scope, maxDegree int) (num.Polynomial[complex128], error) {
	names, limits := scope.forParser()
	return syntax.Polynomial(src, names, limits, maxDegree)
}

type (
	// Relation is an equation or a condition.
	Relation = syntax.Relation
	// Setting is what a Relation is read in, besides its scope.
	Setting = syntax.Setting
	// Candidate is a name that may be an unknown.
	Candidate = syntax.Candidate
	// Inference finds the unknowns of equations while it compiles them.
	Inference = syntax.Inference
)

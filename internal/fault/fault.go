// Package fault holds the refusals that the solver and the formulas give, with the codes that the
// HTTP contract names them by.
package fault

import (
	"errors"
	"fmt"
)

// Code names a kind of refusal. The values are part of the HTTP contract.
type Code string

// The kinds of refusal.
const (
	// Invalid: the request does not state a problem.
	Invalid Code = "invalid_request"
	// IllPosed: the problem has no spectrum to compute, or a coefficient has no value somewhere.
	IllPosed Code = "ill_posed"
	// Unsupported: the problem makes sense but is beyond the solver.
	Unsupported Code = "unsupported"
	// LimitExceeded: the work would pass a stated limit.
	LimitExceeded Code = "limit_exceeded"
	// Unresolved: double precision cannot settle the answer.
	Unresolved Code = "unresolved"
)

// Refusal says why a problem is not solved, and what to do about it.
type Refusal struct {
	Code Code
	// Field is the part of the problem at fault, as the contract names it ("q", "left",
	// "interfaces/2"), or empty if no one part is.
	Field  string
	Detail string
	// Value is set if the fault is a value that the coefficient Field takes.
	Value BadValue
	// Cause, if not nil, is the error that Detail puts into words.
	Cause error
}

// BadValue is a value that a coefficient must not take, worded to follow its name.
type BadValue string

// The values for which a coefficient is refused.
const (
	NotFinite BadValue = "has no finite value"
	Zero      BadValue = "is 0"
)

func (f *Refusal) Error() string { return f.Detail }

func (f *Refusal) Unwrap() error { return f.Cause }

// Refuse returns a Refusal whose detail is formatted as by fmt.Sprintf.
func Refuse(code Code, field, format string, args ...any) error {
	return &Refusal{Code: code, Field: field, Detail: fmt.Sprintf(format, args...)}
}

// RefuseValue returns the Refusal of a problem that is ill posed because a coefficient takes a value.
func RefuseValue(value BadValue, field, format string, args ...any) error {
	return &Refusal{Code: IllPosed, Field: field, Detail: fmt.Sprintf(format, args...), Value: value}
}

// At names the field in a Refusal that has none, and returns the same error.
func At(field string, err error) error {
	if refusal, ok := errors.AsType[*Refusal](err); ok && refusal.Field == "" {
		refusal.Field = field
	}
	return err
}

// HardWallRemedy ends the detail of each refusal that a q such as 1e100 can cause.
const HardWallRemedy = "if a huge q stands for a hard wall, end the interval there"

package formula

import (
	"errors"
	"fmt"
)

// Error is a fault in the text of a formula.
type Error struct {
	Column int    // in characters, from 1
	Detail string // what was found, and the remedy
	// PastLimit says that the formula makes sense as far as it was read, but is too large.
	PastLimit bool
}

func (e *Error) Error() string {
	return fmt.Sprintf("column %d: %s", e.Column, e.Detail)
}

var (
	// ErrTooManyBreaks is wrapped by the error of a formula with more break points than the limit,
	// or with no end of them.
	ErrTooManyBreaks = errors.New("too many break points")

	// ErrTooManyTerms is wrapped by the error of a formula whose pieces are too long in all.
	ErrTooManyTerms = errors.New("too many terms")

	// ErrUnresolved is wrapped by the error of a formula whose break points or branches cannot be
	// determined in double precision with a bounded amount of work.
	ErrUnresolved = errors.New("the formula cannot be resolved")

	// ErrUncovered is wrapped by the error of a formula that uses a table beyond its ends.
	ErrUncovered = errors.New("a table is too short")
)

func tooManyBreaks(limit int) error {
	return fmt.Errorf("%w: the formula has more jumps, kinks, zeros or singular points than the limit of %d; use a shorter interval",
		ErrTooManyBreaks, limit)
}

// fail abandons the parse; catch turns that into an error at the entry point.
func fail(column int, format string, args ...any) {
	panic(&Error{Column: column, Detail: fmt.Sprintf(format, args...)})
}

// failAtLimit is fail for a formula that passes a limit.
func failAtLimit(column int, format string, args ...any) {
	panic(&Error{Column: column, Detail: fmt.Sprintf(format, args...), PastLimit: true})
}

func catch(err *error) {
	switch fault := recover().(type) {
	case nil:
	case *Error:
		*err = fault
	default:
		panic(fault)
	}
}

package system

import (
	"context"
	"errors"

	"spps/internal/solver/zeros"
)

// Open makes regular problems that stand for one with singular or infinite ends. Several goroutines may call it.
type Open interface {
	// Truncate returns one that has the same eigenvalues where they are demanded. Its error may be a *spectrum.SingularError,
	// or wrap ErrTooFar.
	Truncate(ctx context.Context, demand Demand) (*Truncation, error)
	// Outgoing reports whether waves leave through an end, so that the problem is not self-adjoint.
	Outgoing() bool
	// Continuum returns the least μ = sign·λ of the continuous spectrum of a self-adjoint problem, or +Inf if there is none.
	// It is -Inf if the eigenvalues cannot be counted from below.
	// scale is the size of its lowest eigenvalues.
	Continuum(ctx context.Context, sign, scale float64) (float64, error)
}

// ErrTooFar says that the solutions of an end part too slowly to be told apart within the limit of steps.
var ErrTooFar = errors.New("the solutions at an infinite end part too slowly")

// Purpose says what a truncation must be good for.
type Purpose int

// The purposes.
const (
	// ForScale asks only for the stretch on which the lowest modes live. The conditions of its open ends mean nothing.
	ForScale Purpose = iota
	// ForContours asks for conditions that are analytic on the Box.
	ForContours
	// ForCounts asks that what is cut off have no eigenvalue of its own up to the first of the Points, which are real.
	// The others show how far down probes may go.
	ForCounts
	// ForModes asks for the modes at the Points, as far out as they can be seen.
	ForModes
)

// Demand says for which λ a truncation is wanted.
type Demand struct {
	Purpose Purpose
	Box     zeros.Rect
	Points  []complex128
	// Rough allows a tail to be cut where it moves an eigenvalue by a thousandth of its distance from the continuum.
	Rough bool
}

// Truncation is a regular problem for one goroutine. Its conditions are Separated. Beyond its Axis, x stands for the
// distance along a ray into the complex plane.
type Truncation struct {
	*Problem
	Axis [2]float64
	// Growth estimates the exponent by which a solution grows or turns in the tails that are kept.
	Growth float64
	// Spread is the greatest ratio between the rates of that growth at two λ of the demand.
	Spread float64
	// Beyond says what the modes do outside the Axis, at each end.
	Beyond [2]Continuation
}

// Continuation is what a mode does beyond the stretch on which it was computed. The zero value says that it has died out.
type Continuation struct {
	// Series, if not nil, gives the mode at λ that has the value y at the end of that stretch.
	Series func(lambda complex128, y []complex128) func(x float64) []complex128
	// Rough says that the Series leaves out terms that are below rounding, so that a limit of a quotient cannot be taken from it.
	Rough bool
	// Exponential says that the Series is a sum of exponentials that decay slowly.
	Exponential bool
	// Wave says that it goes on as a wave that does not decay.
	Wave bool
}

package solver

import (
	"spps/internal/num"
	"spps/internal/solver/limitcircle"
	"spps/internal/solver/mesh"
)

type (
	// Coefficient is one of p, q and r.
	Coefficient = mesh.Coefficient
	// Piece is a Coefficient between two of its break points.
	Piece = mesh.Piece
	// LikeFunction is the f of a condition of the kind Like.
	LikeFunction = limitcircle.Like
)

// Problem is -(p u')' + q u = λ r u on (A, B), with its side conditions.
type Problem struct {
	// A < B; either may be infinite.
	A, B    float64
	P, Q, R Coefficient
	// SPPSForm reads the equation as (p u')' + q u = λ r u instead.
	SPPSForm bool

	Left, Right Condition
	// Coupling, if not nil, takes the place of Left and Right.
	Coupling *Coupling
	// Interfaces lie strictly inside the interval, at distinct points, in any order.
	Interfaces []Interface
	// SeriesOnly makes every panel take the power series, where the closed form or the WKB series would be
	// quicker. No request sets it: it serves to judge the method by itself.
	SeriesOnly bool
}

// Polynomial holds the coefficients of 1, λ, λ², … Nil is 0.
type Polynomial = num.Polynomial[complex128]

// ConditionKind tells the named boundary conditions from the general one.
type ConditionKind int

// The kinds of boundary condition.
const (
	Dirichlet ConditionKind = iota
	Neumann
	// Bounded selects the principal solution at a singular end.
	Bounded
	// Robin is U u + DU u' + PDU p u' = 0.
	Robin
	// Like asks that p (u f' - u' f) tend to 0, at an end where every solution is square integrable.
	Like
)

// Condition is a boundary condition at one end. The zero value is Dirichlet's.
type Condition struct {
	Kind       ConditionKind
	U, DU, PDU Polynomial
	Like       *LikeFunction
}

// Coupling is the condition (u, pu')(B) = exp(i Phase) Matrix (u, pu')(A).
type Coupling struct {
	Matrix [2][2]complex128
	Phase  complex128
}

// Interface is the condition (u, pu')(X+) = Matrix (u, pu')(X-).
type Interface struct {
	X      float64
	Matrix [2][2]Polynomial
}

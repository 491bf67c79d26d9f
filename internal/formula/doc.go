// Package formula compiles the expressions and tables of a request, finds the points where they are
// not analytic, and evaluates them between those points.
//
// [Parse], [Constant], [Piecewise] and [Table] make a [Formula]. [Formula.BreaksWithin] lists its jumps,
// kinks, poles and zeros, and [Formula.Piece] gives the analytic [Piece] between two of them. [Scalar]
// and [Polynomial] read text without x.
//
// The work is done by the packages under this one, which docs/architecture.md lists.
//
// To add a function, append a row to the table in expr/operators.go. If it can be written in terms of
// existing functions, add an entry to syntax/builtins.go instead.
//
// Enclosures allow a few units in the last place for each library function; they are careful
// estimates, not proofs. Features of a condition that are smaller than its own rounding error are not
// seen, nor are those of a non-linear one beyond 1e100 or within 1e-100 of an end at 0.
package formula

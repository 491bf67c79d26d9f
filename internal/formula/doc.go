// Package formula parses the expressions of a request, evaluates them on blocks of points, and finds
// the points where they are not analytic.
//
// A formula is compiled to a list of real operations with constants folded and equal
// sub-expressions shared. Complex arithmetic is written out in real and imaginary parts while
// parsing, and everything that branches (comparisons, abs, min, mod, the cut of a complex root)
// becomes a choice by the sign of an expression, a floor, or a look-up among break points. Each
// analysis therefore deals with one small set of real-analytic operations:
//
//   - [Formula.Breaks] finds where a choice changes or an operation is singular, by interval
//     arithmetic, and places each point with double-double arithmetic;
//   - [Formula.Piece] makes the choices between two such points, which leaves an analytic [Piece];
//   - a Piece is evaluated plainly or in the distance from an anchor, bounded on a complex
//     rectangle, and asked for its rounding error.
//
// A [Table] is such a look-up, with a polynomial between each two rows, and so is a long sum of steps.
//
// Enclosures allow a few units in the last place for each library function; they are careful
// estimates, not proofs. Features of a switch that are smaller than its own rounding error are not
// seen, nor are those of a non-linear one beyond 1e100 or within 1e-100 of an end at 0.
package formula

// Package spline interpolates a table by steps, lines, monotone cubics, or the not-a-knot cubic spline (de Boor, "A
// Practical Guide to Splines", chapter IV). [New] returns the table as a look-up with one polynomial
// [Segment] between each two rows, so that the rows are break points like any others. Unless it holds
// its end values, a table is never extrapolated by more than rounding.
package spline

// Package solver computes the eigenvalues and eigenfunctions of -(p u')' + q u = λ r u by the spectral
// parameter power series (SPPS) method, applied panel by panel.
//
// Start at [Solve]. It rewrites the conditions in terms of (u, pu') (prepare.go), and decides whether the
// problem is self-adjoint (classify.go). If so, its eigenvalues are real and are counted by the Prüfer
// angle (realsearch.go). Otherwise they are found as the zeros of its characteristic function
// (complexsearch.go, characteristic.go), in boxes that its numerical range sets (numericalrange.go).
// [Series] and [Grid] return that function itself.
//
// The numerical work is done by the packages below this one:
//
//	gauss        the Gauss–Legendre rule of a panel
//	mesh         cuts the interval into panels on which the coefficients are resolved
//	normalform   writes the equation without p, for weights that leave the range of a float64
//	endpoint     classifies singular and infinite ends, and cuts them off
//	limitcircle  gives the solution that a condition selects at a limit circle
//	cutoff       ends an infinite interval whose break points go on for ever
//	transfer     gives the transfer matrix of one panel at λ
//	chain        carries solutions across a row of transfer matrices
//	paneltree    merges and splits panels to suit λ, and builds their chain
//	prufer       counts and finds real eigenvalues
//	zeros        counts and finds the zeros of an analytic function
//	spectrum     selects and orders complex eigenvalues, given only a characteristic function
//	modes        computes eigenfunctions
//	system       and the packages below it do all this for systems of first order
//
// An index is a count, exact for a problem within rounding of the given one. An error is an
// estimate, from a first-order model of every rounding and truncation.
package solver

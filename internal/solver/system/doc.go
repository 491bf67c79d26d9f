// Package system states the eigenvalue problem y' = A(x, λ) y, to which every linear equation or system of
// any order reduces. The packages below it solve one:
//
//	balance  scales the components of y, and bounds the growth of solutions
//	panels   cuts the interval into steps, and sums the formal powers of each
//	frames   carries the solutions of the conditions across the steps, which gives the characteristic function
//	hamilton counts and finds the eigenvalues of a self-adjoint system on the real line
//	shapes   gives y at an eigenvalue
package system

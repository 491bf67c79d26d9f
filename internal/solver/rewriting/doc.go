// Package rewriting tests that an answer does not depend on how the problem is written. It holds
// only tests.
//
// Each trial draws a problem whose eigenvalues and continuum are known, and rewrites its text in one
// to three ways that keep them, or multiply them by a known factor: a change of unknown or of
// variable, an algebraic disguise, a shift, a reflection, other units, the other form, a complex
// rotation. The principal solution at an end stays principal under all of these, and the f of
// a limit circle is rewritten with the rest. Derived constants
// are written as formulas of the parameters, so a rewriting is exact but for the rounding of those.
//
// A trial depends only on the seed and on its number. To run more of them, and to replay one:
//
//	go test -C internal/solver/rewriting -v -trials 5000 -report failures.txt
//	go test -C internal/solver/rewriting -v -run Keeps -only 1234
package rewriting

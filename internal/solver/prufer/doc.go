// Package prufer finds the eigenvalues of a real self-adjoint Sturm–Liouville problem by their index.
//
// The Prüfer angle of a solution is θ with tan θ = S u/(p u'), for an impedance S > 0 that makes u and
// p u' comparable. It passes a multiple of π at each zero of u. The solutions of the two boundary
// conditions are carried to a matching node where they are large, and their angles there add up to
// Θ(λ), which passes (n + 1)π exactly at eigenvalue n. So one evaluation of Θ, called a probe, counts
// the eigenvalues below λ and gives a Newton step to the nearest. See Pryce, "Numerical Solution of
// Sturm–Liouville Problems" (1993).
//
// Search.Find is the place to start. It guesses eigenvalues (guess.go, sequence.go), probes eight
// guesses together (locate.go, probe.go), and refines each by Newton's method inside a bracket
// (bracket.go, nextguess.go, accept.go). Θ is computed in separated.go or coupled.go, with the angles of
// angle.go. Counting below a continuous spectrum is in continuum.go.
//
// The count is exact for a problem within rounding of the given one; the error of a value is an
// estimate.
package prufer

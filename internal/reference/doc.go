// Package reference computes Sturm–Liouville eigenvalues for tests to compare against. Only tests
// import it, and it shares neither code nor method with the solver.
//
// A [Problem] is a stack of layers. The solution crosses a layer with constant coefficients, real
// or complex, by its closed-form transfer matrix in 192-bit arithmetic, and any other layer by
// Taylor steps in 106-bit arithmetic. The inputs are float64 values taken exactly, and
// [Problem.Fields] spells the same values as a request, so no rounding of the inputs stands
// between an answer and its reference.
//
// [Problem.Eigenvalue] proves the index of what it returns by counting zeros; [Problem.Polish]
// needs no self-adjointness and proves none. In the complex plane [Problem.Zeros] finds the zeros
// of Φ beside given guesses, each once, and [Problem.Winding] counts those inside a contour. A
// [Family] is a smooth problem whose spectrum is known in closed form, and reaches indices that no
// integrator does.
//
// A [Network] adds interfaces and coupled ends to a stack. A [Lattice] repeats one cell any number
// of times, at the cost of one. [Cusps] and [Warp] have integrable singularities.
//
// A Solvable has singular ends and a spectrum in closed form, in the units and at the place that a
// Frame gives it. An Open stack lies between half-spaces.
package reference

// Package limitcircle finds the solution of -(p u')' + q u = λ r u for which p (u f' - u' f) tends to 0 at a
// singular end, for a given formula f. That is a boundary condition where every solution is square integrable.
//
// No cut-off can impose it. Where solutions do not oscillate, a rounding at the distance ρ grows as the ratio
// of the two solutions does; where they do, the limit is reached only after billions of radians. So the limit
// is taken in the form of the end itself.
//
// In s = ±log ρ, which grows towards the end, y = u √(p/ρ) solves y″ = (Δ - λ R) y. The formula is written as
// a sum of waves F = f √(p/ρ) whose logarithmic slopes σ = F'/F do not oscillate. Each wave then has the residual
// η = Δ - σ' - σ², which is simplified as a formula, and one solution y = F w with w → 1 and F² w' → 0:
//
//	(F² w')' = F² (η - λ R) w.
//
// Their sum meets the condition. This is the regularisation of Niessen and Zettl, "Singular Sturm–Liouville
// problems: the Friedrichs extension and comparison of eigenvalues" (1992), with complex waves for an end that
// oscillates. The equation is solved once, from the end inwards, as a power series in λ. Where σ stays
// moderate, that is the series of formal powers (Frobenius's form). Where it grows, μ = w'/w is the solution of
// μ' + 2σμ + μ² = η - λ R that does not oscillate (the WKB form), and no wave has to be followed.
//
// The limit exists if the integrals that η drives converge. That is judged from their trend as far as the
// survey of the end reaches, and is no proof. What lies beyond is extrapolated, and is part of the error.
package limitcircle

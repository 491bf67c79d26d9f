// Package equation answers a problem in the terms in which it was typed. The solver sees a Sturm–Liouville
// problem or a system whose eigenvalue is s = λᵏ; queries are restated for s, and its rows for λ.
package equation

import (
	"spps/internal/formula"
	"spps/internal/solver"
)

// Problem is an eigenvalue problem in the user's terms, with the Sturm–Liouville problem or the system that stands for it.
type Problem struct {
	// Standard has the unknown w and the eigenvalue s = λ^Power, and P, Q and R are its coefficients.
	Standard *solver.Problem
	P, Q, R  *formula.Formula
	// System, if not nil, takes the place of Standard, which is then nil. Its eigenvalue is s too. P, Q and R are
	// nil if it is typed, and of Unknown only the name is set, to that of the first.
	System  *solver.System
	Readout Readout
	Power   int
	// Typed says that the problem was given as an equation. If not, u is w and λ is s.
	Typed bool
	// Outgoing says that an end is, so that the eigenvalues have no order to be counted in.
	Outgoing bool
	// SingularEnds marks those of System that are singular or infinite.
	SingularEnds [2]bool
	// Tied says that the coupling of Standard was given as conditions that hold both ends.
	Tied bool
	// Variable and Eigenvalue are the user's names for x and λ.
	Variable, Eigenvalue string
	Unknown              Unknown
}

// Interval returns the ends.
func (p *Problem) Interval() (lo, hi float64) {
	if p.System != nil {
		return p.System.Lo, p.System.Hi
	}
	return p.Standard.A, p.Standard.B
}

// Unknown says how the user's unknown u follows from w:
//
//	u = G w,   u' = G (w' + LogSlope·w),   G = Factor·exp(∫ Rate dx).
//
// The integral may start anywhere. A nil Factor is 1, and a nil Rate or LogSlope is 0. All three may be
// complex, may jump, and may be singular at an end, and G may be far beyond the range of double precision.
type Unknown struct {
	Name                   string
	Factor, Rate, LogSlope *formula.Formula
}

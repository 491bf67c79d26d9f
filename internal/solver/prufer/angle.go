package prufer

import (
	"math"

	"spps/internal/num"
	"spps/internal/solver/chain"
	"spps/internal/solver/transfer"
)

type (
	state = chain.State[float64]
	step  = transfer.Step[float64]
)

// zerosAtEnd returns 1 if the u of a condition that is linear in λ has changed sign since λ = -∞,
// which moves one zero into the interval, and else 0. A solution that comes from beyond the end brings its own count.
func zerosAtEnd(end *chain.End[float64], direction float64) int {
	if end.Counted {
		return end.Zeros
	}
	if end.DU != 0 && chain.Positive(&state{U: end.U, V: end.V}, direction) == (end.DU > 0) {
		return 1
	}
	return 0
}

// angleSum returns the sum of the Prüfer angles, each in [0, π), of a solution from the left and one
// from the right, as turns·π + residual with |residual| ≤ π/2. It uses the addition formulas, so that
// a small residual keeps its relative accuracy.
func angleSum(left, right *state, impedance float64) (turns int, residual float64) {
	ul, vl, ur, vr := left.U, left.V, right.U, -right.V
	if !chain.Positive(left, chain.Rightwards) {
		ul, vl = -ul, -vl
	}
	if !chain.Positive(right, chain.Leftwards) {
		ur, vr = -ur, -vr
	}
	sin, cos := ul*vr+vl*ur, vl/impedance*vr-impedance*ul*ur
	switch {
	case cos <= 0:
		return 1, angleOf(-sin, math.Abs(cos))
	case vl > 0:
		return 0, angleOf(sin, cos)
	}
	return 2, angleOf(sin, cos)
}

// angleOf is math.Atan2, with two terms of its Taylor series for the small angles near an eigenvalue.
func angleOf(sin, cos float64) float64 {
	const small = 1e-4 // derived: the next term, t⁵/5, is then below the rounding of t
	if math.Abs(sin) < small*cos {
		t := sin / cos
		return t - t*t*t*(1./3)
	}
	return math.Atan2(sin, cos)
}

// countAtMinusInfinity returns the number of multiples of π that Θ has passed before any eigenvalue.
//
// As λ → -∞ every stretch with r > 0 becomes an impenetrable barrier, which imposes u = 0 on its
// neighbours. A stretch with r = 0 does not depend on λ, and keeps the zeros that its q forces.
func countAtMinusInfinity(c *chain.Chain[float64]) int {
	limit := func(end *chain.End[float64]) state {
		if end.DU != 0 || end.DV != 0 {
			return chain.NewState(end.DU, end.DV)
		}
		return chain.NewState(end.U, end.V)
	}
	count, left := weightlessZeros(c.Steps, limit(&c.Left))
	right := limit(&c.Right)
	turns, residual := angleSum(&left, &right, c.Stiffness)
	// If the two solutions are one and the same, Θ starts on a multiple of π and is past it at any λ.
	if left.U != 0 && right.U != 0 && num.Difference(left.U*right.V, left.V*right.U) == 0 {
		return count + turns
	}
	if residual <= 0 {
		turns--
	}
	return count + max(turns, 0)
}

// weightlessZeros carries a solution across the steps in the limit λ → -∞, and counts its zeros. After
// each step with r > 0 the solution restarts as (0, 1).
func weightlessZeros(steps []step, start state) (count int, end state) {
	states := []state{start, {}}
	for i := range steps {
		if steps[i].Of.L1Norm.R > 0 {
			states[0] = state{V: 1}
			continue
		}
		vanishes := num.Difference(steps[i].M[0]*states[0].U, -steps[i].M[1]*states[0].V) == 0
		chain.Forward(steps[i:i+1], states[0], states)
		if vanishes {
			states[1].U = 0
		}
		count += chain.Zeros(steps[i:i+1], states)
		states[0] = states[1]
	}
	return count, states[0]
}

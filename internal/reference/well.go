package reference

import "math"

// Potentials with closed-form spectra, for p = r = 1 unless stated.

func wholeLine(f Frame) *draft {
	return &draft{Frame: f, from: math.Inf(-1), to: math.Inf(1), p: "1", r: "1"}
}

// levelsBelow counts the integers from 0 that are less than a bound.
func levelsBelow(bound Number) int {
	whole, _ := bound.re.Int64()
	if bound.Sub(Real(float64(whole))).sign() > 0 {
		whole++
	}
	return int(max(whole, 0))
}

// Harmonic is q = strength t² + force t on the whole line; the strength must not be negative.
func Harmonic(f Frame, strength, force complex128) Solvable {
	d := wholeLine(f)
	a, b := d.term(strength, "t^2"), d.term(force, "t")
	bottom, half := b.square().Quo(a).Mul(Real(-0.25)), sqrt(a)
	return d.pose(math.Inf(1), func(n float64) Number { return bottom.Add(half.Mul(Real(2*n + 1))) })
}

// Morse is q = s² (exp(-2t) - 2 exp(-t)) on the whole line, which holds the levels n < s - 1/2.
func Morse(f Frame, s float64) Solvable { return wholeLine(f).morse(s, 1, "exp(-2*t)", "exp(-t)") }

// SteepMorse is the same in the variable steepness × log t: p = t, r = 1/t, and on the half-line q/r is
// a wall t^(-2 steepness) beside an attraction t^(-steepness). For 6 that is Lennard-Jones's potential.
func SteepMorse(f Frame, s, steepness float64) Solvable {
	d := &draft{Frame: f, to: math.Inf(1), p: "t", r: "1/t"}
	return d.morse(s, steepness, powerOfT(-2*steepness-1), powerOfT(-steepness-1))
}

func (d *draft) morse(s, rate float64, wall, attraction string) Solvable {
	depth := complex(s*s*rate*rate, 0)
	a, b := d.term(depth, wall), d.term(-2*depth, attraction)
	top := b.Quo(sqrt(a).Mul(Real(-2 * rate))).Sub(Real(0.5))
	return d.poseBelow(zero, levelsBelow(top), func(n float64) Number { return top.Sub(Real(n)).Mul(Real(rate)).square().neg() })
}

// RosenMorse is q = -s (s + 1) sech² t + step tanh t on the whole line, which holds the levels
// n < s - √(step/2), for a step ≥ 0. Without the step it is the well of Pöschl and Teller.
func RosenMorse(f Frame, s, step float64) Solvable {
	d := wholeLine(f)
	a, b := d.term(complex(-s*(s+1), 0), "sech(t)^2"), d.term(complex(step, 0), "tanh(t)")
	top, half := sqrt(Real(0.25).Sub(a)).Sub(Real(0.5)), b.Mul(Real(0.5))
	return d.poseBelow(b.neg(), levelsBelow(top.Sub(sqrt(half))), func(n float64) Number {
		rate := top.Sub(Real(n))
		return rate.square().Add(half.Quo(rate).square()).neg()
	})
}

// Hulthen is the screened Coulomb potential q = -s²/(exp(t) - 1), which holds the levels n < s - 1.
func Hulthen(f Frame, s float64) Solvable {
	d := &draft{Frame: f, to: math.Inf(1), p: "1", r: "1"}
	a := d.term(complex(-s*s, 0), "1/expm1(t)").neg()
	return d.poseBelow(zero, levelsBelow(sqrt(a).Sub(one)), func(n float64) Number {
		return a.Sub(Real(n + 1).square()).Quo(Real(2*n + 2)).square().neg()
	})
}

// Package chain carries solutions of -(p u')' + q u = λ r u through the transfer matrices of a row of
// panels at one λ.
//
// A Chain is filled by the mesh. Sweep shoots from both ends; Match and Join then give an
// eigenfunction, Wronskian the characteristic function, WeightedProduct its derivative in λ, and Noise
// an estimate of its rounding error. Coupled does the same for conditions that tie the two ends,
// InverseIteration gives eigenfunctions inside a cluster, and Batch runs several real λ through the
// vector kernels, as ComplexBatch does complex ones.
//
// The impedance S, a typical |p u'/u|, makes the two components of a solution comparable: its
// amplitude is sqrt(S|u|² + |p u'|²/S). A barrier is a step on which solutions grow or decay
// exponentially; see transfer.Step.
package chain

import (
	"spps/internal/num"
	"spps/internal/solver/transfer"
)

// State is (u, pu') = 2^Exp · (U, V). The separate exponent lets solutions grow without overflow.
type State[T num.Scalar] struct {
	U, V T
	Exp  int
}

// End is the solution that a boundary condition selects, with its derivative in λ.
type End[T num.Scalar] struct {
	U, V, DU, DV T
	// TermsU and TermsV are the sums of the moduli of the terms of U and V, which set their rounding.
	TermsU, TermsV float64
	// Uncertainty is the absolute uncertainty of V/U beyond rounding, or of U/V where U is 0.
	Uncertainty float64
	// Counted says that the solution comes from beyond the end, where it has Zeros zeros, but for a constant. Rate
	// then bounds how fast its phase there changes with λ.
	Counted bool
	Zeros   int
	Rate    float64
}

// Chain is the problem at one λ. Node i lies before step i, and the last node after the last step.
type Chain[T num.Scalar] struct {
	Lambda      T
	Steps       []transfer.Step[T]
	Left, Right End[T]
	// Stiffness is 1/∫|1/p| over the interval: the impedance of a solution that does not turn.
	Stiffness float64
	// Marks lists the nodes at the marked points of the mesh.
	Marks []int
	// FromLeft and FromRight hold, after Sweep, the solutions of the two conditions at each node.
	FromLeft, FromRight []State[T]
}

// A state is rescaled when its size leaves this range. Tuned: it is narrow so that a product of four
// components stays finite even where u and pu' differ by 1e50.
const minStateSize, maxStateSize = 0x1p-48, 0x1p+48

func (s *State[T]) rescale() {
	const largestExponent = 1022 // derived: 2⁻¹⁰²² is the least normal number
	exponent := min(num.Exponent(num.Size(s.U)+num.Size(s.V)), largestExponent)
	factor := num.Pow2(-exponent)
	s.U, s.V, s.Exp = num.Scale(factor, s.U), num.Scale(factor, s.V), s.Exp+exponent
}

// NewState returns (u, v) as a state of moderate size.
func NewState[T num.Scalar](u, v T) State[T] {
	s := State[T]{U: u, V: v}
	s.rescale()
	return s
}

// Forward fills states, one for each node, with the solution that has the value start at the first.
func Forward[T num.Scalar](steps []transfer.Step[T], start State[T], states []State[T]) {
	s := start
	states[0] = s
	states = states[1 : len(steps)+1]
	for i := range steps {
		step := &steps[i]
		w := s.V - step.In*s.U
		s.U, w = step.M[0]*s.U+step.M[1]*w, step.M[2]*s.U+step.M[3]*w
		s.V, s.Exp = w+step.Out*s.U, s.Exp+step.Exp
		if size := num.Size(s.U) + num.Size(s.V); size < minStateSize || size > maxStateSize {
			s.rescale()
		}
		states[i] = s
	}
}

// backward is Forward from the last node. It applies the adjugate of each matrix, which is its
// inverse where the determinant is 1 and keeps the Wronskian of the two sweeps constant in any case.
func backward[T num.Scalar](steps []transfer.Step[T], start State[T], states []State[T]) {
	s := start
	states[len(steps)] = s
	for i := len(steps) - 1; i >= 0; i-- {
		step := &steps[i]
		w := s.V - step.Out*s.U
		s.U, w = step.M[3]*s.U-step.M[1]*w, step.M[0]*w-step.M[2]*s.U
		s.V, s.Exp = w+step.In*s.U, s.Exp+step.Exp
		if size := num.Size(s.U) + num.Size(s.V); size < minStateSize || size > maxStateSize {
			s.rescale()
		}
		states[i] = s
	}
}

// Sweep fills FromLeft and FromRight.
func (c *Chain[T]) Sweep() {
	c.FromLeft, c.FromRight = num.Resize(c.FromLeft, len(c.Steps)+1), num.Resize(c.FromRight, len(c.Steps)+1)
	Forward(c.Steps, NewState(c.Left.U, c.Left.V), c.FromLeft)
	backward(c.Steps, NewState(c.Right.U, c.Right.V), c.FromRight)
}

// Impedance returns the typical |pu'/u| on step i, which makes u and pu' comparable there.
func (c *Chain[T]) Impedance(i int) float64 {
	step := &c.Steps[i]
	if step.Z == 0 && step.Of.ChangesFrame {
		return c.impedanceBeforeChange(i)
	}
	return impedanceOf(step.Z, step.Of.L1Norm.P, c.Stiffness)
}

// impedanceOf returns the impedance of a step that is z radians long, given its ∫|1/p|.
func impedanceOf(z, compliance, stiffness float64) float64 {
	if z == 0 {
		return stiffness
	}
	return z/compliance + stiffness
}

// impedanceAfter returns the impedance at the node after step i, which differs from that before it only
// at a change of frame.
func (c *Chain[T]) impedanceAfter(i int) float64 {
	if step := &c.Steps[i]; step.Of.ChangesFrame {
		return c.Impedance(i) / num.Abs(step.M[0]) / num.Abs(step.M[0])
	}
	return c.Impedance(i)
}

// impedanceBeforeChange returns the impedance of the step before a change of frame, or else of the one after it.
func (c *Chain[T]) impedanceBeforeChange(i int) float64 {
	if i > 0 {
		return c.impedanceAfter(i - 1)
	}
	return c.Impedance(1) * num.Abs(c.Steps[0].M[0]) * num.Abs(c.Steps[0].M[0])
}

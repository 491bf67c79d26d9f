package reduce

import (
	"cmp"
	"context"
	"slices"

	"spps/internal/equation/ends"
	"spps/internal/fault"
	"spps/internal/formula/expr"
	"spps/internal/solver/mesh"
	"spps/internal/solver/zeros"
)

// This file hands the singular and infinite ends of a system to package ends, and closes a regular end that is outgoing.

func (r reduction) isOutgoing() bool { return r.outgoingAt(0) || r.outgoingAt(1) }

func (r reduction) outgoingAt(side int) bool { return r.Statement.Ends[side].Kind == Outgoing }

// outgoingCondition returns that on y at a regular end, beyond which the medium goes on as it is there. With constant
// coefficients y' = A y has the solutions exp((tr A/2 ± i k) x), where k² = -(A₀₀ - A₁₁)²/4 - A₀₁A₁₀.
func (f *firstOrderSystem) outgoingCondition(side int) (sum, error) {
	var a [2][2]expr.Complex
	for i, slope := range f.slopes {
		for _, t := range slope {
			var err error
			if a[i][t.of], err = f.LimitAtEnd(t.by, side); err != nil {
				return nil, err
			}
		}
	}
	half := f.Times(f.Number(0.5), f.Difference(a[0][0], a[1][1]))
	square := f.Negative(f.Sum(f.Times(half, half), f.Times(a[0][1], a[1][0])))
	rate := f.Times(f.Number(complex(0, float64(2*side-1))), ends.OutgoingRoot(f.Space, square))
	// The first row of A says that y₀' = A₀₀ y₀ + A₀₁ y₁.
	return f.shifted(f.combined(f.combined(nil, f.Difference(half, rate), f.only(0)), a[0][1], f.only(1)), side*f.order), nil
}

// atOpenEnd takes a condition that holds a singular or infinite end, and reports whether it is one. The solutions that are
// wanted there are fixed, so it is only checked against them.
func (f *firstOrderSystem) atOpenEnd(c linear, s sum) (bool, error) {
	for side, open := range f.open {
		holds := func(t summand) bool { return t.of/f.order == side }
		if !open || !slices.ContainsFunc(s, holds) {
			continue
		}
		if slices.ContainsFunc(s, func(t summand) bool { return !holds(t) }) {
			return true, refuseTieToOpenEnd(side)
		}
		if !c.dirichlet {
			f.atOpen[side] = append(f.atOpen[side], f.dense(f.shifted(s, -side*f.order)))
		}
		return true, nil
	}
	return false, nil
}

func refuseTieToOpenEnd(side int) error {
	return fault.Refuse(fault.Unsupported, "", "the %s end is singular or infinite, and cannot be tied to the other; give each end its own conditions, or cut the interval short of it", mesh.Side(side).String())
}

// dense returns the factor of each component in a sum.
func (f *firstOrderSystem) dense(s sum) []expr.Complex {
	factors := make([]expr.Complex, f.order)
	for _, t := range s {
		factors[t.of] = t.by
	}
	return factors
}

// openEnds sets those of the problem, which has so many other conditions and unknowns.
func (f *firstOrderSystem) openEnds(given, unknowns int) error {
	likes, err := f.likes()
	if err != nil {
		return err
	}
	s := &ends.Statement{
		Space: f.Space, Problem: f.problem, Terms: f.terms, Formulas: f.formulas, Scalar: unknowns == 1 && f.order == 2,
		Open: f.open, Outgoing: [2]bool{f.outgoingAt(0), f.outgoingAt(1)}, Conditions: f.atOpen, Likes: likes, Given: given, Singular: f.singular,
	}
	for _, slope := range f.slopes {
		s.A = append(s.A, f.dense(slope)...)
	}
	for _, unknown := range f.unknowns[:unknowns] {
		if len(unknown) == 1 && !slices.Contains(s.Unknowns, unknown[0].of) {
			s.Unknowns = append(s.Unknowns, unknown[0].of)
		}
	}
	open, err := ends.New(s)
	if err != nil {
		return fault.At("equation", err)
	}
	hazards := f.singular
	f.problem.Open = open
	if open.HasContinuum() {
		f.problem.Singular = func(ctx context.Context, box zeros.Rect) error {
			if err := cmp.Or(ctx.Err(), hazards.Check(ctx, box)); err != nil {
				return err
			}
			return open.Check(ctx, box)
		}
	}
	return nil
}

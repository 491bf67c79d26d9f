package endpoint

import (
	"math"

	"spps/internal/num"
	"spps/internal/solver/mesh"
	"spps/internal/solver/normalform"
)

// deepInWall is the ρ² q/p at which a solution has decayed by about ten e-folds. Derived: that is
// its square root.
const deepInWall = 100

// SplitWalls gives a steep wall at a finite end of the interval to a tail, which is built only as far
// as solutions enter it, and returns the rest of the span. Other singular ends are met in resolving.
func (m *Surveyor[T]) SplitWalls(at mesh.Span) (mesh.Span, error) {
	for side := mesh.Left; side <= mesh.Right; side++ {
		near := at.Towards(side)
		if near.Anchor != m.Layout.End(side) {
			continue
		}
		scaledQ := func(share float64) float64 {
			offset := share * (near.Lo + near.Hi)
			return offset * offset * num.Abs(mesh.ValueNear(at.Segment.Pieces[Q], near.Anchor, offset)/mesh.ValueNear(at.Segment.Pieces[P], near.Anchor, offset))
		}
		// The wall is taken in strides, for as long as it falls by the factor steep in one; all are tuned.
		const stride, widest, steep = 0.125, 0.8, 1.01
		share := stride
		if scaledQ(share) <= deepInWall || !m.Diverges(&near, Q) && !m.vanishingP(&near) {
			continue
		}
		// Go on while the wall is both high and steep; a wall at the other end soon stops that.
		for share < widest && !(scaledQ(share) <= max(deepInWall, steep*scaledQ(share+stride))) {
			share += stride
		}
		var err error
		if at, err = m.splitOff(at, side, share); err != nil {
			return at, err
		}
	}
	return at, nil
}

// splitOff gives a share of a span to the tail of the end on one side, and returns the rest.
func (m *Surveyor[T]) splitOff(at mesh.Span, side mesh.Side, share float64) (mesh.Span, error) {
	near := at.Towards(side)
	tail, rest := at.Cut(near.Anchor + share*(near.Lo+near.Hi))
	if side == mesh.Right {
		tail, rest = rest, tail
	}
	return rest, m.AddFiniteEnd(tail.Towards(side), side)
}

// vanishingP reports whether 1/p is not integrable at the anchor of a span. A p that merely underflows
// there is told apart by its exponent.
func (m *Surveyor[T]) vanishingP(near *mesh.Span) bool {
	if !m.Diverges(near, P) {
		return false
	}
	width := near.Lo + near.Hi
	overDistance := func(distance float64) float64 {
		return normalform.Decades(normalform.At(near.Segment.Pieces[P], near.Anchor, math.Copysign(distance, width))) - math.Log10(distance)
	}
	return overDistance(mesh.Tiny) <= overDistance(deepestShare*math.Abs(width))
}

// AddFiniteEnd sets up the tail of a finite end at which a coefficient is not integrable, in place of
// the panels of a span that reaches it.
func (m *Surveyor[T]) AddFiniteEnd(near mesh.Span, side mesh.Side) (err error) {
	t := &Tail[T]{ray: m.newRay(m.Layout.Outer(side), side, near.Anchor, false), start: near.Hi - near.Lo}
	t.survey, err = m.survey(&t.ray, t.start, m.deepest(t), false)
	if m.Tails[side] = t; err != nil {
		return err
	}
	return t.dropUnreached()
}

// deepest returns the distance down to which a finite end is surveyed. Where the phase grows only as log ρ and
// the potential rises as slowly, solutions reach far, and are followed for twice as many decades.
func (m *Surveyor[T]) deepest(t *Tail[T]) float64 {
	// Both are tuned. A low power of log ρ changes ρ² r/p by less than the factor moderate, and raises the
	// potential by more than the factor rising across the further decades.
	const moderate, rising = 1e6, 1.2
	usual := deepestShare * t.start
	if t.ratios == nil {
		return usual
	}
	scaled := func(ratio mesh.Piece, distance float64) complex128 {
		return complex(distance*distance, 0) * normalform.At(ratio, t.anchor, t.offset(distance)).Rounded()
	}
	if weight := num.Abs(scaled(t.ratios.R, usual) / scaled(t.ratios.R, t.start)); !(1/moderate < weight && weight < moderate) {
		return usual
	}
	potential := func(distance float64) float64 {
		return num.Abs((scaled(t.ratios.NormalQ, distance) + hardy) / scaled(t.ratios.R, distance))
	}
	further := max(deepestShare*usual, min(usual, 1/math.Sqrt(safeRange)))
	if rise := potential(further) / potential(usual); rising < rise && rise < moderate {
		return further
	}
	return usual
}

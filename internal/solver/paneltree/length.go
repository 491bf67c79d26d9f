package paneltree

import (
	"math"

	"spps/internal/num"
	"spps/internal/solver/endpoint"
	"spps/internal/solver/mesh"
)

// conditionLength returns the least length that the conditions and interfaces of an infinite interval set, or 0 if they
// set none. A ratio of p u' to u sets p over it, and a point mass sets its ratio to r.
func (plan *Plan[T]) conditionLength() (least float64) {
	layout := plan.Layout
	if num.Finite(layout.End(mesh.Right) - layout.End(mesh.Left)) {
		return 0
	}
	add := func(x float64, u, v num.Polynomial[T]) {
		on := layout.Outer(mesh.Left)
		if x >= on.Hi {
			on = layout.Outer(mesh.Right)
		}
		p, r := num.Abs(mesh.ValueNear(on.Pieces[endpoint.P], x, 0)), num.Abs(mesh.ValueNear(on.Pieces[endpoint.R], x, 0))
		for _, length := range [2]float64{p * num.Abs(u.Term(0)) / num.Abs(v.Term(0)), num.Abs(v.Term(1)) / num.Abs(u.Term(0)) / r} {
			if length > 0 && num.Finite(length) && (least == 0 || length < least) {
				least = length
			}
		}
	}
	for side, b := range plan.Boundaries {
		if x := layout.End(mesh.Side(side)); !math.IsInf(x, 0) {
			add(x, b.U, b.V)
		}
	}
	for _, face := range plan.Interfaces {
		add(face.X, face.Matrix[0], face.Matrix[2])
		add(face.X, face.Matrix[1], face.Matrix[3])
	}
	return least
}

package reference

import (
	"math"
	"slices"
)

// Cladding holds the constant coefficients of a half-space.
type Cladding struct{ P, Q, R complex128 }

// Open is a stack of layers with a half-space on one side or both.
//
// Its Network ends each half-space by a Neumann wall at a finite depth. That moves an eigenvalue by
// the square of its eigenfunction's decay down to there. At the edge of the continuum the wall is
// exact, so a count there is the number of bound states.
type Open struct {
	Network
	open [2]bool
}

// Clad puts half-spaces, where they are not nil, on the two sides of a network with separated ends.
func Clad(core Network, left, right *Cladding, depth float64) Open {
	a, b := core.Interval()
	o := Open{Network{Problem: core.Problem, Joints: core.Joints}, [2]bool{left != nil, right != nil}}
	if right != nil {
		o.Layers, o.Right = slices.Concat(o.Layers, []Layer{Slab(b, b+depth, right.P, right.Q, right.R)}), Neumann()
	}
	if left != nil {
		o.Layers, o.Left = slices.Concat([]Layer{Slab(a-depth, a, left.P, left.Q, left.R)}, o.Layers), Neumann()
		o.Joints = map[int]Joint{}
		for k, joint := range core.Joints {
			o.Joints[k+1] = joint
		}
	}
	return o
}

// Fields poses the problem without its walls.
func (o Open) Fields() Fields {
	fields := o.Network.Fields()
	a, b := o.Interval()
	if o.open[0] {
		a = math.Inf(-1)
		delete(fields, "left")
	}
	if o.open[1] {
		b = math.Inf(1)
		delete(fields, "right")
	}
	fields["interval"] = interval(a, b)
	return fields
}

package chain

import (
	"spps/internal/num"
	"spps/internal/solver/transfer"
)

// WeightedProduct returns ∫ r x y / 2^unit over the steps, for two solutions given at their nodes. It
// is exact: by Lagrange's identity it is the Wronskian of y with the derivative of x in λ. An
// interface that depends on λ adds its point mass.
func WeightedProduct[T num.Scalar](steps []transfer.Step[T], x, y []State[T], unit int) T {
	var sum T
	x, y = x[:len(steps)+1], y[:len(steps)+1]
	for i := range steps {
		xa, xb, ya, yb := &x[i], &x[i+1], &y[i], &y[i+1]
		atStart, across, atEnd := productOn(&steps[i], xa, xb, ya, yb)
		sum += num.Scale(num.Pow2(xa.Exp+ya.Exp-unit), atStart) +
			num.Scale(num.Pow2(xa.Exp+yb.Exp-unit), across) +
			num.Scale(num.Pow2(xb.Exp+yb.Exp-unit), atEnd)
	}
	return sum
}

// productOn returns the terms of ∫ r x y over one step, from node a to node b. They leave out the exponents of x and y
// at a, of x at a and y at b, and of both at b.
func productOn[T num.Scalar](step *transfer.Step[T], xa, xb, ya, yb *State[T]) (atStart, across, atEnd T) {
	atStart, atEnd = step.DIn*xa.U*ya.U, -step.DOut*xb.U*yb.U
	wy := yb.V - step.Out*yb.U
	if step.Exp == 0 {
		wx := xa.V - step.In*xa.U
		return atStart, wy*(step.D[0]*xa.U+step.D[1]*wx) - yb.U*(step.D[2]*xa.U+step.D[3]*wx), atEnd
	}
	// In a barrier each part of a solution is read where it is large: the growing one at
	// the far end and the decaying one at the near end.
	over := num.Inv(step.M[3])
	atEnd += (wy*step.D[1] - yb.U*step.D[3]) * over * (xb.V - step.Out*xb.U)
	return atStart, num.Scale(num.Pow2(-step.Exp), wy*xa.U*step.D[0]*num.Inv(step.M[0])*over), atEnd
}

// WeightedProduct returns what the left condition adds to ∫ r x y / 2^unit, where x is the solution that it
// selects and y is any other; for the right condition, the negative of it.
func (e *End[T]) WeightedProduct(x, y *State[T], unit int) T {
	if e.fixed() {
		return 0
	}
	multiple := x.U * num.Inv(e.U)
	if num.Size(e.V) > num.Size(e.U) {
		multiple = x.V * num.Inv(e.V)
	}
	return num.Scale(num.Pow2(x.Exp+y.Exp-unit), multiple*(y.V*e.DU-y.U*e.DV))
}

// fixed reports whether the condition is free of λ.
func (e *End[T]) fixed() bool { return e.DU == 0 && e.DV == 0 }

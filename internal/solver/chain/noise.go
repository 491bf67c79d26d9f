package chain

import (
	"math"

	"spps/internal/num"
	"spps/internal/solver/transfer"
)

// The constants of the error model, tuned against references in higher precision so that the true
// error stays below the estimate with a margin of about two.
const (
	// coherent is the relative error of a coefficient that may have one sign on all panels: a
	// rounded constant, a rounded table entry, the same layer many times over.
	coherent = num.Eps
	// incoherent is the relative error that each step adds to the state. The steps add in squares.
	incoherent = num.Eps
	// cancellation times z² is the further error of a power series, whose terms sum to cosh z.
	cancellation = 0.4
	// interfaceError is the relative error of an interface's entries, which are rounded when they are
	// evaluated and again when they are applied.
	interfaceError = 2 * coherent
)

// Noise estimates the error of the Wronskian of two solutions x and y, divided by 2^unit.
//
// Errors δ(1/p), δq and δr move it by ∫ δ(1/p) px' py' + (δq - λ δr) x y. With x = y an
// eigenfunction, Noise over WeightedProduct is therefore the error of its eigenvalue.
func (c *Chain[T]) Noise(x, y []State[T], unit int) float64 {
	t := errorSum[T]{lambda: c.Lambda, size: num.Abs(c.Lambda), before: productsAt(&x[0], &y[0], unit)}
	ends := c.Left.noise(t.before)
	for i := range c.Steps {
		step, after := &c.Steps[i], productsAt(&x[i+1], &y[i+1], unit)
		if terms := step.Of.Terms; terms != nil {
			t.addInterface(terms, &x[i], &y[i+1], unit)
			t.before = after
			continue
		}
		t.add(step, after)
	}
	return ends + c.Right.noise(t.before) + t.total()
}

// errorSum sums the errors of successive steps.
type errorSum[T num.Scalar] struct {
	lambda T
	// size is |λ|.
	size float64
	// before holds the products at the node that the next step starts from.
	before products
	// linear sums the coherent errors, and squares the squares of the incoherent ones.
	linear, squares float64
	// weight estimates ∫ |r x y|.
	weight float64
}

func (t *errorSum[T]) total() float64 { return t.linear + incoherent*math.Sqrt(t.squares) }

// addInterface adds the error of an interface between the nodes a and b. Its entries are unrelated in size, so
// the terms of each are weighed by what it connects.
func (t *errorSum[T]) addInterface(terms *[4]float64, a, b *State[T], unit int) {
	au, av := num.Abs(a.U), num.Abs(a.V)
	weighed := (terms[0]*au+terms[1]*av)*num.Abs(b.V) + (terms[2]*au+terms[3]*av)*num.Abs(b.U)
	t.linear += interfaceError * weighed * num.Pow2(a.Exp+b.Exp-unit)
}

func (t *errorSum[T]) add(step *transfer.Step[T], after products) {
	sum := step.Of
	uu, vv, uv := 0.5*(t.before.uu+after.uu), 0.5*(t.before.vv+after.vv), 0.5*(t.before.uv+after.uv)
	t.before = after

	// On the step u changes by up to toU·|pu'|, and pu' by up to toV·|u|.
	toU, toV := sum.L1Norm.P, potentialNorm(sum, t.lambda)
	// The mean of |x y| over the step is a share of the product of the amplitudes, and so is that of
	// |px' py'|: a half where the solution oscillates, and in a barrier about one over its thickness
	// in powers of two.
	share := 1.0
	if step.Z > 1 {
		toU, toV, share = toU/step.Z, toV/step.Z, 1/float64(max(step.Exp, 2))
	}
	rounding := uv + toV*uu + toU*vv
	if step.Summed {
		rounding *= 1 + cancellation*step.Z*step.Z
	} else {
		rounding *= 1 + share*step.Z // the rounding of the phase itself
	}
	t.squares += rounding * rounding
	meanUU, meanVV := share*(uu+toU*(toU*vv)), share*(vv+toV*(toV*uu))
	t.weight += meanUU * sum.L1Norm.R
	t.linear += meanUU*(coherent*(sum.L1Norm.Q+t.size*sum.L1Norm.R)+sum.Noise.Q+t.size*sum.Noise.R) +
		meanVV*(coherent*sum.L1Norm.P+sum.Noise.P)
}

// potentialNorm bounds ∫|λ r - q|.
func potentialNorm[T num.Scalar](sum *transfer.Summary[T], lambda T) float64 {
	return num.Abs(lambda-sum.Shift)*sum.L1Norm.R + sum.Spread
}

// Measure sets the Z of a step from the summary of its panel.
func Measure[T num.Scalar](step *transfer.Step[T], sum *transfer.Summary[T], lambda T) {
	step.Of, step.Z = sum, math.Sqrt(sum.L1Norm.P*potentialNorm(sum, lambda))
}

// products holds |x y|, |px' py'| and |x py'| + |px' y| at a node.
type products struct{ uu, vv, uv float64 }

func productsAt[T num.Scalar](x, y *State[T], unit int) products {
	scale := num.Pow2(x.Exp + y.Exp - unit)
	xu, xv, yu, yv := scale*num.Abs(x.U), scale*num.Abs(x.V), num.Abs(y.U), num.Abs(y.V)
	return products{xu * yu, xv * yv, xu*yv + xv*yu}
}

// exact reports whether the condition is u = 0 or p u' = 0 beyond doubt, so that it adds no noise.
func (e *End[T]) exact() bool {
	return e.Uncertainty == 0 && (e.TermsU == 0 && e.U == 0 || e.TermsV == 0 && e.V == 0)
}

// noise returns the error that a condition adds. Its polynomials are rounded relative to their
// terms, not to their value, which may vanish.
func (e *End[T]) noise(at products) float64 {
	u, v := num.Abs(e.U), num.Abs(e.V)
	du, dv := coherent*e.TermsU, coherent*e.TermsV
	noise := e.Uncertainty * at.uu
	if u == 0 {
		noise = e.Uncertainty * at.vv
	}
	if u > v {
		return noise + (du*at.uv+dv*at.uu)/u
	}
	return noise + (du*at.vv+dv*at.uv)/v
}

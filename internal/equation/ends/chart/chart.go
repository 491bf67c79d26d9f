// Package chart gives a singular or infinite end a coordinate t that grows without bound towards it.
package chart

import (
	"math"

	"spps/internal/formula/expr"
)

// Chart is x = Outward·t at an infinite End, and x = End - Outward/t at a finite one. Outward is -1 on the left and 1 on the right.
type Chart struct{ End, Outward float64 }

// Infinite reports whether the end is.
func (c Chart) Infinite() bool { return math.IsInf(c.End, 0) }

// X returns the point at t.
func (c Chart) X(t float64) float64 {
	if c.Infinite() {
		return c.Outward * t
	}
	return c.End - c.Outward/t
}

// T returns the coordinate of a point.
func (c Chart) T(x float64) float64 {
	if c.Infinite() {
		return c.Outward * x
	}
	return 1 / math.Abs(c.End-x)
}

// Variable makes x as a function of the builder's variable, which stands for t.
func (c Chart) Variable(b *expr.Builder) expr.Ref {
	if c.Infinite() {
		return b.Scale(c.Outward, expr.X)
	}
	return b.Sub(b.Constant(c.End), b.Div(b.Constant(c.Outward), expr.X))
}

// Jacobian makes dx/dt at a complex t.
func (c Chart) Jacobian(b *expr.ComplexBuilder, t expr.Complex) expr.Complex {
	outward := b.Number(complex(c.Outward, 0))
	if c.Infinite() {
		return outward
	}
	return b.Quotient(outward, b.Product(t, t))
}

package reference

import (
	"fmt"
	"math"
)

// The equations of the classical orthogonal polynomials (DLMF table 18.8.1). The polynomials are the
// principal solutions for α, β ≥ 0, which must be short enough for α + 1 and β + 1 to be exact.

// Jacobi has the weight (1 - t)^α (1 + t)^β on (-1, 1).
func Jacobi(f Frame, alpha, beta float64) Solvable {
	weight := func(more float64) string { return fmt.Sprintf("(1-t)^%v*(1+t)^%v", alpha+more, beta+more) }
	d := draft{Frame: f, from: -1, to: 1, p: weight(1), r: weight(0)}
	return d.pose(math.Pi, func(n float64) Number { return Real(n).Mul(Real(n + 1).Add(Real(alpha + beta))) })
}

// JacobiWell is the same in Liouville's normal form, which is the trigonometric well of Pöschl and
// Teller, for any α, β > 0.
func JacobiWell(f Frame, alpha, beta float64) Solvable {
	d, unit := draft{Frame: f, to: 1, p: "1", r: "1"}, pi.square().Mul(Real(0.25))
	order := func(wanted float64, shape string) Number {
		return sqrt(d.term(complex((wanted*wanted-0.25)*unit.Float(), 0), shape).Quo(unit).Add(Real(0.25)))
	}
	orders := order(alpha, "csc(pi*t/2)^2").Add(order(beta, "1/cos(pi*t/2)^2"))
	return d.pose(1, func(n float64) Number { return orders.Add(Real(2*n + 1)).square().Mul(unit) })
}

// Laguerre has the weight t^α exp(-t) on the half-line.
func Laguerre(f Frame, alpha float64) Solvable {
	d := draft{Frame: f, to: math.Inf(1), p: powerOfT(alpha+1) + "*exp(-t)", r: powerOfT(alpha) + "*exp(-t)"}
	return d.pose(math.Inf(1), Real)
}

// Hermite has the weight exp(-t²) on the whole line.
func Hermite(f Frame) Solvable {
	d := draft{Frame: f, from: math.Inf(-1), to: math.Inf(1), p: "exp(-t^2)", r: "exp(-t^2)"}
	return d.pose(math.Inf(1), func(n float64) Number { return Real(2 * n) })
}

package panels

import (
	"math"

	"spps/internal/simd"
	"spps/internal/solver/gauss"
)

// geometric reports whether x runs geometrically across the panel.
func (p *Panel) geometric() bool { return p.Graded && !p.constant }

// Coordinate returns the s of a point, which is 0 at the left end of the panel and 1 at the right.
func (p *Panel) Coordinate(x float64) float64 {
	past := x - p.Anchor - p.Lo
	if p.geometric() {
		return math.Log1p(past/p.Lo) / math.Log1p((p.Hi-p.Lo)/p.Lo)
	}
	return past / (p.Hi - p.Lo)
}

// Jacobian returns dx/ds at the nodes.
func (p *Panel) Jacobian() (jacobian simd.Block) {
	if simd.Fill(p.Hi-p.Lo, &jacobian); p.geometric() {
		rate := math.Log1p((p.Hi - p.Lo) / p.Lo)
		var exponents simd.Block
		simd.Scale(rate, &gauss.Nodes, &exponents)
		simd.Exp(&exponents, &jacobian)
		simd.Scale(p.Lo, &jacobian, &jacobian)
		simd.Scale(rate, &jacobian, &jacobian)
	}
	return jacobian
}

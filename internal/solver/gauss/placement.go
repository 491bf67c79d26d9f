package gauss

import "spps/internal/simd"

// Placement is the nodes on a stretch of x. The generator in simd/asm mirrors its layout.
type Placement struct {
	// Points are the values of x, and Jacobian is dx/ds there.
	Points, Jacobian simd.Block
	// Misplacement is, after Even, each node less the s of its rounded point.
	Misplacement simd.Block
}

// Even places the nodes at x = lo + width·s.
func (p *Placement) Even(lo, width float64) { place(lo, width, p) }

func placeGo(lo, width float64, p *Placement) {
	over := 1 / width
	for j, node := range &Nodes {
		point := lo + width*node
		p.Points[j], p.Jacobian[j], p.Misplacement[j] = point, width, (width*node-(point-lo))*over
	}
}

// Graded places the nodes at x = lo·exp(rate·s).
func (p *Placement) Graded(lo, rate float64) {
	simd.Scale(rate, &Nodes, &p.Jacobian)
	simd.Exp(&p.Jacobian, &p.Points)
	simd.Scale(lo, &p.Points, &p.Points)
	simd.Scale(rate, &p.Points, &p.Jacobian)
}

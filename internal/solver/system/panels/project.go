package panels

import (
	"math"
	"slices"

	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/gauss"
	"spps/internal/solver/mesh"
)

// The mesher resolves a term until a polynomial of degree 15 gives its values. The transfer matrix of a panel needs less, since
// Gauss's rule is exact to degree 31. So a few neighbouring panels may be expanded as one, with each term replaced by its
// orthogonal projection on those polynomials. What that leaves out is orthogonal to them, and so acts only on the
// Legendre coefficients of the solutions beyond degree 15: the error is the product of two small numbers.

const (
	// mostProjected is the number of panels that may become one. Tuned: more seldom pass the tests.
	mostProjected = 6
	// mostLeftOut bounds the difference between a term and its projection, relative to its peak. Derived: with a growth
	// of 3 the coefficients that it meets are below 1e-9.
	mostLeftOut = 1e-10
	// From degree 2 on, the Legendre coefficients of a projection must stay below its peak times a geometric sequence that starts at
	// firstCoefficient. Derived: the solutions are then analytic inside Bernstein's ellipse of ratio 7, and 7⁻³² is far below rounding.
	firstCoefficient, coefficientRatio = 0.25, 1.0 / 7
)

// projector makes one panel of several.
type projector struct {
	*Mesh
	// polynomials holds those of Legendre at the nodes of each panel, and own at the nodes of the projection.
	polynomials [][]simd.Block
	own         []simd.Block
	// Each of these has the layout of Mesh.values. excess holds for each panel the densities over its share, less those of base.
	excess                   [][]simd.Block
	base, coefficients, work []simd.Block
	panel                    Panel
}

func newProjector(m *Mesh) *projector {
	room := func() []simd.Block { return m.Store.Blocks(len(m.values)) }
	p := &projector{Mesh: m, own: m.Store.Blocks(gauss.Order), base: room(), coefficients: room(), work: room(), panel: Panel{terms: make([]density, len(m.Terms)), kept: room()}}
	legendre(0, 1, p.own)
	return p
}

// legendre sets each polynomial on [0, 1] at the nodes of the part that has some share from a point on.
func legendre(from, share float64, out []simd.Block) {
	out[0] = simd.Ones()
	for j, node := range &gauss.Nodes {
		out[1][j] = 2*(from+share*node) - 1
	}
	for k := 2; k < gauss.Order; k++ {
		// Bonnet's recurrence, as Pₖ = z Pₖ₋₁ + (1 - 1/k)(z Pₖ₋₁ - Pₖ₋₂).
		var product, change simd.Block
		simd.Combine(simd.Mul, &out[1], &out[k-1], &product)
		simd.Combine(simd.Sub, &product, &out[k-2], &change)
		simd.Scale(1-1/float64(k), &change, &change)
		simd.Combine(simd.Add, &product, &change, &out[k])
	}
}

// joinable returns the number of first panels that lie evenly in one segment, and within a width.
func joinable(panels []Panel, width float64) (count int) {
	for first := &panels[0]; count < min(len(panels), mostProjected); count++ {
		if p := &panels[count]; p.constant || p.Graded || p.Segment != first.Segment || p.Hi-first.Lo > width {
			break
		}
	}
	return count
}

// project returns the panel that stands for some joinable ones until the next call, or nil if it would not be exact enough.
func (p *projector) project(panels []Panel) *Panel {
	whole := &p.panel
	whole.Span = mesh.Span{Segment: panels[0].Segment, Lo: panels[0].Lo, Hi: panels[len(panels)-1].Hi}
	clear(p.coefficients)
	for k := range panels {
		p.add(k, &panels[k])
	}
	for b := range p.coefficients {
		for k := range gauss.Order {
			p.coefficients[b][k] *= float64(2*k + 1)
		}
	}
	simd.Weigh(whole.kept, 1, simd.Values(p.coefficients), p.own, gauss.Order)
	simd.AddTo(whole.kept, p.base)
	p.summarise(whole, whole.kept)
	for t := range whole.terms {
		// The projection rounds the part that varies once more.
		d := &whole.terms[t]
		d.noise = num.Eps * peakOf(p.coefficients[t*p.termParts:][:p.termParts])
		for k := range panels {
			d.noise += panels[k].terms[t].noise
		}
	}
	for b := range p.coefficients {
		if !decays(&p.coefficients[b], whole.terms[b/p.termParts].peak) {
			return nil
		}
	}
	for k := range panels {
		simd.Weigh(p.work, 1, simd.Values(p.coefficients), p.polynomials[k], gauss.Order)
		for b := range p.work {
			if simd.Combine(simd.Sub, &p.work[b], &p.excess[k][b], &p.work[b]); !(simd.Peak(p.work[b:b+1]) <= mostLeftOut*whole.terms[b/p.termParts].peak) {
				return nil
			}
		}
	}
	return whole
}

// add adds to the coefficients the integrals over the k-th panel of the terms times Legendre's polynomials. The value of each
// term at the first node is kept out of them, so that a constant stays one.
func (p *projector) add(k int, panel *Panel) {
	if k == len(p.excess) {
		p.excess, p.polynomials = append(p.excess, p.Store.Blocks(len(p.base))), append(p.polynomials, p.Store.Blocks(gauss.Order))
	}
	width := p.panel.Hi - p.panel.Lo
	share := (panel.Hi - panel.Lo) / width
	legendre((panel.Lo-p.panel.Lo)/width, share, p.polynomials[k])
	var weighted [gauss.Order]simd.Block
	for j, weight := range &gauss.Weights {
		for degree := range gauss.Order {
			weighted[j][degree] = share * weight * p.polynomials[k][degree][j]
		}
	}
	densities := p.densities(panel)
	for b := range densities {
		excess := &p.excess[k][b]
		if simd.Scale(1/share, &densities[b], excess); k == 0 {
			simd.Fill(excess[0], &p.base[b])
		}
		simd.Combine(simd.Sub, excess, &p.base[b], excess)
	}
	simd.Weigh(p.work, 1, simd.Values(p.excess[k]), weighted[:], gauss.Order)
	simd.AddTo(p.coefficients, p.work)
}

// decays reports whether Legendre coefficients fall off as fast as is asked, or end in rounding as those of any panel do.
func decays(coefficients *simd.Block, peak float64) bool {
	if max(math.Abs(coefficients[gauss.Order-2]), math.Abs(coefficients[gauss.Order-1])) <= mesh.ResolvedTail*peak {
		return true
	}
	bound := firstCoefficient * peak / coefficientRatio
	return !slices.ContainsFunc(coefficients[2:], func(c float64) bool {
		bound *= coefficientRatio
		return !(math.Abs(c) <= bound)
	})
}

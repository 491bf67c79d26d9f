package shapes

import (
	"sync"

	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/gauss"
	"spps/internal/solver/system/panels"
)

// picard solves y' = A y across one panel, by the series of iterated integrals on its Gauss nodes.
type picard struct {
	*panels.Sample
	// y holds the solution at the nodes, and slope its derivative by s. start and end are its values at s = 0 and 1.
	y, slope, term simd.Matrix
	start, end     []complex128
	// taken is the panel in the sample, unless it is nil.
	taken *panels.Panel
}

func newPicard(m *panels.Mesh) *picard {
	column := func() simd.Matrix { return simd.NewMatrix(m.Order, 1, true) }
	return &picard{Sample: m.NewSample(true), y: column(), slope: column(), term: column(), start: make([]complex128, m.Order), end: make([]complex128, m.Order)}
}

// setLambda says at which λ the next panels are solved.
func (p *picard) setLambda(lambda complex128) {
	p.SetDisc(panels.Disc{Centre: lambda, Unit: 1, Point: true})
	p.taken = nil
}

// mostTerms caps the series. Derived: across a step of a chain, 4ᵏ/k! is negligible long before.
const mostTerms = 64

// cross solves from a start of about unit size, in the components y/2^exponents. The start may be p.end.
func (p *picard) cross(panel *panels.Panel, exponents []int, start []complex128) error {
	err := p.load(panel, exponents)
	if err == nil {
		p.solve(start, 0)
	}
	return err
}

// load samples a panel, unless it was the last.
func (p *picard) load(panel *panels.Panel, exponents []int) error {
	if panel != p.taken {
		if err := p.Take(panel); err != nil {
			return err
		}
		p.Scale(exponents)
		p.taken = panel
	}
	return nil
}

// solve sums the series for the sample, with at least so many terms.
func (p *picard) solve(start []complex128, leastTerms int) {
	copy(p.start, start)
	for i, z := range p.start {
		simd.Fill(real(z), p.term.Re(i, 0))
		simd.Fill(imag(z), p.term.Im(i, 0))
	}
	copy(p.y.Data, p.term.Data)
	for k := 0; k < leastTerms || k < mostTerms && !panels.Negligible(&p.term); k++ {
		simd.Multiply(&p.slope, &p.Powers[0], &p.term, simd.Plain, gauss.Order)
		panels.Integrate(&p.term, &p.slope)
		simd.AddTo(p.y.Data, p.term.Data)
	}
	simd.Multiply(&p.slope, &p.Powers[0], &p.y, simd.Plain, gauss.Order)
	for i := range p.end {
		p.end[i] = p.start[i] + complex(onNodes(p.slope.Re(i, 0)).Integral(), onNodes(p.slope.Im(i, 0)).Integral())
	}
}

func onNodes(b *simd.Block) *gauss.Values[float64] { return (*gauss.Values[float64])(b) }

// interpolatedTail is the size of the last Legendre coefficients of y' up to which y is interpolated. Derived: the
// next ones are smaller, and integration divides them by more than 30.
const interpolatedTail = 4e-12

// resolved reports whether the solution is known between the nodes too. Gauss's rule needs less for its end.
func (p *picard) resolved() bool {
	var analysis gauss.Analysis[float64]
	for k := range p.slope.Data {
		if onNodes(&p.slope.Data[k]).Analyze(&analysis); analysis.Tail() > interpolatedTail {
			return false
		}
	}
	return true
}

// knots holds the Gauss nodes followed by 0 and 1, and their barycentric weights.
var knots = sync.OnceValues(func() (nodes, weights *[gauss.Order + 2]float64) {
	nodes, weights = new([gauss.Order + 2]float64), new([gauss.Order + 2]float64)
	copy(nodes[:], gauss.Nodes[:])
	nodes[gauss.Order+1] = 1
	for j, node := range nodes {
		weights[j] = 1
		for k, other := range nodes {
			if k != j {
				weights[j] /= node - other
			}
		}
	}
	return nodes, weights
})

// interpolate emits some components of the solution at s.
func (p *picard) interpolate(s float64, components []int, emit func(component int, value complex128)) {
	nodes, weights := knots()
	var shares [gauss.Order + 2]float64
	var total float64
	for j, node := range nodes {
		if shares[j] = weights[j] / (s - node); !num.Finite(shares[j]) {
			clear(shares[:])
			shares[j], total = 1, 1
			break
		}
		total += shares[j]
	}
	for j := range shares {
		shares[j] /= total
	}
	for _, i := range components {
		var re, im float64
		for j, share := range shares[:gauss.Order] {
			re, im = re+share*p.y.Re(i, 0)[j], im+share*p.y.Im(i, 0)[j]
		}
		emit(i, complex(re, im)+num.Scale(shares[gauss.Order], p.start[i])+num.Scale(shares[gauss.Order+1], p.end[i]))
	}
}

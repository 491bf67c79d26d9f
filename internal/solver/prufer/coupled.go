package prufer

import (
	"math"
	"slices"

	"spps/internal/num"
	"spps/internal/solver/chain"
	"spps/internal/solver/paneltree"
)

// coupled stands in for the Prüfer angle under the condition (u, pu')(b) = exp(iθ) K (u, pu')(a).
//
// The eigenvalues are the roots of D = 2 cos θ, with the discriminant D = trace K⁻¹T, one in each
// spectral band. The solution that starts as (0, 1) has m zeros in band m, and m - 1 or m in the gap
// below it, where D has the sign of (-1)ᵐ. So the zeros give the count to within one, and the sign of
// D - 2 cos θ its parity.
type coupled struct {
	batch *paneltree.Batch
	chain chain.CoupledBatch
	// sigma is whichever of ±1 is nearer to cos θ, and shift is 2 (sigma - cos θ),
	// computed from the half angle so that it does not cancel.
	sigma, shift float64

	// last is the monodromy of the last probe.
	last chain.Monodromy
}

// NewCoupled returns the search for a mesh whose ends are coupled by K, which is stored by rows and
// has determinant 1, and by the phase θ.
func NewCoupled(m *paneltree.Tree[float64], k [4]float64, phase float64) (*Search, error) {
	c := &coupled{sigma: 1}
	sin, cos := math.Sincos(phase / 2)
	if c.shift = 4 * sin * sin; math.Abs(sin) > math.Abs(cos) {
		c.sigma, c.shift = -1, -4*cos*cos
	}
	// A phase within rounding of a multiple of π is that multiple.
	if rounding := 2 * num.Eps * phase; math.Abs(c.shift) <= rounding*rounding {
		c.shift = 0
	}
	c.chain.Closing = [4]float64{k[3], -k[1], -k[2], k[0]}
	if TurnsBack(c.chain.Closing) {
		c.chain.Closing = [4]float64{-k[3], k[1], k[2], -k[0]}
		c.sigma, c.shift = -c.sigma, -c.shift
	}
	c.chain.Sigma = c.sigma
	c.chain.Transfer = func(lambda float64, open *chain.Chain[float64]) error { return transferAlone(m, lambda, open) }
	s, err := newSearch(m, c)
	if err != nil {
		return nil, err
	}
	// The wave number of a uniform ring crosses each band from D = 2 or from D = -2, in turn.
	part := math.Acos(c.sigma-c.shift/2) / math.Pi
	if s.phases, s.period = [2]float64{part, 1 - part}, 2; c.shift == 0 {
		// Eigenvalues n and n + 1 bound the gap n + 1, which can close only if D has sigma's sign there.
		s.canBeDouble = func(n int) bool { return ((n+s.offset)%2 == 1) == (c.sigma > 0) }
	}
	return s, nil
}

// TurnsBack reports whether a real matrix of determinant 1, stored by rows, must be negated before
// zeros are counted across it. Afterwards it acts like a panel with p > 0 and at most one zero.
func TurnsBack(m [4]float64) bool { return m[1] < 0 || m[1] == 0 && m[0] < 0 }

const (
	// minMultiplicity is the least estimate of a multiplicity that rounds to 2. Derived.
	minMultiplicity = 1.5
	// maxMultiplicity is the largest such estimate that is believed. Tuned.
	maxMultiplicity = 64
	// minSlopeShare times the uncancelled slope is a floor under the slope that the noise is divided
	// by. Tuned.
	minSlopeShare = 0.5
)

func (c *coupled) measure(b *paneltree.Batch) {
	c.batch = b
	c.chain.Sweep(b.Batch)
}

func (c *coupled) probe(lane int, previous, p *probe) (err error) {
	if c.last, err = c.chain.Monodromy(lane); err != nil {
		return err
	}
	// det(K⁻¹T - σI) = 2 - σD.
	m, lambda := &c.last, c.batch.At.Lambda[lane]
	value, slope := c.shift*num.Pow2(-m.Exp)-c.sigma*m.Value, -c.sigma*m.Slope
	above := value > 0 || value == 0 && c.sigma > 0
	if m.End.U == 0 {
		above = m.End.V > 0 // the matrix is triangular, so |D| ≥ 2 whatever rounding says
	}
	below := m.Zeros
	if (below%2 == 0) != above {
		below++
	}

	// Near a root of multiplicity m the Newton step is (root - λ)/m, so two successive steps give m.
	simpleStep := -value / slope
	step := simpleStep
	if previous != nil {
		if multiplicity := (lambda - previous.lambda) / (previous.simpleStep - step); multiplicity > minMultiplicity && multiplicity < maxMultiplicity {
			step *= math.Round(multiplicity)
		}
	}
	// Present the step as an angle, so that the search treats both kinds of condition alike.
	*p = probe{lambda: lambda, nearest: below, residual: -math.Abs(math.Atan(step * m.Rate)), slope: m.Rate, density: m.Density, simpleStep: simpleStep}
	if math.IsNaN(step) && !math.IsNaN(value) {
		p.residual = 0
	}
	// D falls through the eigenvalues of even index and rises through the others, so its slope tells
	// whether the nearest one is below λ. The sign of the step would not: it is 0 on a root.
	if (slope < 0) != (below%2 == 0) {
		p.nearest, p.residual = below-1, max(-p.residual, math.SmallestNonzeroFloat64)
	}
	if math.Abs(p.residual) > num.Eps {
		p.slope = math.Abs(p.residual / step)
	}
	return nil
}

// errorEstimate divides the noise of the determinant by its slope. That slope cancels to 0 at a double
// eigenvalue, so it is bounded below by a share of the sum of the moduli of its terms.
func (c *coupled) errorEstimate() (noise, stepFactor float64) {
	noise, weight := c.chain.Inspect()
	return (noise + 2*num.Eps*math.Abs(c.shift)*num.Pow2(-c.last.Exp)) / max(math.Abs(c.last.Slope), minSlopeShare*weight), 1
}

// countAtMinusInfinity starts at the first step with r > 0, because the coupling joins the weightless
// stretches at the two ends into one.
func (c *coupled) countAtMinusInfinity(open *chain.Chain[float64]) int {
	c.chain.Chain = *open
	c.chain.Close()
	steps := c.chain.Steps
	firstWeighted := slices.IndexFunc(steps, func(s step) bool { return s.Of.L1Norm.R > 0 })
	count, _ := weightlessZeros(slices.Concat(steps[firstWeighted:], steps[:firstWeighted]), state{V: 1})
	return count
}

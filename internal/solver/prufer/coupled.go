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
	mesh      *paneltree.Tree[float64]
	batch     *paneltree.Batch
	monodromy chain.Coupled[float64]
	// sigma is whichever of ±1 is nearer to cos θ, and shift is 2 (sigma - cos θ),
	// computed from the half angle so that it does not cancel.
	sigma, shift float64

	// phi is det(K⁻¹T - σI) at the last probe.
	phi chain.Characteristic[float64]
}

// NewCoupled returns the search for a mesh whose ends are coupled by K, which is stored by rows and
// has determinant 1, and by the phase θ.
func NewCoupled(m *paneltree.Tree[float64], k [4]float64, phase float64) (*Search, error) {
	c := &coupled{mesh: m, sigma: 1}
	sin, cos := math.Sincos(phase / 2)
	if c.shift = 4 * sin * sin; math.Abs(sin) > math.Abs(cos) {
		c.sigma, c.shift = -1, -4*cos*cos
	}
	// A phase within rounding of a multiple of π is that multiple.
	if rounding := 2 * num.Eps * phase; math.Abs(c.shift) <= rounding*rounding {
		c.shift = 0
	}
	c.monodromy.Closing = [4]float64{k[3], -k[1], -k[2], k[0]}
	if TurnsBack(c.monodromy.Closing) {
		c.monodromy.Closing = [4]float64{-k[3], k[1], k[2], -k[0]}
		c.sigma, c.shift = -c.sigma, -c.shift
	}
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
	if c.batch = b; !b.Long() {
		b.Load(0)
	}
}

// loadLane fills the chain with the steps of one lane. Those of a long chain are computed for it alone, since they
// could not be kept for the other lanes.
func (c *coupled) loadLane(lane int) error {
	r := &c.monodromy
	if !c.batch.Long() {
		c.batch.Lane(lane, &r.Chain)
		return nil
	}
	if err := c.mesh.Transfer(c.batch.At.Lambda[lane], &r.Chain); err != nil {
		return err
	}
	return checkTurns(r.Steps)
}

func (c *coupled) probe(lane int, previous, p *probe) error {
	if err := c.loadLane(lane); err != nil {
		return err
	}
	r := &c.monodromy
	// det(K⁻¹T - σI) = 2 - σD.
	c.phi = r.Determinant(c.sigma)
	shift := c.shift * num.Pow2(-c.phi.Exp)
	value, slope := shift-c.sigma*c.phi.Value, -c.sigma*c.phi.Slope
	above := value > 0 || value == 0 && c.sigma > 0
	if end := &r.FromLeft[len(r.Steps)]; end.U == 0 {
		above = end.V > 0 // the matrix is triangular, so |D| ≥ 2 whatever rounding says
	}
	below := chain.Zeros(r.Steps, r.FromLeft)
	if (below%2 == 0) != above {
		below++
	}

	// Near a root of multiplicity m the Newton step is (root - λ)/m, so two successive steps give m.
	simpleStep := -value / slope
	step := simpleStep
	if previous != nil {
		if multiplicity := (r.Lambda - previous.lambda) / (previous.simpleStep - step); multiplicity > minMultiplicity && multiplicity < maxMultiplicity {
			step *= math.Round(multiplicity)
		}
	}
	// Present the step as an angle, so that the search treats both kinds of condition alike.
	rate, _ := r.Rate()
	*p = probe{lambda: r.Lambda, nearest: below, residual: -math.Abs(math.Atan(step * rate)), slope: rate, density: density(&r.Chain), simpleStep: simpleStep}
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

// density returns the mean of dΘ/dλ over many eigenvalues, by Weyl's law, from the steps on which
// the solution oscillates.
func density(c *chain.Chain[float64]) (slope float64) {
	for i := range c.Steps {
		if of := c.Steps[i].Of; of.Gain == 0 && c.Lambda > of.Shift {
			slope += of.L1Norm.R / (2 * c.Impedance(i))
		}
	}
	return slope
}

// errorEstimate divides the noise of the determinant by its slope. That slope cancels to 0 at a double
// eigenvalue, so it is bounded below by a share of the sum of the moduli of its terms.
func (c *coupled) errorEstimate() (noise, stepFactor float64) {
	slope := max(math.Abs(c.phi.Slope), minSlopeShare*c.monodromy.Weight)
	return (c.phi.Noise + 2*num.Eps*math.Abs(c.shift)*num.Pow2(-c.phi.Exp)) / slope, 1
}

// countAtMinusInfinity starts at the first step with r > 0, because the coupling joins the weightless
// stretches at the two ends into one.
func (c *coupled) countAtMinusInfinity(open *chain.Chain[float64]) int {
	c.monodromy.Chain = *open
	c.monodromy.Close()
	steps := c.monodromy.Steps
	firstWeighted := slices.IndexFunc(steps, func(s step) bool { return s.Of.L1Norm.R > 0 })
	count, _ := weightlessZeros(slices.Concat(steps[firstWeighted:], steps[:firstWeighted]), state{V: 1})
	return count
}

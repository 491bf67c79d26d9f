package prufer

import (
	"math"

	"spps/internal/solver/chain"
	"spps/internal/solver/paneltree"
)

// separated is the Prüfer angle for one condition at each end.
type separated struct {
	batch *chain.Batch
	// lane and slope are those of the last probe.
	lane  int
	slope float64
}

func (s *separated) measure(b *paneltree.Batch) {
	s.batch = b.Batch
	b.Sweep()
}

func (s *separated) probe(lane int, _, p *probe) error {
	b := s.batch
	left, right, impedance := b.Match(lane)
	turns, residual := angleSum(&left, &right, impedance)
	turns += int(b.Zeros[lane]) + zerosAtEnd(&b.Left[lane], chain.Rightwards) + zerosAtEnd(&b.Right[lane], chain.Leftwards)
	// With amplitude 1 at the node, dΘ/dλ is ∫ r u² plus the point masses of conditions that depend on λ.
	s.lane, s.slope = lane, b.WeightedProduct(lane)
	p.lambda, p.nearest, p.residual, p.slope, p.density = b.At.Lambda[lane], turns-1, residual, s.slope, b.Density[lane]
	return nil
}

// errorEstimate also guards against a λ midway between two close eigenvalues of a double well. There
// the joined solution is far larger in the other well than at the matching node, Θ is nearly a step,
// and the Newton step is too short by the ratio of the two amplitudes.
func (s *separated) errorEstimate() (noise, stepFactor float64) {
	noise, stepFactor = s.batch.Inspect(s.lane)
	return noise / math.Abs(s.slope), stepFactor
}

func (*separated) countAtMinusInfinity(c *chain.Chain[float64]) int { return countAtMinusInfinity(c) }

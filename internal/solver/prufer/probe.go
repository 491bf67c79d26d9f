package prufer

import (
	"math"
	"slices"

	"spps/internal/fault"
	"spps/internal/solver/chain"
	"spps/internal/solver/paneltree"
	"spps/internal/solver/transfer"
)

// probe is the Prüfer angle at one λ: Θ = (nearest + 1)π + residual.
type probe struct {
	lambda float64
	// nearest is the index whose angle is nearest, and |residual| ≤ π/2.
	nearest  int
	residual float64
	// slope is dΘ/dλ, or 0 if it is not known.
	slope float64
	// density is the mean of dΘ/dλ over many eigenvalues, or 0 if that is not known.
	density float64
	// simpleStep is, with coupled ends, the Newton step if the root is simple.
	simpleStep float64
}

// below returns the number of eigenvalues below the probe.
func (p *probe) below() int {
	if p.residual > 0 {
		return max(p.nearest+1, 0)
	}
	return max(p.nearest, 0)
}

// excess returns Θ less its value at eigenvalue n.
func (p *probe) excess(n int) float64 { return float64(p.nearest-n)*math.Pi + p.residual }

// newton returns the step to the eigenvalue of the nearest index; NaN if the slope is not known.
func (p *probe) newton() float64 {
	if p.slope > 0 {
		return -p.residual / p.slope
	}
	return math.NaN()
}

// pruferAngle evaluates Θ for one kind of boundary conditions.
type pruferAngle interface {
	// measure does the work that all lanes share, for a batch whose panels are chosen.
	measure(b *paneltree.Batch)
	// probe sets p to the probe of one lane, with the count from λ = -∞ not yet subtracted. Unless previous
	// is nil, it is the last probe for the same eigenvalue.
	probe(lane int, previous, p *probe) error
	// errorEstimate returns the rounding error of an eigenvalue that lies at the last probe, and the factor, at
	// least 1, by which the Newton step from there is too short. That costs a further pass over the steps, so it
	// is asked for only near convergence.
	errorEstimate() (noise, stepFactor float64)
	// countAtMinusInfinity returns the count at λ = -∞, given the chain at any λ.
	countAtMinusInfinity(c *chain.Chain[float64]) int
}

// maxEdgeDistanceRatio bounds the ratio of the lanes' distances to the continuum. The nearer λ is to
// it, the further out the eigenfunction reaches, and one chain for very different lanes would be far
// longer than most of them need. Tuned; only speed depends on it.
const maxEdgeDistanceRatio = 16

// measure prepares the probes at as many of some values of λ as can share a chain, and at least at the first.
// It returns their number.
func (s *Search) measure(lambdas []float64) (int, error) {
	lambdas = lambdas[:min(len(lambdas), s.lanes)]
	if s.totals.Continuum != nil {
		for count := range lambdas {
			if s.Edge()-slices.Min(lambdas[:count+1]) > maxEdgeDistanceRatio*(s.Edge()-slices.Max(lambdas[:count+1])) {
				lambdas = lambdas[:max(count, 1)]
				break
			}
		}
	}
	b := paneltree.BatchOf(s.mesh)
	err := b.Choose(lambdas)
	if err != nil && len(lambdas) > 1 {
		// Each λ alone may be within the limit on panels, and if not, the refusal should be about that one.
		s.lanes, lambdas = 1, lambdas[:1]
		err = b.Choose(lambdas)
	}
	if err != nil {
		return 0, err
	}
	s.pruferAngle.measure(b)
	turn, err := b.Outcome()
	if err == nil {
		err = checkTurn(turn)
	}
	return len(lambdas), err
}

// read sets p to the probe of one of the lanes that were measured last.
func (s *Search) read(lane int, previous, p *probe) error {
	err := s.pruferAngle.probe(lane, previous, p)
	if p.nearest -= s.offset; err == nil && math.IsNaN(p.residual) {
		return fault.Refuse(fault.Unresolved, "", "the solution at λ = %g leaves the range of double precision; rescale the problem", p.lambda)
	}
	return err
}

// probe returns the probe at one λ.
func (s *Search) probe(lambda float64) (probe, error) {
	_, err := s.measure([]float64{lambda})
	if err == nil {
		err = s.read(0, nil, &s.latest)
	}
	return s.latest, err
}

// checkTurn refuses a λ at which the phase of a step is too large for its zeros to be counted.
func checkTurn(turn float64) error {
	if !(turn < transfer.LargestTurn) {
		return fault.Refuse(fault.Unresolved, "", "eigenvalues this high lie closer together than double precision can tell; ask for lower ones or, "+fault.HardWallRemedy)
	}
	return nil
}

// transferAlone fills a chain at one λ, outside the lanes.
func transferAlone(m *paneltree.Tree[float64], lambda float64, c *chain.Chain[float64]) error {
	err := m.Transfer(lambda, c)
	for i := 0; i < len(c.Steps) && err == nil; i++ {
		err = checkTurn(c.Steps[i].Turn)
	}
	return err
}

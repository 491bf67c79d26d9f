package modes

import (
	"math"

	"spps/internal/num"
	"spps/internal/solver/chain"
	"spps/internal/solver/paneltree"
)

// appendJoined appends the eigenfunction of an eigenvalue that stands alone.
func (s *sampler[T]) appendJoined(functions []Function[T], level Level[T]) ([]Function[T], error) {
	// A real eigenfunction's norm comes exactly from the derivative in λ; any other needs |u|² on
	// Gauss nodes.
	m, lambda := s.shared, level.Value
	var fine *paneltree.Fine[T]
	var err error
	if !num.IsReal[T]() {
		if fine, err = s.fine([]Level[T]{level}); err != nil {
			return nil, err
		}
		m = fine.Tree
	} else if m == nil {
		if m, err = s.marked([]Level[T]{level}); err != nil {
			return nil, err
		}
	}
	c := &s.chain
	if err := m.Transfer(lambda, c); err != nil {
		return nil, err
	}
	c.Sweep()
	replaceVoidCondition(c, level.Error)
	node, impedance := c.Match()
	if s.Mesh.Singular() && s.Mesh.L1Norm.R > 0 {
		node, impedance = peakDensityNode(c)
	}
	if s.junction != nil {
		// A steep p inflates the amplitudes in the direct form, so beside the normal form they prove little.
		// The error of λ accounts for an angle of that error over the scale.
		var angle float64
		if m.InNormalForm() {
			angle = level.Error / s.Mesh.Scale()
		}
		node, impedance = c.MatchAt(c.Marks[s.junctionMark], node, impedance, angle)
	}
	joined := s.withGains(c.Join(node, impedance, nil))
	// The sweep from the left is a positive multiple of the condition's own vector, which keeps its
	// phase even if the eigenfunction underflows there.
	phase := s.phase(m, chain.State[T]{U: c.Left.U, V: c.Left.V})
	x := make(vector[T], len(joined))
	for i, at := range joined {
		factor := num.Pow2(at.Exp)
		x[i] = chain.State[T]{U: num.Scale(factor, at.U), V: num.Scale(factor, at.V)}
	}

	var square float64
	if fine == nil {
		square = s.squaredNorm(x)
		for _, part := range newRemainders(m, c) {
			square += part.mass * math.Pow(num.Abs(part.multiple(x)), 2)
		}
	} else {
		rule := newQuadrature(fine, c)
		values := rule.values(x)
		square = num.Re(rule.inner(values, values))
	}
	return append(functions, s.atPoints(m, joined, num.Scale(1/math.Sqrt(square), phase))), nil
}

// replaceVoidCondition mends a swept chain whose eigenvalue is a common zero of both coefficients of one condition. That then
// selects no solution, and the eigenfunction is the one of the other condition.
func replaceVoidCondition[T num.Scalar](c *chain.Chain[T], lambdaError float64) {
	isVoid := func(e *chain.End[T]) bool {
		return num.Abs(e.U) <= lambdaError*num.Abs(e.DU)+num.Eps*e.TermsU && num.Abs(e.V) <= lambdaError*num.Abs(e.DV)+num.Eps*e.TermsV
	}
	switch last := len(c.Steps); {
	case isVoid(&c.Left):
		c.Left = chain.End[T]{U: c.FromRight[0].U, V: c.FromRight[0].V}
	case isVoid(&c.Right):
		c.Right = chain.End[T]{U: c.FromLeft[last].U, V: c.FromLeft[last].V}
	default:
		return
	}
	c.Sweep()
}

// peakDensityNode returns the node at which the two sweeps put the largest share of ∫ r u², and an
// impedance there. Beside a singular end it is a safer matching node than Chain.Match gives: where p
// tends to 0, a constant solution has p u' = 0, and the amplitudes say little.
func peakDensityNode[T num.Scalar](c *chain.Chain[T]) (node int, impedance float64) {
	best := math.Inf(-1)
	for i := range c.Steps {
		norm := c.Steps[i].Of.L1Norm
		if norm.P == 0 {
			continue
		}
		l, r, s := &c.FromLeft[i], &c.FromRight[i], (1+c.Steps[i].Z)/norm.P
		product := num.Size(l.U)*num.Size(r.U) + (num.Size(l.V)/s)*(num.Size(r.V)/s)
		if score := math.Log2(norm.R) + math.Log2(product) + float64(l.Exp+r.Exp); score > best {
			best, node, impedance = score, i, s
		}
	}
	return node, impedance
}

// squaredNorm returns ∫ r u² without the point masses.
func (s *sampler[T]) squaredNorm(x vector[T]) (sum float64) {
	steps := s.chain.Steps
	for i := range steps {
		if of := steps[i].Of; of.Gain == 0 && of.L1Norm.R > 0 {
			sum += num.Re(chain.WeightedProduct(steps[i:i+1], x[i:], x[i:], 0))
		}
	}
	return sum
}

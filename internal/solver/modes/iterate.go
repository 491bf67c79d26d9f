package modes

import (
	"math"
	"math/rand/v2"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/chain"
	"spps/internal/solver/gauss"
	"spps/internal/solver/paneltree"
)

const (
	// iterations is the number of inverse iterations. One gives the eigenfunction to rounding
	// relative to its peak; each further one makes fifteen more decades of its tails right. Tuned.
	iterations = 5
	// inseparableGap is the gap, in errors, within which the iteration does not tell two members apart.
	// Tuned.
	inseparableGap = 1e3
	// minIndependentShare is the share of an iterate that must remain after the earlier members are
	// projected out. At a defective eigenvalue almost nothing remains at any shift, and the one
	// eigenfunction is repeated. Tuned.
	minIndependentShare = 1e-3
	// maxClusterNodes bounds members × steps, and so the memory of a cluster, to about 300 MB. Derived.
	maxClusterNodes = 1 << 20
	// negligibleU is the ratio S|u|/|p u'| below which u counts as 0 at a coupled end. Tuned.
	negligibleU = 1e-10
	// The seed is arbitrary but fixed, so that the same request gives the same bits.
	seedHigh, seedLow = 1, 2
	// orthogonalisations is the number of Gram–Schmidt passes. Derived: one pass leaves rounding
	// errors in proportion to what it removed, and a second removes those.
	orthogonalisations = 2
)

// shiftOffsets are how many errors from its eigenvalue the iteration is shifted. It then amplifies all
// members of a cluster about equally, and removing the earlier ones cancels nothing. If the shift
// happens to hit one of those, the next is tried. Tuned.
var shiftOffsets = [...]float64{2, 3, 5, maxShiftOffset}

// maxShiftOffset is the last of them.
const maxShiftOffset = 9

// stalledPhase is the share of its usual phase below which a step counts as not turning. Tuned.
const stalledPhase = 1e-3

// member is an eigenfunction of norm 1: at the nodes, and on the Gauss nodes between them.
type member[T num.Scalar] struct {
	Level[T]
	nodes  vector[T]
	values []gauss.Values[T]
}

// appendIterated appends orthonormal eigenfunctions for a group of close levels.
func (s *sampler[T]) appendIterated(functions []Function[T], group []Level[T]) ([]Function[T], error) {
	fine, err := s.fine(group)
	if err != nil {
		return nil, err
	}
	// The iterations leave 250 bits of a tail, and the direct form has used up to 170 of them. Derived.
	const mostMagnification = 40
	if fine.Magnification() > mostMagnification {
		return nil, fault.Refuse(fault.Unresolved, "eigenfunctions", "with coupled ends or close eigenvalues, u has no digits at points where p is as small as at some of these; ask for points at which it is above 1e-70 of its peak")
	}
	random := rand.New(rand.NewPCG(seedHigh, seedLow))
	members := make([]member[T], 0, len(group))
	for _, level := range group {
		next, err := s.nextMember(fine, level, members, random)
		if err != nil {
			return nil, err
		}
		members = append(members, next)
		if len(members)*len(next.nodes) > maxClusterNodes {
			return nil, fault.Refuse(fault.LimitExceeded, "eigenfunctions", "a cluster of %d eigenvalues passes the limit of %d members × panels for orthogonal eigenfunctions; ask for fewer at a time", len(group), maxClusterNodes)
		}
		x := s.withGains(next.nodes)
		s.zeroEnds(x)
		functions = append(functions, s.atPoints(fine.Tree, x, s.phase(fine.Tree, x[0])))
	}
	return functions, nil
}

// nextMember returns the eigenfunction of a level that is orthogonal to the earlier members.
func (s *sampler[T]) nextMember(fine *paneltree.Fine[T], level Level[T], earlier []member[T], random *rand.Rand) (member[T], error) {
	for _, offset := range shiftOffsets {
		shift := level.Value
		if s.SelfAdjoint || len(earlier) > 0 {
			shift += num.Make[T](offset*level.Error, 0)
		}
		if next, err := s.iterate(fine, level, shift, earlier, random); err != nil || next.nodes != nil {
			return next, err
		}
	}
	if s.SelfAdjoint || len(earlier) == 0 {
		return member[T]{}, fault.Refuse(fault.Unresolved, "eigenfunctions", "the eigenfunction of λ = %g could not be told from those of its cluster in double precision; ask for the eigenvalues alone", level.Value)
	}
	return earlier[len(earlier)-1], nil
}

// iterate runs inverse iteration at a shift. The member has no nodes if the iterate is a combination
// of the earlier members.
func (s *sampler[T]) iterate(fine *paneltree.Fine[T], level Level[T], shift T, earlier []member[T], random *rand.Rand) (member[T], error) {
	c := &s.chain
	if err := fine.Transfer(shift, c); err != nil {
		return member[T]{}, err
	}
	// Near λ = 0 without a potential nothing turns, and the steps would all get the impedance of the
	// whole interval. Give each the one that it has at the scale of the spectrum, if that is far more.
	for i := range c.Steps {
		if step, least := &c.Steps[i], c.Steps[i].Of.LiouvilleLength*math.Sqrt(s.Mesh.Scale()); step.Z < stalledPhase*least {
			step.Z = least
		}
	}
	rule := newQuadrature(fine, c)
	next := member[T]{Level: level, nodes: c.RandomStart(random)}
	for round := range iterations {
		next.nodes = c.InverseIteration(s.Coupling, next.nodes)
		next.values = rule.values(s.withGains(next.nodes))
		next.normalise(rule)
		// Project out the members that the iteration cannot separate in every round, and the other
		// close ones in the last round only.
		for range orthogonalisations {
			for k := range earlier {
				other := &earlier[k]
				if num.Abs(other.Value-level.Value) <= inseparableGap*(other.Error+level.Error) || round == iterations-1 && s.Clustered(other.Level, level) {
					next.subtract(rule.inner(other.values, next.values), other)
				}
			}
			if left := next.normalise(rule); !(left >= minIndependentShare) {
				return member[T]{}, nil
			}
		}
	}
	return next, nil
}

// normalise scales the member to norm 1 and returns the norm it had.
func (m *member[T]) normalise(rule *quadrature[T]) float64 {
	norm := math.Sqrt(num.Re(rule.inner(m.values, m.values)))
	for i := range m.nodes {
		m.nodes[i].U, m.nodes[i].V = num.Scale(1/norm, m.nodes[i].U), num.Scale(1/norm, m.nodes[i].V)
	}
	for i := range m.values {
		for j := range gauss.Order {
			m.values[i][j] = num.Scale(1/norm, m.values[i][j])
		}
	}
	return norm
}

func (m *member[T]) subtract(factor T, other *member[T]) {
	for i, at := range other.nodes {
		m.nodes[i].U -= factor * at.U
		m.nodes[i].V -= factor * at.V
	}
	for i := range m.values {
		for j := range gauss.Order {
			m.values[i][j] -= factor * other.values[i][j]
		}
	}
}

// zeroEnds makes exactly 0 what the conditions say is 0, and what is 0 but for rounding at a
// coupled left end, where it decides the phase.
func (s *sampler[T]) zeroEnds(x vector[T]) {
	c := &s.chain
	if s.Coupling != nil {
		if c.Impedance(0)*num.Abs(x[0].U) < negligibleU*num.Abs(x[0].V) {
			x[0].U = 0
		}
		return
	}
	for side, end := range [...]*chain.End[T]{&c.Left, &c.Right} {
		at := &x[side*(len(x)-1)]
		if end.U == 0 {
			at.U = 0
		}
		if end.V == 0 {
			at.V = 0
		}
	}
}

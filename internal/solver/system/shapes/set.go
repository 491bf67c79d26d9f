// Package shapes gives the modes of y' = A(x, λ) y at any points.
//
// The values of a mode at the nodes of a chain solve M(λ) x = 0, the equations of multiple shooting. They are found
// by inverse iteration, x ← M⁻¹ M' x, which does not depend on how the nodes are scaled: it serves modes that are
// localised or stiff, and keeps the relative accuracy of their tails. Between two nodes, Picard's iteration carries
// the mode on the Gauss nodes of the panels, and a polynomial interpolates it.
//
// In a cluster each iterate is kept independent of the members before it, and all are then made orthonormal. A
// defective eigenvalue repeats its last eigenfunction.
package shapes

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/system/panels"
)

// Level is an eigenvalue. One that is multiple has a Level for each mode that is wanted.
type Level struct {
	Value        complex128
	Error        float64
	Multiplicity int
}

// Set holds the modes of some levels, which stay the same from one sampling to the next. Each has an arbitrary
// scale and phase, but the members of a cluster are orthonormal. It serves one goroutine.
type Set struct {
	mesh        *panels.Mesh
	form        Form
	memberships []membership
	shooting    *shooting
	picard      *picard
	// layout is that of the chain which was used last.
	chain  *panels.Chain
	layout *layout
	// kept counts the bytes of the modes that are kept, and budget bounds those of simple eigenvalues.
	kept, budget int
}

// membership is the place of a level in its group.
type membership struct {
	*group
	member int
}

// group holds levels whose modes are computed together.
type group struct {
	levels []Level
	// members is nil unless the modes are kept.
	members []mode
	layout  *layout
	// pin fixes the scale of a mode that is not kept, since another chain may serve it the next time.
	pin *pin
}

// pin is the value of a component at a point.
type pin struct {
	x         float64
	component int
	value     complex128
	exp       int
}

const (
	// keptBytes bounds the modes of simple eigenvalues that are kept, and as much again is allowed for clusters. Tuned.
	keptBytes = 32 << 20
	// mostMembers bounds a cluster. Derived: its inner products then take 64 MiB.
	mostMembers = 512
	// largestOverlap bounds the inner product that is left between the modes of a self-adjoint problem. Computed one
	// by one, it is about their errors over their gap. Tuned.
	largestOverlap = 1e-11
	// clusterSpacing is the share of the usual spacing below which a gap is a cluster's. Tuned.
	clusterSpacing = 1e-2
)

// NewSet returns the set of some levels, which are sorted by their real parts.
func NewSet(m *panels.Mesh, levels []Level, form Form) *Set {
	s := &Set{mesh: m, form: form, memberships: make([]membership, len(levels)), shooting: newShooting(m), picard: newPicard(m), budget: keptBytes}
	scale, _ := m.Scale()
	for k, level := range levels {
		level.Error = max(level.Error, num.Eps*max(num.Abs(level.Value), scale))
		g := &group{}
		// Levels with other imaginary parts may lie between the members of a cluster.
		for _, other := range slices.Backward(s.memberships[max(0, k-mostMembers):k]) {
			if s.clustered(other.levels[other.member], level) {
				g = other.group
				break
			}
		}
		s.memberships[k], g.levels = membership{g, len(g.levels)}, append(g.levels, level)
	}
	return s
}

func (s *Set) clustered(a, b Level) bool {
	gap, errors := num.Abs(a.Value-b.Value), a.Error+b.Error
	return gap <= errors || s.form.Symplectic != nil && gap*largestOverlap < errors && gap*s.mesh.Rate(b.Value) < clusterSpacing*math.Pi
}

// Clustered reports whether the mode of a level is one choice among those of a cluster.
func (s *Set) Clustered(level int) bool {
	at := s.memberships[level]
	return len(at.levels) > 1 || at.levels[at.member].Multiplicity > 1
}

// Sample returns some components of the mode of a level, at rising points of the interval. At a jump they are those
// from the right.
func (s *Set) Sample(level int, points []float64, components []int) (Samples, error) {
	c, m, err := s.modeOf(level)
	if err != nil {
		return Samples{}, err
	}
	return s.sample(c, m, points, components)
}

// Stretch is a part of the interval, with about the most radians or e-folds of a mode across it.
type Stretch struct{ Lo, Hi, Growth float64 }

// stepGrowth is that of a step. Derived: a chain allows no more.
const stepGrowth = 3

// Outline returns stretches from end to end, on which the terms are resolved.
func (s *Set) Outline(level int) (outline []Stretch, err error) {
	c, _, err := s.modeOf(level)
	if err != nil {
		return nil, err
	}
	// Merged panels share one step.
	for segments := c.segments; len(segments) > 0; {
		count := 1
		for count < len(segments) && segments[count].inner {
			count++
		}
		for _, l := range segments[:count] {
			if l.lo < l.hi {
				outline = append(outline, Stretch{l.lo, l.hi, stepGrowth * float64(l.count) / float64(count)})
			}
		}
		segments = segments[count:]
	}
	return outline, nil
}

// modeOf returns the mode of a level, which it computes unless it is kept.
func (s *Set) modeOf(level int) (*layout, *mode, error) {
	g, member := s.memberships[level].group, s.memberships[level].member
	if g.members != nil {
		return g.layout, &g.members[member], nil
	}
	outermost := slices.MaxFunc(g.levels, func(a, b Level) int { return cmp.Compare(num.Abs(a.Value), num.Abs(b.Value)) })
	chain, err := s.mesh.ChainFor(outermost.Value)
	if err != nil {
		return nil, nil, err
	}
	if chain != s.chain {
		s.chain, s.layout = chain, newLayout(chain, s.mesh.Hi)
	}
	c := s.layout
	bytes := len(g.levels) * len(c.exponents) * (16*s.shooting.size + 8)
	if !c.kept {
		bytes += c.bytes(len(s.mesh.Terms))
	}
	if len(g.levels) > mostMembers || len(g.levels) > 1 && s.kept+bytes > 2*keptBytes {
		return nil, nil, fault.Refuse(fault.LimitExceeded, "eigenfunctions", "the clusters of eigenvalues pass the limit of %d members each or %d MiB in all for their modes; ask for fewer at a time", mostMembers, 2*keptBytes>>20)
	}
	members, err := s.iterateGroup(chain, g.levels)
	if err == nil {
		err = s.orthonormalise(chain, c, members)
	}
	if err != nil {
		return nil, nil, err
	}
	if g.pin == nil && (s.Clustered(level) || s.kept+bytes <= s.budget) {
		g.members, g.layout, c.kept, s.kept = members, c, true, s.kept+bytes
		return c, &members[member], nil
	}
	return c, &members[0], s.hold(g, c, &members[0])
}

// hold gives a mode the value of its pin, which it first takes from the mode's peak.
func (s *Set) hold(g *group, c *layout, m *mode) error {
	if g.pin == nil {
		peak := m.nodes.peak()
		l := &c.segments[sort.Search(len(c.segments)-1, func(k int) bool { return peak < c.segments[k].node+c.segments[k].count })]
		repeat := min(max(peak-l.node, 0), l.count-1)
		g.pin = &pin{x: l.lo + (l.hi-l.lo)*(float64(repeat)/float64(l.count))}
		y := m.nodes.at(l.node + repeat)
		for i := range s.mesh.Order {
			if num.Size(y[i]) > num.Size(y[g.pin.component]) {
				g.pin.component = i
			}
		}
	}
	at, err := s.sample(c, m, []float64{g.pin.x}, []int{g.pin.component})
	if err != nil {
		return err
	}
	value, exp := at.Values[g.pin.component][0], at.Exps[g.pin.component][0]
	if g.pin.value == 0 {
		g.pin.value, g.pin.exp = value, exp
	}
	m.nodes.scale(g.pin.value/value, g.pin.exp-exp)
	return nil
}

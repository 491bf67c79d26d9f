// Package modes computes eigenfunctions at given points, from their eigenvalues.
//
// The points become nodes of the mesh, so nothing is interpolated. An eigenfunction that stands
// alone is the join of the two sweeps, which has relative accuracy in its tails. Where eigenvalues
// lie too close for that to give orthogonal functions, and where the ends are coupled, it comes
// from inverse iteration on all the nodes at once.
package modes

import (
	"math"
	"slices"

	"spps/internal/solver/chain"
	"spps/internal/solver/mesh"
	"spps/internal/solver/num"
)

// Level is an eigenvalue with its error.
type Level[T num.Scalar] struct {
	Value T
	Error float64
}

// Problem is what eigenfunctions are wanted of.
type Problem[T num.Scalar] struct {
	Mesh *mesh.Mesh[T]
	// Coupling, if not nil, is K in (u, pu')(b) = K (u, pu')(a), by rows.
	Coupling *[4]T
	// SelfAdjoint says that eigenfunctions are orthogonal, and have no associated functions.
	SelfAdjoint bool
	// Varying says that an interface's determinant depends on λ, so that sweeps cannot be joined.
	Varying bool
	// Flux turns the mesh's p u' into the one that is wanted.
	Flux T
}

// Function is u and p u' at the points, with ∫|u|²|r| = 1.
type Function[T num.Scalar] struct{ U, PDU []T }

// vector is a solution at the nodes of a chain, with all exponents 0.
type vector[T num.Scalar] []chain.State[T]

// sampler holds the work of Sample.
type sampler[T num.Scalar] struct {
	Problem[T]
	// place[k] is the position of point k among the points in rising order.
	place  []int
	rising []float64
	// shared is the marked mesh that serves all the levels.
	shared *mesh.Mesh[T]
	chain  chain.Chain[T]
}

// Sample returns the eigenfunctions of the levels, which are sorted so that close ones are adjacent.
func Sample[T num.Scalar](problem Problem[T], levels []Level[T], points []float64) ([]Function[T], error) {
	rising := slices.Compact(slices.Sorted(slices.Values(points)))
	s := sampler[T]{Problem: problem, place: make([]int, len(points)), rising: rising}
	for k, x := range points {
		s.place[k], _ = slices.BinarySearch(rising, x)
	}
	var err error
	if len(levels) > 0 && (num.IsReal[T]() || !s.Mesh.Singular()) {
		if s.shared, err = s.marked(levels); err != nil {
			return nil, err
		}
	}
	functions := make([]Function[T], 0, len(levels))
	for len(levels) > 0 {
		size := 1
		for size < len(levels) && s.entangled(levels[size-1], levels[size]) {
			size++
		}
		if size == 1 && s.Coupling == nil && !s.Varying {
			functions, err = s.appendJoined(functions, levels[0])
		} else {
			functions, err = s.appendIterated(functions, levels[:size])
		}
		if err != nil {
			return nil, err
		}
		levels = levels[size:]
	}
	return functions, nil
}

// marked returns a mesh that has the points as nodes, and reaches as far as the levels do.
func (s *sampler[T]) marked(levels []Level[T]) (*mesh.Mesh[T], error) {
	highest, size := levels[0].Value, 0.0
	for _, level := range levels {
		if size = max(size, num.Abs(level.Value)); num.Re(level.Value) > num.Re(highest) {
			highest = level.Value
		}
	}
	closed, err := s.Mesh.Closed(highest, size, s.rising)
	if err != nil {
		return nil, err
	}
	return closed.Marked(s.rising)
}

// fine returns the fine mesh for a group of close levels. It does not share the tails of higher
// levels, which would be thousands of e-folds long for this group.
func (s *sampler[T]) fine(group []Level[T]) (_ *mesh.Fine[T], err error) {
	m := s.shared
	if s.Mesh.Singular() {
		if m, err = s.marked(group); err != nil {
			return nil, err
		}
	}
	centre, radius := group[len(group)/2].Value, 0.0
	for _, level := range group {
		radius = max(radius, num.Abs(level.Value-centre)+2*farthestStandOff*level.Error)
	}
	return m.Refined(centre, radius)
}

const (
	// largestOverlap bounds the inner product left between two eigenfunctions. Computed one by one
	// it is about their errors over their gap.
	largestOverlap = 1e-11
	// crowded is the share of Weyl's spacing below which a gap is a cluster's. At very high indices
	// all gaps are small beside the errors, and orthogonalising would gain nothing.
	crowded = 1e-2
)

// entangled reports whether the eigenfunctions of two levels must be computed together.
func (s *sampler[T]) entangled(a, b Level[T]) bool {
	gap, errors := num.Abs(a.Value-b.Value), a.Error+b.Error
	if !s.SelfAdjoint {
		return gap <= errors
	}
	scale := s.Mesh.Scale()
	spacing := max(scale, math.Sqrt(scale*num.Abs(a.Value-num.From[T](s.Mesh.Mean))))
	return gap <= errors || gap*largestOverlap < errors && gap < crowded*spacing
}

// appendJoined appends the eigenfunction of an eigenvalue that stands alone.
func (s *sampler[T]) appendJoined(functions []Function[T], level Level[T]) ([]Function[T], error) {
	// A real eigenfunction's norm comes exactly from the derivative in λ; any other needs |u|² on
	// Gauss nodes.
	m, lambda := s.shared, level.Value
	var fine *mesh.Fine[T]
	var err error
	if !num.IsReal[T]() {
		if fine, err = s.fine([]Level[T]{level}); err != nil {
			return nil, err
		}
		m = fine.Mesh
	}
	c := &s.chain
	if err := m.Transfer(lambda, c); err != nil {
		return nil, err
	}
	c.Sweep()
	node, impedance := c.Match()
	if s.Mesh.Singular() && impedance <= 2*c.Stiffness {
		// The solution does not turn. Where p dies out, the stiffness of the whole chain is as small as
		// the flux that a wall leaves behind, which must not count in the join.
		impedance = max(impedance, 1/s.Mesh.Mass.P)
	}
	x := vector[T](c.Join(node, impedance, nil))
	// The sweep from the left is a positive multiple of the condition's own vector, which keeps its
	// phase even if the eigenfunction underflows there.
	turn := s.phase(chain.State[T]{U: c.Left.U, V: c.Left.V})
	for i := range x {
		factor := num.Pow2(x[i].Exp)
		x[i] = chain.State[T]{U: num.Scale(factor, x[i].U), V: num.Scale(factor, x[i].V)}
	}
	x = s.withGains(x)

	var square float64
	if fine == nil {
		square = s.massOf(x)
	} else {
		rule := newQuadrature(fine, len(c.Steps), lambda)
		values := rule.values(x)
		square = num.Re(rule.inner(values, values))
	}
	return append(functions, s.read(x, num.Scale(1/math.Sqrt(square), turn))), nil
}

// withGains returns the solution with the factors that the interfaces were divided by put back.
func (s *sampler[T]) withGains(x vector[T]) vector[T] {
	x = slices.Clone(x)
	var gain T = 1
	for i := range s.chain.Steps {
		if factor := s.chain.Steps[i].Of.Gain; factor != 0 {
			gain *= factor
		}
		x[i+1].U, x[i+1].V = gain*x[i+1].U, gain*x[i+1].V
	}
	return x
}

// massOf returns ∫ r u² without the point masses.
func (s *sampler[T]) massOf(x vector[T]) (mass float64) {
	steps := s.chain.Steps
	for i := range steps {
		if of := steps[i].Of; of.Gain == 0 && of.Mass.R > 0 {
			mass += num.Re(chain.Mass(steps[i:i+1], x[i:], x[i:], 0))
		}
	}
	return mass
}

// phase returns the factor of modulus 1 that makes the first non-zero of u and p u' positive.
func (s *sampler[T]) phase(at chain.State[T]) T {
	first := at.U
	if first == 0 {
		// At a singular end it is u just inside that is to be positive.
		if first = at.V; s.Mesh.Singularity(mesh.Left) == nil {
			first *= s.Flux
		}
	}
	if first == 0 {
		return 1
	}
	return num.Conj(first) / num.Make[T](num.Abs(first), 0)
}

// read returns factor × x at the points.
func (s *sampler[T]) read(x vector[T], factor T) Function[T] {
	f := Function[T]{U: make([]T, len(s.place)), PDU: make([]T, len(s.place))}
	for k, place := range s.place {
		at := &x[s.chain.Marks[place]]
		f.U[k], f.PDU[k] = factor*at.U+0, factor*s.Flux*at.V+0 // adding 0 turns -0 into 0
	}
	return f
}

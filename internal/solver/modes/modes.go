// Package modes computes eigenfunctions at given points, from their eigenvalues.
//
// The points become nodes of the mesh, so nothing is interpolated. An eigenfunction that stands
// alone is the join of the two sweeps, which has relative accuracy in its tails. Where eigenvalues
// lie too close for that to give orthogonal functions, and where the ends are coupled, it comes
// from inverse iteration on all the nodes at once.
package modes

import (
	"slices"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/chain"
	"spps/internal/solver/mesh"
	"spps/internal/solver/paneltree"
)

// Level is an eigenvalue with its error.
type Level[T num.Scalar] struct {
	Value T
	Error float64
}

// Problem describes the problem whose eigenfunctions are wanted.
type Problem[T num.Scalar] struct {
	Mesh *paneltree.Tree[T]
	// Coupling, if not nil, is K in (u, pu')(b) = K (u, pu')(a), by rows.
	Coupling *[4]T
	// SelfAdjoint says that eigenfunctions are orthogonal, and have no associated functions.
	SelfAdjoint bool
	// Varying says that an interface's determinant depends on λ, so that sweeps cannot be joined.
	Varying bool
	// Flux is the factor from the mesh's p u' to the caller's; it is -1 if the equation was negated.
	Flux T
	// junction is set for the functions of a Set. They are joined at that point where it will do, and may have shifts.
	junction *float64
}

// Function is u and p u' at the points, with ∫|u|²|r| = 1.
type Function[T num.Scalar] struct {
	U, PDU []T
	// Shift, if not nil, says that u is U·2^-Shift and p u' is PDU·2^Shift, where p is beyond the range of a float64.
	Shift []int
}

// pick returns the function at some of its points.
func (f Function[T]) pick(places []int) Function[T] {
	return Function[T]{pick(f.U, places), pick(f.PDU, places), pick(f.Shift, places)}
}

func pick[E any](values []E, places []int) []E {
	if values == nil {
		return nil
	}
	picked := make([]E, len(places))
	for j, place := range places {
		picked[j] = values[place]
	}
	return picked
}

// extend appends the points of g.
func (f *Function[T]) extend(g Function[T]) {
	if f.Shift != nil || g.Shift != nil {
		f.Shift = append(f.Shift, make([]int, len(f.U)-len(f.Shift))...)
		f.Shift = append(append(f.Shift, g.Shift...), make([]int, len(g.U)-len(g.Shift))...)
	}
	f.U, f.PDU = append(f.U, g.U...), append(f.PDU, g.PDU...)
}

// cut returns the function without its points from i up to j. It overwrites f.
func (f Function[T]) cut(i, j int) Function[T] {
	if f.U, f.PDU = slices.Delete(f.U, i, j), slices.Delete(f.PDU, i, j); f.Shift != nil {
		f.Shift = slices.Delete(f.Shift, i, j)
	}
	return f
}

// head returns the function at its first n points.
func (f Function[T]) head(n int) Function[T] {
	return Function[T]{f.U[:n], f.PDU[:n], f.Shift[:min(n, len(f.Shift))]}
}

// unshift multiplies the shift of one point into its values.
func (f Function[T]) unshift(j int) {
	if f.Shift != nil {
		f.U[j], f.PDU[j], f.Shift[j] = num.Ldexp(f.U[j], -f.Shift[j]), num.Ldexp(f.PDU[j], f.Shift[j]), 0
	}
}

// vector is a solution at the nodes of a chain, with all exponents 0.
type vector[T num.Scalar] []chain.State[T]

// sampler holds the work on one block of points.
type sampler[T num.Scalar] struct {
	Problem[T]
	sorted []float64
	// junctionMark is the place of the junction among those points.
	junctionMark int
	// shared is the marked mesh that serves all the levels.
	shared *paneltree.Tree[T]
	chain  chain.Chain[T]
}

const (
	// blockPoints is the number of points that are made nodes at once, at about 2 kB each. A joined
	// function comes out the same on any mesh, so each block can have its own. Tuned.
	blockPoints = 1 << 14
	// Inverse iteration picks a basis of a cluster that depends on the mesh, so it needs all the points
	// at once; maxIteratedPoints keeps that within about 300 MB. Derived.
	maxIteratedPoints = 1 << 17
)

// sampleInReach is Sample for points that the panels can reach.
func sampleInReach[T num.Scalar](problem Problem[T], levels []Level[T], points []float64) ([]Function[T], error) {
	if problem.Mesh.L1Norm.R == 0 && problem.Mesh.InNormalForm() {
		return nil, fault.Refuse(fault.Unresolved, "eigenfunctions", "with r = 0 and p beyond the range of double precision, ∫|u|² cannot be taken; ask for the eigenvalues alone")
	}
	sorted := slices.Compact(slices.Sorted(slices.Values(points)))
	groups, block := problem.grouped(levels), max(blockPoints, problem.Mesh.BasePanels)
	if slices.ContainsFunc(groups, problem.needsIteration) {
		if block = maxIteratedPoints; len(sorted) > block {
			return nil, fault.Refuse(fault.LimitExceeded, "eigenfunctions", "with coupled ends or close eigenvalues, %d points pass the limit of %d; ask for fewer", len(sorted), block)
		}
	}
	functions := make([]Function[T], len(levels))
	for part := range slices.Chunk(sorted, block) {
		s := sampler[T]{Problem: problem, sorted: part}
		if problem.junction != nil {
			s.junctionMark, _ = slices.BinarySearch(part, *problem.junction)
			s.sorted = slices.Insert(slices.Clone(part), s.junctionMark, *problem.junction)
		}
		found, err := s.sample(levels, groups)
		if err != nil {
			return nil, err
		}
		for k, f := range found {
			functions[k].extend(f.cut(s.junctionMark, s.junctionMark+len(s.sorted)-len(part)))
		}
	}
	if !slices.Equal(points, sorted) {
		reorder(functions, sorted, points)
	}
	return functions, nil
}

// reorder moves functions from the distinct points in rising order to the points as given.
func reorder[T num.Scalar](functions []Function[T], sorted, points []float64) {
	places := make([]int, len(points))
	for j, x := range points {
		places[j], _ = slices.BinarySearch(sorted, x)
	}
	for k, f := range functions {
		functions[k] = f.pick(places)
	}
}

// sample returns the eigenfunctions at the points of the block.
func (s *sampler[T]) sample(levels []Level[T], groups [][]Level[T]) (functions []Function[T], err error) {
	if len(levels) > 0 && (num.IsReal[T]() && !s.Mesh.LimitCircle || !s.Mesh.Singular()) {
		s.shared, err = s.marked(levels)
	}
	for i := 0; i < len(groups) && err == nil; i++ {
		if s.needsIteration(groups[i]) {
			functions, err = s.appendIterated(functions, groups[i])
		} else {
			functions, err = s.appendJoined(functions, groups[i][0])
		}
	}
	return functions, err
}

// marked returns a mesh that has the points as nodes, and reaches as far as the levels do.
func (s *sampler[T]) marked(levels []Level[T]) (*paneltree.Tree[T], error) {
	highest, size := levels[0].Value, 0.0
	for _, level := range levels {
		if size = max(size, num.Abs(level.Value)); num.Re(level.Value) > num.Re(highest) {
			highest = level.Value
		}
	}
	closed, err := s.Mesh.Closed(highest, size, s.sorted)
	if err != nil {
		return nil, err
	}
	return closed.Marked(s.sorted)
}

// fine returns a mesh on which the power series serves every shift tried for a group of close levels.
// With a singular end the group gets its own cut-off, since that of a higher level may lie thousands
// of e-folds further out.
func (s *sampler[T]) fine(group []Level[T]) (_ *paneltree.Fine[T], err error) {
	m := s.shared
	if s.Mesh.Singular() {
		if m, err = s.marked(group); err != nil {
			return nil, err
		}
	}
	centre, radius := group[len(group)/2].Value, 0.0
	for _, level := range group {
		radius = max(radius, num.Abs(level.Value-centre)+2*maxShiftOffset*level.Error)
	}
	return m.Refined(centre, radius)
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

// phase returns the factor of modulus 1 that makes the first non-zero of u and p u' positive.
// At a limit circle it makes u a positive multiple of the solution that the condition gives.
func (s *sampler[T]) phase(m *paneltree.Tree[T], at chain.State[T]) T {
	first := at.U
	if r := m.Remainder(mesh.Left); r != nil {
		first = r.Multiple(&at, &s.chain.Left)
	}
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

// isConstant reports whether a solution is constant but for rounding. Its flux is then mere noise, which no
// quadrature can follow.
func (s *sampler[T]) isConstant(x vector[T]) bool {
	const rounding = 1024 * num.Eps // tuned: it covers the steps of a long chain
	impedance := s.chain.Stiffness
	for i := range s.chain.Steps {
		norm := &s.chain.Steps[i].Of.L1Norm
		impedance += norm.Q + num.Abs(s.chain.Lambda)*norm.R
	}
	first := num.Ldexp(x[0].U, x[0].Exp)
	return !slices.ContainsFunc(x, func(at chain.State[T]) bool {
		return !(num.Abs(num.Ldexp(at.U, at.Exp)-first)+num.Abs(num.Ldexp(at.V, at.Exp))/impedance < rounding*num.Abs(first))
	})
}

// atPoints returns factor × x at the points, which are the marks of the tree that gave the chain. Here x
// may have exponents.
func (s *sampler[T]) atPoints(m *paneltree.Tree[T], x vector[T], factor T) Function[T] {
	f := Function[T]{U: make([]T, len(s.sorted)), PDU: make([]T, len(s.sorted))}
	if s.junction != nil && m.InNormalForm() {
		f.Shift = make([]int, len(s.sorted))
	}
	if s.junction != nil && !m.LimitCircle && s.isConstant(x) {
		for i := range x {
			x[i].V = 0
		}
	}
	for k, node := range s.chain.Marks {
		at := &x[node]
		u, flux, shift := m.Restore(k, chain.State[T]{U: factor * at.U, V: factor * at.V, Exp: at.Exp}, &s.chain, f.Shift != nil)
		if f.Shift != nil {
			f.Shift[k] = shift
		}
		f.U[k], f.PDU[k] = u+0, s.Flux*flux+0 // adding 0 turns -0 into 0
	}
	return f
}

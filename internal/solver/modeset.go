package solver

import (
	"context"
	"math"
	"slices"
	"sort"

	"spps/internal/num"
	"spps/internal/solver/limitcircle"
	"spps/internal/solver/mesh"
	"spps/internal/solver/modes"
	"spps/internal/solver/paneltree"
	"spps/internal/solver/system/shapes"
)

type (
	// Samples holds the components of one eigenfunction at some points. Those of a Problem are u and p u',
	// normalised as Eigenfunctions are; their exponents are nil unless they are needed.
	Samples = shapes.Samples
	// Stretch is a part of the outline of an eigenfunction.
	Stretch = paneltree.Stretch
)

// Modes holds the eigenfunctions of some rows, to be sampled again and again. It serves one goroutine.
type Modes struct {
	modeSampler
	layout *mesh.Layout
	// prepared is nil for a System.
	prepared *preparedProblem
	// Order lists the rows by the real and then the imaginary part of λ.
	Order []int
	// Real says that all the eigenfunctions are, and SelfAdjoint that the problem is.
	Real, SelfAdjoint bool
	// RegularLeft says that the left end is finite and regular.
	RegularLeft bool
	// Shown is the interval, with an infinite end moved to where the eigenfunctions have died out.
	Shown [2]float64
	// Nearest holds, for each finite end, the distance within which a component that vanishes there has no digits of its own.
	Nearest [2]float64
	// Waves describes each end at which they oscillate ever faster, and is nil for any other.
	Waves [2]*limitcircle.Waves
	// First is the point at which the phase of a System is set: its left end or, if that is open, a point beside it.
	First float64
}

// modeSampler is what depends on the field of the mesh.
type modeSampler interface {
	// Sample returns the eigenfunctions of some rows at rising finite points of the closed interval. It may
	// leave out the components that are not listed.
	Sample(rows []int, points []float64, components []int) ([]Samples, error)
	// Outline says how the eigenfunction of a row oscillates and decays.
	Outline(row int) ([]Stretch, error)
	// Clustered reports whether the eigenfunction of a row is one choice among those of a cluster.
	Clustered(row int) bool
}

// NewModes returns the modes of some rows that Solve has given. The caller must release them.
func NewModes(ctx context.Context, problem *Problem, rows []Eigenvalue, limits Limits) (*Modes, error) {
	m, err := newMeshedModes(ctx, problem, rows, limits)
	if !mayBeEndless(err) {
		return m, err
	}
	endless, failure := newEndlessProblem(ctx, problem, Query{Limits: limits})
	if failure != nil {
		return nil, failure
	} else if endless == nil {
		return nil, err
	}
	cut, shown := endless.cutForModes(rows)
	if m, err = newMeshedModes(ctx, cut, rows, limits); err != nil {
		return nil, err
	}
	for _, end := range endless.ends {
		m.Shown[end.Side], m.RegularLeft = shown[end.Side], m.RegularLeft && end.Side != mesh.Left
	}
	return m, nil
}

// Release gives up the memory of the modes, which may not be used afterwards.
func (m *Modes) Release() {
	if m.prepared != nil {
		m.prepared.release()
	}
}

// Breaks lists the points strictly between lo and hi at which the eigenfunctions may not be analytic.
func (m *Modes) Breaks(lo, hi float64) (points []float64) {
	segments := m.layout.Segments
	first := sort.Search(len(segments), func(k int) bool { return segments[k].Lo > lo })
	for k := first; k < len(segments) && segments[k].Lo < hi; k++ {
		points = append(points, segments[k].Lo)
	}
	return points
}

// EvenPoints returns the points at which Solve samples the eigenfunctions, if only their number is given.
func (m *Modes) EvenPoints(count int) []float64 { return evenPoints(m.Shown[0], m.Shown[1], count) }

func newMeshedModes(ctx context.Context, problem *Problem, rows []Eigenvalue, limits Limits) (*Modes, error) {
	s, err := prepare(ctx, problem, limits)
	if err != nil {
		return nil, err
	}
	m := &Modes{layout: s.layout, prepared: s, Order: adjacentOrder(rows)}
	m.Real = s.isReal() && !slices.ContainsFunc(rows, func(row Eigenvalue) bool { return imag(row.Value) != 0 })
	if err := m.build(rows); err != nil {
		s.release()
		return nil, err
	}
	return m, nil
}

// build makes the mesh that Solve takes eigenfunctions from.
func (m *Modes) build(rows []Eigenvalue) error {
	s := m.prepared
	definite, o, err := s.selfAdjointMesh()
	if err != nil {
		return err
	}
	if m.SelfAdjoint = definite != nil; !m.SelfAdjoint {
		phi, err := s.newCharacteristic()
		if err == nil {
			setSampler(m, phi.mesh, asGiven, rows, missingCopies(rows))
		}
		return err
	}
	if err := checkEnds(s, definite); err != nil {
		return err
	}
	// The rows of a real spectrum are consecutive, so only the outermost can lack members of their clusters.
	var partners []Eigenvalue
	for place, outermost := range m.Order {
		if place > 0 && place < len(rows)-1 {
			continue
		}
		partners = append(partners, withoutRows(s.clusterOf(rows[outermost], definite, o), slices.Concat(rows, partners))...)
	}
	if m.Real {
		setSampler(m, definite, o, rows, partners)
		return s.ctx.Err()
	}
	bloch, err := newMesh[complex128](s, o)
	if err == nil {
		setSampler(m, bloch, o, rows, partners)
	}
	return err
}

// sampledSet is a modeSampler on a mesh in the field T.
type sampledSet[T num.Scalar] struct {
	set *modes.Set[T]
	// seats holds the group of each row, and its place in that.
	seats []seat
	real  bool
}

type seat struct{ group, member int }

// setSampler completes m, given the eigenvalues outside the rows that belong to their clusters.
func setSampler[T num.Scalar](m *Modes, tree *paneltree.Tree[T], o orientation, rows, partners []Eigenvalue) {
	all := slices.Concat(rows, partners)
	places, levels := adjacentOrder(all), make([]modes.Level[T], len(all))
	for k, i := range places {
		levels[k] = levelOf[T](all[i], o)
	}
	m.Shown[0], m.Shown[1] = plotRange(m.prepared, tree, levels)
	var size float64
	for _, row := range all {
		size = max(size, num.Abs(row.Value))
	}
	m.Waves = [2]*limitcircle.Waves{tree.RapidWaves(mesh.Left, size), tree.RapidWaves(mesh.Right, size)}
	junction := m.Shown[0] + (m.Shown[1]-m.Shown[0])*(math.Phi-1)
	sampler := &sampledSet[T]{set: modes.NewSet(modesProblem(m.prepared, tree, o, m.SelfAdjoint), levels, junction), seats: make([]seat, len(all)), real: m.Real}
	for g, group := range sampler.set.Groups {
		for member := range group {
			sampler.seats[places[0]], places = seat{g, member}, places[1:]
		}
	}
	m.modeSampler, m.RegularLeft = sampler, num.Finite(m.prepared.problem.A) && tree.Singularity(mesh.Left) == nil
}

func (s *sampledSet[T]) Clustered(row int) bool { return len(s.set.Groups[s.seats[row].group]) > 1 }

func (s *sampledSet[T]) Outline(row int) ([]Stretch, error) {
	at := s.seats[row]
	return s.set.Mesh.Outline(s.set.Groups[at.group][at.member].Value)
}

func (s *sampledSet[T]) Sample(rows []int, points []float64, _ []int) ([]Samples, error) {
	groups := make([]int, len(rows))
	for k, row := range rows {
		groups[k] = s.seats[row].group
	}
	slices.Sort(groups)
	groups = slices.Compact(groups)
	members, err := s.set.Sample(groups, points)
	if err != nil {
		return nil, err
	}
	samples := make([]Samples, len(rows))
	for k, row := range rows {
		g, _ := slices.BinarySearch(groups, s.seats[row].group)
		f := members[g][s.seats[row].member:][:1]
		setLimits(s.set.Mesh, points, f)
		samples[k] = Samples{Values: [][]complex128{s.asComplex(f[0].U), s.asComplex(f[0].PDU)}}
		if shift := f[0].Shift; shift != nil {
			samples[k].Exps = [][]int{make([]int, len(shift)), shift}
			for j, exp := range shift {
				samples[k].Exps[0][j] = -exp
			}
		}
	}
	return samples, nil
}

func (s *sampledSet[T]) asComplex(values []T) []complex128 {
	out := make([]complex128, len(values))
	for j, value := range values {
		if out[j] = num.Complex(value); s.real {
			out[j] = complex(real(out[j]), 0)
		}
	}
	return out
}

// mostPartners caps the eigenvalues that are sought round the first or the last row. Tuned: it is a band of
// a long lattice.
const mostPartners = 1024

// clusterOf returns the eigenvalues so close to a row that its eigenfunction is not determined without theirs.
func (s *preparedProblem) clusterOf(centre Eigenvalue, m *paneltree.Tree[float64], o orientation) (near []Eigenvalue) {
	problem := modesProblem(s, m, o, true)
	apart := func(row Eigenvalue) bool {
		return !problem.Clustered(levelOf[float64](centre, o), levelOf[float64](row, o))
	}
	for count := 2; count <= mostPartners; count *= 2 {
		// A search that is refused, as beside a continuum, has no more of them to give.
		found, err := s.solveReal(m, o, &Query{Selection: Nearest, Near: centre.Value, Count: count, Tolerance: DefaultTolerance, Order: Mode})
		if err != nil {
			break
		}
		if near = slices.DeleteFunc(found.Eigenvalues, apart); len(near) < count {
			break
		}
	}
	return near
}

// withoutRows returns the eigenvalues that are left once each row has taken the one that it agrees with best.
func withoutRows(eigenvalues, rows []Eigenvalue) []Eigenvalue {
	for _, row := range rows {
		best, least := -1, math.Inf(1)
		for k, other := range eigenvalues {
			if gap := num.Abs(row.Value - other.Value); gap <= row.Error+other.Error && gap < least {
				best, least = k, gap
			}
		}
		if best >= 0 {
			eigenvalues = slices.Delete(eigenvalues, best, best+1)
		}
	}
	return eigenvalues
}

// missingCopies returns the copies of multiple eigenvalues that the rows leave out.
func missingCopies(rows []Eigenvalue) (copies []Eigenvalue) {
	listed := map[complex128]int{}
	for _, row := range rows {
		listed[row.Value]++
	}
	for _, row := range rows {
		for ; listed[row.Value] < row.Multiplicity; listed[row.Value]++ {
			copies = append(copies, row)
		}
	}
	return copies
}

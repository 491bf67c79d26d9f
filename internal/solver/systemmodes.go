package solver

import (
	"context"
	"slices"

	"spps/internal/solver/system/hamilton"
	"spps/internal/solver/system/panels"
	"spps/internal/solver/system/shapes"
)

// NewSystemModes returns the modes of some rows that SolveSystem has given. Each has an arbitrary scale and phase.
// Those of a multiple eigenvalue are orthogonal in the problem's own weight if its equation is self-adjoint, and
// else in the sum over some components.
func NewSystemModes(ctx context.Context, problem *System, rows []Eigenvalue, components []int, limits Limits) (*Modes, error) {
	if limits = limits.OrDefault(); problem.Open != nil {
		return newOpenModes(ctx, problem, rows, components, limits)
	}
	mesh, err := meshOfSystem(ctx, problem, limits)
	if err != nil {
		return nil, err
	}
	return &Modes{
		modeSampler: newSystemSampler(mesh, rows, components), layout: mesh.Layout, Order: adjacentOrder(rows), Real: allReal(problem, rows),
		RegularLeft: true, Shown: [2]float64{problem.Lo, problem.Hi}, First: problem.Lo,
	}, ctx.Err()
}

// allReal reports whether the modes of some rows are.
func allReal(problem *System, rows []Eigenvalue) bool {
	return problem.Real && !slices.ContainsFunc(rows, func(row Eigenvalue) bool { return imag(row.Value) != 0 })
}

func newSystemSampler(mesh *panels.Mesh, rows []Eigenvalue, components []int) *systemSampler {
	sampler, levels := &systemSampler{levels: make([]int, len(rows))}, make([]shapes.Level, len(rows))
	for k, row := range adjacentOrder(rows) {
		sampler.levels[row], levels[k] = k, shapes.Level{Value: rows[row].Value, Error: rows[row].Error, Multiplicity: rows[row].Multiplicity}
	}
	sampler.set = shapes.NewSet(mesh, levels, shapes.Form{Symplectic: hamilton.Form(mesh), Unknowns: components})
	return sampler
}

// systemSampler is the modeSampler of a System.
type systemSampler struct {
	set *shapes.Set
	// levels holds the place of each row in the set.
	levels []int
}

func (s *systemSampler) Clustered(row int) bool { return s.set.Clustered(s.levels[row]) }

func (s *systemSampler) Outline(row int) ([]Stretch, error) {
	stretches, err := s.set.Outline(s.levels[row])
	outline := make([]Stretch, len(stretches))
	for k, stretch := range stretches {
		outline[k] = Stretch{Lo: stretch.Lo, Hi: stretch.Hi, Phase: stretch.Growth}
	}
	return outline, err
}

func (s *systemSampler) Sample(rows []int, points []float64, components []int) (samples []Samples, err error) {
	samples = make([]Samples, len(rows))
	for k := 0; k < len(rows) && err == nil; k++ {
		samples[k], err = s.set.Sample(s.levels[rows[k]], points, components)
	}
	return samples, err
}

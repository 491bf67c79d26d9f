package solver

import (
	"context"

	"spps/internal/solver/mesh"
	"spps/internal/solver/zeros"
)

// Outline is what the mesh of a problem shows before any eigenvalue is sought. It serves one goroutine.
type Outline struct {
	// Singular says of each end whether it is infinite, or 1/p, q or r is not integrable there.
	Singular [2]bool
	phi      *characteristic
	// classified says that each singular end has a principal solution.
	classified bool
}

// NewOutline meshes a problem. The caller must release the result.
func NewOutline(ctx context.Context, problem *Problem, limits Limits) (*Outline, error) {
	s, err := prepare(ctx, problem, limits)
	if err != nil {
		return nil, err
	}
	m, err := newMesh[complex128](s, asGiven)
	if err != nil {
		return nil, err
	}
	return &Outline{
		Singular: [2]bool{m.Singularity(mesh.Left) != nil, m.Singularity(mesh.Right) != nil},
		phi:      &characteristic{preparedProblem: s, mesh: m}, classified: checkEnds(s, m) == nil,
	}, nil
}

// HasContinuum reports whether the problem is known to have a continuous spectrum.
func (o *Outline) HasContinuum() bool { return o.classified && o.phi.mesh.Continuum != nil }

// Check returns a *spectrum.SingularError if a box meets the continuum, which the problem must have.
func (o *Outline) Check(box zeros.Rect) error { return o.phi.Fix(box) }

// Release ends the use of the outline.
func (o *Outline) Release() { o.phi.release() }

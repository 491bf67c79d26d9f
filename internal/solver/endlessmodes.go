package solver

import (
	"math"
	"slices"

	"spps/internal/fault"
	"spps/internal/solver/cutoff"
	"spps/internal/solver/endpoint"
)

// This file cuts an endlessProblem for its eigenfunctions, which reach further than its eigenvalues notice.

// withEigenfunctions finishes a result, with the eigenfunctions if they are asked for. It moves the cuts
// past the farthest point, so that small values keep their relative accuracy until they underflow.
func (e *endlessProblem) withEigenfunctions(result *Result, lambda cutoff.Box, decay float64) (*Result, error) {
	if e.query.Eigenfunctions == nil {
		return e.finish(result), nil
	}
	points, err := e.samplePoints(lambda)
	if err != nil {
		return nil, err
	}
	inside := slices.Clone(points)
	for _, end := range e.ends {
		barrier := end.Barrier(e.ctx, lambda)
		last := max(barrier, end.Distance(slices.Min(points)), end.Distance(slices.Max(points)))
		last = min(last, end.Decayed(lambda, barrier, endpoint.UnderflowDecay, last))
		end.distance = max(end.distance, end.Decayed(lambda, last, decay, math.MaxFloat64))
		for j, x := range inside {
			if end.Distance(x) > end.distance {
				inside[j] = end.At(end.distance) // where u is 0, and p u' has underflowed
			}
		}
	}
	sampled, err := e.solveCut(Dirichlet, &Sampling{X: inside})
	if err != nil {
		return nil, err
	}
	if len(sampled.Eigenvalues) != len(result.Eigenvalues) {
		return nil, fault.Refuse(fault.Unresolved, e.query.Selection.Field(), "an eigenvalue lies within rounding of the border of what is asked for; move that border")
	}
	result.Eigenfunctions, sampled.Eigenfunctions.X = sampled.Eigenfunctions, points
	return e.finish(result), nil
}

// samplePoints returns the points asked for, or even ones as far as the eigenfunctions can be seen.
func (e *endlessProblem) samplePoints(lambda cutoff.Box) ([]float64, error) {
	at := e.query.Eigenfunctions
	if at.X != nil {
		return at.X, nil
	}
	shown := [2]float64{e.problem.A, e.problem.B}
	for _, end := range e.ends {
		shown[end.Side] = end.At(end.Decayed(lambda, end.Barrier(e.ctx, lambda), endpoint.VisibleDecay, end.distance))
	}
	for side, x := range shown {
		if math.IsInf(x, 0) { // a smooth end, whose own survey knows how far to go
			ends, err := e.solveCut(Dirichlet, &Sampling{Points: 2})
			if err != nil {
				return nil, err
			}
			shown[side] = ends.Eigenfunctions.X[side]
		}
	}
	return evenPoints(shown[0], shown[1], at.Points), nil
}

// cutForModes returns the problem on an interval outside which the eigenfunctions of some rows underflow or,
// if that takes many break points, are below the square of the rounding. It also returns the stretch on
// which they can be seen, with an infinite end where that is not cut.
func (e *endlessProblem) cutForModes(rows []Eigenvalue) (cut *Problem, shown [2]float64) {
	values := make([]complex128, len(rows))
	for i, row := range rows {
		values[i] = row.Value
	}
	if len(rows) == 0 {
		cut = e.cut(Dirichlet)
		return cut, [2]float64{cut.A, cut.B}
	}
	lambda, shown := cutoff.Span(values...), [2]float64{e.problem.A, e.problem.B}
	for _, end := range e.ends {
		barrier := end.Barrier(e.ctx, lambda)
		if end.distance = end.Decayed(lambda, barrier, endpoint.UnderflowDecay, math.MaxFloat64); !end.HasAtMost(e.ctx, mostFadingBreaks, end.distance) {
			end.distance = end.Decayed(lambda, barrier, 4*endpoint.EnoughDecay, math.MaxFloat64)
		}
		shown[end.Side] = end.At(end.Decayed(lambda, barrier, endpoint.VisibleDecay, end.distance))
	}
	return e.cut(Dirichlet), shown
}

package solver

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/fault"
	"spps/internal/solver/cutoff"
	"spps/internal/solver/endpoint"
	"spps/internal/solver/mesh"
)

// endlessProblem is a problem whose break points go on for ever towards one infinite end or both. It is
// solved on a shorter interval; package cutoff says why that is sound.
type endlessProblem struct {
	ctx     context.Context
	problem Problem
	query   Query
	// ends are those that are to be cut.
	ends []*endlessEnd
	// slack is added to each error, for the tails that were replaced by their limits.
	slack float64
}

// endlessEnd is an end that is cut at a distance.
type endlessEnd struct {
	cutoff.Tail
	// field names a coefficient with endless break points.
	field    string
	distance float64
	// edge is where the continuum of a fading tail starts, and leftwards says that it runs to the left.
	// It is nil if the tail confines.
	edge      *float64
	leftwards bool
}

const (
	// cutGrowth is the most that a cut moves out by in one round, and cutMargin how far it goes past what
	// seems needed. Tuned: the eigenvalues of too short an interval ask for a cut that is far too distant.
	cutGrowth, cutMargin = 3, 1.02
	// mostCutRounds caps the rounds. Derived: they lead from the nearest distance to the farthest.
	mostCutRounds = 160
	// mostFadingBreaks caps the break points of a fading tail. Tuned: a refusal takes well under a second.
	mostFadingBreaks = 2048
)

// newEndlessProblem returns nil if no infinite end of the problem has endless break points.
func newEndlessProblem(ctx context.Context, problem *Problem, query Query) (*endlessProblem, error) {
	equation := &cutoff.Equation{Sign: 1}
	if problem.SPPSForm {
		equation.Sign = -1
	}
	for k, c := range [3]Coefficient{problem.P, problem.Q, problem.R} {
		var ok bool
		if equation.Terms[k], ok = c.(cutoff.Coefficient); !ok {
			return nil, nil
		}
	}
	var ends []*endlessEnd
	origin := 0.0
	for side, x := range [2]float64{problem.A, problem.B} {
		if !math.IsInf(x, 0) {
			origin = x
		} else if field := equation.Endless(ctx, mesh.Side(side)); field != "" {
			ends = append(ends, &endlessEnd{Tail: cutoff.Tail{Equation: equation, Side: mesh.Side(side)}, field: field})
		}
	}
	if len(ends) == 0 || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if len(ends) == 2 && ends[0].Confines() && ends[1].Confines() {
		origin = equation.Bottom()
	}
	e := &endlessProblem{ctx: ctx, problem: *problem, query: query}
	for _, end := range ends {
		end.Origin = origin
		for _, face := range problem.Interfaces {
			end.Least = max(end.Least, end.Distance(face.X))
		}
		if err := e.classify(end); err != nil {
			return nil, err
		}
	}
	return e, nil
}

// classify replaces a tail that fades fast by its limit, lists one that is to be cut, and refuses any other.
func (e *endlessProblem) classify(end *endlessEnd) error {
	limits, fades := end.Limits()
	switch {
	case e.problem.Coupling != nil:
		return fault.Refuse(fault.IllPosed, "coupling", "the %s end is infinite, so (u, pu') has no value there to be coupled; for a periodic medium give one period as the interval", end.Side)
	case !fades && !end.Confines():
		return fault.Refuse(fault.Unsupported, end.field, "%s has jumps, kinks, zeros or poles without end towards the %s, and q/r cannot be shown to grow without bound there, nor the coefficients to settle; for a periodic medium give one period and a coupling, or else end the interval sooner", end.field, end.Side)
	case [2]Condition{e.problem.Left, e.problem.Right}[end.Side].Kind == Like:
		return fault.Refuse(fault.Unsupported, end.Side.String(), `%s has jumps, kinks, zeros or poles without end towards the %s, so the limit that "like" asks for cannot be taken; give "bounded"`, end.field, end.Side)
	case [2]Condition{e.problem.Left, e.problem.Right}[end.Side].Kind == Robin:
		return fault.Refuse(fault.IllPosed, end.Side.String(), `the %s end is singular, so a Robin condition has no meaning there; give "bounded", which selects the principal solution`, end.Side)
	}
	if fades {
		edge := limits[1] / limits[2]
		if d := end.Settled(e.ctx, limits); !math.IsInf(d, 1) && end.HasAtMost(e.ctx, mostFadingBreaks, d) {
			for k, c := range [3]*Coefficient{&e.problem.P, &e.problem.Q, &e.problem.R} {
				*c = (*c).(cutoff.Coefficient).Beyond(end.At(d), end.Side, limits[k])
			}
			e.slack = max(e.slack, cutoff.Rounding*cmplx.Abs(edge))
			return nil
		}
		if slices.ContainsFunc(limits[:], func(z complex128) bool { return imag(z) != 0 }) {
			return end.fadesTooSlowly()
		}
		end.edge, end.leftwards = new(real(edge)+0), end.Sign*real(limits[2]/limits[0]) < 0
	}
	end.distance = end.First(e.ctx)
	e.ends = append(e.ends, end)
	return nil
}

func (end *endlessEnd) fadesTooSlowly() error {
	return fault.Refuse(fault.Unsupported, end.field, "%[1]s has jumps or kinks without end towards the %[2]s, which fade too slowly for the eigenvalues next to the continuum to be counted; ask only for those well clear of it, or make %[1]s constant from some x on", end.field, end.Side)
}

// solve moves the cuts out until they lie deep in the barrier for every λ that decides the answer, and
// Dirichlet's and Neumann's conditions there give the same rows.
func (e *endlessProblem) solve() (*Result, error) {
	if len(e.ends) == 0 {
		result, err := solveMeshed(e.ctx, &e.problem, e.query)
		return e.finish(result), err
	}
	// A range or a region tells at once how far out the cuts must lie.
	decay := float64(endpoint.EnoughDecay)
	if !e.query.counted() {
		if _, err := e.moveCuts(e.area(), decay); err != nil {
			return nil, err
		}
	}
	for range mostCutRounds {
		fixed, err := e.solveCut(Dirichlet, nil)
		if err != nil {
			return nil, err
		}
		lambda := e.deciding(fixed)
		if moved, err := e.moveCuts(lambda.Hull(ranking(fixed)...), decay); err != nil {
			return nil, err
		} else if moved {
			continue
		}
		free, err := e.solveCut(Neumann, nil)
		if err != nil {
			return nil, err
		}
		if bracket(fixed, free) {
			return e.withEigenfunctions(fixed, lambda, decay)
		}
		if decay *= 2; decay > endpoint.UnderflowDecay {
			break
		}
	}
	end := e.ends[0]
	return nil, fault.Refuse(fault.Unresolved, end.field, "%s has jumps or kinks without end, and the eigenvalues asked for depend on where the interval is cut; end it at a finite point", end.field)
}

// solveCut solves the problem with one kind of condition at the cuts.
func (e *endlessProblem) solveCut(kind ConditionKind, at *Sampling) (*Result, error) {
	query := e.query
	query.Eigenfunctions = at
	return solveMeshed(e.ctx, e.cut(kind), query)
}

// cut returns the problem with one kind of condition at the cuts.
func (e *endlessProblem) cut(kind ConditionKind) *Problem {
	problem := e.problem
	for _, end := range e.ends {
		if end.Side == mesh.Left {
			problem.A, problem.Left = end.At(end.distance), Condition{Kind: kind}
		} else {
			problem.B, problem.Right = end.At(end.distance), Condition{Kind: kind}
		}
	}
	return &problem
}

// area returns a box around the range or the region that is asked for.
func (e *endlessProblem) area() cutoff.Box {
	area := e.query.area()
	if area.Radius > 0 {
		return cutoff.Around(area.Center, area.Radius)
	}
	return cutoff.Span(complex(area.Re[0], area.Im[0]), complex(area.Re[1], area.Im[1]))
}

// ranking returns the ends of the stretch of λ that was counted to number the rows by modulus, if they are.
func ranking(result *Result) (ends []complex128) {
	for _, row := range result.Eigenvalues {
		if size := complex(cmplx.Abs(row.Value), 0); result.Order == Modulus && row.Index != NoIndex {
			ends = append(ends, -size, size)
		}
	}
	return ends
}

// deciding returns the λ at which an eigenvalue of the tail would change the answer. Those before the
// first row of a spectrum with an edge need no mention, for the barrier is only higher for them.
func (e *endlessProblem) deciding(result *Result) cutoff.Box {
	q := &e.query
	if !q.counted() {
		return e.area()
	}
	var values []complex128
	for _, row := range result.Eigenvalues {
		values = append(values, row.Value)
	}
	if len(values) < q.Count {
		if result.Continuum == nil {
			return cutoff.Around(0, math.MaxFloat64)
		}
		values = append(values, complex(*result.Continuum, result.ContinuumIm))
	}
	if q.Selection == ByIndex && result.Order != Modulus {
		return cutoff.Span(values...)
	}
	centre, radius := complex128(0), 0.0
	if q.Selection == Nearest {
		centre = q.Near
	}
	for _, z := range values {
		radius = max(radius, cmplx.Abs(z-centre))
	}
	return cutoff.Around(centre, radius)
}

// moveCuts moves each cut towards where the solutions have decayed, and reports whether any had to move.
func (e *endlessProblem) moveCuts(lambda cutoff.Box, decay float64) (moved bool, err error) {
	for _, end := range e.ends {
		needed := end.Decayed(lambda, end.Barrier(e.ctx, lambda), decay, math.MaxFloat64)
		if needed <= end.distance {
			continue
		}
		moved = true
		if e.query.counted() {
			needed = min(cutMargin*needed, cutGrowth*end.distance)
		}
		end.distance = needed
		switch limit := e.query.Limits.OrDefault().Breaks; {
		case end.edge != nil && !end.HasAtMost(e.ctx, mostFadingBreaks, end.distance):
			err = end.fadesTooSlowly()
		case !e.query.counted() && !end.HasAtMost(e.ctx, limit, needed):
			err = fault.Refuse(fault.LimitExceeded, e.query.Selection.Field(), "the eigenfunctions asked for reach past the limit of %d break points of %s; ask for lower eigenvalues", limit, end.field)
		}
	}
	if e.ctx.Err() != nil {
		return false, e.ctx.Err()
	}
	return moved, err
}

// bracket reports whether the rows with a fixed and a free cut agree to within their errors. If so, it
// widens the errors of the first to cover the second, between which the true eigenvalues lie.
func bracket(fixed, free *Result) bool {
	if len(fixed.Eigenvalues) != len(free.Eigenvalues) {
		return false
	}
	for i := range fixed.Eigenvalues {
		row, other := &fixed.Eigenvalues[i], free.Eigenvalues[i]
		gap := cmplx.Abs(row.Value - other.Value)
		if row.Index != other.Index || !(gap <= row.Error+other.Error) {
			return false
		}
		row.Error = max(row.Error, gap+other.Error)
	}
	fixed.Complete = fixed.Complete && free.Complete
	return true
}

// finish adds to a result what the tails contribute: their slack, and the continuum of those that were cut.
func (e *endlessProblem) finish(result *Result) *Result {
	if result == nil {
		return nil
	}
	for i := range result.Eigenvalues {
		result.Eigenvalues[i].Error += e.slack
	}
	for _, end := range e.ends {
		if end.edge != nil && (result.Continuum == nil || (*end.edge > *result.Continuum) == end.leftwards) {
			result.Continuum, result.ContinuumIm = end.edge, 0
		}
	}
	return result
}

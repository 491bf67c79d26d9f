package solver

import (
	"cmp"
	"context"
	"errors"
	"math"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/cauchy"
	"spps/internal/solver/spectrum"
	"spps/internal/solver/system"
	"spps/internal/solver/system/frames"
	"spps/internal/solver/system/hamilton"
	"spps/internal/solver/system/panels"
)

// System is a problem y' = A(x, λ) y.
type System = system.Problem

func meshOfSystem(ctx context.Context, problem *System, limits Limits) (*panels.Mesh, error) {
	return panels.New(ctx, problem, panels.Limits{Breaks: limits.Breaks, Panels: limits.Panels})
}

// characteristicOf returns that of a problem, with its mesh or, if an end is open, with that of the stretch where its lowest modes live.
// forSearch is as for frames.Characteristic.
func characteristicOf(ctx context.Context, problem *System, limits Limits, forSearch bool) (spectrum.Characteristic, *panels.Mesh, error) {
	if problem.Open != nil {
		phi, err := newTruncatedCharacteristic(ctx, problem, limits)
		if err != nil {
			return nil, nil, err
		}
		phi.forSearch = forSearch
		return phi, phi.core, nil
	}
	m, err := meshOfSystem(ctx, problem, limits)
	if err != nil {
		return nil, nil, err
	}
	phi := frames.NewCharacteristic(m)
	phi.ForSearch = forSearch
	return phi, m, nil
}

// SolveSystem is Solve for a System. Its eigenfunctions come from NewSystemModes.
func SolveSystem(ctx context.Context, problem *System, query Query) (*Result, error) {
	query.Limits, query.Tolerance = query.Limits.OrDefault(), cmp.Or(query.Tolerance, DefaultTolerance)
	if query.counted() && query.Count > query.Limits.Eigenvalues {
		return nil, spectrum.TooManyRows(query.Selection, query.Limits.Eigenvalues)
	}
	phi, m, err := characteristicOf(ctx, problem, query.Limits, true)
	if err != nil {
		return nil, err
	}
	m.Store = simd.BorrowStore()
	defer m.Store.Release()
	if result, err := searchLine(problem, m, &query); !errors.Is(err, hamilton.ErrDoubt) {
		return result, err
	}
	result, err := searchPlane(phi, &query)
	if err != nil {
		return nil, err
	}
	scale, _ := m.Scale()
	return result, result.warnOfRows(&query, func(row int) float64 { return result.gapAt(row, scale) })
}

// searchLine counts and finds the eigenvalues of a self-adjoint system. Of any other, its error is hamilton.ErrDoubt.
func searchLine(problem *System, m *panels.Mesh, q *Query) (*Result, error) {
	if problem.Open != nil && problem.Open.Outgoing() {
		return nil, hamilton.ErrDoubt
	}
	search, err := hamilton.New(m)
	if err != nil {
		return nil, err
	}
	order, err := Edge(search.Sign()).chooseOrder(q.Order)
	if err != nil {
		return nil, err
	}
	l := realSearch{below: search.Below, continuum: math.Inf(1), sign: search.Sign(), scale: search.Scale(), maxRows: q.Limits.Eigenvalues}
	find := search.Find
	var open *openLine
	if problem.Open != nil {
		if open, err = newOpenLine(m.Context(), problem, search, q.Limits); err != nil {
			return nil, err
		}
		l.below, l.continuum, find = open.below, open.edge, open.find
	}
	l.find = func(start, count int) ([]Eigenvalue, error) {
		levels, err := find(start, count)
		rows := make([]Eigenvalue, len(levels))
		for i, level := range levels {
			rows[i] = Eigenvalue{Value: complex(level.Value, 0), Error: level.Error, Multiplicity: level.Multiplicity}
		}
		return rows, err
	}
	result, err := l.answer(q, order)
	if err != nil {
		return nil, err
	}
	if open != nil {
		open.annotate(result)
	}
	return result, result.warnOfRows(q, func(row int) float64 { return result.gapAt(row, l.scale) })
}

// searchPlane finds the eigenvalues of a system as the zeros of its characteristic function.
func searchPlane(phi spectrum.Characteristic, q *Query) (*Result, error) {
	order, err := NoEdge.chooseOrder(q.Order)
	if err != nil {
		return nil, err
	}
	answer, err := spectrum.Select(phi, spectrum.Request{
		Selection: q.Selection, Start: q.Start, Count: q.Count, Near: q.Near, Region: q.area(), Order: Modulus, MaxRows: q.Limits.Eigenvalues,
	})
	if errors.Is(err, spectrum.ErrVanishes) {
		return nil, fault.Refuse(fault.IllPosed, "equation", "every value is an eigenvalue, since there is a solution that meets the conditions whatever it is; change a condition")
	}
	return &Result{Eigenvalues: answer.Rows, Order: order, Complete: true}, err
}

// GridOfSystem is GridThrough for a System.
func GridOfSystem(ctx context.Context, problem *System, re, im []float64, inner func(complex128) complex128, limits Limits) (logAbs, arg [][]float64, err error) {
	limits = limits.OrDefault()
	phi, _, err := characteristicOf(ctx, problem, limits, false)
	if err != nil {
		return nil, nil, err
	}
	if open, ok := phi.(*truncatedCharacteristic); ok {
		if err := open.fixGrid(re, im, inner); err != nil {
			return nil, nil, err
		}
	}
	return sampleGrid(phi, 1, re, im, inner, limits)
}

// SeriesOfSystem is Series for a System.
func SeriesOfSystem(ctx context.Context, problem *System, centre complex128, terms int, limits Limits) ([]complex128, error) {
	if err := checkTerms(terms); err != nil {
		return nil, err
	}
	if problem.Open != nil {
		return nil, fault.Refuse(fault.IllPosed, "series", `an end is singular or infinite, so Φ is defined only up to a factor that depends on the eigenvalue; end the interval sooner, or ask for a "grid"`)
	}
	m, err := meshOfSystem(ctx, problem, limits.OrDefault())
	if err != nil {
		return nil, err
	}
	scale, _ := m.Scale()
	series, err := cauchy.Series(frames.NewCharacteristic(m), centre, max(scale, num.Abs(centre)), terms)
	if singular, ok := errors.AsType[*spectrum.SingularError](err); ok {
		return nil, fault.Refuse(fault.Unsupported, "series/center", "a series about this centre would meet %s; choose another", singular.Set)
	} else if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	for k := range terms {
		if k == len(series) || !num.Finite(series[k]) {
			return nil, fault.Refuse(fault.Unresolved, "series", "coefficient %d is beyond the range of double precision, or has too few digits; ask for fewer terms or another centre, or for a grid", k)
		}
		if problem.Real && imag(centre) == 0 {
			series[k] = complex(real(series[k]), 0)
		}
	}
	return series, nil
}

package equation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/cmplx"
	"slices"
	"strings"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver"
)

// Solver is solver.Solve, or a stand-in for it.
type Solver func(context.Context, *solver.Problem, solver.Query) (*solver.Result, error)

// Result holds rows of λ.
type Result struct {
	*solver.Result
	// Powers holds the row of s for each of them.
	Powers []solver.Eigenvalue
}

// InfiniteEigenvalue is the code of the warning that a negative power of λ is 0.
const InfiniteEigenvalue = "infinite_eigenvalue"

// Solve answers a query about λ. It gives eigenfunctions only if the problem is not typed.
func (p *Problem) Solve(ctx context.Context, solve Solver, query solver.Query) (Result, error) {
	if p.Outgoing && query.Selection != solver.InRegion && query.Selection != solver.Nearest {
		return Result{}, fault.Refuse(fault.IllPosed, query.Selection.Field(), `an outgoing end gives complex eigenvalues with no first one; ask for a "region", or for those "near" a value`)
	}
	asked := query.Order
	if p.Typed {
		query.Order, query.Eigenfunctions = cmp.Or(asked, solver.Mode), nil
	}
	result, err := p.search(func(query solver.Query) (*solver.Result, error) { return p.SolveInPower(ctx, solve, query) }, query)
	if err != nil {
		return Result{}, p.restate(p.propose(ctx, err, query))
	}
	if p.Typed && asked == "" && p.Power == 1 {
		switch result.Edge {
		case solver.LeftEdge:
			result.Order = solver.Ascending
		case solver.NoEdge:
			result.Order = solver.Modulus
		}
	}
	return result, nil
}

// SolveInPower answers a query about s. A System goes to solver.SolveSystem, whatever solve is.
func (p *Problem) SolveInPower(ctx context.Context, solve Solver, query solver.Query) (*solver.Result, error) {
	if p.System != nil {
		if err := p.checkInitialValues(query); err != nil {
			return nil, err
		}
		return solver.SolveSystem(ctx, p.System, query)
	}
	return solve(ctx, p.Standard, query)
}

// standardSolver answers a query about s.
type standardSolver func(solver.Query) (*solver.Result, error)

// search restates a query for s, and its answer for λ.
func (p *Problem) search(solve standardSolver, query solver.Query) (Result, error) {
	k, area := power(p.Power), query.Region
	var found bool
	switch {
	case k == 1, query.Selection == solver.ByIndex:
		result, err := solve(query)
		return p.roots(result, nil), err
	case query.Selection == solver.Nearest:
		return p.nearest(solve, query)
	case query.Selection == solver.InRange:
		area = solver.Region{Re: query.Range}
		query.Range, found = k.interval(query.Range)
	case k < 0 && area.Contains(solver.Eigenvalue{}):
		return Result{}, p.refuseZero("region")
	default:
		query.Region, found = k.region(area)
	}
	if !found {
		// The solver still has to say whether the problem has a spectrum, and where its continuum starts.
		query.Selection, query.Start, query.Count = solver.ByIndex, 0, 1
	}
	result, err := solve(query)
	if !found && errors.Is(err, solver.ErrNoFirst) {
		query.Selection, query.Near = solver.Nearest, -1
		result, err = solve(query)
	}
	if err == nil && !found {
		result.Warnings = nil
	}
	return p.roots(result, &area), err
}

// nearestTries caps the doublings of the rows among which the nearest are sought. Tuned: it serves a point
// beyond all but the first few eigenvalues.
const nearestTries = 6

// nearest finds the rows nearest to a λ. Those nearest to its power bound their distance, and a search of
// that disc then shows that none is missing.
func (p *Problem) nearest(solve standardSolver, query solver.Query) (Result, error) {
	k, near, count := power(p.Power), query.Near, query.Count
	if query.Near = k.of(near); !num.Finite(query.Near) {
		return Result{}, p.refuseZero("near")
	}
	for range nearestTries {
		first, err := solve(query)
		if err != nil {
			return Result{}, err
		}
		exhausted := len(first.Eigenvalues) < query.Count
		result := p.roots(first, nil).nearest(near, count)
		if exhausted {
			return result, nil
		}
		var radius float64
		for _, row := range result.Eigenvalues {
			radius = max(radius, cmplx.Abs(row.Value-near)+row.Error)
		}
		if len(result.Eigenvalues) < count || k < 0 && radius >= cmplx.Abs(near) {
			query.Count *= 2
			continue
		}
		query.Selection, query.Region = solver.InRegion, solver.Region{Center: near, Radius: radius}
		if result, err = p.search(solve, query); err == nil {
			return result.nearest(near, count), nil
		}
		if refusal, ok := errors.AsType[*fault.Refusal](err); ok && refusal.Field == "region" {
			refusal.Field = "near"
		}
		return Result{}, err
	}
	return Result{}, p.refuseZero("near")
}

// nearest keeps the count rows that are nearest to a point, in the order that they have.
func (r Result) nearest(to complex128, count int) Result {
	places := make([]int, len(r.Eigenvalues))
	for j := range places {
		places[j] = j
	}
	slices.SortStableFunc(places, func(a, b int) int {
		return cmp.Compare(cmplx.Abs(r.Eigenvalues[a].Value-to), cmplx.Abs(r.Eigenvalues[b].Value-to))
	})
	places = places[:min(count, len(places))]
	slices.Sort(places)
	return r.keep(places)
}

// keep drops all rows but those at the places given, in their order.
func (r Result) keep(places []int) Result {
	r.Eigenvalues, r.Powers, r.Modes = pick(r.Eigenvalues, places), pick(r.Powers, places), pick(r.Modes, places)
	return r
}

func pick[T any](list []T, places []int) []T {
	if list == nil {
		return nil
	}
	picked := make([]T, len(places))
	for j, place := range places {
		picked[j] = list[place]
	}
	return picked
}

// roots turns a result for s, which may be nil, into one for λ. It keeps the rows in an area, if that is not nil.
func (p *Problem) roots(of *solver.Result, area *solver.Region) Result {
	if of == nil {
		return Result{}
	}
	k, result := power(p.Power), Result{of, of.Eigenvalues}
	if k == 1 {
		return result
	}
	for j := range of.Warnings {
		of.Warnings[j].Detail += " (as values of " + p.PowerName() + ")"
	}
	of.Eigenvalues = make([]solver.Eigenvalue, len(result.Powers))
	places := make([]int, 0, len(result.Powers))
	for j, s := range result.Powers {
		row, finite := k.row(s)
		if of.Eigenvalues[j] = row; finite && (area == nil || area.Contains(row)) {
			places = append(places, j)
		} else if !finite && area == nil {
			p.warnInfinite(of, "is an eigenvalue, which keeps its index but has no row")
		}
	}
	if of.Continuum != nil {
		edge := k.root(complex(*of.Continuum, of.ContinuumIm))
		if start := real(edge); num.Finite(edge) {
			of.Continuum, of.ContinuumIm = &start, imag(edge)
		} else {
			of.Continuum, of.ContinuumIm = nil, 0
			p.warnInfinite(of, "is where the continuous spectrum starts")
		}
	}
	return result.keep(places)
}

func (p *Problem) warnInfinite(result *solver.Result, what string) {
	warning := solver.Warning{Code: InfiniteEigenvalue, Detail: fmt.Sprintf("%s = 0 %s, and %s is infinite there", p.PowerName(), what, p.Eigenvalue)}
	if !slices.Contains(result.Warnings, warning) {
		result.Warnings = append(result.Warnings, warning)
	}
}

// PowerName writes s in the user's terms.
func (p *Problem) PowerName() string {
	name := p.Eigenvalue
	if size := max(p.Power, -p.Power); size > 1 {
		name = fmt.Sprintf("%s^%d", name, size)
	}
	if p.Power < 0 {
		return "1/" + name
	}
	return name
}

func (p *Problem) refuseZero(field string) error {
	return fault.Refuse(fault.IllPosed, field, "this reaches %s = 0, where %s is infinite and the eigenvalues crowd without end; keep away from 0, or ask for a count", p.Eigenvalue, p.PowerName())
}

// restate points a refusal of the solver at what the user typed.
func (p *Problem) restate(err error) error {
	refusal, ok := errors.AsType[*fault.Refusal](err)
	if !ok || p.System != nil {
		return err
	}
	switch field, _, _ := strings.Cut(refusal.Field, "/"); {
	case field == "coupling" && p.Tied:
		refusal.Field = "left"
	case p.Power != 1 && errors.Is(err, solver.ErrContinuumEdge):
		refusal.Detail = fmt.Sprintf("in values of %s, %s", p.PowerName(), refusal.Detail)
	case p.Typed && slices.Contains([]string{"p", "q", "r", "interfaces"}, field):
		refusal.Field = "equation"
		refusal.Detail = fmt.Sprintf("with the equation written as -(p w')' + q w = %s r w: %s", p.PowerName(), refusal.Detail)
	}
	return err
}

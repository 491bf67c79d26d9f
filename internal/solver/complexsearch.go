package solver

import (
	"errors"
	"math/cmplx"
	"slices"

	"spps/internal/fault"
	"spps/internal/solver/spectrum"
	"spps/internal/solver/zeros"
)

// complexSearch is a query put to the characteristic function of a problem.
type complexSearch struct {
	*preparedProblem
	phi   *characteristic
	query *Query
	// If there is an edge, the orientation puts it on the left.
	edge        Edge
	orientation orientation
}

// inOrder answers the query in an order.
func (c *complexSearch) inOrder(order Order) (spectrum.Answer, error) {
	q := c.query
	return spectrum.Select(c.phi, spectrum.Request{
		Selection: q.Selection, Start: q.Start, Count: q.Count, Near: q.Near, Region: q.area(),
		Order: c.edge.resolve(order), MaxRows: c.limits.Eigenvalues,
		FromEdge: func() (zeros.Ranking, error) {
			return c.newNumericalRange(c.orientation, c.phi.mesh, q.Start+q.Count).ranking()
		},
	})
}

// differsByMode reports whether the order by mode gives other rows than these, or other places to them.
// Rows that have indices and descend may still have skipped a mode far from 0, which only a search shows.
func (c *complexSearch) differsByMode(rows []Eigenvalue) bool {
	same := func(a, b Eigenvalue) bool { return a.Index == b.Index && cmplx.Abs(a.Value-b.Value) <= a.Error+b.Error }
	descending := slices.Clone(rows)
	spectrum.Sort(descending, spectrum.Descending.Keys())
	if differs := !slices.Equal(rows, descending); differs || len(rows) == 0 || rows[0].Index == NoIndex {
		return differs
	}
	byMode, err := c.inOrder(Mode)
	return err == nil && !slices.EqualFunc(rows, byMode.Rows, same)
}

// suggestMode adds the order by mode to the remedies of a search by modulus that met the continuum, if
// that order stays clear of it for the first row at least.
func (c *complexSearch) suggestMode(err error, order Order) error {
	refusal, ok := errors.AsType[*fault.Refusal](err)
	if !ok || refusal.Code != fault.Unsupported || order != Modulus || c.edge == NoEdge || c.query.Selection != ByIndex {
		return err
	}
	first, query := *c, *c.query
	first.query, query.Count = &query, 1
	if _, failure := first.inOrder(Mode); failure != nil {
		return err
	}
	return fault.Refuse(refusal.Code, refusal.Field, "%s, or %s", refusal.Detail, askForMode)
}

// solveComplex solves a problem whose eigenvalues need not be real.
func (s *preparedProblem) solveComplex(q *Query) (*Result, error) {
	phi, err := s.newCharacteristic()
	if err != nil {
		return nil, err
	}
	search := complexSearch{preparedProblem: s, phi: phi, query: q}
	if o, ok := definite(&phi.mesh.Totals); ok && !phi.mesh.LimitCircle && s.problem.P.IsReal() && s.problem.R.IsReal() && s.sectorialConditions(o) {
		search.edge, search.orientation = Edge(o.lambda), o
	}
	result := &Result{Edge: search.edge, Complete: true}
	if result.Order, err = search.edge.chooseOrder(q.Order); err != nil {
		return nil, err
	}
	answer, err := search.inOrder(result.Order)
	if errors.Is(err, spectrum.ErrVanishes) {
		return nil, fault.Refuse(fault.IllPosed, "r", "every λ is an eigenvalue: r/p is 0 throughout, and the equation has a solution that meets the conditions whatever λ is; give r a weight, or change a condition")
	}
	if err != nil {
		return nil, search.suggestMode(err, result.Order)
	}
	result.Eigenvalues = answer.Rows
	if result.Order == Mode && search.edge != NoEdge {
		result.Modes = indices(answer.Rows)
	}
	if answer.EdgeNotShown != nil {
		result.Complete = false
		result.Warnings = append(result.Warnings, Warning{EdgeNotShown, answer.EdgeNotShown.Error() + "; the rows are the first of those nearest to 0, and a region or the order by modulus gives a count"})
	}
	if q.Order == "" && search.edge == RightEdge && search.differsByMode(answer.Rows) {
		result.warnNotByMode()
	}
	if err = result.annotate(q, &phi.mesh.Totals, asGiven); err != nil {
		return nil, err
	}
	if q.Eigenfunctions == nil {
		return result, nil
	}
	result.Eigenfunctions, err = eigenfunctions(s, phi.mesh, asGiven, false, result.Eigenvalues, q.Eigenfunctions)
	if err != nil {
		return nil, err
	}
	if s.isReal() && !slices.ContainsFunc(result.Eigenvalues, func(row Eigenvalue) bool { return imag(row.Value) != 0 }) {
		result.Eigenfunctions.UIm, result.Eigenfunctions.PDUIm = nil, nil
	}
	return result, nil
}

package solver

import (
	"spps/internal/solver/paneltree"
	"spps/internal/solver/prufer"
)

// pruferSearch returns the search for the eigenvalues of a self-adjoint mesh.
func (s *preparedProblem) pruferSearch(m *paneltree.Tree[float64], o orientation) (*prufer.Search, error) {
	if err := checkEnds(s, m); err != nil {
		return nil, err
	}
	if s.coupling == nil {
		return prufer.New(m)
	}
	return prufer.NewCoupled(m, *couplingFor[float64](s, 1, o), s.coupling.phase)
}

// solveReal solves a self-adjoint problem whose mesh has p > 0 and r ≥ 0.
func (s *preparedProblem) solveReal(m *paneltree.Tree[float64], o orientation, q *Query) (*Result, error) {
	search, err := s.pruferSearch(m, o)
	if err != nil {
		return nil, err
	}
	edge := Edge(o.lambda)
	if m.Edgeless {
		edge = NoEdge
	}
	order, err := edge.chooseOrder(q.Order)
	if err != nil {
		return nil, err
	}
	l := realSearch{below: search.Below, continuum: search.Edge(), sign: o.lambda, scale: m.Scale(), maxRows: s.limits.Eigenvalues}
	l.find = func(start, count int) ([]Eigenvalue, error) {
		if count > partRows && m.Continuum == nil && !m.Edgeless {
			return rowsOfLevels(s.findInParts(o, start, count, accuracyFor(q.Tolerance), q.Share))
		}
		return rowsOfLevels(search.Find(start, count, accuracyFor(q.Tolerance)))
	}
	var result *Result
	if m.Edgeless {
		result, err = l.answerEdgeless(search, q, order)
	} else {
		result, err = l.answer(q, order)
	}
	if err != nil {
		return nil, err
	}
	if search.StateAtEdge() && (q.Selection != ByIndex || result.Order == Modulus || len(result.Eigenvalues) < q.Count) {
		result.warnOfEdge(m.Continuum)
	}
	if err = result.annotate(q, &m.Totals, o); err != nil {
		return nil, err
	}
	switch {
	case q.Eigenfunctions == nil:
	case s.isReal():
		result.Eigenfunctions, err = eigenfunctions(s, m, o, true, result.Eigenvalues, q.Eigenfunctions)
	default: // a Bloch phase makes the eigenfunctions complex
		var bloch *paneltree.Tree[complex128]
		if bloch, err = newMesh[complex128](s, o); err == nil {
			result.Eigenfunctions, err = eigenfunctions(s, bloch, o, true, result.Eigenvalues, q.Eigenfunctions)
		}
	}
	if err != nil {
		return nil, err
	}
	return result, nil
}

// rowsOfLevels returns levels as rows, but for their indices.
func rowsOfLevels(levels []prufer.Level, err error) ([]Eigenvalue, error) {
	rows := make([]Eigenvalue, len(levels))
	for i, level := range levels {
		rows[i] = Eigenvalue{Value: complex(level.Value, 0), Error: level.Error, Multiplicity: 1}
		if level.Double {
			rows[i].Multiplicity = 2
		}
	}
	return rows, err
}

// searchShare is the share of a loose tolerance that the search aims for. Tuned: the rest is left for rounding.
const searchShare = 1e-2

// accuracyFor returns what the search may stop at, relative to the size of an eigenvalue.
func accuracyFor(tolerance float64) float64 {
	if tolerance <= DefaultTolerance {
		return 0
	}
	return searchShare * tolerance
}

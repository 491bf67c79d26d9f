package spectrum

import (
	"errors"
	"fmt"

	"spps/internal/fault"
	"spps/internal/solver/zeros"
)

// Answer holds the eigenvalues that a Request asks for, in its order.
type Answer struct {
	Rows []Eigenvalue
	// EdgeNotShown, if not nil, says why rows in an order by real part are only the first of the
	// eigenvalues nearest to 0.
	EdgeNotShown error
}

// search is one Request being answered.
type search struct {
	Request
	phi    Characteristic
	finder zeros.Finder
	// gradings counts the boxes that were cut since they were refused as Graded.
	gradings int
}

// Select returns the zeros of phi that the request asks for. A search that fails gives a
// *fault.Refusal, or ErrVanishes. Any other error of phi is passed on.
func Select(phi Characteristic, request Request) (answer Answer, err error) {
	s := &search{Request: request, phi: phi, finder: zeros.Finder{F: phi, Batch: phi.Traits().Batch}}
	switch {
	case phi.Traits().PolynomialDegree > 0:
		answer.Rows, err = s.ofPolynomial()
	case s.Selection == ByIndex && s.Order != Modulus:
		answer, err = s.fromEdge(s.Start, s.Count)
	case s.Selection == ByIndex:
		answer.Rows, err = s.nearest(0, s.Start, s.Count)
	case s.Selection == Nearest:
		answer.Rows, err = s.nearest(s.Near, 0, s.Count)
		for i := range answer.Rows {
			answer.Rows[i].Index = NoIndex
		}
	default:
		answer.Rows, err = s.within(s.Region)
	}
	if err == nil && len(answer.Rows) > s.MaxRows {
		err = zeros.ErrTooMany
	}
	if err != nil {
		return Answer{}, s.explain(err)
	}
	if s.Selection != ByIndex {
		Sort(answer.Rows, s.Order.Keys())
	}
	return answer, nil
}

// explain turns a failure of the contours into a refusal.
func (s *search) explain(err error) error {
	var blocked *zeros.BlockedError
	singular, _ := errors.AsType[*SingularError](err)
	switch {
	case errors.Is(err, zeros.ErrTooMany):
		return TooManyRows(s.Selection, s.MaxRows)
	case errors.Is(err, zeros.ErrBudget):
		return fault.Refuse(fault.LimitExceeded, s.Selection.Field(), "counting these eigenvalues passes the limit of %d samples on one side of a contour, or %d in all; ask for fewer or lower ones, or reach far ones with near or a small region", zeros.MaxPath, zeros.MaxSamples)
	case singular != nil && singular.OfEquation:
		detail := singular.Error() + "; eigenvalues cannot be counted across it, so "
		if s.Selection == ByIndex && errors.As(err, &blocked) && blocked.Counted > s.Start {
			detail += fmt.Sprintf("give a count of at most %d, or ", blocked.Counted-s.Start)
		}
		return &fault.Refusal{Code: fault.Unsupported, Field: s.Selection.Field(), Detail: detail + "ask for a region that stays clear of it", Cause: err}
	case isSingular(err) && s.Selection == ByIndex && s.Order != Modulus && errors.As(err, &blocked) && blocked.Counted > s.Start:
		return &fault.Refusal{Code: fault.Unsupported, Field: "count", Cause: singular.Cause,
			Detail: fmt.Sprintf("%v, where a problem that is not self-adjoint has no count, and the eigenvalues before it number only %d; give a count of at most %d, or a region that stays clear of it%s", err, blocked.Counted, blocked.Counted-s.Start, singular.Remedy)}
	case isSingular(err):
		return &fault.Refusal{Code: fault.Unsupported, Field: s.Selection.Field(), Cause: singular.Cause,
			Detail: fmt.Sprintf("%v, where a problem that is not self-adjoint has no count; ask for a region that stays clear of it%s", err, singular.Remedy)}
	case errors.Is(err, zeros.ErrNoise):
		return fault.Refuse(fault.Unresolved, s.Selection.Field(), "the characteristic function is lost in rounding on every contour tried: either every λ is an eigenvalue, or those here are too sensitive to be counted in double precision; ask for fewer, or for a smaller region")
	}
	return err
}

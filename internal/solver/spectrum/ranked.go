package spectrum

import (
	"errors"
	"math"

	"spps/internal/fault"
	"spps/internal/solver/zeros"
)

// Without an edge, the first n eigenvalues are sought among the n + n/spareDivisor + spareRows
// nearest to 0. Tuned: far from 0 the spectrum follows the real axis, where the two orders agree.
const spareDivisor, spareRows = 2, 4

// errBoxLost is why an edge that is known was of no use.
var errBoxLost = errors.New("the box that holds the first eigenvalues is lost in rounding, because they are very sensitive")

// fromEdge returns count rows from index start in an order by real part.
func (s *search) fromEdge(start, count int) (answer Answer, err error) {
	by, err := zeros.Ranking{}, ErrNoBound
	if s.FromEdge != nil {
		by, err = s.FromEdge()
	}
	if err == nil {
		answer.Rows, err = s.ranked(by, s.Order.Keys(), start, count)
	}
	cause := err
	if errors.Is(err, zeros.ErrNoise) {
		cause = errBoxLost
	} else if !errors.Is(err, ErrNoBound) {
		return answer, err
	}
	needed := start + count
	rows, err := s.nearest(0, 0, needed+needed/spareDivisor+spareRows)
	if errors.Is(err, zeros.ErrNoise) {
		rows, err = s.nearest(0, 0, needed) // the spare ones are too sensitive to be counted
	}
	if err != nil {
		return Answer{}, err
	}
	Sort(rows, s.Order.Keys())
	number(rows, 0)
	return Answer{Rows: rows[start:][:count], EdgeNotShown: cause}, nil
}

// nearest returns count rows from index start in the order by distance to a centre.
func (s *search) nearest(centre complex128, start, count int) ([]Eigenvalue, error) {
	spacing, err := s.phi.Spacing(centre)
	if err != nil {
		return nil, err
	}
	by, last := zeros.ByDistance(centre, spacing), spacing
	by.Cover = func(reach float64) (zeros.Rect, error) {
		last = reach
		return zeros.Square(centre, reach), nil
	}
	rows, err := s.ranked(by, NearestKeys(centre), start, count)
	if isGraded(err) {
		return s.outwards(centre, last, start, count, err)
	}
	blocked, _ := errors.AsType[*zeros.BlockedError](err)
	if singular, ok := errors.AsType[*SingularError](err); !ok || !singular.OfEquation || blocked == nil || blocked.Reach == 0 {
		return rows, err
	}
	// Only a corner of the square may have met the singular set, so a disc may reach up to √2 times as far.
	free, met := blocked.Reach, math.Sqrt2*blocked.Reach
	for range discBisections {
		radius := (free + met) / 2
		switch rows, failure := s.within(Region{Center: centre, Radius: radius}); {
		case isSingular(failure):
			met = radius
		case failure != nil:
			return nil, failure
		case len(rows) >= start+count:
			Sort(rows, NearestKeys(centre))
			number(rows, 0)
			return rows[start:][:count], nil
		default:
			free, blocked.Counted = radius, len(rows)
		}
	}
	return nil, err
}

// discBisections is the number of discs that are tried. Tuned: the last is within 1% of the widest.
const discBisections = 6

// ranked returns count rows from index start. The ranking and the first key must give the same order.
func (s *search) ranked(by zeros.Ranking, keys []Key, start, count int) ([]Eigenvalue, error) {
	cover := by.Cover
	by.Cover = func(reach float64) (zeros.Rect, error) {
		r, err := cover(reach)
		if err != nil {
			return r, err
		}
		return r, s.phi.Fix(r)
	}
	by.Blocks = func(err error) bool { return isSingular(err) && !isGraded(err) }
	located, skipped, err := s.finder.Ranked(by, start, start+count)
	if err != nil {
		return nil, err
	}
	rows := s.asRows(located)
	Sort(rows, keys)
	number(rows, skipped)
	if skipped > start || skipped+len(rows) < start+count {
		return nil, fault.Refuse(fault.Unresolved, "", "the eigenvalues found do not match their count; ask for a region instead")
	}
	return rows[start-skipped:][:count], nil
}

package solver

import (
	"errors"
	"math"

	"spps/internal/fault"
	"spps/internal/solver/prufer"
	"spps/internal/solver/spectrum"
)

// This file answers for a real spectrum that has no edge, because a limit circle oscillates. Its eigenvalues are
// numbered from a floor below those that are wanted, and the rows lose those numbers.

// ErrNoFirst is the cause of the refusal to count such a spectrum from its first eigenvalue.
var ErrNoFirst = errors.New("the solutions oscillate for ever at a limit circle, so the spectrum has no edge and no eigenvalue is the first")

// floorWidening is the factor by which a floor is lowered while too few eigenvalues lie above it. Tuned.
const floorWidening = 4

// answerEdgeless is answer for such a spectrum.
func (l *realSearch) answerEdgeless(search *prufer.Search, q *Query, order Order) (*Result, error) {
	var err error
	switch q.Selection {
	case ByIndex:
		err = &fault.Refusal{Code: fault.IllPosed, Field: "count", Cause: ErrNoFirst, Detail: ErrNoFirst.Error() + `; ask for a "range", or for those "near" a value`}
	case Nearest:
		err = l.floorAround(search, l.sign*real(q.Near), q.Count)
	default:
		area := q.area()
		ends := area.RealExtent()
		lo := min(l.sign*ends[0], l.sign*ends[1])
		if math.IsInf(lo, -1) {
			return nil, spectrum.TooManyRows(q.Selection, l.maxRows)
		}
		if !math.IsInf(lo, 1) {
			lo -= 2 * l.slack(lo)
		} else {
			lo = 0 // the region misses the real axis
		}
		err = search.CountFrom(lo)
	}
	if err != nil {
		return nil, err
	}
	rows, _, err := l.rows(q, Ascending)
	for i := range rows {
		rows[i].Index = NoIndex
	}
	spectrum.Sort(rows, Modulus.Keys())
	return &Result{Eigenvalues: rows, Order: order, Complete: true}, err
}

// floorAround sets a floor so far below a centre that count eigenvalues are no further from that.
func (l *realSearch) floorAround(search *prufer.Search, centre float64, count int) error {
	radius := max(l.scale, rangeSlack*math.Abs(centre))
	for ; !math.IsInf(radius, 1); radius *= floorWidening {
		if err := search.CountFrom(centre - radius); err != nil {
			return err
		}
		if found, err := l.below(centre + radius); err != nil || found >= count {
			return err
		}
	}
	return fault.Refuse(fault.Unresolved, "near", "so many eigenvalues are not within the range of double precision; ask for fewer")
}

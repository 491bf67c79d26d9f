package mesh

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/fault"
	"spps/internal/num"
)

// Segment is a stretch on which every coefficient is analytic. Its pieces follow the order of the terms.
type Segment struct {
	Lo, Hi float64
	Pieces []Piece
}

// Infinite reports whether term k is infinite throughout the segment. A leading term may be: its density is 0.
func (s *Segment) Infinite(k int) bool {
	value, ok := s.Pieces[k].Constant()
	return ok && cmplx.IsInf(value)
}

// Layout is the interval cut at every break point of every coefficient.
type Layout struct {
	Terms    []Term
	Segments []Segment
}

// usualCuts is the number of cuts that need no allocation. Tuned; only speed depends on it.
const usualCuts = 8

// NewLayout cuts (a, b) at the break points of the terms, and at the points extra. It refuses a term
// with more than maxBreaks of them.
func NewLayout(ctx context.Context, a, b float64, terms []Term, extra []float64, maxBreaks int) (*Layout, error) {
	breaks := make([][]float64, 0, usualTerms)
	cuts := append(make([]float64, 0, usualCuts), extra...)
	for _, term := range terms {
		found, err := term.Breaks(ctx, a, b, term.CutAtZeros, maxBreaks)
		if err != nil {
			return nil, term.refusal(ctx, err, fault.LimitExceeded)
		}
		breaks, cuts = append(breaks, found), append(cuts, found...)
	}
	slices.Sort(cuts)
	cuts = slices.DeleteFunc(cuts, func(x float64) bool { return num.SamePoint(x, a) || num.SamePoint(x, b) })
	cuts = append(slices.CompactFunc(cuts, num.SamePoint), b)

	layout := &Layout{Terms: terms, Segments: make([]Segment, len(cuts))}
	pieces, lo := make([]Piece, len(cuts)*len(terms)), a
	for i, hi := range cuts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		segment := Segment{Lo: lo, Hi: hi, Pieces: pieces[i*len(terms):][:len(terms):len(terms)]}
		for k, term := range terms {
			// A term keeps its piece until one of its own break points is passed.
			passed := i == 0
			for len(breaks[k]) > 0 && (breaks[k][0] <= lo || num.SamePoint(breaks[k][0], lo)) {
				breaks[k], passed = breaks[k][1:], true
			}
			if !passed {
				segment.Pieces[k] = layout.Segments[i-1].Pieces[k]
				continue
			}
			end := b
			if len(breaks[k]) > 0 {
				end = breaks[k][0]
			}
			var err error
			if segment.Pieces[k], err = term.Piece(lo, end); err != nil {
				return nil, term.refusal(ctx, err, fault.IllPosed)
			}
		}
		layout.Segments[i], lo = segment, hi
	}
	return layout, nil
}

// refusal turns the error of a coefficient into a refusal that names it, unless the context caused it.
func (t *Term) refusal(ctx context.Context, err error, code fault.Code) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if refusal, ok := errors.AsType[*fault.Refusal](err); ok {
		return fault.Refuse(refusal.Code, cmp.Or(refusal.Field, t.Name), "%s", refusal.Detail)
	}
	return fault.Refuse(code, t.Name, "%v", err)
}

// Side is an end of the interval, or of a part of it.
type Side int

// The two ends.
const (
	Left Side = iota
	Right
)

// String returns the name of the end's condition in the contract.
func (s Side) String() string { return [2]string{"left", "right"}[s] }

// End returns the position of an end.
func (l *Layout) End(side Side) float64 {
	if side == Left {
		return l.Segments[0].Lo
	}
	return l.Outer(side).Hi
}

// Outer returns the segment at an end.
func (l *Layout) Outer(side Side) *Segment { return &l.Segments[int(side)*(len(l.Segments)-1)] }

// AtEnd returns term k at an end, where it may be 0, infinite or NaN. At an infinite end it is NaN.
func (l *Layout) AtEnd(k int, side Side) complex128 {
	if math.IsInf(l.End(side), 0) {
		return complex(math.NaN(), 0)
	}
	return ValueNear(l.Outer(side).Pieces[k], l.End(side), 0)
}

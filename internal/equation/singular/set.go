// Package singular shows that a box of λ is clear of the set on which a problem is not analytic: its poles, its
// branch cuts and the zeros of its leading coefficient, for any x.
//
// Each hazard of the problem says that a function of λ and x is 0, or real and not positive. Branch and bound over
// the box and the interval rules that out by enclosures, so "clear" is proved for all features that are wider than
// 1e-11 of the interval. A cell that shrinks that far without being ruled out counts as a point of the set.
package singular

import (
	"context"
	"fmt"
	"math"
	"slices"

	"spps/internal/formula/analytic"
	"spps/internal/formula/breaks"
	"spps/internal/formula/eval"
	"spps/internal/formula/expr"
	"spps/internal/formula/interval"
	"spps/internal/formula/symbolic"
	"spps/internal/num"
	"spps/internal/solver/spectrum"
	"spps/internal/solver/zeros"
)

// Set is the singular set of one problem. Once it is built, several goroutines may use it.
type Set struct {
	// Name is what the user calls λ.
	Name    string
	hazards []*hazard
	known   map[string]bool
}

// hazard is an analytic.Hazard with a program of its own, whose terms are numbered from 0.
type hazard struct {
	kind    analytic.HazardKind
	program analytic.Program
	nodes   []analytic.Ref
	// whole covers the stretches on which it counts, which are so many.
	whole     *span
	stretches int
	// name, unless it is empty, says what the set is.
	name string
}

// span is a range of x with the range of each term on it. It has two halves, or lies in one stretch, on which the
// terms are its pieces.
type span struct {
	x      interval.Interval
	terms  []interval.Interval
	halves [2]*span
	pieces []*expr.Function
	// least is the width at which it is no longer halved.
	least float64
}

// roundings covers the relative error of a limit, in units of num.Eps. Tuned: it may come from a short series.
const roundings = 64

func newSpan(x interval.Interval, pieces []*expr.Function, least float64) *span {
	s := &span{x: x, pieces: pieces, terms: make([]interval.Interval, len(pieces)), least: least}
	for k, piece := range pieces {
		if s.terms[k], _ = breaks.Range(piece, x); s.isDivisible() {
			continue
		}
		// Beside a point where a quotient is 0/0 its enclosure stays wide, so on the narrowest span a term counts as monotone.
		at := (*eval.Piece)(&piece.Code)
		if ends := interval.Between(real(breaks.Limit(at, x.Lo, x.Hi)), real(breaks.Limit(at, x.Hi, x.Lo))); ends.IsBounded() {
			s.terms[k] = ends.Widened(roundings * num.Eps)
		}
	}
	return s
}

func (s *span) isDivisible() bool {
	return s.halves[0] != nil || len(s.pieces) > 0 && s.x.Width() > max(s.least, finest*s.x.Mig()*nearZero) && s.x.Mig() < farthest
}

// On an infinite interval, x is followed from nearest to farthest. Derived: the solver looks no further.
const nearest, farthest = 1e-45, 1e45

// halvesOfX returns the halves of a range of x. An infinite one gives a finite part that ends at 0, at 1 or at a square.
func halvesOfX(x interval.Interval) (lower, upper interval.Interval) {
	outwards := func(from float64) float64 {
		if from < 0 {
			return 0
		}
		return max(1, 2*from, from*from)
	}
	at := middle(x)
	if math.IsInf(x.Hi, 1) {
		at = outwards(x.Lo)
	} else if math.IsInf(x.Lo, -1) {
		at = -outwards(-x.Hi)
	}
	return interval.Interval{Lo: x.Lo, Hi: at}, interval.Interval{Lo: at, Hi: x.Hi}
}

// isBlank reports whether a term has no bound on either side.
func (s *span) isBlank() bool {
	return slices.ContainsFunc(s.terms, func(term interval.Interval) bool { return math.IsInf(term.Lo, -1) && math.IsInf(term.Hi, 1) })
}

func (s *span) isBounded() bool {
	return !slices.ContainsFunc(s.terms, func(term interval.Interval) bool { return !term.IsBounded() })
}

// joined returns a balanced tree of spans.
func joined(spans []*span) *span {
	if len(spans) == 1 {
		return spans[0]
	}
	a, b := joined(spans[:len(spans)/2]), joined(spans[len(spans)/2:])
	s := &span{x: a.x.Hull(b.x), halves: [2]*span{a, b}, terms: slices.Clone(a.terms)}
	for k := range s.terms {
		s.terms[k] = s.terms[k].Hull(b.terms[k])
	}
	return s
}

func (s *span) split() [2]*span {
	if s.halves[0] != nil {
		return s.halves
	}
	lower, upper := halvesOfX(s.x)
	return [2]*span{newSpan(lower, s.pieces, s.least), newSpan(upper, s.pieces, s.least)}
}

func (s *span) term(number int) analytic.Box { return analytic.Box{Re: s.terms[number]} }

// IsEmpty reports whether the problem is analytic everywhere.
func (s *Set) IsEmpty() bool { return len(s.hazards) == 0 }

// Add adds the hazards of a lowering in a space.
func (s *Set) Add(space *symbolic.Space, l *symbolic.Lowering) error { return s.AddNamed(space, l, "") }

// AddNamed is Add for hazards whose cuts have a name of their own.
func (s *Set) AddNamed(space *symbolic.Space, l *symbolic.Lowering, name string) error {
	if l.Err != nil {
		return l.Err
	}
	for _, of := range l.Hazards {
		program, places := l.Program.Extract(append([]analytic.Ref{of.Guard}, of.Nodes...)...)
		var terms []expr.Ref
		for k := range program {
			if n := &program[k]; n.Op == analytic.Term {
				terms = append(terms, l.Terms[int(real(n.Value))])
				n.Value = complex(float64(len(terms)-1), 0)
			}
		}
		key := fmt.Sprint(of.Kind, program, places, terms)
		if s.known[key] {
			continue
		}
		if s.known == nil {
			s.known = map[string]bool{}
		}
		s.known[key] = true
		spans, err := spansOf(space, terms)
		if err != nil {
			return err
		}
		if guard := places[0]; guard != 0 {
			out := make([]analytic.Enclosure, len(program))
			spans = slices.DeleteFunc(spans, func(on *span) bool {
				program.Enclose(analytic.Box{}, on.term, out)
				return out[guard].Value == analytic.Box{}
			})
		}
		if len(spans) > 0 {
			s.hazards = append(s.hazards, &hazard{of.Kind, program, places[1:], joined(spans), len(spans), name})
		}
	}
	return space.Context.Err()
}

// spansOf cuts the interval at the break points of all the terms.
func spansOf(space *symbolic.Space, terms []expr.Ref) (spans []*span, err error) {
	lo, hi := space.Ends[0], space.Ends[1]
	stretches, ends := make([][]symbolic.Stretch, len(terms)), []float64{hi}
	for k, term := range terms {
		if stretches[k], err = space.Stretches(space.Function(expr.Complex{Re: term}), lo, hi, false, space.Limits.Breaks); err != nil {
			return nil, space.Refusal(err)
		}
		for _, t := range stretches[k] {
			ends = append(ends, t.Hi)
		}
	}
	slices.Sort(ends)
	for _, end := range ends {
		if !(num.Apart(lo, end) || math.IsInf(end-lo, 1)) && (end != hi || len(spans) > 0) {
			continue
		}
		pieces := make([]*expr.Function, len(terms))
		inside, _ := halvesOfX(interval.Interval{Lo: lo, Hi: end})
		least := finest * max(hi-space.Ends[0], nearZero*max(-lo, end))
		if math.IsInf(least, 0) {
			least = nearest
		}
		for k := range terms {
			for stretches[k][0].Hi < inside.Hi {
				stretches[k] = stretches[k][1:]
			}
			pieces[k] = &expr.Function{Code: expr.Program(*stretches[k][0].Piece)}
		}
		spans, lo = append(spans, newSpan(interval.Interval{Lo: lo, Hi: end}, pieces, least)), end
	}
	return spans, space.Context.Err()
}

// Meeting is the error of a box that is not shown to be clear.
type Meeting struct {
	spectrum.SingularError
	// At is a point of the set, or the place where the search gave up.
	At complex128

	hazard *hazard
}

// MeetingAt returns the error for a point of a set that is no hazard of a Set, and has a name.
func MeetingAt(at complex128, name string) *Meeting {
	return &Meeting{SingularError: spectrum.SingularError{Set: "the value " + number(at) + ", on " + name, OfEquation: true}, At: at}
}

// Unwrap returns the SingularError, which is all that the search for eigenvalues knows.
func (m *Meeting) Unwrap() error { return &m.SingularError }

// Check returns nil if the box is clear, and else a *Meeting or the error of ctx.
func (s *Set) Check(ctx context.Context, box zeros.Rect) error {
	area := analytic.Point(box.Lo).Hull(analytic.Point(box.Hi))
	for _, h := range s.hazards {
		at, found := h.search(ctx, area)
		if found == cleared {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		// Where the set holds 0, the search ends within rounding of it, which would read as a small number.
		if box.Nearest(0) == 0 {
			if _, atZero := h.search(ctx, analytic.Box{}); atZero == met {
				at, found = 0, met
			}
		}
		return &Meeting{spectrum.SingularError{Set: s.describe(h, at, found), OfEquation: true}, at, h}
	}
	return ctx.Err()
}

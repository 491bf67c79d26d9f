package describe

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/formula"
	"spps/internal/formula/expr"
	"spps/internal/num"
	"spps/internal/solver"
)

const (
	// mostBreaks caps the break points that are listed. Tuned: more could not be told apart in a picture.
	mostBreaks = 1000
	// mostSampled caps the functions that are sampled, which bounds the answer. Tuned: a problem has a few.
	mostSampled = 16
	// inwards is the share of the window on which the branches beside a sample are decided. Tuned: far below a
	// pixel, and far above the rounding of a break point.
	inwards = 1e-9
	// bareReach is how far a window goes towards an infinite end if nothing in the problem has a length.
	bareReach = 5
)

// Break is a point at which the solutions are not analytic.
type Break struct {
	X    float64 `json:"x"`
	Kind string  `json:"kind"`
}

var breakKinds = [...]string{solver.Kink: "kink", solver.Jump: "jump", solver.Joint: "interface"}

// Samples holds functions of x by their names, with NaN where they have no finite value. A break point is there
// twice, for the limits from either side.
type Samples struct {
	X  []float64           `json:"x"`
	Re map[string][]Number `json:"re"`
	Im map[string][]Number `json:"im"`
	// Potential is the real part of the λ at which q = λᵏ r, for a problem in Sturm–Liouville form.
	Potential []Number `json:"potential,omitempty"`
}

func (r *Request) breaks(ctx context.Context, lo, hi float64) ([]Break, bool) {
	found, complete := solver.Breaks(ctx, r.Problem.Standard, r.Problem.System, lo, hi, mostBreaks)
	return mapped(found[:min(len(found), mostBreaks)], func(b solver.Break) Break { return Break{b.X, breakKinds[b.Kind]} }), complete && len(found) <= mostBreaks
}

// window returns the stretch that was asked for, or else the interval. An infinite end is moved to beyond the break
// points, by the length that they and the other end span.
func (r *Request) window(breaks []Break) (lo, hi float64) {
	if r.Window != nil {
		return r.Window[0], r.Window[1]
	}
	lo, hi = r.Ends[0].X, r.Ends[1].X
	points := slices.DeleteFunc(append(mapped(breaks, func(b Break) float64 { return b.X }), lo, hi), func(x float64) bool { return !num.Finite(x) })
	if len(points) == 0 {
		points = []float64{0}
	}
	first, last := slices.Min(points), slices.Max(points)
	reach := cmp.Or(last-first, math.Abs(first), bareReach)
	// A quarter of the range keeps the window's length finite.
	return max(lo, min(first, max(first-reach, -math.MaxFloat64/4))), min(hi, max(last, min(last+reach, math.MaxFloat64/4)))
}

// place is a sample's x, and a near point on the side from which it is approached.
type place struct{ x, from float64 }

func places(lo, hi float64, points int, breaks []Break) (list []place) {
	step := inwards*hi - inwards*lo
	beside := func(x, direction float64) place {
		return place{x, x + direction*max(step, 64*num.Eps*math.Abs(x))}
	}
	for _, b := range breaks {
		if lo < b.X && b.X < hi {
			list = append(list, beside(b.X, -1), beside(b.X, 1))
		}
	}
	for k := range points - 1 {
		share := float64(k) / float64(points-1)
		list = append(list, beside((1-share)*lo+share*hi, 1))
	}
	list = append(list, beside(hi, -1))
	slices.SortFunc(list, func(a, b place) int { return cmp.Or(cmp.Compare(a.x, b.x), cmp.Compare(a.from, b.from)) })
	return slices.Compact(list)
}

func (r *Request) samples(ctx context.Context, breaks []Break) Samples {
	lo, hi := r.window(breaks)
	if r.Window != nil {
		// Break points without end can be listed only on a finite stretch.
		breaks, _ = r.breaks(ctx, lo, hi)
	}
	at := places(lo, hi, r.Points, breaks)
	s := Samples{X: mapped(at, func(p place) float64 { return p.x }), Re: map[string][]Number{}, Im: map[string][]Number{}}
	re := func(z complex128) Number { return Number(real(z)) }
	for _, f := range r.Functions {
		code := &f.Formula.Function().Code
		constant := code.Nodes[code.Re].Op == expr.OpConstant && code.Nodes[code.Im].Op == expr.OpConstant
		if constant || code.Has(expr.Symbolic) || len(s.Re) == mostSampled || s.Re[f.Name] != nil {
			continue
		}
		values := sample(ctx, f.Formula, at)
		if s.Re[f.Name] = mapped(values, re); !f.Formula.IsReal() {
			s.Im[f.Name] = mapped(values, func(z complex128) Number { return Number(imag(z)) })
		}
	}
	if p := r.Problem; p.Q != nil && p.R != nil {
		levels, weights := sample(ctx, p.Q, at), sample(ctx, p.R, at)
		for k := range levels {
			levels[k] = finiteOrNaN(p.Root(levels[k] / weights[k]))
		}
		s.Potential = mapped(levels, re)
	}
	return s
}

// sample decides the branches at each place anew, so that a table has values as far as it reaches.
func sample(ctx context.Context, f *formula.Formula, at []place) []complex128 {
	return mapped(at, func(p place) complex128 {
		if ctx.Err() != nil {
			return cmplx.NaN()
		}
		piece, err := f.Piece(min(p.x, p.from), max(p.x, p.from))
		if err != nil {
			return cmplx.NaN()
		}
		return finiteOrNaN(piece.ValueNear(p.x, 0))
	})
}

func finiteOrNaN(z complex128) complex128 {
	if !num.Finite(z) {
		return cmplx.NaN()
	}
	return z
}

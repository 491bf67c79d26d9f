package breaks

import (
	"fmt"
	"math"

	"spps/internal/formula/expr"
	"spps/internal/formula/spline"
	"spps/internal/num"
)

// resolveLookup rebuilds the real (0) or imaginary (1) part of the piece of a look-up in which u lies.
func (r *resolver) resolveLookup(from expr.Lookup, part float64, u expr.Ref) expr.Ref {
	k, ok := r.pieceIndex(from.Knots(), u)
	if !ok {
		return r.Constant(math.NaN())
	}
	if t, isTable := from.(*spline.Table); isTable {
		return r.resolveSegment(t, t.Segment(k, part), u)
	}
	source := &from.(*expr.Piecewise).Piece(k, !r.Varies(u)).Code
	start := len(r.states)
	result := r.walk(source, r.begin(source), expr.Complex{Re: source.Re, Im: source.Im}.Part(part), u)
	r.states = r.states[:start]
	return result
}

// pieceIndex returns the number of knots below u. It fails if u has no value or the resolver has stopped.
func (r *resolver) pieceIndex(knots *expr.Levels, u expr.Ref) (k int, ok bool) {
	if u == expr.X {
		k = knots.CountUpTo(probe(r.lo, r.hi, 0))
		if r.searching && (k > 0 && num.Apart(r.lo, knots.List[k-1]) || k < len(knots.List) && num.Apart(knots.List[k], r.hi)) {
			r.scanner.lo, r.scanner.hi = r.lo, r.hi
			for _, x := range knots.List[knots.CountUpTo(r.lo):knots.CountUpTo(r.hi)] {
				r.scanner.addPoint(x)
			}
		}
		return k, !r.stopped()
	}
	r.findLevels(u, knots, forBranches)
	v := r.sampleValue(u)
	if math.IsNaN(v) {
		return 0, false
	}
	// The value may be on the wrong side of a knot that u only touches or approaches.
	k = knots.CountUpTo(v)
	if k > 0 && r.side(u, knots.List[k-1]) < 0 {
		k--
	} else if k < len(knots.List) && r.side(u, knots.List[k]) > 0 {
		k++
	}
	return k, !r.stopped()
}

// resolveSegment rebuilds a segment of t at u. A nil segment is an error: the branches that lead here
// are taken on the whole interval, so the table is really used outside its range.
func (r *resolver) resolveSegment(t *spline.Table, a *spline.Segment, u expr.Ref) expr.Ref {
	if a == nil {
		r.err = t.UncoveredError(r.describeUse(t, u))
		return expr.Zero
	}
	result := a.Build(&r.Builder, u, t.Scale)
	if a.Positive {
		r.Nodes[result].Traits |= expr.Positive | expr.NonNegative // on this interval, the only one that the node serves
	}
	return result
}

// describeUse says, for an error message, where a table is used at u. Rounding to twelve digits hides
// the margin added to the table's ends; an interval too short for twelve digits is printed in full.
func (r *resolver) describeUse(t *spline.Table, u expr.Ref) string {
	round := func(x float64) string {
		if math.Abs(x) <= 2*spline.MarginUlps*num.Eps*t.Covered.Mag() && u == expr.X && t.Covered.Mig() == 0 {
			x = 0
		}
		return fmt.Sprintf("%.12g", x)
	}
	lo, hi := round(r.lo), round(r.hi)
	if lo == hi {
		lo, hi = fmt.Sprint(r.lo), fmt.Sprint(r.hi)
	}
	where := fmt.Sprintf("for x from %s to %s", lo, hi)
	if u != expr.X {
		where += fmt.Sprintf(", at arguments such as %.6g", r.sampleValue(u))
	}
	return where
}

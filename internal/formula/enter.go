package formula

import (
	"fmt"
	"math"
)

// enter rebuilds the real (0) or imaginary (1) part of the stretch of a look-up in which u lies.
func (r *resolver) enter(from lookup, part float64, u ref) ref {
	k, ok := r.stretchOf(from.knots(), u)
	if !ok {
		return r.constant(math.NaN())
	}
	if t, isTable := from.(*table); isTable {
		return r.enterTable(t, t.arc(k, part), u)
	}
	source := &from.(*piecewise).stretch(k, !r.varies(u)).whole.program
	start := len(r.progress)
	result := r.walk(source, r.begin(source), pair{source.re, source.im}.part(part), u)
	r.progress = r.progress[:start]
	return result
}

// stretchOf returns the number of knots below u. It fails if u has no value or the resolver has stopped.
func (r *resolver) stretchOf(knots *levels, u ref) (k int, ok bool) {
	if u == variable {
		k = knots.upTo(probe(r.lo, r.hi, 0))
		if r.hunting && (k > 0 && apart(r.lo, knots.list[k-1]) || k < len(knots.list) && apart(knots.list[k], r.hi)) {
			r.scanner.lo, r.scanner.hi = r.lo, r.hi
			for _, x := range knots.list[knots.upTo(r.lo):knots.upTo(r.hi)] {
				r.scanner.cut(x)
			}
		}
		return k, !r.stopped()
	}
	r.watch(u, knots)
	v := r.typical(u)
	if math.IsNaN(v) {
		return 0, false
	}
	// The value may be on the wrong side of a knot that u only touches or approaches.
	k = knots.upTo(v)
	if k > 0 && r.side(u, knots.list[k-1]) < 0 {
		k--
	} else if k < len(knots.list) && r.side(u, knots.list[k]) > 0 {
		k++
	}
	return k, !r.stopped()
}

// enterTable rebuilds an arc of t at u. Every decision on the way here holds on the whole interval, so
// a missing arc is needed on all of it.
func (r *resolver) enterTable(t *table, a *arc, u ref) ref {
	if a == nil {
		r.err = t.uncovered(r.describeUse(t, u))
		return zero
	}
	result := a.build(&r.builder, u, t.unit)
	if a.positive {
		r.nodes[result].traits |= positive | nonNegative // on this interval, the only one that the node serves
	}
	return result
}

// describeUse says where a table is used at u. Twelve digits hide the grace at the table's ends; a
// stretch too short for them is given in full.
func (r *resolver) describeUse(t *table, u ref) string {
	round := func(x float64) string {
		if math.Abs(x) <= 2*graceUlps*epsilon*t.covered.largest() && u == variable && t.covered.smallest() == 0 {
			x = 0
		}
		return fmt.Sprintf("%.12g", x)
	}
	lo, hi := round(r.lo), round(r.hi)
	if lo == hi {
		lo, hi = fmt.Sprint(r.lo), fmt.Sprint(r.hi)
	}
	where := fmt.Sprintf("for x from %s to %s", lo, hi)
	if u != variable {
		where += fmt.Sprintf(", at arguments such as %.6g", r.typical(u))
	}
	return where
}

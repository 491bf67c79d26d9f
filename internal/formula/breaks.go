package formula

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// mergeUlps is the distance, in units of the last place, within which two points are one: a few
// roundings, such as separate pi/2 from the pole of tan, or 0.1*3 from 0.3.
const mergeUlps = 4

// apart reports whether b is above a by more than rounding.
func apart(a, b float64) bool {
	return b-a > mergeUlps*epsilon*min(math.Abs(a), math.Abs(b))
}

// Breaks lists, in rising order, the points strictly inside (lo, hi) where the formula may fail to be
// analytic. With zeros set it adds the isolated points where the formula vanishes. Either end may be
// infinite. Points within a few units in the last place of each other are merged, and dropped if that
// near an end.
//
// The error wraps ErrTooManyBreaks if there are more than limit points, or ErrUnresolved or
// ErrUncovered, or is that of the context.
func (f *Formula) Breaks(ctx context.Context, lo, hi float64, zeros bool, limit int) ([]float64, error) {
	return f.BreaksWithin(ctx, lo, hi, zeros, limit, math.MaxInt)
}

// BreaksWithin is Breaks with a limit on the operations of all the pieces between the points, past
// which the error wraps ErrTooManyTerms. A formula that branches is written out anew for each piece,
// so its memory is the product of two sizes that are each within their own limit.
func (f *Formula) BreaksWithin(ctx context.Context, lo, hi float64, zeros bool, limit, terms int) ([]float64, error) {
	if err := checkInterval(lo, hi); err != nil {
		return nil, err
	}
	h := hunt{ctx: ctx, zeros: zeros, limit: limit, maxTerms: terms}
	err := h.collect(f, lo, hi)
	if h.resolver != nil {
		h.resolver.release()
	}
	if err != nil {
		return nil, err
	}
	return h.points, nil
}

// hunt is one call of Breaks.
type hunt struct {
	ctx      context.Context
	zeros    bool
	limit    int
	points   []float64
	resolver *resolver
	// terms counts the operations of the pieces so far.
	terms, maxTerms int
}

// collect appends the break points of f in (lo, hi).
func (h *hunt) collect(f *Formula, lo, hi float64) error {
	if f.parts != nil {
		return h.collectPieces(f.parts, lo, hi)
	}
	if _, ok := f.whole.Constant(); ok || !f.whole.has(branching|singular) && (!h.zeros || f.whole.has(positive)) {
		return nil
	}
	if h.resolver == nil {
		h.resolver = newResolver()
		h.resolver.hunting = true
		h.resolver.scanner.ctx, h.resolver.scanner.limit = h.ctx, h.limit
	}
	r := h.resolver
	clear(r.searched)

	// ends holds the right ends of the stretches still to be examined, the nearest last.
	ends := append(make([]float64, 0, 8), hi)
	for {
		if err := h.ctx.Err(); err != nil {
			return err
		}
		end := ends[len(ends)-1]
		r.scanner.room = h.limit - len(h.points) - (len(ends) - 1)
		z, cuts, err := r.firstCuts(f, lo, end, h.zeros)
		if err != nil {
			return err
		}
		if len(cuts) > 0 {
			slices.Reverse(cuts)
			ends = append(ends, cuts...)
			continue
		}
		if err := h.charge(f, z); err != nil {
			return err
		}
		if ends = ends[:len(ends)-1]; len(ends) == 0 {
			return nil
		}
		h.points, lo = append(h.points, end), end
	}
}

// charge counts the piece z of f, which the resolver holds.
func (h *hunt) charge(f *Formula, z pair) error {
	if !f.whole.has(branching) {
		return nil // its pieces share one program
	}
	if h.terms += h.resolver.length(z); h.terms > h.maxTerms {
		return fmt.Errorf("%w: written out between each two of its break points, the formula passes the limit of %d terms; shorten it or the interval",
			ErrTooManyTerms, h.maxTerms)
	}
	return nil
}

func (h *hunt) collectPieces(parts *piecewise, lo, hi float64) error {
	k := parts.breaks.upTo(lo)
	for ; k < len(parts.breaks.list) && apart(parts.breaks.list[k], hi); k++ {
		end := parts.breaks.list[k]
		if !apart(lo, end) {
			continue
		}
		if err := h.collect(parts.pieces[k], lo, end); err != nil {
			return err
		}
		if len(h.points) >= h.limit {
			return tooManyBreaks(h.limit)
		}
		h.points, lo = append(h.points, end), end
	}
	return h.collect(parts.pieces[k], lo, hi)
}

// firstCuts returns the points in (lo, hi) of the innermost switch or singular operation that has
// any or, if none has, the piece. Both are valid until the next call.
func (r *resolver) firstCuts(f *Formula, lo, hi float64, zeros bool) (pair, []float64, error) {
	s := &r.scanner
	s.cuts = s.cuts[:0]
	z := r.resolve(f, lo, hi)
	if zeros && !r.stopped() {
		switch {
		case z.isReal():
			r.watch(z.re, atZero)
		case z.re == zero:
			r.watch(z.im, atZero)
		default:
			r.watch(r.binary(opHypot, z.re, z.im), atZero)
		}
	}
	if r.err != nil {
		return z, nil, r.err
	}
	slices.Sort(s.cuts)
	kept := s.cuts[:0]
	for _, x := range s.cuts {
		if apart(lo, x) {
			kept, lo = append(kept, x), x
		}
	}
	if len(kept) > max(s.room, 0) {
		return z, nil, tooManyBreaks(s.limit)
	}
	return z, kept, nil
}

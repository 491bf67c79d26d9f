package breaks

import (
	"context"
	"math"
	"slices"

	"spps/internal/formula/eval"
	"spps/internal/formula/expr"
	"spps/internal/num"
)

// Find lists, in rising order, the points strictly inside (lo, hi) where f may fail to be analytic. With
// zeros set it adds the isolated points where f vanishes. Either end may be infinite. Points within a
// few units in the last place of each other are merged, and dropped if that near an end. The error wraps
// ErrTooManyBreaks if there are more than limit points, ErrTooManyTerms if the pieces between them have
// more than terms operations or maxDecisions switches in all, or ErrUnresolved or spline.ErrUncovered, or
// is that of the context.
func Find(ctx context.Context, f *expr.Function, lo, hi float64, zeros bool, limit, terms int) ([]float64, error) {
	if err := checkInterval(lo, hi); err != nil {
		return nil, err
	}
	fd := finder{ctx: ctx, zeros: zeros, singular: true, limit: limit, maxTerms: terms}
	return fd.find(f, lo, hi)
}

// FindSwitches is Find on the whole line, for only the points at which f may change its branch.
func FindSwitches(ctx context.Context, f *expr.Function, limit int) ([]float64, error) {
	fd := finder{ctx: ctx, limit: limit, maxTerms: math.MaxInt}
	return fd.find(f, math.Inf(-1), math.Inf(1))
}

func (fd *finder) find(f *expr.Function, lo, hi float64) ([]float64, error) {
	err := fd.collect(f, lo, hi)
	if fd.resolver != nil {
		fd.resolver.release()
	}
	if err != nil {
		return nil, err
	}
	return fd.points, nil
}

// shortStack is the capacity with which the work lists of a search start. Tuned: few formulas need
// more, and a list this short stays off the heap.
const shortStack = 8

// finder holds the state of one call of Find.
type finder struct {
	ctx      context.Context
	zeros    bool
	singular bool
	limit    int
	points   []float64
	resolver *resolver
	// terms counts the operations of the pieces so far.
	terms, maxTerms int
}

// collect appends the break points of f in (lo, hi).
func (fd *finder) collect(f *expr.Function, lo, hi float64) error {
	if f.Pieces != nil {
		return fd.collectPieces(f.Pieces, lo, hi)
	}
	if _, ok := (*eval.Piece)(&f.Code).Constant(); ok || !f.Code.Has(expr.Branching|expr.Singular) && (!fd.zeros || f.Code.Has(expr.Positive)) {
		return nil
	}
	if err := fd.forecast(f, lo, hi); err != nil {
		return err
	}
	if fd.resolver == nil {
		fd.resolver = newResolver()
		fd.resolver.searching, fd.resolver.singular = true, fd.singular
		fd.resolver.scanner.ctx, fd.resolver.scanner.limit = fd.ctx, fd.limit
	}
	r := fd.resolver
	clear(r.searched)

	// ends holds the right ends of the subintervals still to be examined, the nearest last.
	ends := append(make([]float64, 0, shortStack), hi)
	for {
		if err := fd.ctx.Err(); err != nil {
			return err
		}
		end := ends[len(ends)-1]
		r.scanner.remaining = fd.limit - len(fd.points) - (len(ends) - 1)
		z, found, err := r.firstBreaks(f, lo, end, fd.zeros)
		if err != nil {
			return err
		}
		if len(found) > 0 {
			slices.Reverse(found)
			ends = append(ends, found...)
			continue
		}
		if err := fd.countTerms(f, z, lo, end); err != nil {
			return err
		}
		if ends = ends[:len(ends)-1]; len(ends) == 0 {
			return nil
		}
		fd.points, lo = append(fd.points, end), end
	}
}

// countTerms adds the operations of f on (lo, hi), which the resolver holds as z, to the total, and fails
// past the limit. The pieces of a formula that does not branch share one program, but for those in which a
// multiple root is factored. These are sought only if a copy for each break point could pass the limit.
func (fd *finder) countTerms(f *expr.Function, z expr.Complex, lo, hi float64) error {
	if shared := (*eval.Piece)(&f.Code); f.Code.Has(expr.Branching) {
		fd.terms += fd.resolver.Length(z)
	} else if len(shared.Nodes) > fd.maxTerms/max(fd.limit, 1) {
		if piece := shared.Factored(lo).Factored(hi); piece != shared {
			fd.terms += len(piece.Nodes)
		}
	}
	if fd.terms > fd.maxTerms {
		return tooManyTerms(fd.maxTerms)
	}
	return nil
}

func (fd *finder) collectPieces(parts *expr.Piecewise, lo, hi float64) error {
	k := parts.Breaks.CountUpTo(lo)
	for ; k < len(parts.Breaks.List) && num.Apart(parts.Breaks.List[k], hi); k++ {
		end := parts.Breaks.List[k]
		if !num.Apart(lo, end) {
			continue
		}
		if err := fd.collect(parts.Pieces[k], lo, end); err != nil {
			return err
		}
		if len(fd.points) >= fd.limit {
			return tooManyBreaks(fd.limit)
		}
		fd.points, lo = append(fd.points, end), end
	}
	return fd.collect(parts.Pieces[k], lo, hi)
}

// firstBreaks returns the break points in (lo, hi) of the innermost branching or singular operation that
// has any. If none has, it returns f with its branches decided. Both results are valid until the next
// call.
func (r *resolver) firstBreaks(f *expr.Function, lo, hi float64, zeros bool) (expr.Complex, []float64, error) {
	s := &r.scanner
	s.points = s.points[:0]
	z := r.resolve(f, lo, hi)
	if zeros && !r.stopped() {
		switch {
		case z.IsReal():
			r.findLevels(z.Re, expr.AtZero, forSingularity)
		case z.Re == expr.Zero:
			r.findLevels(z.Im, expr.AtZero, forSingularity)
		default:
			r.findLevels(r.Binary(expr.OpHypot, z.Re, z.Im), expr.AtZero, forSingularity)
		}
	}
	if r.err != nil {
		return z, nil, r.err
	}
	slices.Sort(s.points)
	kept := s.points[:0]
	for _, x := range s.points {
		if num.Apart(lo, x) {
			kept, lo = append(kept, x), x
		}
	}
	if len(kept) > max(s.remaining, 0) {
		return z, nil, tooManyBreaks(s.limit)
	}
	return z, kept, nil
}

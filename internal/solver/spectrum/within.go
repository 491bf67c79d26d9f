package spectrum

import (
	"errors"
	"math/cmplx"
	"slices"

	"spps/internal/num"
	"spps/internal/solver/zeros"
)

const (
	// edgeSlack is how far outside a region, relative to its distance from 0, a zero is still located so
	// that its error can decide whether it belongs. Derived: a few times √ε, the error of a double zero.
	edgeSlack = 1e-7
	// leastMargin is the least distance from a region to its contour, in slacks. Tuned: it keeps the
	// contour well outside the errors of zeros on the region's edge.
	leastMargin = 1e3
	// singularClearance is how many margins round a rectangle must be free of the singular set. Tuned:
	// the contour is then at least as far from that set as from the rectangle.
	singularClearance = 2
	// marginShrink divides a margin that comes too near the singular set. Tuned.
	marginShrink = 4
	// deepestTiling is how often the box round a region is quartered to get its corners off the singular
	// set. Tuned: the smallest tile is 1/4096 of the diameter.
	deepestTiling = 12
	// wholeBoxTilings is how often a box is quartered that is refused only as a whole. Tuned.
	wholeBoxTilings = 3
	// mostGradings caps the boxes of one search that are quartered towards the singular set. Tuned: each of two edges of a
	// continuum takes some thirty halvings, with a few boxes at each.
	mostGradings = 256
)

// within returns the rows in a region.
func (s *search) within(area Region) ([]Eigenvalue, error) {
	bounds := area.bounds()
	if !num.Finite(bounds.Hi - bounds.Lo) {
		return nil, zeros.ErrTooMany
	}
	slack := edgeSlack * bounds.Farthest(0)
	if traits := s.phi.Traits(); !traits.RoughScale || slack == 0 {
		slack = max(slack, edgeSlack*traits.Scale)
	}
	located, err := s.tile(nil, &area, bounds, slack, deepestTiling)
	return slices.DeleteFunc(s.asRows(located), func(row Eigenvalue) bool { return !area.Contains(row) }), err
}

// tile appends the zeros of the region that lie in a rectangle and are not yet located. If the rectangle
// meets the singular set and the region is not all of its box, it is quartered, up to depth times.
func (s *search) tile(located []zeros.Zero, area *Region, r zeros.Rect, slack float64, depth int) ([]zeros.Zero, error) {
	spacing, err := s.phi.Spacing(r.Centre())
	if err != nil {
		return nil, err
	}
	// A contour needs the fewest samples about one spacing away from the zeros on the region's edge.
	margin := max(min(spacing, r.Farthest(r.Lo)), leastMargin*slack)
	for err = s.phi.Fix(r.Grown(singularClearance * margin)); isSingular(err) && margin > slack; err = s.phi.Fix(r.Grown(singularClearance * margin)) {
		margin /= marginShrink
	}
	if err == nil {
		err = s.phi.Fix(r.Grown(margin))
	}
	graded := isGraded(err) && s.gradings < mostGradings && r.Farthest(r.Lo) > slack
	if singular, met := errors.AsType[*SingularError](err); graded || met && (area.Radius > 0 || area.Meets != nil || singular.OfWholeBox && depth > deepestTiling-wholeBoxTilings) && depth > 0 {
		if graded {
			s.gradings++
		} else {
			depth--
		}
		for _, quarter := range quarters(r) {
			if area.meets(quarter, slack) {
				if located, err = s.tile(located, area, quarter, slack, depth); err != nil {
					return nil, err
				}
			}
		}
		return located, nil
	}
	if err != nil {
		return nil, err
	}
	found, err := s.finder.Within(r, margin, func(box zeros.Rect) bool { return area.meets(box, slack) }, s.MaxRows)
	return withNew(located, found), err
}

// withNew appends the zeros that are not yet located.
func withNew(located, found []zeros.Zero) []zeros.Zero {
	return append(located, slices.DeleteFunc(found, func(z zeros.Zero) bool {
		return slices.ContainsFunc(located, func(other zeros.Zero) bool { return cmplx.Abs(z.Value-other.Value) <= z.Error+other.Error })
	})...)
}

// quarters returns those of a rectangle, or the halves of one that is a line.
func quarters(r zeros.Rect) (parts []zeros.Rect) {
	middle := r.Centre()
	re, im := [...]float64{real(r.Lo), real(middle), real(r.Hi)}, [...]float64{imag(r.Lo), imag(middle), imag(r.Hi)}
	for k := range 4 {
		i, j := k%2, k/2
		if part := (zeros.Rect{Lo: complex(re[i], im[j]), Hi: complex(re[i+1], im[j+1])}); !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	return parts
}
